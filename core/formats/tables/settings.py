"""The sheet `settings`: a key and its value in each row."""

from collections.abc import Callable
from dataclasses import replace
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
from core.formats.tables.diagnostics import in_words
from core.formats.tables.headers import Match, matches
from core.formats.tables.sheet_table import error_clause
from core.formats.tables.shift_specs import ShiftSpec
from core.formats.tables.values import Values
from core.formats.tables.vocabulary import SETTINGS
from core.model.cause import Cause
from core.model.clock import DAY, Origin
from core.model.diagnostic import Place
from core.model.errors import suggest

Value = TypeVar("Value")


class _SettingRow(NamedTuple):
    """One row of the sheet."""

    place: Place
    label: str
    """The key as it is written."""
    match: Match
    cell: Cell
    beside: str
    """The text to the right of the value, which may name its unit."""

    @property
    def where(self) -> str:
        return f"{in_words(self.place)}, {self.label}"


class Settings:
    """Making one also tells the diagnostics whether the workbook is `exact` or `exported`."""

    def __init__(self, sheet: Sheet | None, values: Values) -> None:
        self._values, self._diagnostics = values, values.diagnostics
        self._entries: dict[str, _SettingRow] = {}
        if sheet:
            self._read_entries(sheet)
        self._diagnostics.exact = self.get("exact", as_text) == "yes"
        header = sheet.rows[0][1][:3] if sheet else []
        written = header == ["setting", "value", "meaning"] and "origin" in self._entries
        self._diagnostics.exported = self._diagnostics.exact or written

    def _read_entries(self, sheet: Sheet) -> None:
        for position, (number, cells) in enumerate(sheet.rows):
            key, cell, beside = [*cells, "", ""][:3]
            label, place = as_text(key), Place(sheet=sheet.name, row=number)
            if isinstance(cell, ErrorValue):
                sentence = f"{in_words(place)}: {error_clause(cell, sheet, number, 1)}"
                self._diagnostics.fault(Cause.ERROR_VALUE, sentence, place)
            elif found := matches(label, SETTINGS):
                place = replace(place, key=found[0].key)
                self._entries[found[0].key] = _SettingRow(
                    place, label, found[0], cell, trimmed(beside)
                )
            elif position and not all(map(is_blank, cells[1:])):  # the first row may be a header
                clause = f"unknown setting {quote(key)}. {suggest(label, SETTINGS)}"
                self._diagnostics.fault(Cause.UNKNOWN_KEY, f"{in_words(place)}: {clause}", place)

    def get(self, key: str, parse: Callable[[Cell], Value]) -> Value | None:
        if key not in self._entries or is_blank((entry := self._entries[key]).cell):
            return None
        try:
            return parse(entry.cell)
        except CellFault as fault:
            self.fault(key, fault.code, fault.clause)
            return None

    def label(self, key: str) -> str:
        """The key as it is written, with any unit."""
        return self._entries[key].label if key in self._entries else ""

    def fault(self, key: str, code: Cause, clause: str) -> None:
        entry = self._entries[key]
        self._diagnostics.fault(code, f"{entry.where}: {clause}", entry.place)

    def origin(self) -> Origin:
        def parse(cell: Cell) -> Origin:
            if (stamp := self._values.stamps.stamp(cell)) is None or not 0 <= stamp.seconds < DAY:
                raise CellFault(
                    Cause.NOT_A_TIME, f"{quote(cell)} is not a clock time, or a date with a time."
                )
            moment = datetime.fromordinal(stamp.day or 1) + timedelta(seconds=stamp.seconds)
            return moment if stamp.day else time(moment.hour, moment.minute, moment.second)

        return self.get("origin", parse)

    def zone(self) -> tzinfo | None:
        def parse(cell: Cell) -> tzinfo:
            if (zone := zones.zone_of(trimmed(cell))) is None:
                raise CellFault(
                    Cause.UNKNOWN_TIME_ZONE,
                    f"{quote(cell)} is not a time zone such as Europe/Berlin.",
                )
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
                    Cause.AMBIGUOUS_UNIT,
                    "travel_unit",
                    f"{entry.where}: the unit of {quote(cell)} is open.",
                    place=entry.place,
                )
            if unit is None and isinstance(cell, FormattedNumber):
                unit = own_unit(cell)
            return self._values.numbers.seconds(
                cell, "seconds" if unit == "metres" else unit or "minutes"
            )

        return self.get("travel", parse)
