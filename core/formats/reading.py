"""The one way in: any accepted file or pasted text becomes an instance, or an `InputError`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from core.formats import instance_json, json_values
from core.formats.sheets import delimited
from core.formats.sheets.decoding import decode
from core.formats.tables import workbook
from core.formats.tables.assemble import assemble
from core.formats.tables.choices import Choices, checked
from core.formats.tables.sheet import Log
from core.formats.tables.table import Column
from core.model import limits
from core.model.errors import InputError
from core.model.instance import Instance
from core.runtime.garbage_collection import without_collection


@dataclass(frozen=True)
class Reading:
    """An instance, and what the reader understood and let pass on the way."""

    instance: Instance
    notices: tuple[str, ...] = ()
    columns: Mapping[str, Column] = field(default_factory=dict)


def file_bytes(path: str | PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return _within_limit(file.read(limits.MAX_FILE_BYTES + 1))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


@without_collection()
def load(data: bytes, filename: str = "", choices: Choices | None = None) -> Reading:
    """The content decides what kind of file it is. A table is named after the file."""
    choices, log = checked(choices or {}), Log()
    if workbook.is_workbook(_within_limit(data)):
        sheets = workbook.read_sheets(data)
    else:
        text = decode(data, choices.get("encoding"), log.notices)
        if _is_json(text, filename):
            return Reading(instance_json.from_dict(json_values.parse(text)), tuple(log.notices))
        sheets = [delimited.read_sheet(text)]
    instance, columns = assemble(sheets, stem(filename), choices, log)
    return Reading(instance, tuple(log.notices), columns)


def stem(filename: str | PathLike[str]) -> str:
    """The file's name as valid text, without folder and ending."""
    return Path(filename).stem.encode(errors="replace").decode()


def _is_json(text: str, filename: str) -> bool:
    opening = "".join(text[:1000].split())[:2]
    if not opening:
        return False
    return filename.lower().endswith(".json") or opening[0] == "{" or opening in ("[{", "[[", "[]")


def _within_limit(data: bytes) -> bytes:
    if len(data) > limits.MAX_FILE_BYTES:
        raise InputError(
            f"The file is larger than the limit of {limits.MAX_FILE_BYTES // 2**20} MB."
        )
    return data
