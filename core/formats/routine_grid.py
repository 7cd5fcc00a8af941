"""Routines as rows of text: for a workbook, and for the grid of the Plant page."""

from collections.abc import Sequence
from datetime import time

from core.formats.sheets.sheet import Cell, Sheet
from core.formats.spreadsheets import Rows
from core.formats.tables.diagnostics import Diagnostics
from core.formats.tables.routines import name_machines, read_routines, routine_table
from core.formats.tables.values import Values
from core.model.cause import Cause
from core.model.clock import DAY, HOUR, MINUTE, to_datetime, to_minutes
from core.model.diagnostic import Diagnostic
from core.model.errors import InputError, refusal
from core.model.parts import Period
from core.model.routine import AMOUNTS, Amount, Routine, ends

GridRow = dict[str, str | bool | None]
"""By the keys of `GRID`. All cells are text, apart from the tick under "stops"."""

GRID = {
    "machine": "Machine",
    "count": "Count",
    "label": "Task",
    "every": "Every",
    "run": "Or runs",
    "duration": "Takes",
    "window": "May wait",
    "crew": "People",
    "stops": "Stops",
    "first": "First due (hh:mm)",
    "skill": "Skill",
    "with_helper": "With helper",
}


def read_grid(rows: Sequence[GridRow], origin: time, horizon: Period) -> list[Routine]:
    """The grid's routines, read like any table of them. Faults count the rows from 1."""
    lines: list[tuple[int, list[Cell]]] = [(0, list(GRID.values()))]
    for number, row in enumerate(rows, 1):
        cells: list[Cell] = ["yes" if (c := row.get(key)) is True else c or "" for key in GRID]
        if any(str(cell).strip() for cell in cells):
            lines.append((number, cells))
    if len(lines) == 1:
        raise refusal(Cause.NO_TASKS, "Add a row for something that a machine needs.")
    values = Values(Diagnostics(exported=True), None)
    table = routine_table(Sheet("", lines), values)
    name_machines(table, values)
    routines = read_routines(table, values, origin, horizon)
    if questions := values.diagnostics.questions:
        # The grid has no reading options, so an ambiguous cell is a fault.
        raise InputError(
            *(
                Diagnostic.fault(q.code, f"{q.problem} Write it another way.", q.place)
                for q in questions.values()
            )
        )
    values.diagnostics.stop_if_open()
    return routines


def to_grid(routines: Sequence[Routine], origin: time, horizon: Period) -> list[GridRow]:
    """The routines as rows, in the words that a person would type, such as "2 h" and "14-25"."""

    def text(routine: Routine, key: str) -> str | bool | None:
        value = getattr(routine, key)
        if value is None or key not in AMOUNTS:
            return value if value is None or key == "stops" else str(value)
        if key == "first":
            if isinstance(value, int) and horizon.start <= value < horizon.start + DAY:
                return f"{to_datetime(value, origin):%H:%M:%S}".removesuffix(":00")
            return f"{_minutes(value, ' to ')} min"
        if key == "every" and value == horizon.length <= 12 * HOUR:
            return "once a shift"
        if any(end % MINUTE % 3 for end in ends(value)):  # no short decimal of a minute
            return f"{'-'.join(map(str, dict.fromkeys(ends(value))))} s"
        whole_hours = isinstance(value, int) and value > HOUR and not value % HOUR
        return f"{value // HOUR} h" if whole_hours else str(_minutes(value, "-"))

    return [{key: text(routine, key) for key in GRID} for routine in routines]


def routine_rows(routines: Sequence[Routine]) -> Rows:
    """A workbook's sheet. Its ranges say "2 to 4", as a spreadsheet would make a date of 2-4."""

    def cell(routine: Routine, key: str) -> object:
        if (value := getattr(routine, key)) is not None and key in AMOUNTS:
            return _minutes(value, " to ")
        return ("yes" if value else None) if key == "stops" else value

    header = [key.replace("_", " ") + (" (min)" if key in AMOUNTS else "") for key in GRID]
    return [header, *([cell(routine, key) for key in GRID] for routine in routines)]


def _minutes(amount: Amount, between: str) -> float | str:
    if isinstance(amount, int):
        return to_minutes(amount)
    return between.join(str(to_minutes(end)) for end in amount)
