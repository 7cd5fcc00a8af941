"""Instances and results as files."""

import logging
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from core.formats import json_values, replan_json, result_json
from core.formats.reading import file_bytes, load
from core.formats.sheets.decoding import decode
from core.model.cause import Cause
from core.model.errors import refusal
from core.model.instance import Instance
from core.model.replan import Replan
from core.model.result import Result

_notices = logging.getLogger("crewfit")


def read(path: str | PathLike[str], **options: str | float | Sequence[str]) -> Instance:
    """This function reads an instance from a file.

    The content decides what kind of file it is: JSON, CSV, TSV, printed text, xlsx, xls, ods, or a
    table in HTML. Times in files are minutes, unless the file or an option names another unit.
    Notices and doubts go to the logger "crewfit" as warnings.

    Args:
        path: The file, of at most 20 MB. An instance from a table is named after it, unless the
            table's settings give a name.
        **options: Reading options, which answer what a file leaves open, as in
            `date_order="day-first"` or `latest="Ende"`. `only`, `skip` and `shifts` also take a
            list. docs/reading.md lists them all.

    Returns:
        The instance, whose times are whole seconds.

    Raises:
        InputError: If the file cannot be read, has faults or is ambiguous, or if an option is
            unknown. It lists all faults, or asks all open questions, at once.
    """
    reading = load(file_bytes(path), Path(path).name, options)
    for notice in reading.notices:
        _notices.warning("%s", notice)
    return reading.instance


def read_result(path: str | PathLike[str]) -> Result:
    """This function reads a result that `write` or `crewfit solve --json` left as JSON.

    A plan from another program needs only `assignments`. Nothing is checked against an instance:
    use `check` for that.

    Args:
        path: The JSON file. Its starts are minutes.

    Returns:
        The result, whose plan has its starts in whole seconds.

    Raises:
        InputError: If the file cannot be read, has faults, or holds a replan.
    """
    if isinstance(found := read_plan(path), Replan):
        raise refusal(
            Cause.WRONG_KIND_OF_FILE,
            f"{path} is a replan, which is no result. Read it with core.read_plan.",
        )
    return found


def read_plan(path: str | PathLike[str]) -> Result | Replan:
    """This function reads a result or a replan, whichever the JSON holds.

    `replan` can start from either. Nothing is checked against an instance.

    Args:
        path: The JSON file. Its starts are minutes.

    Returns:
        A `Replan` if the file has `events`, and otherwise a `Result`.

    Raises:
        InputError: If the file cannot be read, is not JSON, or has faults.
    """
    data = file_bytes(path)
    if Path(path).suffix.lower() in (".xlsx", ".csv", ".html"):
        raise refusal(
            Cause.WRONG_KIND_OF_FILE,
            f"{path} cannot be read as a result. Use the one that ends in .json.",
        )
    parsed = json_values.parse(decode(data, None, []))
    if replan_json.is_replan(parsed):
        return replan_json.from_dict(parsed)
    return result_json.from_dict(parsed)
