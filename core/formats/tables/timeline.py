"""Turns the start columns into seconds, and fixes what later clock times and dates mean."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime, time

from core.formats.cells.numbers import CellFault, Numbers, tidy
from core.formats.json_values import quote
from core.formats.tables import midnight
from core.formats.tables.choices import Choices, Question
from core.formats.tables.sheet import Cell, is_blank
from core.formats.tables.stamps import Stamp, Stamps
from core.formats.tables.table import Table
from core.model.clock import DAY, Origin, format_time, since_midnight
from core.model.errors import InputError

Seconds = list[int | None]

KINDS = ("a number of minutes", "a clock time", "a date and time")
SERIAL_DAYS = range(30_000, 70_000)
"""The years 1982 to 2091, as a spreadsheet counts days."""
SERIAL_ZERO = date(1899, 12, 30).toordinal()

_HOURS_DOT_MINUTES = re.compile(r"([01]?\d|2[0-4])[.,]([0-5]\d)", re.ASCII)


@dataclass
class Timeline:
    numbers: Numbers
    stamps: Stamps
    origin: Origin
    exact: bool
    """Clock times count on past 24:00, so none is moved to the next day."""
    day_start: int = 0
    zone: int | None = None

    def moment(self, cell: Cell, unit: str | None = None) -> int:
        """A time on another sheet, such as the start of a shift."""
        value = self._value(cell, unit or "minutes")
        if isinstance(value, int):
            return value
        if self.origin is None:
            raise CellFault(f"{quote(cell)} is a clock time, but the tasks have plain minutes.")
        if value.day is not None and not isinstance(self.origin, datetime):
            raise CellFault(f"{quote(cell)} has a date, but the tasks have none.")
        return self._seconds(value, int(value.seconds < self.day_start))

    def after(self, start: int, end: int) -> int:
        """The end of a period. By the clock, 22:00 to 06:00 ends on the next day."""
        return end + DAY if self.origin and not self.exact and 0 <= start - end < DAY else end

    def read_windows(
        self, table: Table, machines: list[str], choices: Choices
    ) -> tuple[Seconds, Seconds]:
        """The earliest and latest starts. The latter are None where a window column gives them."""
        unit = choices.get("time_unit") or table.unit("earliest") or table.unit("latest")
        if unit is None:
            self._refuse_disguised_clock_times(table)
        units = [
            choices.get("time_unit") or table.unit(key) or unit for key in ("earliest", "latest")
        ]
        earliest = table.read("earliest", lambda cell: self._value(cell, units[0] or "minutes"))
        latest = table.read("latest", lambda cell: self._value(cell, units[1] or "minutes"))
        if "date" in table.columns and any(isinstance(value, Stamp) for value in earliest):
            for position, day in enumerate(table.read("date", self._day)):
                if isinstance(value := earliest[position], Stamp) and value.day is None:
                    earliest[position] = None if day is None else value._replace(day=day)
        if self._one_kind(table, earliest, latest) == 0:
            return _numbers(earliest), _numbers(latest)
        stamps = {row: value for row, value in enumerate(earliest) if isinstance(value, Stamp)}
        days = self._anchor(table, stamps, machines, choices)
        starts: Seconds = [None] * len(earliest)
        ends: Seconds = [None] * len(earliest)
        for (row, stamp), day in zip(stamps.items(), days, strict=True):
            starts[row] = start = self._seconds(stamp, day)
            if isinstance(last := latest[row], Stamp):
                end = self._seconds(last if last.day else last._replace(day=stamp.day), day)
                past_midnight = last.day is None and start - end > midnight.HALF_A_DAY
                ends[row] = end + DAY * past_midnight
        return starts, ends

    def _value(self, cell: Cell, unit: str) -> int | Stamp:
        if unit == "h.mm" and not (isinstance(cell, str) and ":" in cell):
            hours, minutes = divmod(round(self.numbers.number(cell) * 100), 100)
            cell = f"{hours}:{minutes:02}"
        if unit == "m:ss" or (stamp := self.stamps.stamp(cell)) is None:
            seconds = self.numbers.seconds(cell, unit)
            if unit != "days":
                return seconds
            day, clock = divmod(seconds, DAY)
            return Stamp(day + SERIAL_ZERO, clock) if day in SERIAL_DAYS else Stamp(None, seconds)
        return stamp

    def _day(self, cell: Cell) -> int:
        if (stamp := self.stamps.stamp(cell)) is None or stamp.day is None:
            raise CellFault(f"{quote(cell)} is not a date.")
        return stamp.day

    def _one_kind(self, table: Table, *columns: list[int | Stamp | None]) -> int:
        """The kind of most earliest starts. Values of another kind are faults."""
        kinds = Counter(_kind(value) for value in columns[0] if value is not None)
        usual = kinds.most_common(1)[0][0] if kinds else 0
        for key, values in zip(("earliest", "latest"), columns, strict=True):
            allowed, cells = (
                {usual, 1} if (key, usual) == ("latest", 2) else {usual},
                table.cells(key),
            )
            for row, value in enumerate(values):
                if value is not None and _kind(value) not in allowed:
                    found = f"{quote(cells[row])} is {KINDS[_kind(value)]}"
                    table.fault(row, key, f"{found}, but most starts are {KINDS[usual]}.")
                    values[row] = None
        return usual

    def _anchor(
        self, table: Table, stamps: dict[int, Stamp], machines: list[str], choices: Choices
    ) -> list[int]:
        """Fix the origin, and return how many days each bare clock time lies after it."""
        first = min(stamps.values(), key=lambda stamp: (stamp.day or 0, stamp.seconds))
        clocks, self.zone = [stamp.seconds for stamp in stamps.values()], first.zone
        if first.day is not None:
            if not isinstance(self.origin, datetime):
                self.origin = datetime.combine(date.fromordinal(first.day), self.origin or time())
            return [0] * len(stamps)
        self.origin = self.origin or time()
        start: int | None = 0
        if "day_starts" in choices:
            start = _clock_choice(choices["day_starts"])
        elif not self.exact:
            start = midnight.day_start(clocks, [machines[row] for row in stamps])
        self.day_start = start or 0
        days = midnight.count_days(clocks) if start is None else [int(c < start) for c in clocks]
        if any(days):
            opens = min(clock for clock, day in zip(clocks, days, strict=True) if not day)
            begins = format_time(opens, time())
            table.log.notices.append(f"The times begin at {begins} and run on past midnight.")
        return days

    def _seconds(self, stamp: Stamp, days: int) -> int:
        if isinstance(origin := self.origin, datetime):
            days = days if stamp.day is None else stamp.day - origin.toordinal()
        shift = stamp.zone - self.zone if stamp.zone is not None and self.zone is not None else 0
        return days * DAY + stamp.seconds - shift - since_midnight(origin)

    def _refuse_disguised_clock_times(self, table: Table) -> None:
        """6.05 and 0.2535 are numbers, but as minutes they would be read wrongly without a word."""
        cells = [cell for cell in table.cells("earliest", "latest") if not is_blank(cell)]
        try:
            values = [self.numbers.number(cell) for cell in cells]
        except CellFault:
            return
        if len(values) < 4 or all(value % 0.25 == 0 for value in values):
            return
        span = max(values) - min(values)
        if all(0 <= v < 2 for v in values) or (span < 31 and int(values[0]) in SERIAL_DAYS):
            problem = f"Starts such as {quote(cells[0])} may be a spreadsheet's days, or minutes."
            raise Question(problem, "time_unit", ("days", "minutes"))
        texts = (cell.strip() if isinstance(cell, str) else f"{cell:.2f}" for cell in cells)
        if all(map(_HOURS_DOT_MINUTES.fullmatch, texts)):
            problem = f"Starts such as {quote(cells[0])} may be clock times, hours or minutes."
            raise Question(problem, "time_unit", ("h.mm", "hours", "minutes"))


def _kind(value: int | Stamp) -> int:
    return 0 if isinstance(value, int) else 1 if value.day is None else 2


def _numbers(values: list[int | Stamp | None]) -> Seconds:
    return [value if isinstance(value, int) else None for value in values]


def _clock_choice(text: str) -> int:
    try:
        stamp = Stamps((), None).stamp(tidy(text))
    except CellFault:
        stamp = None
    if stamp is None or stamp.day is not None:
        raise InputError(f"day_starts must be a clock time such as 22:00, not {quote(text)}.")
    return stamp.seconds
