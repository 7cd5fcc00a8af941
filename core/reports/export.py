"""The one way out: an instance or a result in the form that a file's ending names."""

import logging
from collections.abc import Callable, Collection
from os import PathLike
from pathlib import Path

from core.formats import json_values, replan_json, result_json
from core.formats.instance_tables import lost_in_csv
from core.formats.spreadsheets import to_csv
from core.formats.writing import INSTANCE_FORMS, save
from core.methods.replan import events
from core.model.check import require_fit
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.phrases import listed
from core.model.replan import Replan
from core.model.result import Result
from core.reports import plan_tables
from core.reports.plan_workbook import plan_workbook

_notices = logging.getLogger("crewfit")


def _report(instance: Instance, result: Result) -> bytes:
    from core.reports.report import report  # it loads the chart libraries

    return report(instance, result).encode()


RESULT_FORMS: dict[str, Callable[[Instance, Result], bytes]] = {
    ".json": lambda _, result: json_values.dump(result_json.to_dict(result)).encode(),
    ".xlsx": plan_workbook,
    ".csv": lambda instance, result: to_csv(plan_tables.plan_rows(instance, result)),
    ".html": _report,
}


def _change_lists(instance: Instance, replan: Replan) -> bytes:
    from core.reports.change_lists import change_lists

    return change_lists(instance, replan).encode()


def _change_rows(instance: Instance, replan: Replan) -> bytes:
    from core.wording.changes import changes
    from core.wording.replan import left_out_by_reason

    rows = [[row.worker, row.time, row.task, row.change] for row in changes(instance, replan)]
    for reason, tasks in left_out_by_reason(instance, replan).items():
        rows += [["", "", task, f"Left out. {reason}"] for task in tasks]
    return to_csv([["worker", "time", "task", "change"], *rows])


REPLAN_FORMS: dict[str, Callable[[Instance, Replan], bytes]] = {
    ".json": lambda _, replan: json_values.dump(replan_json.to_dict(replan)).encode(),
    ".csv": _change_rows,
    ".html": _change_lists,
}


def replan_ending(path: str | PathLike[str]) -> str:
    return _ending(path, REPLAN_FORMS)


def ending(path: str | PathLike[str], for_result: bool) -> str:
    return _ending(path, RESULT_FORMS if for_result else INSTANCE_FORMS)


def _ending(path: str | PathLike[str], forms: Collection[str]) -> str:
    if (suffix := Path(path).suffix.lower()) not in forms:
        raise InputError(f"Cannot write {path}: the name must end in one of {', '.join(forms)}.")
    return suffix


def write(
    instance: Instance, path: str | PathLike[str], result: Result | Replan | None = None
) -> None:
    """This function writes an instance, or an answer for it, in the form that the path ends in.

    An instance can be .json, .xlsx, .csv or .tsv. The last two hold only the tasks, and the logger
    `crewfit` is told what they leave out. A result can be .json, its plan .xlsx or .csv, and its
    report .html. Of a replan, .json holds all, and .csv and .html what changes for each worker.

    Args:
        instance: The plant.
        path: The file to write. One that exists is replaced.
        result: A result or a replan for this instance. Without one, the instance is written.

    Returns:
        None.

    Raises:
        InputError: The path has another ending, the result does not fit the instance, or the file
            cannot be written.
    """
    require("The instance", instance, Instance)
    if isinstance(result, Replan):
        events.require_fit(instance, result)
        save(path, REPLAN_FORMS[replan_ending(path)](instance, result))
        return
    suffix = ending(path, result is not None)
    if result is not None:
        require_fit(instance, result)
        save(path, RESULT_FORMS[suffix](instance, result))
        return
    save(path, INSTANCE_FORMS[suffix](instance))
    if suffix in (".csv", ".tsv") and (lost := lost_in_csv(instance)):
        _notices.warning(
            "%s", f"A table of tasks leaves out the {listed(lost)}. JSON and xlsx keep them."
        )
