"""All that the pages and commands do with the store. Each operation is one transaction."""

import json
from collections.abc import Sequence
from contextlib import AbstractContextManager
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.formats import replan_json, result_json
from core.model.errors import InputError, StoreError
from core.model.instance import Instance
from core.model.replan import Replan
from core.model.result import Result
from core.runtime import paths
from core.store import filing, handouts, pending, records, user_query
from core.store.connection import Access, transaction
from core.store.opening import Connection, beside
from core.store.records import Record

if TYPE_CHECKING:
    import pandas as pd

WAIT = 10.0
LARGEST_ID = 2**63 - 1


class Database:
    def __init__(self, path: str | PathLike[str] | None = None, *, wait: float = WAIT) -> None:
        self.path = paths.database() if path is None else Path(path).absolute()
        self._wait = wait
        self._pending = beside(self.path, ".pending")

    def load_instance(self, instance_id: int) -> Instance:
        return self.load_instances([instance_id])[0]

    def load_instances(self, ids: Sequence[int]) -> list[Instance]:
        with self._open("read") as connection:
            rows = [_one(connection, "instance", number, _INSTANCE) for number in ids]
        return [records.instance_from(*row) for row in rows]

    def load_run(self, run_id: int) -> tuple[Instance, Result]:
        """The result, with the instance that it ran on."""
        return self.load_runs([run_id])[0]

    def load_runs(self, ids: Sequence[int]) -> list[tuple[Instance, Result]]:
        with self._open("read") as connection:
            rows = [_one(connection, "run", number, _RUN) for number in ids]
        needed = list({instance_id for instance_id, _ in rows})
        instances = dict(zip(needed, self.load_instances(needed), strict=True))
        return [(instances[n], result_json.from_dict(json.loads(text))) for n, text in rows]

    def load_replan(self, replan_id: int) -> tuple[Instance, Replan]:
        """The replan, with its instance as that was before any event."""
        with self._open("read") as connection:
            name, content, text = _one(connection, "replan", replan_id, _REPLAN)
        document = json.loads(text)
        instance = records.instance_from(name, content, document.get("assumed"))
        return instance, replan_json.from_dict(document)

    def load_handout(self, handout_id: int) -> tuple[Instance, Result]:
        """A plan that was handed out, with the instance that it was made for."""
        with self._open("read") as connection:
            name, content, assumed, text = _one(connection, "plan", handout_id, _HANDOUT)
        instance = records.instance_from(name, content, assumed)
        return instance, result_json.from_dict(json.loads(text))

    def hand_out(
        self,
        instance: Instance,
        plan: Result | Replan,
        plant: str | None = None,
        kept_as: int | None = None,
    ) -> int:
        """Store it as the plant's latest plan. `kept_as` is its id if it is a stored replan."""
        record = records.instance_record(instance, "")
        return self.save_runs([(record, handouts.handout_record(record, plan, plant, kept_as))])[0]

    def frame(self, sql: str, values: Sequence[object] = ()) -> "pd.DataFrame":
        with self._open("read") as connection:
            return connection.execute(sql, values).df()

    def rows(self, sql: str, values: Sequence[object] = ()) -> list[tuple[Any, ...]]:
        with self._open("read") as connection:
            return connection.execute(sql, values).fetchall()

    def execute(self, sql: str, values: Any) -> None:
        with self._open() as connection:
            connection.execute(sql, values)

    def select(self, sql: str, values: Any) -> "pd.DataFrame":
        """A user's own SQL."""
        with self._open("user_query") as connection:
            return user_query.answer(connection, sql, values)

    def save_instances(self, instances: Sequence[Instance], scenario: str) -> list[int]:
        rows = [records.instance_record(instance, scenario) for instance in instances]
        with self._open() as connection:
            return [records.insert_instance(connection, row) for row in rows]

    def revise_instance(self, instance_id: int, instance: Instance) -> None:
        """Change a stored instance under its id. Earlier runs keep the one that they ran on."""
        record = records.instance_record(instance, "", instance_id)
        with self._open() as connection:
            _one(connection, "instance", instance_id, _LISTED)
            records.revise_instance(connection, record)

    def save_runs(self, pairs: Sequence[tuple[Record, Record]]) -> list[int]:
        try:
            with self._open() as connection:
                return [filing.insert(connection, *pair) for pair in pairs]
        except (StoreError, KeyboardInterrupt) as error:
            kept = pending.keep(self._pending, pairs)
            if isinstance(error, KeyboardInterrupt):
                raise
            if not kept:  # no StoreLocked, which tells callers that they may go on
                raise StoreError(f"{error} The results could not be kept.") from None
            waiting = f"Results wait in {self._pending}, and are stored when the file next opens."
            raise type(error)(f"{error} {waiting}") from None

    def save_run_once(self, instance: Instance, result: Result, scenario: str) -> int:
        """For a button: the same result of the same plant is stored once, however often."""
        record, run = records.instance_record(instance, scenario), records.run_record(result)
        run["token"] = records.token_of(record["name"], record["digest"], scenario, run["document"])
        return self.save_runs([(record, run)])[0]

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
                "DELETE FROM stored_punctuality WHERE run_id NOT IN (SELECT id FROM stored_runs)"
            )
            connection.execute(
                """DELETE FROM stored_instances
                WHERE removed AND id NOT IN (SELECT instance_id FROM stored_runs)"""
            )
            connection.execute(
                """DELETE FROM stored_marks
                WHERE instance_id NOT IN (SELECT id FROM stored_instances)"""
            )
            records.drop_unused_contents(connection)

    def delete_replan(self, replan_id: int) -> None:
        with self._open() as connection:
            connection.execute("DELETE FROM stored_replans WHERE id = ?", [replan_id])
            connection.execute("DELETE FROM stored_handouts WHERE replan_id = ?", [replan_id])
            records.drop_unused_contents(connection)

    def delete_handout(self, handout_id: int) -> None:
        with self._open() as connection:
            connection.execute("DELETE FROM stored_handouts WHERE id = ?", [handout_id])
            records.drop_unused_contents(connection)

    def _open(self, access: Access = "write") -> AbstractContextManager[Connection]:
        return transaction(self.path, self._wait, access, partial(pending.store_all, self._pending))


_HANDOUT = """SELECT name, c.document, assumed, h.document
FROM stored_handouts h JOIN stored_contents c USING (digest) WHERE id = ? AND replan_id IS NULL"""
_INSTANCE = """SELECT name, document, assumed
FROM stored_instances JOIN stored_contents USING (digest)
LEFT JOIN stored_marks ON instance_id = id WHERE id = ?"""
_LISTED = "SELECT id FROM instances WHERE id = ?"
_REPLAN = """SELECT name, c.document, r.document
FROM stored_replans r JOIN stored_contents c USING (digest) WHERE id = ?"""
_RUN = "SELECT instance_id, document FROM stored_runs WHERE id = ?"


def _one(connection: Connection, kind: str, number: int, sql: str) -> tuple[Any, ...]:
    if abs(number) > LARGEST_ID or not (row := connection.execute(sql, [int(number)]).fetchone()):
        raise InputError(f"There is no {kind} {number}. It may have been deleted.")
    return row
