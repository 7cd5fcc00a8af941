"""Instances and results as files."""

import logging
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from core.formats import json_values, replan_json, result_json
from core.formats.reading import file_bytes, load
from core.formats.sheets.decoding import decode
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.replan import Replan
from core.model.result import Result

_notices = logging.getLogger("crewfit")


def read(path: str | PathLike[str], **options: str | float | Sequence[str]) -> Instance:
    """Read JSON, CSV, TSV, xlsx or ods. Notices go to the logger "crewfit".

    `options` answer what a file leaves open, as in `date_order="day-first"` or `latest="Ende"`.
    `only` and `skip` also take a list. An `InputError` asks all open questions at once.
    """
    reading = load(file_bytes(path), Path(path).name, options)
    for notice in reading.notices:
        _notices.warning("%s", notice)
    return reading.instance


def read_result(path: str | PathLike[str]) -> Result:
    """A result that `write` or `crewfit solve --json` left as JSON."""
    if isinstance(found := read_plan(path), Replan):
        raise InputError(f"{path} is a replan, which is no result. Read it with core.read_plan.")
    return found


def read_plan(path: str | PathLike[str]) -> Result | Replan:
    """A result or a replan, whichever the JSON holds. `core.replan` starts from either."""
    data = file_bytes(path)
    if Path(path).suffix.lower() in (".xlsx", ".csv", ".html"):
        raise InputError(f"{path} cannot be read as a result. Use the one that ends in .json.")
    parsed = json_values.parse(decode(data, None, []))
    if replan_json.is_replan(parsed):
        return replan_json.from_dict(parsed)
    return result_json.from_dict(parsed)
