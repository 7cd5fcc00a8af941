"""The one way out: an instance or a result in the form that a file's ending names."""

import os
from collections.abc import Callable
from os import PathLike
from pathlib import Path

from core.formats import instance_json, instance_tables, json_values, result_json
from core.formats.spreadsheets import to_csv, to_workbook
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.result import Result
from core.reports import plan_tables


def _report(instance: Instance, result: Result) -> bytes:
    from core.reports.report import report  # it loads the chart libraries

    return report(instance, result).encode()


INSTANCE_FORMS: dict[str, Callable[[Instance], bytes]] = {
    ".json": lambda instance: json_values.dump(instance_json.to_dict(instance)).encode(),
    ".xlsx": lambda instance: to_workbook(instance_tables.to_sheets(instance)),
    ".csv": lambda instance: to_csv(instance_tables.task_rows(instance)),
    ".tsv": lambda instance: to_csv(instance_tables.task_rows(instance), "\t"),
}
RESULT_FORMS: dict[str, Callable[[Instance, Result], bytes]] = {
    ".json": lambda _, result: json_values.dump(result_json.to_dict(result)).encode(),
    ".xlsx": plan_tables.plan_workbook,
    ".csv": lambda instance, result: to_csv(plan_tables.plan_rows(instance, result)),
    ".html": _report,
}


def ending(path: str | PathLike[str], for_result: bool) -> str:
    forms, suffix = RESULT_FORMS if for_result else INSTANCE_FORMS, Path(path).suffix.lower()
    if suffix not in forms:
        raise InputError(f"Cannot write {path}: the name must end in one of {', '.join(forms)}.")
    return suffix


def save(path: str | PathLike[str], data: bytes) -> None:
    """A file that is already there is replaced only once the new one is whole."""
    target = Path(path)
    draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
    try:
        try:
            with draft.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
