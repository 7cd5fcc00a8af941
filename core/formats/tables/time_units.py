"""What plain numbers mean in a column of times.

6.05, 0650 and 0.2535 are numbers, but as minutes they would be misread without a word.
"""

import re
from collections.abc import Sequence
from functools import partial

from core.formats.cells.numbers import elapsed
from core.formats.cells.units import SECONDS_PER
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, as_text
from core.formats.tables import titles
from core.formats.tables.moments import SERIAL_DAYS, Moment, moment
from core.formats.tables.sheet_table import Column, SheetTable
from core.formats.tables.values import Values
from core.model.cause import Cause
from core.model.clock import DAY, MINUTE

UNIX_SECONDS = range(10**9, 4 * 10**9)
SURELY_NO_CHANCE = 10
"""Among so many different numbers of minutes, one would end in 60 to 99, unlike any hhmm."""
EARLY_START, LATE_START = 400, 2100
"""04:00 and 21:00, written as hhmm."""

_COMPACT_DATE = re.compile(r"20\d\d[01]\d[0-3]\d(?:\d{4}|\d{6})?")


def read_starts(
    table: SheetTable, columns: Sequence[Column], values: Values, clocks: bool
) -> list[list[Moment | None]]:
    """The task table's columns of times. One without a unit takes that of the others.

    `clocks` says that other sheets have dates or clock times.
    """
    diagnostics, cells = table.diagnostics, [cell for c in columns for cell in table.distinct(c)]
    factor = SECONDS_PER.get(diagnostics.choices.get("time_unit", ""), DAY) / DAY
    if factor < 1 and _are_numbers_shown_as_times(cells):
        diagnostics.option("time_unit")
        return [table.read(c, lambda cell: round((elapsed(cell) or 0) * factor)) for c in columns]
    cells = [c for c in cells if not (isinstance(c, str) and _COMPACT_DATE.fullmatch(c))]
    shared = next((column.words.unit for column in columns if column.words.unit), None)
    unit = None
    if numbers := values.numbers_among(cells):
        unit = diagnostics.option("time_unit")
        if unit is None and not diagnostics.exported:
            unit = _stated_unit(table, columns, numbers, shared)
            unit = unit or (None if shared else _suspected_unit(table, cells, numbers, clocks))
    return [table.read(c, partial(moment, values, unit or c.words.unit or shared)) for c in columns]


def _are_numbers_shown_as_times(cells: list[Cell]) -> bool:
    times = [elapsed(cell) for cell in cells]
    whole_days = all(time is not None and time % DAY == 0 for time in times)
    return whole_days and any((time or 0) > DAY for time in times)


def _stated_unit(
    table: SheetTable, columns: Sequence[Column], numbers: list[float], unit: str | None
) -> str | None:
    """The unit that a remark or a title gives, or None if it adds nothing to `unit`."""
    ask = partial(table.ask, Cause.AMBIGUOUS_UNIT, "time_unit", column=columns[0])
    for column in columns:
        if not column.understood or unit in ("percent", "metres"):
            return ask(
                f"The remark in the header {quote(column.name)} is not understood, so its "
                "unit is open."
            )
    for name, scale in (("unix", 1), ("unix ms", 1000)):
        if all(int(value / scale) in UNIX_SECONDS for value in numbers):
            table.notice(
                Cause.INFERRED_UNIT,
                "The starts are read as Unix time, in UTC.",
                columns[0],
                option="time_unit",
            )
            return name
    if unit is None and (stated := titles.unit_stated(table.titles, "start")):
        if (unit := stated.unit) in (None, "percent", "metres"):
            return ask(
                f"{quote(stated.text)} may give the unit of the starts, but is not understood."
            )
        if unit != "minutes":
            table.notice(
                Cause.INFERRED_UNIT,
                f"The starts are read in {unit}, as {quote(stated.text)} says.",
                columns[0],
                option="time_unit",
            )
        if unit != "h:mm":
            return unit
    if unit == "h:mm" or (unit is None and any("uhr" in c.header.lower() for c in columns)):
        return _clock_unit(numbers) or ask("The header announces clock times, but there are none.")
    return None


def _suspected_unit(
    table: SheetTable, cells: list[Cell], numbers: list[float], clocks: bool
) -> str | None:
    """Ask if the numbers look like something else than minutes."""
    starts, example = table.columns.get("earliest"), quote(as_text(cells[0]))
    ask = partial(table.ask, Cause.AMBIGUOUS_UNIT, "time_unit", column=starts)
    texts = [cell.strip() for cell in cells if isinstance(cell, str)]
    if len(numbers) > 1 and any(value % 0.25 for value in numbers):
        if all(0 <= v < 2 for v in numbers) or all(int(v) in SERIAL_DAYS for v in numbers):
            problem = f"Starts such as {example} may be a spreadsheet's days, or minutes."
            return ask(problem, ("days", "minutes"))
        possible = all(0 <= v < 25 and round(v % 1 * 100, 6) in range(60) for v in numbers)
        if possible and all(text[-3:-2] in (".", ",") or text.isdigit() for text in texts):
            problem = f"Starts such as {example} may be clock times, hours or minutes."
            return ask(problem, ("h.mm", "hours", "minutes"))
    if (clock := _digit_clock(numbers)) is None:
        return None
    padded = any(len(text) > 3 and text[0] == "0" and text.isdigit() for text in texts)
    hours = len({value // 100 for value in numbers})
    rounder = sum(v % 60 == 0 for v in numbers) > sum(v % 100 == 0 for v in numbers)
    dated = any("date" in column.concepts for column in table.all)
    likely = hours > 1 and (min(numbers) >= EARLY_START or max(numbers) >= LATE_START)
    no_chance = clock == "hhmmss" or (hours > 2 and len(set(numbers)) >= SURELY_NO_CHANCE)
    if padded or (likely and (no_chance or clocks or (dated and not rounder))):
        problem = f"Starts such as {example} may be clock times without a colon, or minutes."
        return ask(problem, (clock, "minutes", "seconds"))
    if likely:
        table.doubt(
            Cause.AMBIGUOUS_UNIT,
            f"starts such as {example} are read as minutes. If they are clock times without a "
            f"colon, use the reading option time_unit={clock}.",
            starts,
            option="time_unit",
        )
    return None


def roster_unit(
    table: SheetTable, columns: Sequence[Column], values: Values, task_unit: str | None
) -> str | None:
    """The unit of plain numbers among the times of shifts and rests."""
    cells = [cell for column in columns for cell in table.distinct(column)]
    stated = next((column.words.unit for column in columns if column.words.unit), None)
    if not (numbers := values.numbers_among(cells)) or table.diagnostics.exported:
        return stated
    clock, unit = _clock_unit(numbers), table.diagnostics.option("shift_unit") or stated
    if not values.by_the_clock:
        fits = "hours" if max(numbers) <= 2 * DAY // MINUTE else "seconds"
        return unit or (task_unit if task_unit == fits else None)
    if unit:
        return {"h:mm": clock, "hours": "o'clock"}.get(unit, unit)
    if clock is None or (clock == "hhmm" and all(value % 60 == 0 for value in numbers)):
        return None
    if clock == "hhmm" and any(value % 100 not in (0, 15, 30, 45) for value in numbers):
        sheet = quote(table.sheet.name)
        problem = f"On the sheet {sheet}, {max(numbers):g} may be a clock time or minutes."
        return table.ask(
            Cause.AMBIGUOUS_UNIT, "shift_unit", problem, ("hhmm", "minutes"), column=columns[0]
        )
    table.notice(
        Cause.INFERRED_UNIT,
        f"Numbers such as {max(numbers):g} are read as clock times, in hours of the day.",
        columns[0],
        option="shift_unit",
    )
    return clock


def _clock_unit(numbers: list[float]) -> str | None:
    """How numbers that are known to be clock times are written: 6, 6.5, 6.30, 630 or 0.25."""
    as_days = all(0 <= value <= 1.5 or int(value) in SERIAL_DAYS for value in numbers)
    if as_days and any(value % 1 for value in numbers):
        return "days"
    if all(0 <= value <= 30 for value in numbers):
        parts = {round(value % 1 * 100) for value in numbers}
        return "o'clock" if parts <= {0, 25, 50, 75} else "h.mm" if max(parts) < 60 else None
    return _digit_clock(numbers)


def _digit_clock(numbers: list[float]) -> str | None:
    if not all(value.is_integer() and value >= 0 and value % 100 < 60 for value in numbers):
        return None
    if 10_000 <= max(numbers) <= 240_000 and all(value // 100 % 100 < 60 for value in numbers):
        return "hhmmss"
    return "hhmm" if max(numbers) <= 2400 else None
