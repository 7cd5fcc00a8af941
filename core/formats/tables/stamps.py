"""Clock times and dates in cells, in the spellings that spreadsheets and people use."""

import re
from collections.abc import Iterable
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from core.formats.cells.numbers import LONGEST_VALUE, CellFault, elapsed, tidy, whole_seconds
from core.formats.json_values import quote
from core.formats.tables.choices import Question
from core.formats.tables.sheet import Cell

MONTHS = (
    "jan jän",
    "feb",
    "mar mär mrz",
    "apr",
    "may mai",
    "jun",
    "jul",
    "aug",
    "sep",
    "oct okt",
    "nov",
    "dec dez",
)

_MONTH = {name: number for number, names in enumerate(MONTHS, 1) for name in names.split()}
_CLOCK = re.compile(
    r"(?:^|(?<=[ T,]))(?P<h>\d{1,5})"
    r"(?::(?P<m>[0-5]\d)(?::(?P<s>[0-5]\d(?:[.,]\d+)?))?"
    r"|(?:\.(?P<dot>[0-5]\d))?(?= ?(?:[ap]\.?m|uhr)))"
    r" ?(?:(?P<half>[ap])\.?m\.?|uhr|h)? ?(?P<zone>z|utc|[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE | re.ASCII,
)
_NUMERIC_DATE = re.compile(r"(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{2,4}|\d(?<!\d\d))\b", re.ASCII)


class Stamp(NamedTuple):
    day: int | None
    """The date's ordinal number, or None for a bare clock time."""
    seconds: int
    zone: int | None = None
    """Seconds ahead of UTC, where the cell says so."""


class Stamps:
    """Reads a table's clock times and dates. Any one date may show that days come first."""

    def __init__(self, cells: Iterable[Cell], order: str | None) -> None:
        self._order = order
        if order is None:
            texts = {c for c in cells if isinstance(c, str) and 5 < len(c) <= LONGEST_VALUE}
            found = [match for text in texts if (match := _NUMERIC_DATE.search(text))]
            pairs = {(int(m[1]), int(m[3])) for m in found if len(m[1]) <= 2}
            if any(first > 12 for first, _ in pairs):
                self._order = "day-first"
            elif any(second > 12 for _, second in pairs):
                self._order = "month-first"

    def stamp(self, cell: Cell) -> Stamp | None:
        """None if the cell looks like neither a clock time nor a date."""
        if isinstance(cell, str):
            return None if cell.isdigit() else _parse(tidy(cell), self._order)
        if (seconds := elapsed(cell)) is not None:
            return Stamp(None, whole_seconds(seconds, cell))
        if isinstance(cell, datetime):
            return Stamp(cell.toordinal(), round(elapsed(cell.time()) or 0))
        return Stamp(cell.toordinal(), 0) if isinstance(cell, date) else None


def _parse(text: str, order: str | None) -> Stamp | None:
    clock = _CLOCK.search(text)
    day_text = text[: clock.start()].rstrip(" T,") if clock else text
    day = _day(day_text, order) if day_text else None
    if clock is None:
        if day is None and ":" in text:
            raise CellFault(f"{quote(text)} is not a clock time.")
        return None if day is None else Stamp(day, 0)
    hours, half = int(clock["h"]), (clock["half"] or "").lower()
    if (day_text and day is None) or (half and hours > 12):
        raise CellFault(f"{quote(text)} is not a time, or a date with a time.")
    if half:
        hours = hours % 12 + 12 * (half == "p")
    seconds = float((clock["s"] or "0").replace(",", "."))
    seconds += hours * 3600 + int(clock["m"] or clock["dot"] or 0) * 60
    return Stamp(day, round(seconds), _zone(clock["zone"]) if clock["zone"] else None)


def _zone(text: str) -> int:
    if text[0] not in "+-":
        return 0
    digits = text[1:].replace(":", "").ljust(4, "0")
    return int(f"{text[0]}1") * (int(digits[:2]) * 3600 + int(digits[2:]) * 60)


@lru_cache(maxsize=1024)
def _day(text: str, order: str | None) -> int | None:
    numeric = _NUMERIC_DATE.search(text)
    numbers = re.findall(r"[0-9]+", text)
    months = [
        _MONTH[word[:3]] for word in re.findall(r"[a-zä]+", text.lower()) if word[:3] in _MONTH
    ]
    if numeric and len(numbers) == 3:
        first, second, third = map(int, numbers)
        if len(numeric[1]) == 4:
            year, month, day = first, second, third
        elif order is None and numeric[2] != "." and first != second:
            raise Question(
                f"In the date {quote(text)}, the day or the month may be first.", "date_order"
            )
        else:
            year, (month, day) = (
                third,
                (first, second) if order == "month-first" else (second, first),
            )
    elif months and len(numbers) == 2:
        month, (day, year) = months[0], map(int, numbers[:: -1 if len(numbers[0]) == 4 else 1])
    else:
        return None
    try:
        return date(year + 2000 * (year < 100), month, day).toordinal()
    except (ValueError, OverflowError):
        raise CellFault(f"{quote(text)} is not a date.") from None
