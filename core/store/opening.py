"""Opens a file with DuckDB, and says in plain words why that or a later step failed.

On POSIX, closing any handle of a file drops every lock that the process has on it. A notebook that
holds the store would then no longer keep others out, and would later overwrite their runs. So
Python must not open, read or copy a store that this process may hold.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from core.model.errors import StoreError

Connection = duckdb.DuckDBPyConnection

ADVICE = "It was left as it is. Restore a backup, or set CREWFIT_DB to another file."

_SETTINGS = {
    "autoinstall_known_extensions": False,
    "python_enable_replacements": False,
    "threads": 2,
}
# DuckDB has one exception for all that goes wrong with files, so its words must tell them apart.
_HELD = ("conflicting lock", "resource temporarily unavailable", "another process", "already open")
_FOREIGN = ("not a valid duckdb database",)
_DAMAGED = ("corrupt", "checksum", "could not read enough bytes", "replaying wal")
_NEWER = ("database file with version number", "newer version of duckdb")
_FULL = ("no space left", "quota exceeded", "file too large", "not enough space")
_FORBIDDEN = ("permission denied", "read-only file system", "access is denied", "not permitted")


class StoreLocked(StoreError):
    """Another program holds the file, or another connection in this one."""


@contextmanager
def connected(path: Path, *, read_only: bool = False, **settings: str) -> Iterator[Connection]:
    """The prefix keeps DuckDB from opening the file just to see its kind, which drops locks too."""
    connection = duckdb.connect(f"duckdb:{path}", read_only, {**_SETTINGS, **settings})
    try:
        yield connection
    finally:
        with suppress(duckdb.Error):  # what was committed is in the log, even on a full disk
            connection.close()


def beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name + ending)


def may_write(path: Path) -> bool:
    """DuckDB writes its log beside the file, so the folder counts too."""
    return os.access(path, os.W_OK) and os.access(path.parent, os.W_OK)


def held_elsewhere(error: Exception) -> bool:
    return isinstance(error, duckdb.IOException) and _shows(error, _HELD)


def lacks_room(error: Exception) -> bool:
    return _shows(error, _FULL)


def cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error).partition("\n")[0]


def explained(path: Path, error: Exception) -> StoreError:
    """Only a file that is known to be damaged calls for a backup."""
    if lacks_room(error):
        advice = "There is no room on the disk. Free some space; what is stored is unharmed."
    elif _shows(error, _FORBIDDEN):
        advice = "Check its permissions and its folder's, or set CREWFIT_DB to another file."
    elif _shows(error, _FOREIGN):
        return StoreError(f"{path} is damaged, or is not a Crewfit database. {ADVICE}")
    elif _shows(error, _NEWER):
        advice = "A newer DuckDB wrote it. It was left as it is. Upgrade DuckDB to open it."
    elif _shows(error, _DAMAGED) or isinstance(error, duckdb.SerializationException):
        advice = ADVICE
    else:
        advice = ""
    return StoreError(f"The database {path} cannot be used ({cause(error)}). {advice}".rstrip())


def _shows(error: Exception, signs: tuple[str, ...]) -> bool:
    """Quoted parts are names of files and tables, which may hold any word."""
    said = "".join(cause(error).split('"')[::2]).lower()
    return any(sign in said for sign in signs)
