"""What a workbook says of money and place: the sheet `machines`, and some of the settings."""

import re
from collections.abc import Callable
from typing import Any

from core.formats.cells.numbers import CellFault
from core.formats.cells.wording import wording
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, Sheet, as_text, trimmed
from core.formats.tables import rows
from core.formats.tables.routine_columns import MACHINE_COLUMNS
from core.formats.tables.settings import Settings
from core.formats.tables.sheet_table import SheetTable
from core.formats.tables.values import Values
from core.model.cause import Cause
from core.model.floor import Machine

NO_CURRENCY = "(none)"
METRES_PER = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048}
METRES_PER |= dict.fromkeys(("metres", "meters", "meter"), 1)
SPEEDS = {"m/s": 1, "km/h": 1 / 3.6, "m/min": 1 / 60}
"""In metres a second."""


def plant_facts(settings: Settings, machines: Sheet | None, values: Values) -> dict[str, Any]:
    """The settings of money and place, and the layout, as arguments of `Instance.build`."""
    whole = values.numbers.whole
    currency = settings.get("currency", trimmed)
    per_hour = _hourly(settings.label("waiting_cost"), values)
    speed = _converted(settings.label("walking_speed"), SPEEDS, values)
    return {
        "today": settings.get("today", whole),
        "currency": "" if currency == NO_CURRENCY else currency,
        "shifts_per_year": settings.get("shifts_per_year", whole),
        "waiting_cost": settings.get("waiting_cost", per_hour),
        "walking_speed": settings.get("walking_speed", speed),
        "layout": _layout(machines, values) if machines else (),
    }


def marked_as_assumed(settings: Settings) -> list[str] | None:
    marks = settings.get("assumed", as_text)
    return None if marks is None else marks.replace(",", " ").split()


def _layout(sheet: Sheet, values: Values) -> list[Machine]:
    table = SheetTable(sheet, MACHINE_COLUMNS, values.diagnostics)
    table.refuse_without("machine")
    rows.keep_data_rows(table, rows.default_classifier(table, ["machine"], ()), values.stamps)
    names = table.read("machine", values.machine.referred_to)
    table.refuse_duplicates("machine", names)
    headers = {key: column.header for key, column in table.columns.items()}
    parsers = {key: _converted(headers.get(key, ""), METRES_PER, values) for key in "xy"}
    parsers["waiting_cost"] = _hourly(headers.get("waiting_cost", ""), values)
    facts = [table.read(key, parse, optional=True) for key, parse in parsers.items()]
    table.note_unused_columns()
    return [Machine(name, *own) for name, *own in zip(names, *facts, strict=True) if name]


def _converted(header: str, factors: dict[str, float], values: Values) -> Callable[[Cell], float]:
    """A reader of numbers in the unit that stands in the header's brackets, if any does."""
    found = re.search(r"[(\[](?:in )?(.*?)[)\]]", header.lower())

    def read(cell: Cell) -> float:
        if found and found[1] not in factors:
            raise CellFault(
                Cause.UNKNOWN_UNIT, f"the unit {quote(found[1])} is none of {', '.join(factors)}."
            )
        return values.numbers.number(cell) * (factors[found[1]] if found else 1)

    return read


def _hourly(header: str, values: Values) -> Callable[[Cell], float]:
    per = wording(header).per or wording(header).unit or "hours"

    def read(cell: Cell) -> float:
        if per not in ("hours", "minutes"):
            raise CellFault(Cause.UNKNOWN_UNIT, "a waiting cost is per hour or per minute.")
        return values.numbers.number(cell) * (60 if per == "minutes" else 1)

    return read
