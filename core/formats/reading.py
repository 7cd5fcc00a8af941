"""The one way in: any accepted file or pasted text becomes an instance, or an `InputError`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from core.formats import instance_json, json_values
from core.formats.sheets import delimited, markup, workbook
from core.formats.sheets.decoding import decode
from core.formats.stated import has_usual_shift
from core.formats.tables.assemble import assemble
from core.formats.tables.choices import Choice, checked
from core.formats.tables.diagnostics import Diagnostics
from core.formats.tables.headers import keys_in
from core.formats.tables.routine_days import chosen_day
from core.formats.tables.task_table import Preview
from core.formats.tables.vocabulary import TASK_COLUMNS
from core.model import limits
from core.model.cause import Cause
from core.model.clock import format_time
from core.model.diagnostic import Diagnostic, Place, Severity
from core.model.errors import refusal
from core.model.instance import Instance
from core.plants.described import likely_mistakes
from core.runtime.garbage_collection import without_collection


@dataclass(frozen=True)
class Reading:
    """An instance, and what the reader has to say about it."""

    instance: Instance
    diagnostics: tuple[Diagnostic, ...] = ()
    """The notices, and then the doubts."""

    @property
    def notices(self) -> tuple[str, ...]:
        """The sentences of all diagnostics, so they end with the doubts."""
        return tuple(diagnostic.sentence for diagnostic in self.diagnostics)

    @property
    def doubts(self) -> tuple[str, ...]:
        """The sentences on signs of a misreading. Show them before anything is called proven."""
        return tuple(d.sentence for d in self.diagnostics if d.severity is Severity.DOUBT)


def file_bytes(path: str | PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return _within_limit(file.read(limits.MAX_FILE_BYTES + 1))
    except OSError as error:
        raise refusal(Cause.UNREADABLE_FILE, f"Cannot read {path}: {error.strerror}.") from None


@without_collection()
def load(
    data: bytes,
    filename: str = "",
    choices: Mapping[str, Choice] | None = None,
    show: Callable[[Preview], None] | None = None,
) -> Reading:
    """The content decides what kind of file it is. A table is named after the file.

    `show` gets the top of a task table, also if the reading then ends in a `Question`.
    """
    diagnostics = Diagnostics(checked(choices or {}))
    instance = _instance(_within_limit(data), filename, diagnostics, show)
    if has_usual_shift(instance):
        start = format_time(instance.horizon.start, instance.origin)
        diagnostics.notice(
            Cause.DEFAULT_HORIZON,
            f"No working period is given, so it is eight hours from {start}.",
            Place(key="horizon"),
        )
    diagnostics.extend(likely_mistakes(instance))
    diagnostics.note_unused_options()
    return Reading(instance, (*diagnostics.notices, *diagnostics.doubts))


def _instance(
    data: bytes, filename: str, diagnostics: Diagnostics, show: Callable[[Preview], None] | None
) -> Instance:
    if workbook.is_workbook(data):
        return assemble(workbook.read_sheets(data), stem(filename), diagnostics, show)
    notices: list[Diagnostic] = []
    text = decode(data, diagnostics.option("encoding"), notices)
    diagnostics.extend(notices)
    if _is_json(text, filename):
        document = json_values.parse(text)
        has_routines = isinstance(document, dict) and document.get("routines")
        return instance_json.from_dict(document, chosen_day(diagnostics) if has_routines else None)
    if markup.is_markup(text):
        sheets = markup.read_sheets(text)
    else:
        sheets = [delimited.read_sheet(text, lambda cells: len(keys_in(cells, TASK_COLUMNS)))]
    return assemble(sheets, stem(filename), diagnostics, show)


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
        raise refusal(
            Cause.PAST_LIMIT,
            f"The file is larger than the limit of {limits.MAX_FILE_BYTES // 2**20} MB.",
        )
    return data
