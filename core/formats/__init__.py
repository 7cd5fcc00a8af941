"""Instances and plans as files."""

import logging
from os import PathLike
from pathlib import Path

from core.formats import json_values, result_json, writing
from core.formats.instance_tables import lost_in_csv
from core.formats.reading import file_bytes, load
from core.formats.tables.decoding import decode
from core.instance import Instance
from core.result import Result
from core.wording import listed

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
    return result_json.from_dict(json_values.parse(decode(file_bytes(path), None, [])))


def write(instance: Instance, path: str | PathLike[str], result: Result | None = None) -> None:
    """Write the instance (.json, .xlsx, .csv, .tsv) or its result (.json, .xlsx, .csv, .html)."""
    ending = writing.ending(path, result is not None)
    if result is not None:
        writing.save(path, writing.RESULT_FORMS[ending](instance, result))
        return
    writing.save(path, writing.INSTANCE_FORMS[ending](instance))
    if ending in (".csv", ".tsv") and (lost := lost_in_csv(instance)):
        _notices.warning(
            "%s", f"A table of tasks leaves out the {listed(lost)}. JSON and xlsx keep them."
        )
