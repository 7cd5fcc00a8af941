"""Brings a database to the newest schema, and refuses one that is foreign or newer."""

from pathlib import Path

import duckdb

from core.model.errors import StoreError
from core.store.opening import ADVICE, Connection
from core.store.schema import MIGRATIONS


def is_current(connection: Connection, path: Path) -> bool:
    return _version(connection, path) == len(MIGRATIONS)


def migrate(connection: Connection, path: Path) -> None:
    if not (scripts := MIGRATIONS[_version(connection, path) :]):
        return
    connection.begin()
    for script in scripts:
        connection.execute(script)
    connection.execute(f"UPDATE crewfit_schema SET version = {len(MIGRATIONS)}")
    connection.commit()
    connection.execute("CHECKPOINT")  # schema changes left in the log have made files unopenable


def _version(connection: Connection, path: Path) -> int:
    """A database without tables has version 0. A client leaves one if it comes before Crewfit."""
    try:
        [(version,)] = connection.execute("SELECT version FROM crewfit_schema").fetchall()
        number = int(version)
    except (duckdb.CatalogException, duckdb.BinderException, ValueError, TypeError):
        if not connection.execute("SHOW ALL TABLES").fetchall():
            return 0
        raise StoreError(f"{path} is not a Crewfit database. {ADVICE}") from None
    if number > len(MIGRATIONS):
        raise StoreError(
            f"The database {path} is from a newer Crewfit (schema version {number}; this one "
            f"knows {len(MIGRATIONS)}). It was left as it is. Upgrade Crewfit to open it."
        )
    return number
