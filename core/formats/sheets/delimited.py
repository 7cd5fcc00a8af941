"""CSV, TSV, pasted text and printed lists as a sheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from core.formats.sheets.sheet import MOST_ROWS, Cell, NumberedRow, Sheet, too_many_rows
from core.model.cause import Cause
from core.model.diagnostic import Place
from core.model.errors import InputError, refusal

SEPARATORS = ("\t", ";", ",", "|")
SAMPLE_ROWS, SAMPLE_CHARACTERS, SAMPLE_COLUMNS = 60, 200_000, 200

HeaderCount = Callable[[list[Cell]], int]
"""How many known headers a row holds."""

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_FORCED_TEXT = re.compile(r"""="([^"]*)"|'('*[=+\-@\t\r].*)""", re.DOTALL)
_FIELD = re.compile(r"\S+(?: \S+)*")


def read_sheet(text: str, headers_in: HeaderCount) -> Sheet:
    if (declared := _DECLARED.match(text)) and declared[1] not in '"\r':
        separator, text = declared[1], text[declared.end() :]
    else:
        sample = text[:SAMPLE_CHARACTERS]
        fits = {separator: _fit(sample, separator, headers_in) for separator in SEPARATORS}
        separator = max(fits, key=fits.__getitem__)
        if not fits[separator][0] and (aligned := _aligned_rows(text, headers_in)):
            return Sheet("", _within_limit(aligned), " ")
    return Sheet("", _within_limit(_rows(text, separator)), separator)


def _within_limit(rows: Iterator[NumberedRow]) -> list[NumberedRow]:
    if len(found := list(islice(rows, MOST_ROWS + 1))) > MOST_ROWS:
        raise too_many_rows()
    return found


def _is_rule(line: str) -> bool:
    """A printed list draws lines of dashes."""
    return not line.strip("-=_+|: \t") and any(sign * 3 in line for sign in "-=_")


def _rows(text: str, separator: str) -> Iterator[NumberedRow]:
    lines = io.StringIO(text.rstrip() + "\n\n", newline="")
    reader, number = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " "), 1
    guarded = "'" in text or '="' in text
    try:
        for cells in reader:
            if cells and cells[-1].endswith("\n\n") and _at_end(lines):
                raise refusal(
                    Cause.UNCLOSED_QUOTE,
                    f"Row {number}: a quotation mark opens but never closes.",
                    Place(row=number),
                )
            if (line := "".join(cells).strip()) and not _is_rule(line):
                yield number, [_unguarded(cell) for cell in cells] if guarded else list(cells)
            number = reader.line_num + 1
    except csv.Error:
        raise refusal(
            Cause.UNCLOSED_QUOTE,
            f"Row {number}: a cell is too long, or a quotation mark never closes.",
            Place(row=number),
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


def _fit(sample: str, separator: str, headers_in: HeaderCount) -> tuple[int, int]:
    """How many headers the separator reveals, and how many rows it gives one width."""
    rows: list[list[Cell]] = []
    with suppress(InputError):
        rows.extend(cells for _, cells in islice(_rows(sample, separator), SAMPLE_ROWS))
    known = [headers_in(row[:SAMPLE_COLUMNS]) for row in rows]
    widths = Counter(len(row) for row in rows if len(row) > 2)
    return max((count for count in known if count > 1), default=0), max(widths.values(), default=0)


def _aligned_rows(text: str, headers_in: HeaderCount) -> Iterator[NumberedRow] | None:
    """The rows of a list whose columns are lined up with spaces, if it has such a header."""
    top = [line[:2000] for line in text[:SAMPLE_CHARACTERS].splitlines()[:SAMPLE_ROWS]]
    header = max(top, key=lambda line: headers_in(_FIELD.findall(line)), default="")
    if headers_in(_FIELD.findall(header)) < 3:
        return None
    spans = [found.span() for found in _FIELD.finditer(header)][:SAMPLE_COLUMNS]

    def split(line: str) -> list[Cell]:
        """With a value missing, each of the others goes to the header that it stands under."""
        fields = list(islice(_FIELD.finditer(line), SAMPLE_COLUMNS))
        if len(fields) >= len(spans):
            return [field[0] for field in fields]
        cells, column = [""] * len(spans), 0
        for field in fields:
            start, end = field.span()
            overlaps = [min(end, b) - max(start, a) for a, b in spans[column : column + 20]]
            column += overlaps.index(max(overlaps))
            cells[column] = f"{cells[column]} {field[0]}".strip()
        return list(cells)

    lines = enumerate((line.rstrip() for line in io.StringIO(text, newline=None)), 1)
    return ((number, split(line)) for number, line in lines if line and not _is_rule(line))
