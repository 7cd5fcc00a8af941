"""Columns of lengths of time, and what their unit is.

The unit comes from the first of these that names one: the cell's own text, a reading option, the
cell's format, a column of units, the header, a title. Else it is minutes, unless that is in doubt.
"""

from collections.abc import Callable
from statistics import median

from core.formats.cells import types
from core.formats.cells.numbers import CellFault, colon_parts, elapsed, own_unit, whole_seconds
from core.formats.cells.units import SECONDS_PER, unit_of
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, FormattedNumber, is_blank, trimmed
from core.formats.tables import titles
from core.formats.tables.sheet_table import Column, SheetTable
from core.formats.tables.values import Values
from core.model.cause import Cause
from core.model.clock import DAY, HOUR, MINUTE

MOST_HOURS_UNASKED = 2
"""A column of lengths such as 0:13 and 1:30 is taken as hours and minutes. 13:30 is asked about."""
SHORT_FOR_A_TASK, LONG_FOR_A_TASK = 5, 5 * HOUR
SHARE_OF_A_DAY = 0.2
"""Lengths that are all below this, with many decimals, may be a spreadsheet's days."""
QUANTITIES = {"pcs", "pc", "ea", "st", "stk", "stck", "kg", "g", "t", "l", "mm", "cm"}
"""Units of goods. A column of these says nothing about times."""
OPTIONS = {"walk": "travel_unit"}


def read_lengths(
    table: SheetTable, key: str, values: Values, optional: bool = False, subject: str = ""
) -> list[int | None]:
    """Each row's seconds. The `subject`, by default the key, names the reading option."""
    if key not in table.columns:
        return [None] * len(table.lines)
    column, subject = table.columns[key], subject or key
    unit_column = _unit_column(table, column)
    lengths = Lengths(table, column, subject, values, has_units=unit_column is not None)
    if unit_column is None or lengths.chosen:
        return table.read(column, lengths.seconds, optional)
    table.notice(
        Cause.INFERRED_UNIT,
        f"The unit of {quote(column.name)} is taken from the column {quote(unit_column.name)}.",
        column,
    )
    units = table.read(unit_column, _unit_in, optional=True)
    found = table.read(column, lambda cell: cell, optional)
    seconds: list[int | None] = [None] * len(found)
    for row, (cell, unit, given) in enumerate(
        zip(found, units, table.cells(unit_column), strict=True)
    ):
        try:
            if (
                cell is not None
                and is_blank(given)
                and not column.words.unit
                and types.type_of(cell) == types.NUMBER
            ):
                raise CellFault(Cause.MISSING_VALUE, f"the unit of {quote(cell)} is missing.")
            if cell is not None and not (optional and types.is_placeholder(cell)):
                seconds[row] = values.numbers.seconds(cell, unit) if unit else lengths.seconds(cell)
        except CellFault as fault:
            table.fault(row, column, fault.code, fault.clause)
    return seconds


def _unit_column(table: SheetTable, column: Column) -> Column | None:
    """A column of units belongs to the numbers on its left, or else to the main length."""
    main = table.columns.get("duration") or table.columns.get("walk")
    lengths = [table.columns.get(key) for key in ("window", "run", "with_helper", "max_work")]
    for other in table.unused():
        named, beside = "unit" in other.concepts, other.index == column.index + 1
        if not (named or other.type == types.UNIT):
            continue
        texts = {trimmed(cell).lower() for cell in table.distinct(other)}
        known = {text for text in texts if types.type_of(text) == types.UNIT}
        # Single letters, such as S and M, may be sizes or types.
        telling = any(len(text) > 1 for text in known) or named or not other.header
        left = table.all[max(0, other.index - 1)]
        taken = left in lengths or (left.type == types.NUMBER and left in table.unused())
        if not (
            beside or (column is main and (other.concepts & {"time", "duration"} or not taken))
        ):
            continue
        if known and telling and (beside or known != {"m"}):
            table.also_used.add(other)
            return other
        if beside and known == texts and "h" in known and not column.words.unit:
            table.doubt(
                Cause.UNUSED_COLUMN,
                f"the letters under {quote(other.name)} are not read as units of "
                f'{quote(column.name)}. If they are, change that header to "Unit".',
                other,
            )
        codes = 0 < len(texts) < 4 and all(text.isalpha() and len(text) < 5 for text in texts)
        codes = codes and not texts & QUANTITIES
        if named and beside and codes and column is main and not column.words.unit:
            problem = f"The unit {quote(min(texts))} under {quote(other.name)} is not known."
            table.ask(Cause.UNKNOWN_UNIT, "duration_unit", problem, column=other)
    return None


def _unit_in(cell: Cell) -> str:
    if (unit := unit_of(trimmed(cell))) not in SECONDS_PER or unit is None:
        raise CellFault(Cause.UNKNOWN_UNIT, f"{quote(cell)} is not a unit of time.")
    return unit


class Lengths:
    """The reader of one column, once it is settled what 1.5 and 13:30 mean there."""

    def __init__(
        self,
        table: SheetTable,
        column: Column,
        subject: str,
        values: Values,
        has_units: bool = False,
        cells: list[Cell] | None = None,
    ) -> None:
        self._table, self._column, self._subject, self._values = table, column, subject, values
        self._option = OPTIONS.get(subject, f"{subject}_unit")
        cells = table.distinct(column) if cells is None else cells
        self._bare = values.numbers_among(cells)
        self._texts = [c.strip() for c in cells if isinstance(c, str)]
        self._times = [seconds for cell in cells if (seconds := elapsed(cell)) is not None]
        self._formats = [cell for cell in cells if isinstance(cell, FormattedNumber)]
        self._pairs = {
            t: parts[:2]
            for t in self._texts
            if t.count(":") == 1 and t[-1].isdigit() and (parts := colon_parts(t))
        }
        self.chosen = self._chosen()
        self.unit = self.chosen or self._stated(has_units)
        self._time_cell = self._time_cell_reader()

    def seconds(self, cell: Cell) -> int:
        if (seconds := elapsed(cell)) is not None:
            return whole_seconds(self._time_cell(seconds), cell)
        own = own_unit(cell) if isinstance(cell, FormattedNumber) and not self.chosen else None
        unit = own or self.unit or "minutes"
        return self._values.numbers.seconds(cell, "seconds" if unit == "metres" else unit)

    def _chosen(self) -> str | None:
        diagnostics, option = self._table.diagnostics, self._option
        if option not in diagnostics.choices and self._shares_the_unit_of_durations():
            option = "duration_unit"
        given = diagnostics.choices.get(option)
        if given and (self._bare or self._formats or self._pairs or self._is_reread(given)):
            return diagnostics.option(option)
        return None

    def _shares_the_unit_of_durations(self) -> bool:
        """The option for durations serves the other lengths, if no header has a remark."""
        duration = self._table.columns.get("duration", self._column)
        plain = not any(c.words.unit or c.words.remarks for c in (duration, self._column))
        alike = duration.type == self._column.type
        return self._subject in ("window", "run", "with_helper") and plain and alike

    def _is_reread(self, unit: str) -> bool:
        """Whether the option says how to read the time cells, whatever their format."""
        longest = max(self._times, default=0)
        if unit in ("h:mm", "m:ss"):
            return bool(self._times)
        return longest >= DAY or (unit in ("minutes", "seconds") and longest >= LONG_FOR_A_TASK)

    def _ask(self, problem: str, *answers: str) -> str:
        return self._table.ask(
            Cause.AMBIGUOUS_UNIT, self._option, problem, answers, column=self._column
        )

    def _stated(self, has_units: bool) -> str | None:
        table, column = self._table, self._column
        name, unit = quote(column.name), column.words.unit
        walks = self._subject == "walk"
        if table.diagnostics.exported or has_units:
            return unit
        if self._bare:
            unnamed = "unit" in column.words.remarks and not unit and self._values.by_the_clock
            no_time = unit == "percent" or (unit == "metres" and not walks)
            if not column.understood or unnamed or no_time:
                return self._ask(
                    f"The remark in the header {name} is not understood, so its unit is open."
                )
            if odd := [c for c in self._formats if not own_unit(c) and c.text[-1].isalpha()]:
                return self._ask(f"The unit in {quote(odd[0].text)} under {name} is not known.")
        if not unit and (self._bare or self._pairs or self._times):
            stated = titles.unit_stated(
                [*table.titles, table.sheet.name], self._subject, alone=walks
            )
            if stated and stated.unit in (None, "percent") and self._bare:
                return self._ask(
                    f"{quote(stated.text)} may give the unit of {name}, but is not understood."
                )
            if stated and (self._bare or stated.unit in ("h:mm", "m:ss")):
                unit = stated.unit
                if unit != "minutes":
                    table.notice(
                        Cause.INFERRED_UNIT,
                        f"{name} is read in {unit}, as {quote(stated.text)} says.",
                        column,
                        self._option,
                    )
        asked = None if self._subject == "max_work" else self._asked_about_colons(unit)
        return asked or self._asked_about_numbers(unit) or unit

    def _asked_about_colons(self, unit: str | None) -> str | None:
        """13:30 may be hours and minutes, or minutes and seconds."""
        subject, either = self._subject, "may be hours and minutes, or minutes and seconds."
        if self._pairs and unit not in ("h:mm", "m:ss", "hours", "hhmm", "h.mm"):
            example = max(self._pairs, key=self._pairs.__getitem__)
            if self._pairs[example][0] > MOST_HOURS_UNASKED or subject == "walk":
                return self._ask(f"The {subject} {quote(example)} {either}", "h:mm", "m:ss")
            self._table.notice(
                Cause.INFERRED_UNIT,
                f"A {subject} such as {example} is read as hours and minutes.",
                self._column,
                self._option,
            )
        if not self._times or unit not in (None, "minutes") or subject == "run":
            return None
        long = median(self._times) > (HOUR // 4 if subject == "walk" else LONG_FOR_A_TASK)
        if long and not any(time % MINUTE for time in self._times):
            hours, minutes = divmod(round(max(self._times)) // MINUTE, 60)
            answers = ["h:mm", "m:ss", "minutes"] if hours >= 24 else ["h:mm", "m:ss"]
            return self._ask(f"The {subject} {hours}:{minutes:02} {either}", *answers)
        return None

    def _asked_about_numbers(self, unit: str | None) -> str | None:
        """Plain numbers may look like something else than what the header says, or minutes."""
        name, bare = quote(self._column.name), self._bare
        if unit in ("h:mm", "m:ss") and any(not v.is_integer() or v >= 100 for v in bare):
            return self._ask(f"{name} announces times, but has numbers such as {max(bare):g}.")
        if unit or not bare:
            return None
        if self._may_be_days():
            problem = f"Values such as {max(bare):g} under {name} may be a spreadsheet's days."
            return self._ask(problem, "days", "hours", "minutes")
        for text in self._texts:
            if len(text) in (4, 6) and text[0] == "0" and text.isdecimal() and int(text):
                clock = "hhmmss"[: len(text)]
                problem = f"{quote(text)} under {name} may be written as {clock}."
                return self._ask(problem, clock, "minutes", "seconds")
        if self._subject == "max_work" and max(bare) <= 12 and self._values.by_the_clock:
            problem = f"{max(bare):g} under {name} may be hours or minutes."
            return self._ask(problem, "hours", "minutes")
        return None

    def _may_be_days(self) -> bool:
        """Beside starts in plain minutes, a few seconds are more likely than a share of a day."""
        diagnostics, longest = self._table.diagnostics, max(self._bare)
        other_starts = "time_unit" in diagnostics.choices or "time_unit" in diagnostics.questions
        return (
            0 < longest < SHARE_OF_A_DAY
            and any(round(value, 2) != value for value in self._bare)
            and (self._values.by_the_clock or other_starts or longest * MINUTE < SHORT_FOR_A_TASK)
        )

    def _time_cell_reader(self) -> Callable[[float], float]:
        """A spreadsheet takes a typed 12:30 for hours, and can show any number as a time."""
        times, unit = self._times, self.unit
        if not times:
            return float
        if (
            self.chosen
            and unit in SECONDS_PER
            and max(times) >= DAY
            and all(t % (DAY / 100) == 0 for t in times)
        ):
            return lambda seconds: seconds / DAY * SECONDS_PER[unit]
        if self.chosen and unit in ("minutes", "seconds") and self._is_reread(unit):
            return lambda seconds: seconds / HOUR * SECONDS_PER[unit]
        sheet = self._table.sheet
        shows_seconds = self._column.index + sheet.left in sheet.marks.columns_with_seconds
        typed = not any(round(t) % MINUTE for t in times) and (
            max(times) >= HOUR or not shows_seconds
        )
        if unit == "m:ss" and typed:
            self._table.notice(
                Cause.INFERRED_UNIT,
                f"The time cells under {quote(self._column.name)} are read as minutes and seconds.",
                self._column,
                self._option,
            )
            return lambda seconds: seconds / MINUTE
        return float
