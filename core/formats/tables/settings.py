"""The sheet `settings`: a key and its value in each row."""

from collections.abc import Callable
from datetime import datetime, time, timedelta, tzinfo
from typing import NamedTuple, TypeVar

from core.formats.cells import types, zones
from core.formats.cells.numbers import CellFault, own_unit
from core.formats.cells.units import unit_of
from core.formats.cells.wording import wording
from core.formats.json_values import quote
from core.formats.sheets.sheet import (
    Cell,
    ErrorValue,
    FormattedNumber,
    Sheet,
    as_text,
    is_blank,
    trimmed,
)
from core.formats.tables import moments
from core.formats.tables.headers import Match, matches
from core.formats.tables.sheet_table import error_clause
from core.formats.tables.shift_specs import ShiftSpec
from core.formats.tables.values import Values
from core.formats.tables.vocabulary import SETTINGS
from core.model.clock import DAY, Origin
from core.model.errors import suggest

Value = TypeVar("Value")


class _Entry(NamedTuple):
    place: str
    label: str
    match: Match
    cell: Cell
    beside: str


class Settings:
    def __init__(self, sheet: Sheet | None, values: Values) -> None:
        self._values, self._diagnostics = values, values.diagnostics
        self._entries: dict[str, _Entry] = {}
        for position, (number, cells) in enumerate(sheet.rows if sheet else ()):
            key, cell, beside = [*cells, "", ""][:3]
            place = f"Sheet {quote(sheet.name if sheet else '')}, row {number}"
            if sheet and isinstance(cell, ErrorValue):
                self._diagnostics.fault(f"{place}: {error_clause(cell, sheet, number, 1)}")
            elif found := matches(label := as_text(key), SETTINGS):
                self._entries[found[0].key] = _Entry(
                    f"{place}, {label}", label, found[0], cell, trimmed(beside)
                )
            elif position and not all(map(is_blank, cells[1:])):
                known = suggest(label, SETTINGS)
                self._diagnostics.fault(f"{place}: unknown setting {quote(key)}. {known}")
        self._diagnostics.exact = self.get("exact", as_text) == "yes"
        header = sheet.rows[0][1][:3] if sheet else []
        written = header == ["setting", "value", "meaning"] and "origin" in self._entries
        self._diagnostics.exported = self._diagnostics.exact or written

    def get(self, key: str, parse: Callable[[Cell], Value]) -> Value | None:
        if key not in self._entries or is_blank((entry := self._entries[key]).cell):
            return None
        try:
            return parse(entry.cell)
        except CellFault as fault:
            self.fault(key, str(fault))
            return None

    def label(self, key: str) -> str:
        """The key as it is written, with any unit."""
        return self._entries[key].label if key in self._entries else ""

    def fault(self, key: str, clause: str) -> None:
        self._diagnostics.fault(f"{self._entries[key].place}: {clause}")

    def origin(self) -> Origin:
        def parse(cell: Cell) -> Origin:
            if (stamp := self._values.stamps.stamp(cell)) is None or not 0 <= stamp.seconds < DAY:
                raise CellFault(f"{quote(cell)} is not a clock time, or a date with a time.")
            moment = datetime.fromordinal(stamp.day or 1) + timedelta(seconds=stamp.seconds)
            return moment if stamp.day else time(moment.hour, moment.minute, moment.second)

        return self.get("origin", parse)

    def zone(self) -> tzinfo | None:
        def parse(cell: Cell) -> tzinfo:
            if (zone := zones.zone_of(trimmed(cell))) is None:
                raise CellFault(f"{quote(cell)} is not a time zone such as Europe/Berlin.")
            return zone

        return self.get("time_zone", parse)

    def horizon(self) -> ShiftSpec:
        def read(key: str) -> moments.Moment | None:
            def parse(cell: Cell) -> moments.Moment:
                return moments.moment(self._values, wording(self._entries[key].label).unit, cell)

            return self.get(key, parse)

        return ShiftSpec(read("horizon_start"), read("horizon_end"))

    def walk(self) -> int | None:
        def parse(cell: Cell) -> int:
            entry, diagnostics = self._entries["travel"], self._diagnostics
            words = wording(entry.label)
            unit = diagnostics.option("travel_unit") or words.unit or unit_of(entry.beside)
            open_ = words.unclear or (not entry.match.understood and not unit)
            if (open_ and types.type_of(cell) == types.NUMBER) or (
                unit not in ("h:mm", "m:ss") and as_text(cell).count(":") == 1
            ):
                unit = diagnostics.ask(
                    "travel_unit", f"{entry.place}: the unit of {quote(cell)} is open."
                )
            if unit is None and isinstance(cell, FormattedNumber):
                unit = own_unit(cell)
            return self._values.numbers.seconds(
                cell, "seconds" if unit == "metres" else unit or "minutes"
            )

        return self.get("travel", parse)
