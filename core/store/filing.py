"""Puts a record where its kind belongs, whether it is new or has waited beside the store."""

from core.store.handouts import insert_handout
from core.store.opening import Connection
from core.store.records import Record, insert_run
from core.store.replans import insert_replan


def insert(connection: Connection, instance: Record, row: Record) -> int:
    """Stores a run, a replan or a plan that was handed out, and returns its id."""
    if "plant" in row:
        return insert_handout(connection, instance, row)
    if "lateness" in row:
        return insert_replan(connection, instance, row)
    return insert_run(connection, instance, row)
