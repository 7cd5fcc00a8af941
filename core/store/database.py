"""All that the pages and commands do with the store. Each operation is one transaction."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from core.formats import instance_json, result_json
from core.formats.writing import save
from core.model.errors import CrewfitError, InputError, StoreError
from core.model.instance import Instance
from core.model.result import Result
from core.runtime import paths
from core.store import records
from core.store.connection import Connection, transaction
from core.store.records import Record

if TYPE_CHECKING:
    import pandas as pd

WAIT = 10.0
LARGEST_ID = 2**63 - 1


class Database:
    def __init__(self, path: str | PathLike[str] | None = None, *, wait: float = WAIT) -> None:
        self.path = paths.database() if path is None else Path(path).absolute()
        self._wait = wait
        self._pending = self.path.with_name(f"{self.path.name}.pending")

    def load_instance(self, instance_id: int) -> Instance:
        with self._open() as connection:
            name, document = _one(connection, "instance", instance_id, _INSTANCE)
        return instance_json.from_dict({**json.loads(document), "name": name})

    def load_run(self, run_id: int) -> tuple[Instance, Result]:
        """The result, with the instance that it ran on."""
        with self._open() as connection:
            instance_id, document = _one(connection, "run", run_id, _RUN)
        return self.load_instance(instance_id), result_json.from_dict(json.loads(document))

    def queries(self, questions: Sequence[tuple[str, Any]]) -> list["pd.DataFrame"]:
        with self._open() as connection:
            return [connection.execute(sql, values).df() for sql, values in questions]

    def rows(self, sql: str) -> list[tuple[Any, ...]]:
        with self._open() as connection:
            return connection.execute(sql).fetchall()

    def select(self, sql: str, values: Any) -> "pd.DataFrame":
        """A user's own SQL. A mistake in it is not the database's."""
        with self._open() as connection:
            try:
                statements = connection.extract_statements(sql)
                if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
                    raise InputError("A query must be one SELECT. It cannot change the store.")
                return connection.execute(sql, values).df()
            except (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError) as error:
                raise InputError(f"The query cannot be answered. {error}") from None

    def save_instances(self, instances: Sequence[Instance], scenario: str) -> list[int]:
        rows = [records.instance_record(instance, scenario) for instance in instances]
        with self._open() as connection:
            return [records.insert_instance(connection, row) for row in rows]

    def save_runs(self, pairs: Sequence[tuple[Record, Record]]) -> list[int]:
        try:
            with self._open() as connection:
                return [records.insert_run(connection, *pair) for pair in pairs]
        except (StoreError, KeyboardInterrupt) as error:
            if self._keep_aside(pairs) and isinstance(error, StoreError):
                kept = f"Results wait in {self._pending}, and are stored when the file next opens."
                raise type(error)(f"{error} {kept}") from None
            raise

    def describe_instances(
        self, ids: Sequence[int], name: str | None, scenario: str | None
    ) -> None:
        """Rename instances, or move them and their runs to a scenario. None changes nothing."""
        with self._open() as connection:
            connection.execute(
                "UPDATE stored_instances SET name = coalesce(?, name), "
                "scenario = coalesce(?, scenario) WHERE id IN (SELECT unnest(?::BIGINT[]))",
                [name, scenario, list(ids)],
            )

    def delete(self, instances: Sequence[int] = (), runs: Sequence[int] = ()) -> None:
        """A deleted instance leaves the list, but is kept for as long as a run needs it."""
        with self._open() as connection:
            chosen = "WHERE id IN (SELECT unnest(?::BIGINT[]))"
            connection.execute(
                f"UPDATE stored_instances SET removed = true {chosen}", [list(instances)]
            )
            connection.execute(f"DELETE FROM stored_runs {chosen}", [list(runs)])
            connection.execute(
                """DELETE FROM stored_instances
                WHERE removed AND id NOT IN (SELECT instance_id FROM stored_runs);
                DELETE FROM stored_contents
                WHERE digest NOT IN (SELECT digest FROM stored_instances)"""
            )

    def _keep_aside(self, pairs: Sequence[tuple[Record, Record]]) -> bool:
        with suppress(OSError, CrewfitError):
            self._pending.mkdir(exist_ok=True)
            for pair in pairs:
                save(self._pending / f"{pair[1]['token']}.json", json.dumps(pair).encode())
            return True
        return False

    @contextmanager
    def _open(self) -> Iterator[Connection]:
        if waiting := sorted(self._pending.glob("*.json")):
            with transaction(self.path, self._wait) as connection:
                stored = [file for file in waiting if _store_waiting(connection, file)]
            for file in stored:
                file.unlink(missing_ok=True)
        with transaction(self.path, self._wait) as connection:
            yield connection


_INSTANCE = (
    "SELECT name, document FROM stored_instances JOIN stored_contents USING (digest) WHERE id = ?"
)
_RUN = "SELECT instance_id, document FROM stored_runs WHERE id = ?"


def _one(connection: Connection, kind: str, number: int, sql: str) -> tuple[Any, ...]:
    if abs(number) > LARGEST_ID or not (row := connection.execute(sql, [int(number)]).fetchone()):
        raise InputError(f"There is no {kind} {number}. It may have been deleted.")
    return row


def _store_waiting(connection: Connection, file: Path) -> bool:
    """A file that cannot be read stays where it is, and does not block the store."""
    try:
        instance, run = json.loads(file.read_bytes())
    except (OSError, ValueError, TypeError):
        return False
    records.insert_run(connection, instance, run)
    return True
