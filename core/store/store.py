"""The store as programs use it."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any

from core.model.check import require_fit
from core.model.instance import Instance
from core.model.replan import Replan
from core.model.result import Result
from core.store import records, replans
from core.store.database import WAIT, Database

if TYPE_CHECKING:
    import pandas as pd


class Store:
    """The DuckDB file at `path`, by default the one that the dashboard uses.

    Any number of programs may use it at once. `wait` is how many seconds an operation waits for
    the file's lock before it raises `StoreError`.
    """

    def __init__(self, path: str | PathLike[str] | None = None, *, wait: float = WAIT) -> None:
        self._database = Database(path, wait=wait)
        self.path = self._database.path

    def save_instance(self, instance: Instance, scenario: str = "") -> int:
        """Returns its id. An equal instance with the same name and scenario is stored once."""
        return self._database.save_instances([instance], scenario)[0]

    def save_run(self, instance: Instance, result: Result, scenario: str = "") -> int:
        """Returns the run's id. A `StoreError` says whether the run waits beside the file."""
        require_fit(instance, result)
        pair = records.instance_record(instance, scenario), records.run_record(result)
        return self._database.save_runs([pair])[0]

    def save_replan(self, instance: Instance, replan: Replan) -> int:
        """Returns its id. It is no run: `runs` and `gaps` never show it."""
        from core.methods.replan import events

        events.require_fit(instance, replan)
        record = records.instance_record(instance, "")
        return self._database.save_runs([(record, replans.replan_record(record, replan))])[0]

    def load_replan(self, replan_id: int) -> tuple[Instance, Replan]:
        """The replan, with its instance as that was before any event."""
        return self._database.load_replan(replan_id)

    def load_instance(self, instance_id: int) -> Instance:
        return self._database.load_instance(instance_id)

    def load_run(self, run_id: int) -> tuple[Instance, Result]:
        """The result, with the instance that it ran on."""
        return self._database.load_run(run_id)

    def query(self, sql: str, parameters: Sequence[Any] | Mapping[str, Any] = ()) -> "pd.DataFrame":
        """The answer to one query on the views, such as `instances`, `runs` and `replans`.

        It can read files too. One that would change or write anything raises `InputError`.
        """
        return self._database.select(sql, parameters)
