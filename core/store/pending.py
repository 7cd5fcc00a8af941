"""Runs and replans that could not be stored wait beside the store, one JSON file each."""

import json
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import duckdb

from core.formats.writing import save
from core.model.errors import CrewfitError
from core.store import filing
from core.store.opening import Connection
from core.store.records import Record

_UNFIT = (ValueError, TypeError, KeyError, duckdb.DataError, duckdb.IntegrityError)


def keep(folder: Path, pairs: Sequence[tuple[Record, Record]]) -> bool:
    with suppress(OSError, CrewfitError):
        folder.mkdir(exist_ok=True)
        for pair in pairs:
            save(folder / f"{pair[1]['token']}.json", json.dumps(pair).encode())
        return True
    return False


def store_all(folder: Path, connection: Connection) -> None:
    """Oldest first. A file that cannot be used stays where it is, and does not block the store."""
    waiting = []
    for file in folder.glob("*.json"):
        with suppress(OSError, *_UNFIT):
            instance, run = json.loads(file.read_bytes())
            waiting.append((str(run["created"]), file, instance, run))
    for _, file, instance, run in sorted(waiting):
        connection.begin()
        try:
            filing.insert(connection, instance, run)
        except (*_UNFIT, duckdb.InvalidInputException):
            connection.rollback()
            continue
        connection.commit()
        with suppress(OSError):  # if it stays, its token keeps it from being stored twice
            file.unlink()
