"""An instance in each of its forms, and writing a file so that none is left half done."""

import os
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from uuid import uuid4

from core.formats import instance_json, instance_tables, json_values
from core.formats.spreadsheets import to_csv, to_workbook
from core.model.errors import InputError
from core.model.instance import Instance
from core.runtime.busy_files import patiently

INSTANCE_FORMS: dict[str, Callable[[Instance], bytes]] = {
    ".json": lambda instance: json_values.dump(instance_json.to_file(instance)).encode(),
    ".xlsx": lambda instance: to_workbook(instance_tables.to_sheets(instance)),
    ".csv": lambda instance: to_csv(instance_tables.task_rows(instance)),
    ".tsv": lambda instance: to_csv(instance_tables.task_rows(instance), "\t"),
}


def save(path: str | PathLike[str], data: bytes) -> None:
    """A file that is already there is replaced only once the new one is whole."""
    target = Path(path)
    # A name may have 255 bytes, and a character takes up to four.
    draft = target.with_name(f".{target.name[:50]}.{uuid4().hex[:8]}.part")
    try:
        try:
            with draft.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            patiently(lambda: draft.replace(target))
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
