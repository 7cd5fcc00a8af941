"""Clock times and dates in cells, in the spellings that spreadsheets and people use."""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, tzinfo
from functools import cached_property, lru_cache
from typing import NamedTuple

from core.formats.cells import dates, zones
from core.formats.cells.numbers import (
    LAST_YEAR_OF_TIMES,
    LONGEST_VALUE,
    Ask,
    CellFault,
    elapsed,
    tidy,
    whole_seconds,
)
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, FormattedNumber
from core.model.cause import Cause
from core.model.clock import DAY

SERIAL_ZERO = date(1899, 12, 30).toordinal()
"""The day that a spreadsheet counts as 0."""
NAMED_TIMES = {"noon": "12:00", "mittag": "12:00", "midnight": "0:00", "mitternacht": "0:00"}

_CLOCK = re.compile(
    r"(?:^|(?<=[ T,_])|(?<=\d{4}[-:]))(?P<h>\d{1,5})"
    r"(?::(?P<m>[0-5]\d)(?::(?P<s>[0-5]\d(?:[.,]\d+)?))?"
    r"|(?:\.(?P<dot>[0-5]\d)(?:\.(?P<dots>[0-5]\d(?:[.,]\d+)?))?)?(?= ?(?:[ap]\.?m|uhr)))"
    rf" ?(?:(?P<half>[ap])\.?m\.?|uhr|h|hrs)? ?\(?(?P<zone>{zones.ZONE})?\)?"
    r"(?: ?[(\[]?(?P<name>[A-Z]{3,4}|\w+/[\w/-]+)[)\]]?)?"
    r"(?: ?\(?\+(?P<days>\d) ?(?:d|days?|tage?)?\)?)?$",
    re.IGNORECASE | re.ASCII,
)
_SIMPLE = re.compile(r"(?:(\S{8,10})[ T])?(\d\d?):([0-5]\d)(?::([0-5]\d)(?:\.0+)?)?", re.ASCII)
_REWRITTEN = [
    (re.compile(pattern, re.IGNORECASE | re.ASCII), replacement)
    for pattern, replacement in (
        (r"^((?:19|20)\d{6})[ T_-]?(\d\d)([0-5]\d)([0-5]\d)", r"\1 \2:\3:\4"),  # 20260302T065000
        (r"^((?:19|20)\d{6})[ T_-]?(\d\d)([0-5]\d)$", r"\1 \2:\3"),
        (r"^(\S{8,11},? \d\d?)\.([0-5]\d)$", r"\1:\2"),  # 02.03.2026 06.30
        (r"^(\S{8,11},? \d\d?)\.([0-5]\d)\.([0-5]\d)", r"\1:\2:\3"),
        (r"^(\w{3} \w{3} +\d\d?) (\d\d:\S+(?: \w+)?) (\d{4})$", r"\1 \3 \2"),  # the year comes last
        (r"^(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? (\d+[./-]\d+[./-]\d+)$", r"\2 \1"),
        (r"^(?:00?[./]0?1[./]1900|0?1/00?/1900|1900-01-00) ", ""),  # Excel's day 0
    )
]


class Stamp(NamedTuple):
    """A clock time, perhaps with a date, as a cell gives it. `seconds` count from midnight."""

    day: int | None
    """The date's ordinal number, or None for a bare clock time."""
    seconds: int
    zone: tzinfo | None = None
    """The time zone, if the cell names one."""


class Stamps:
    """Reads a file's clock times and dates. Any one date may show that days come first."""

    def __init__(self, evidence: Callable[[], Iterable[Cell]], ask: Ask, given: bool) -> None:
        """With `given`, the user has named the order of dates, and `ask` returns it."""
        self._evidence, self._ask, self._given = evidence, ask, given
        self._days: dict[str, int | None] = {}
        self.stated_order: str | None = None
        """The order of day and month, if a header states it as in "Date (MM/DD/YYYY)"."""

    def stamp(self, cell: Cell) -> Stamp | None:
        """None if the cell looks like neither a clock time nor a date."""
        if isinstance(cell, str):
            if cell.isdigit() and len(cell) not in (12, 14):
                return None
            if simple := _SIMPLE.fullmatch(cell):
                seconds = int(simple[2]) * 3600 + int(simple[3]) * 60 + int(simple[4] or 0)
                if not simple[1]:
                    return Stamp(None, seconds)
                if "1900" not in simple[1] and (day := self.day(simple[1])) is not None:
                    return _dated(day, seconds, None)
            return self._parse(tidy(cell))
        if isinstance(cell, datetime) and cell.year > LAST_YEAR_OF_TIMES:
            seconds = cell.hour * 3600 + cell.minute * 60 + cell.second
            return Stamp(cell.toordinal(), seconds + 1 if cell.microsecond > 500_000 else seconds)
        if (length := elapsed(cell)) is not None:
            return Stamp(None, whole_seconds(length, cell))
        if isinstance(cell, FormattedNumber) and ":" in cell.text:
            return self.stamp(cell.text)
        return Stamp(cell.toordinal(), 0) if isinstance(cell, date) else None

    def day(self, text: str) -> int | None:
        """None if the text names no day."""
        if text not in self._days:
            numeric = dates.NUMERIC.search(text)
            order = None
            if numeric and len(numeric[1]) < 4:
                order = (
                    self._ask(Cause.AMBIGUOUS_DATE_ORDER, "date_order", "")
                    if self._given
                    else self._order
                )
            try:
                try:
                    self._days[text] = dates.day_of(text, order)
                except dates.EitherOrder:
                    problem = f"In the date {quote(text)}, the day or the month may be first."
                    self._days[text] = dates.day_of(
                        text, self._ask(Cause.AMBIGUOUS_DATE_ORDER, "date_order", problem)
                    )
            except ValueError:
                raise CellFault(Cause.NOT_A_DATE, f"{quote(text)} is not a date.") from None
        return self._days[text]

    @cached_property
    def _order(self) -> str | None:
        cells = self._evidence()
        texts = {c[:24] for c in cells if isinstance(c, str) and 5 < len(c) <= LONGEST_VALUE}
        found = [match for text in texts if (match := dates.NUMERIC.search(text))]
        pairs = {(int(m[1]), int(m[3])) for m in found if len(m[1]) <= 2}
        if any(12 < first <= 31 for first, _ in pairs):
            return "day-first"
        return "month-first" if any(12 < b <= 31 for _, b in pairs) else self.stated_order

    def _parse(self, text: str) -> Stamp | None:
        original, text = text, NAMED_TIMES.get(text.lower(), text)
        if not (clock := _CLOCK.search(text)) or (clock.start() and text[:3].isalpha()):
            for pattern, replacement in _REWRITTEN:
                text = pattern.sub(replacement, text)
        elif "1900" in text:
            text = _REWRITTEN[-1][0].sub("", text)
        clock = _CLOCK.search(text)
        day_text = text[: clock.start()].rstrip(" T,_-:/") if clock else text
        day = self.day(day_text) if day_text else None
        if clock is None:
            if ":" in text and day is None:
                raise CellFault(Cause.NOT_A_TIME, f"{quote(original)} is not a clock time.")
            if ":" in text:
                raise CellFault(
                    Cause.NOT_A_TIME, f"{quote(original)} is not a time, or a date with a time."
                )
            return None if day is None or day < dates.FIRST_DATE else Stamp(day, 0)
        if not day_text and (clock["zone"] or "").startswith("-"):
            raise CellFault(Cause.NOT_A_TIME, f"{quote(original)} is a span, and not one time.")
        hours, half = int(clock["h"]), (clock["half"] or "").lower()
        zone_name = clock["zone"] or clock["name"]
        zone = _zone(zone_name) if zone_name else None
        if (day_text and day is None) or (half and hours > 12) or (zone_name and zone is None):
            raise CellFault(
                Cause.NOT_A_TIME, f"{quote(original)} is not a time, or a date with a time."
            )
        if half:
            hours = hours % 12 + (12 if half == "p" else 0)
        seconds = float((clock["s"] or clock["dots"] or "0").replace(",", "."))
        seconds += hours * 3600 + int(clock["m"] or clock["dot"] or 0) * 60
        return _dated(day, round(seconds) + DAY * int(clock["days"] or 0), zone)


_zone = lru_cache(maxsize=64)(zones.zone_of)


def _dated(day: int | None, seconds: int, zone: tzinfo | None) -> Stamp:
    """A database writes a bare time with the first day of its calendar."""
    if day is not None and SERIAL_ZERO <= day < SERIAL_ZERO + 60:
        return Stamp(None, seconds + DAY * max(0, day - SERIAL_ZERO - 1), zone)
    return Stamp(day, seconds, zone)
