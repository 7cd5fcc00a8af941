"""CSV, TSV and pasted text as a sheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from core.formats.tables.headers import TASK_COLUMNS, recognise
from core.formats.tables.sheet import Cell, Row, Sheet
from core.model import limits
from core.model.errors import InputError

SEPARATORS = ("\t", ";", ",", "|")
SAMPLE_ROWS, SAMPLE_CHARACTERS, SAMPLE_COLUMNS = 60, 200_000, 200
SPARE_ROWS = 1_000
"""Room for titles and totals, beyond the limit on tasks."""

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_FORCED_TEXT = re.compile(r"""="([^"]*)"|'('*[=+\-@\t\r].*)""", re.DOTALL)


def read_sheet(text: str) -> Sheet:
    if (declared := _DECLARED.match(text)) and declared[1] not in '"\r':
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda s: _fit(text[:SAMPLE_CHARACTERS], s))
    rows = list(islice(_rows(text, separator), limits.MAX_TASKS + SPARE_ROWS + 1))
    if len(rows) > limits.MAX_TASKS + SPARE_ROWS:
        raise InputError(f"There are too many rows. The limit is {limits.MAX_TASKS:,} tasks.")
    return Sheet("", rows, separator)


def _rows(text: str, separator: str) -> Iterator[Row]:
    lines = io.StringIO(text.rstrip() + "\n\n", newline="")
    reader, number = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " "), 1
    guarded = "'" in text or '="' in text
    try:
        for cells in reader:
            if cells and cells[-1].endswith("\n\n") and _at_end(lines):
                raise InputError(f"Row {number}: a quotation mark opens but never closes.")
            if "".join(cells).strip():
                yield number, [_unguarded(cell) for cell in cells] if guarded else list(cells)
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"Row {number}: a cell is too long, or a quotation mark never closes."
        ) from None


def _at_end(lines: io.StringIO) -> bool:
    position = lines.tell()
    ended = not lines.read(1)
    lines.seek(position)
    return ended


def _unguarded(cell: str) -> Cell:
    """Undo the two ways of keeping a spreadsheet from computing a cell: ="007" and '=name."""
    forced = _FORCED_TEXT.fullmatch(cell)
    return (forced[1] or forced[2] or "") if forced else cell


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """How many headers the separator reveals, and how many rows it gives one width."""
    rows: list[list[Cell]] = []
    with suppress(InputError):
        rows.extend(cells for _, cells in islice(_rows(sample, separator), SAMPLE_ROWS))
    known = [
        sum(bool(recognise(str(c), TASK_COLUMNS)) for c in row[:SAMPLE_COLUMNS]) for row in rows
    ]
    widths = Counter(len(row) for row in rows if len(row) > 2)
    return max((count for count in known if count > 1), default=0), max(widths.values(), default=0)
