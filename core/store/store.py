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
    """A store keeps instances, runs and replans in one DuckDB file.

    The file is created on first use. Each operation is one transaction and then closes the file, so
    any number of programs may use it at once.

    Args:
        path: The file. By default it is the one that the dashboard uses, which the environment
            variable `CREWFIT_DB` can name.
        wait: How many seconds an operation waits for the file's lock before it raises `StoreError`.

    Attributes:
        path: The absolute path of the file.
    """

    def __init__(self, path: str | PathLike[str] | None = None, *, wait: float = WAIT) -> None:
        self._database = Database(path, wait=wait)
        self.path = self._database.path

    def save_instance(self, instance: Instance, scenario: str = "") -> int:
        """This method stores an instance. An equal one with the same name and scenario is stored
        once.

        Args:
            instance: The instance. One without a name is stored as "Unnamed".
            scenario: A name under which instances and their runs are grouped.

        Returns:
            The id of the instance, for `load_instance`.

        Raises:
            StoreError: If the file is locked for longer than `wait`, or cannot be used.
        """
        return self._database.save_instances([instance], scenario)[0]

    def save_run(self, instance: Instance, result: Result, scenario: str = "") -> int:
        """This method stores a result as a run, together with its instance.

        Args:
            instance: The instance that was solved.
            result: The result. Its plan, if it has one, must be valid for the instance.
            scenario: A name under which instances and their runs are grouped.

        Returns:
            The id of the run, for `load_run`.

        Raises:
            InputError: If the plan does not fit the instance.
            StoreError: If the file is locked or cannot be used. The text says whether the run waits
                beside the file, to be stored when that next opens.
        """
        require_fit(instance, result)
        pair = records.instance_record(instance, scenario), records.run_record(result)
        return self._database.save_runs([pair])[0]

    def save_replan(self, instance: Instance, replan: Replan) -> int:
        """This method stores a replan. It is not a run, so the views `runs` and `gaps` never show
        it.

        Args:
            instance: The instance as it was before any event.
            replan: A replan of that instance.

        Returns:
            The id of the replan, for `load_replan`.

        Raises:
            InputError: If the replan does not fit the instance.
            StoreError: If the file is locked or cannot be used. The text says whether the replan
                waits beside the file, to be stored when that next opens.
        """
        from core.methods.replan import events

        events.require_fit(instance, replan)
        record = records.instance_record(instance, "")
        return self._database.save_runs([(record, replans.replan_record(record, replan))])[0]

    def load_replan(self, replan_id: int) -> tuple[Instance, Replan]:
        """This method loads a replan.

        Args:
            replan_id: The id that `save_replan` returned, or that the view `replans` shows.

        Returns:
            The instance as it was before any event, and the replan.

        Raises:
            InputError: If there is no replan of this id.
            StoreError: If the file is locked for longer than `wait`, or cannot be used.
        """
        return self._database.load_replan(replan_id)

    def load_instance(self, instance_id: int) -> Instance:
        """This method loads an instance.

        Args:
            instance_id: The id that `save_instance` returned, or that the view `instances` shows.

        Returns:
            The instance.

        Raises:
            InputError: If there is no instance of this id.
            StoreError: If the file is locked for longer than `wait`, or cannot be used.
        """
        return self._database.load_instance(instance_id)

    def load_run(self, run_id: int) -> tuple[Instance, Result]:
        """This method loads a run.

        Args:
            run_id: The id that `save_run` returned, or that the view `runs` shows.

        Returns:
            The instance that it ran on, and the result.

        Raises:
            InputError: If there is no run of this id.
            StoreError: If the file is locked for longer than `wait`, or cannot be used.
        """
        return self._database.load_run(run_id)

    def query(self, sql: str, parameters: Sequence[Any] | Mapping[str, Any] = ()) -> "pd.DataFrame":
        """This method answers one SQL query on the store's views, such as `instances` and `runs`.

        The query may read other files too. It guards against mistakes, and is no sandbox for SQL
        from strangers. docs/store.md lists the views.

        Args:
            sql: One SELECT, PIVOT, DESCRIBE, SUMMARIZE or SHOW, in DuckDB's dialect.
            parameters: The values of its placeholders: a sequence for `?`, or a mapping for
                `$name`.

        Returns:
            A pandas data frame. In the views, times are minutes, runtimes seconds, and timestamps
            UTC.

        Raises:
            InputError: If the query is wrong, or would change or write anything.
            StoreError: If the file is locked for longer than `wait`, or cannot be used.
        """
        return self._database.select(sql, parameters)
