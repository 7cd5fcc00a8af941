"""Shifts however they are typed: in two columns, in one cell, by name, or in a grid of days."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from core.formats.cells import spans, types, words
from core.formats.cells.numbers import CellFault
from core.formats.cells.stamps import Stamp
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, as_text, trimmed
from core.formats.tables import moments, time_units
from core.formats.tables.sheet_table import Column, SheetTable
from core.formats.tables.shift_names import ShiftNames, short
from core.formats.tables.shift_specs import (
    ShiftSpec,
    afternoon,
    days_in,
    moved_to_the_afternoon,
    specs_in,
)
from core.formats.tables.values import Values
from core.model.cause import Cause

OFF = {
    "off",
    "free",
    "frei",
    "urlaub",
    "krank",
    "sick",
    "holiday",
    "vacation",
    "leave",
    "absent",
    "abwesend",
    "dayoff",
}
OFF_IN_A_GRID = {"", "u", "k", "o", "0"}

_CLOCK_SIGN = re.compile(r"(?i):|\d ?(?:uhr|[ap]\.?m)")
"""It tells hours from a range of numbers, such as of machines."""
_HALF_OF_THE_DAY = re.compile(r"(?i)(?<![\d:.])(?:0\d|1[3-9]|2[0-4])|\d ?[ap](?:\.?m)?\b")
_OPEN_ENDED = re.compile(
    r"(?i)(?:(from|ab)|until|till|to|bis) (\d\d?(?:[:.]\d\d)?(?: ?(?:[ap]m|uhr))?)"
)


@dataclass
class Shifts:
    """The shifts that one row of a roster gives."""

    specs: list[ShiftSpec] | None = None
    """None if the row gives no hours, so the worker is always there. Empty if they are off."""
    name: str = ""

    def add(self, specs: list[ShiftSpec] | None) -> None:
        if specs is not None:
            self.specs = [*(self.specs or ()), *specs]


def day_columns(table: SheetTable) -> list[Column]:
    """The columns of a weekly roster, which are headed by dates or weekdays."""

    def names_days(header: str) -> bool:
        only_weekdays = spans.weekdays_in(header) and words.UNKNOWN not in words.concepts_in(
            re.sub(r"\b\w{2,3}\b", "", header)
        )
        return types.type_of(header.removesuffix(" 00:00:00")) == types.DAY or bool(only_weekdays)

    return [column for column in table.unused() if names_days(column.header)]


def read_shifts(
    table: SheetTable, names: ShiftNames, values: Values, task_unit: str | None
) -> list[Shifts]:
    """Each row's shifts, from its columns of times, its cells of hours, or its heading."""
    names.define_from(table.titles)
    rows = [Shifts() for _ in table.lines]
    used: set[str] = set()
    for row, specs in _from_two_columns(table, values, task_unit):
        rows[row].add(specs)
    _add_shift_columns(table, rows, names, values, used)
    _add_day_columns(table, rows, names, values, used)
    _settle_twelve_hours(table, rows)
    days = table.read("date", partial(days_in, values=values), optional=True)
    for shifts, line, day in zip(rows, table.lines, days, strict=True):
        if shifts.specs is None and line.heading:
            shifts.add(_under_a_heading(line.heading, names, values, used))
        shifts.specs = shifts.specs and [spec.on(day) for spec in shifts.specs]
        shifts.name = shifts.name or line.heading
    names.ask_for_unknown(table, len(used))
    return rows


def _settle_twelve_hours(table: SheetTable, rows: list[Shifts]) -> None:
    """Read "6-2" and "2-10" as shifts in a row, unless some time names its half of the day."""
    moved = moved_to_the_afternoon({spec for shifts in rows for spec in shifts.specs or ()})
    if not moved:
        return
    texts = (as_text(cell) for column in table.also_used for cell in table.distinct(column))
    if any(_HALF_OF_THE_DAY.search(text) for text in texts):
        return
    for shifts in rows:
        shifts.specs = shifts.specs and [moved.get(spec, spec) for spec in shifts.specs]
    table.notice(
        Cause.TWELVE_HOUR_CLOCK,
        "The shifts are read on a 12-hour clock, each beginning as another ends.",
    )


def _add_shift_columns(
    table: SheetTable, rows: list[Shifts], names: ShiftNames, values: Values, used: set[str]
) -> None:
    """A name beside hours says what that name means in the other rows."""
    for column in _shift_columns(table):
        cells = table.read(column, trimmed, optional=True)
        for shifts, text in zip(rows, cells, strict=True):
            if text and not spans.spans_in(text)[0]:
                shifts.name = shifts.name or text
                names.define(text, shifts.specs or [])
        for row, (shifts, text) in enumerate(zip(rows, cells, strict=True)):
            settled = shifts.specs is not None and (
                text == shifts.name or "shift_start" in table.columns
            )
            if text and not settled:
                shifts.add(_in_a_cell(table, row, column, names, values, used))
        if names.unknown and all(shifts.specs is None for shifts in rows):
            table.also_used.discard(column)
            table.columns.pop("shift", None)


def _add_day_columns(
    table: SheetTable, rows: list[Shifts], names: ShiftNames, values: Values, used: set[str]
) -> None:
    """In a weekly roster an empty cell is a day off, and a cross is the whole day."""
    for column in day_columns(table):
        table.also_used.add(column)
        days = days_in(column.header, values)
        for row, text in enumerate(table.read(column, trimmed, optional=True)):
            specs: list[ShiftSpec] | None = []
            if text and text.lower() in ("x", "yes", "ja"):
                specs = [ShiftSpec(Stamp(None, 0), None)]
            elif text and words.plain(text) not in OFF_IN_A_GRID - names.defined:
                specs = _in_a_cell(table, row, column, names, values, used)
            rows[row].add([spec.on(days) for spec in specs or ()])


def _shift_columns(table: SheetTable) -> list[Column]:
    """The columns that hold shifts in one cell. Numbers under "Working hours" are no shifts."""
    columns = [
        column
        for column in table.candidates.get("shift", ())
        if column.type in (types.SPAN, types.TEXT, types.UNIT, types.DAY, types.EMPTY)
        or (column.type == types.NUMBER and "shift" in column.concepts and not column.words.unit)
    ]
    columns += [
        c
        for c in table.unused()
        if c.type == types.SPAN
        and c not in (*columns, *day_columns(table))
        and not c.concepts & {"rest", "machine", "id"}
        and (c.words.unit or any(_CLOCK_SIGN.search(as_text(cell)) for cell in table.distinct(c)))
        and not columns
    ]
    if table.columns.get("shift") not in columns:
        table.columns.pop("shift", None)
    table.also_used.update(columns)
    return sorted(columns, key=lambda column: column.type != types.SPAN)


def _from_two_columns(
    table: SheetTable, values: Values, task_unit: str | None
) -> Iterable[tuple[int, list[ShiftSpec]]]:
    """A split shift has a second pair of columns."""
    _pair_unknown_clocks(table)
    starts, ends = (
        sorted(table.candidates.get(key, ()), key=lambda c: c.index)
        for key in ("shift_start", "shift_end")
    )
    if len(starts) != len(ends):
        starts, ends = (
            [table.columns[key]] if key in table.columns else []
            for key in ("shift_start", "shift_end")
        )
    unit = time_units.roster_unit(table, [*starts, *ends], values, task_unit)
    table.also_used.update(starts, ends)
    zone = next(filter(None, (column.words.zone for column in (*starts, *ends))), None)

    def read(cell: Cell) -> moments.Moment | str:
        if words.plain(as_text(cell)) in OFF:
            return "off"
        found = moments.moment(values, unit, cell)
        return found._replace(zone=found.zone or zone) if isinstance(found, Stamp) else found

    hours = _lengths_of_shifts(table, values) if starts and not ends else [None] * len(table.lines)
    for pair in range(max(len(starts), len(ends))):
        firsts, lasts = (
            table.read(own[pair] if own else "", read, optional=True) for own in (starts, ends)
        )
        for row, (start, end) in enumerate(zip(firsts, lasts, strict=True)):
            if isinstance(start, str) or isinstance(end, str):
                yield row, []
            elif start is not None or end is not None:
                if unit == "o'clock" and isinstance(start, Stamp) and isinstance(end, Stamp):
                    end = afternoon(start, end)
                if start is not None and (length := hours[row]):
                    end = (
                        start + length
                        if isinstance(start, int)
                        else start._replace(seconds=start.seconds + length)
                    )
                yield row, [ShiftSpec(start, end)]


def _pair_unknown_clocks(table: SheetTable) -> None:
    """A roster's only two columns of clock times, side by side, are a shift's start and end."""
    keys = ("shift_start", "shift_end")
    known = [table.columns.get(key) for key in keys]
    free = [
        column
        for column in table.unused()
        if column.type == types.CLOCK
        and column.concepts - {words.UNKNOWN} <= {"time"}
        and column.words.unit in (None, "h:mm")
        and column not in day_columns(table)
    ]
    pair = [column for column in table.all if column in (*known, *free)]
    if all(known) or len(pair) != 2 or any(c.type == types.SPAN for c in table.all):
        return
    misplaced = any(own not in (None, column) for own, column in zip(known, pair, strict=True))
    is_length = pair[1].concepts == {"time"}
    if misplaced or is_length or pair[0].index + 1 != pair[1].index:
        return
    for key, column in zip(keys, pair, strict=True):
        table.columns[key], table.candidates[key] = column, [column]
    table.doubt(
        Cause.INFERRED_COLUMN,
        f"the columns {quote(pair[0].name)} and {quote(pair[1].name)} on the sheet "
        f"{quote(table.sheet.name)} are read as the start and the end of each shift.",
        pair[0],
    )


def _lengths_of_shifts(table: SheetTable, values: Values) -> list[int | None]:
    """Beside a start, a column such as "Hours" gives the end."""
    for column in table.unused():
        lasts = column.words.unit in ("hours", "minutes") or column.concepts & {"duration", "time"}
        if (
            lasts
            and column.type in (types.NUMBER, types.LENGTH, types.CLOCK)
            and column.concepts <= {"duration", "shift", "work", "time"}
        ):
            table.also_used.add(column)
            in_minutes = max(values.numbers_among(table.distinct(column)), default=0) > 24
            unit = column.words.unit or ("minutes" if in_minutes else "hours")
            return table.read(column, partial(values.numbers.seconds, unit=unit), optional=True)
    return [None] * len(table.lines)


def _in_a_cell(
    table: SheetTable, row: int, column: Column, names: ShiftNames, values: Values, used: set[str]
) -> list[ShiftSpec] | None:
    cell = table.cells(column)[row]
    text = trimmed(cell)
    try:
        found, after = spans.spans_in(text)
        around = " ".join([*(span.before for span in found), after])
        if (
            found
            and "rest" not in words.concepts_in(around)
            and not re.search(r"\d[:.]\d|\d, |,\d", around)
        ):
            return specs_in(text, values)
        if words.plain(text) in (*OFF, "no", "nein"):
            return []
        if types.is_placeholder(cell) or words.plain(text) in ("yes", "ja", "any", "all", "alle"):
            return None
        if open_ended := _OPEN_ENDED.fullmatch(text):
            (spec,) = specs_in(f"{open_ended[2]}-{open_ended[2]}", values)
            return [spec._replace(end=None) if open_ended[1] else spec._replace(start=None)]
        if not found and not re.search(r"\d[:.]\d|\d ?[-–]|[ap]m\b", text):
            used.add(short(text))
            if (
                (specs := names.get(text)) is not None
                or column.type != types.SPAN
                or "shifts" in table.diagnostics.choices
            ):
                return specs
            del names.unknown[short(text)]
        raise CellFault(Cause.NOT_A_PERIOD, f"{quote(cell)} is not a shift such as 06:00-14:00.")
    except CellFault as fault:
        table.fault(row, column, fault.code, fault.clause)
        return None


def _under_a_heading(
    heading: str, names: ShiftNames, values: Values, used: set[str]
) -> list[ShiftSpec] | None:
    if spans.spans_in(heading)[0] and values.by_the_clock:
        with suppress(CellFault):
            return specs_in(heading, values)
    if "shift" not in words.concepts_in(heading):
        return None
    used.add(short(heading))
    return names.get(heading)
