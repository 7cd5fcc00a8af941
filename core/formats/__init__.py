"""Instances and plans as files."""

import logging
from os import PathLike
from pathlib import Path

from core.formats import json_values, result_json, writing
from core.formats.instance_tables import lost_in_csv
from core.formats.reading import file_bytes, load
from core.formats.sheets.decoding import decode
from core.model.check import require_fit
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.phrases import listed
from core.model.result import Result

_notices = logging.getLogger("crewfit")


def read(path: str | PathLike[str], **options: str) -> Instance:
    """Read JSON, CSV, TSV, xlsx or ods. Notices go to the logger "crewfit".

    `options` answer what a file leaves open, as in `date_order="day-first"` or `latest="Ende"`.
    """
    reading = load(file_bytes(path), Path(path).name, options)
    for notice in reading.notices:
        _notices.warning("%s", notice)
    return reading.instance


def read_result(path: str | PathLike[str]) -> Result:
    """A result that `write` or `crewfit solve --json` left as JSON."""
    data = file_bytes(path)
    if Path(path).suffix.lower() in (".xlsx", ".csv", ".html"):
        raise InputError(f"{path} cannot be read as a result. Use the one that ends in .json.")
    return result_json.from_dict(json_values.parse(decode(data, None, [])))


def write(instance: Instance, path: str | PathLike[str], result: Result | None = None) -> None:
    """Write the instance (.json, .xlsx, .csv, .tsv) or its result (.json, .xlsx, .csv, .html)."""
    require("The instance", instance, Instance)
    ending = writing.ending(path, result is not None)
    if result is not None:
        require_fit(instance, result)
        writing.save(path, writing.RESULT_FORMS[ending](instance, result))
        return
    writing.save(path, writing.INSTANCE_FORMS[ending](instance))
    if ending in (".csv", ".tsv") and (lost := lost_in_csv(instance)):
        _notices.warning(
            "%s", f"A table of tasks leaves out the {listed(lost)}. JSON and xlsx keep them."
        )
