"""Rewrites a store that only DuckDB 2 can read in the format that DuckDB 1 reads too.

The store is copied to a draft, the two are compared, and one rename puts the draft in its place.
The store is locked throughout. Wherever the process is killed, a whole store has the name.
"""

import logging
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

import duckdb

from core.model.errors import StoreError
from core.store.drafts import FORMAT, draft_of
from core.store.opening import Connection, cause, connected

_DEFINITIONS = {
    "schemas": "schema_name, schema_name",
    "tables": "schema_name, table_name, comment",
    "columns": "schema_name, table_name, column_name, comment, column_default IS NULL",
    "constraints": "schema_name, table_name, constraint_type, constraint_column_names",
    "views": "schema_name, view_name, comment",
    "indexes": "schema_name, index_name, is_unique, comment",
    "sequences": "schema_name, sequence_name, sql, comment",
    "types": "schema_name, type_name, labels, comment",
    "functions": "schema_name, function_name, parameters, macro_definition, comment",
    "triggers": "schema_name, trigger_name",
}
"""What is compared, by DuckDB's catalog function. A sequence's `sql` holds its next value. That of
tables and views is left out, as the older format spells the same expression differently."""
_OURS = "WHERE database_name = current_database()"
_HEADER_BYTES = 12

_given_up: set[Path] = set()


def is_due(connection: Connection, path: Path) -> bool:
    """Windows cannot replace a file while it is locked, so there it is left to the owner."""
    if sys.platform == "win32" or path in _given_up:
        return False
    sql = f"SELECT tags['storage_version'] FROM duckdb_databases() {_OURS}"
    [(version,)] = connection.execute(sql).fetchall()
    return not version.startswith(("v0.", "v1."))


def convert(connection: Connection, path: Path) -> None:
    """Closes `connection`, which holds the store. After a failure the store serves as it is."""
    try:
        with connection, draft_of(path) as draft:
            if path.stat().st_nlink > 1:
                raise StoreError("it has a second name, as a hard link")
            _copy(connection, draft)
            # The copy stays locked until the original is closed, as closing removes the log
            # by its name, and so could remove one that another process has begun for the copy.
            with connected(draft) as copy:
                if changed := _contents(copy) ^ _contents(connection):
                    raise StoreError(f"the older format would change {min(changed)[0]}")
                _replace(connection, path, draft)
    except (duckdb.Error, OSError, StoreError) as error:
        _given_up.add(path)
        logging.getLogger("crewfit").warning(
            "%s works as before, but could not be converted for DuckDB 1 (%s).", path, cause(error)
        )


def _copy(connection: Connection, draft: Path) -> None:
    [(name,)] = connection.execute("SELECT current_database()").fetchall()
    alias, file = _quoted(f"{name} copy"), _quoted(str(draft), "'")
    connection.execute("CHECKPOINT")  # no log of the original may be left for the copy to find
    draft_settings = f"TYPE duckdb, STORAGE_VERSION '{FORMAT}'"
    connection.execute(f"ATTACH {file} AS {alias} ({draft_settings})")
    connection.execute(f"COPY FROM DATABASE {_quoted(name)} TO {alias}")
    connection.execute(f"CHECKPOINT {alias}")
    connection.execute(f"DETACH {alias}")


def _contents(connection: Connection) -> set[tuple[str, str]]:
    """Facts by name: definitions, the types that views give, and a checksum of each table."""
    facts = set()
    for kind, columns in _DEFINITIONS.items():
        for row in connection.execute(f"SELECT {columns} FROM duckdb_{kind}() {_OURS}").fetchall():
            facts.add((row[1], repr((kind, row))))
            name = f"{_quoted(row[0])}.{_quoted(row[1])}"
            if kind == "tables":
                checksum = f"SELECT count(*), sum(hash(*COLUMNS(*))) FROM {name}"
                facts.add((row[1], repr((name, connection.execute(checksum).fetchall()))))
            if kind in ("tables", "views"):
                with suppress(duckdb.Error):  # a view may have been broken before
                    described = f"SELECT column_type FROM (DESCRIBE {name})"
                    facts.add((row[1], repr((name, connection.execute(described).fetchall()))))
    return facts


def _replace(connection: Connection, path: Path, draft: Path) -> None:
    """A client may have opened the original by now, and get its lock once it is closed.

    All that it wrote there would be lost, so the nameless original is made unreadable first.
    """
    owner = path.stat()
    shutil.copymode(path, draft)
    os.chown(draft, owner.st_uid, owner.st_gid)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        with path.open("r+b", buffering=0) as original, connection:
            draft.replace(path)
            os.fsync(folder)
            if os.fstat(original.fileno()).st_nlink == 0:
                original.write(bytes(_HEADER_BYTES))
    finally:
        os.close(folder)


def _quoted(text: str, mark: str = '"') -> str:
    return mark + text.replace(mark, 2 * mark) + mark
