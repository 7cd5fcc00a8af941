"""Opens the database for one operation: creates it, waits for its lock, and migrates it.

One process at a time may hold a DuckDB file, so no connection outlives its operation.
"""

import os
import random
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

import duckdb

from core.model.errors import StoreError
from core.store.schema import MIGRATIONS

Connection = duckdb.DuckDBPyConnection

MAGIC = slice(8, 12), b"DUCK"
SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "threads": 2,
}
ADVICE = "It was left as it is. Restore a backup, or set CREWFIT_DB to another file."

_one_at_a_time = threading.RLock()


class StoreLocked(StoreError):
    """Another program holds the file."""


@contextmanager
def transaction(path: Path, wait: float) -> Iterator[Connection]:
    """All that is done inside is stored whole or not at all."""
    try:
        with _held(path, wait) as connection:
            _migrate(connection, path)
            connection.begin()
            yield connection
            connection.commit()
    except duckdb.Error as error:
        cause = str(error).splitlines()[0]
        raise StoreError(f"The database {path} cannot be used ({cause}). {ADVICE}") from None
    except OSError as error:
        raise StoreError(f"The database {path} cannot be used: {error.strerror}.") from None


@contextmanager
def _held(path: Path, wait: float) -> Iterator[Connection]:
    deadline = time.monotonic() + wait
    while True:
        with _one_at_a_time:
            if connection := _try_to_open(path):
                with connection:
                    yield connection
                return
        if time.monotonic() >= deadline:
            raise StoreLocked(f"The database {path} is locked. Close the program that has it open.")
        time.sleep(random.uniform(0.005, 0.05))


def _try_to_open(path: Path) -> Connection | None:
    if not path.exists() or path.stat().st_size == 0:
        _create(path)
    # Windows lets nobody read a file that is in use.
    with suppress(PermissionError), path.open("rb") as file:
        if file.read(12)[MAGIC[0]] != MAGIC[1]:
            raise StoreError(f"{path} is damaged, or is not a Crewfit database. {ADVICE}")
    try:
        return duckdb.connect(path, config=SETTINGS)
    except (duckdb.IOException, duckdb.ConnectionException) as error:
        signs = ("set lock", "another process", "already open", "existing connections")
        if any(sign in str(error) for sign in signs):
            return None
        raise


def _create(path: Path) -> None:
    """The file appears complete or not at all, also if several processes create it at once."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.{uuid4().hex}.new")
    try:
        with duckdb.connect(draft, config=SETTINGS) as connection:
            _apply(connection, 0)
        with suppress(FileNotFoundError):
            if path.stat().st_size == 0:
                path.unlink()
        try:
            os.link(draft, path)
        except OSError:  # it exists by now, or the file system has no links
            if not path.exists():
                draft.rename(path)
    finally:
        draft.unlink(missing_ok=True)


def _migrate(connection: Connection, path: Path) -> None:
    try:
        [(version,)] = connection.execute("SELECT version FROM crewfit_schema").fetchall()
    except (duckdb.CatalogException, ValueError):
        raise StoreError(f"{path} is not a Crewfit database. {ADVICE}") from None
    if version > len(MIGRATIONS):
        raise StoreError(
            f"The database {path} is from a newer Crewfit (schema version {version}; this one "
            f"knows {len(MIGRATIONS)}). It was left as it is. Upgrade Crewfit to open it."
        )
    if version < len(MIGRATIONS):
        _apply(connection, version)


def _apply(connection: Connection, version: int) -> None:
    connection.begin()
    for script in MIGRATIONS[version:]:
        connection.execute(script)
    connection.execute("UPDATE crewfit_schema SET version = ?", [len(MIGRATIONS)])
    connection.commit()
    connection.execute("CHECKPOINT")  # schema changes left in the log have made files unopenable
