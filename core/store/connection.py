"""Opens the database for one operation: creates it, waits for its lock, and brings it up to date.

One process at a time may write a DuckDB file, so no connection outlives its operation.
"""

import os
import random
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Literal

import duckdb

from core.model.errors import StoreError
from core.store import conversion, drafts, migration
from core.store.opening import (
    Connection,
    StoreLocked,
    connected,
    explained,
    held_elsewhere,
    may_write,
)
from core.store.snapshot import OPEN_HERE, snapshot

Access = Literal["write", "read", "user_query"]
"""A user's query is SQL that Crewfit did not write, so the file is opened read-only for it."""
Upkeep = Callable[[Connection], None]

OPEN_ELSEWHERE = "Close the program that has it open."

_one_at_a_time = threading.RLock()


@contextmanager
def transaction(path: Path, wait: float, access: Access, upkeep: Upkeep) -> Iterator[Connection]:
    """All that is done inside is stored whole or not at all.

    `upkeep` is called first if the file can be written, also when the operation only reads.
    """
    deadline = time.monotonic() + wait
    try:
        while True:
            with _one_at_a_time, ExitStack() as stack:
                try:
                    connection = _open(stack, Path(os.path.realpath(path)), access, upkeep)
                except StoreLocked as hint:
                    if time.monotonic() >= deadline:
                        raise StoreLocked(f"The database {path} is locked. {hint}") from None
                else:
                    connection.execute("BEGIN" if access == "write" else "BEGIN READ ONLY")
                    yield connection
                    connection.commit()
                    return
            time.sleep(random.uniform(0.005, 0.05))
    except (duckdb.Error, OSError) as error:
        raise explained(path, error) from None


def _open(stack: ExitStack, path: Path, access: Access, upkeep: Upkeep) -> Connection:
    drafts.create_if_missing(path)
    try:
        if access != "write":
            return _for_reading(stack, path, access, upkeep)
        if not may_write(path):
            raise StoreError(
                f"The database {path} or its folder is read-only, so nothing can be stored in it. "
                "Allow writing, or set CREWFIT_DB to another file."
            )
        return _for_writing(stack, path, upkeep)
    except duckdb.ResourceInUseException:
        if access == "write":
            raise StoreLocked(OPEN_HERE) from None
        return _for_reading(stack, stack.enter_context(snapshot(path)), access, None)


def _for_writing(stack: ExitStack, path: Path, upkeep: Upkeep | None) -> Connection:
    """Without `upkeep`, the file is a passing copy that only needs the newest schema."""
    connection = _lock(stack, path)
    migration.migrate(connection, path)
    if upkeep:
        drafts.remove_abandoned(path)
        if conversion.is_due(connection, path):
            conversion.convert(connection, path)
            connection = _lock(stack, path)
        upkeep(connection)
    return connection


def _for_reading(stack: ExitStack, path: Path, access: Access, upkeep: Upkeep | None) -> Connection:
    """Opening for writing comes first, as only then does DuckDB notice every other connection
    of this process. A read-only folder, a full disk or another reader must not stop a read.
    If one of them keeps an older file from being migrated, a passing copy of it is."""
    obstacle: Exception = StoreError(f"The database {path} needs an upgrade, but is read-only.")
    if may_write(path):
        with ExitStack() as attempt:
            try:
                connection = _for_writing(attempt, path, upkeep)
            except duckdb.ResourceInUseException:
                raise
            except (duckdb.Error, OSError, StoreLocked) as error:
                obstacle = error
            else:
                if access == "read":
                    stack.push(attempt.pop_all())
                    return connection
    connection = _lock(stack, path, read_only=True)
    if migration.is_current(connection, path):
        return connection
    if upkeep is None:
        raise obstacle
    return _for_reading(stack, stack.enter_context(snapshot(path)), access, None)


def _lock(stack: ExitStack, path: Path, *, read_only: bool = False) -> Connection:
    """A conversion may replace the file between DuckDB's opening it and locking it."""
    file = path.stat().st_ino
    try:
        connection = stack.enter_context(connected(path, read_only=read_only))
    except duckdb.Error as error:
        if held_elsewhere(error) or path.stat().st_ino != file:
            raise StoreLocked(OPEN_ELSEWHERE) from None
        raise
    if path.stat().st_ino != file:
        raise StoreLocked(OPEN_ELSEWHERE)
    return connection
