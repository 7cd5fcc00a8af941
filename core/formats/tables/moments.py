"""A point in time in a cell: plain minutes, a clock time or a date."""

from datetime import UTC, date

from core.formats.cells import dates
from core.formats.cells.numbers import CellFault, own_unit, tidy, whole_seconds
from core.formats.cells.stamps import SERIAL_ZERO, Stamp
from core.formats.cells.units import DIGIT_CLOCKS
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, FormattedNumber, trimmed
from core.formats.tables.values import Values
from core.model.cause import Cause
from core.model.clock import DAY

Moment = int | Stamp
"""Seconds in a list of plain minutes, or a time by the clock."""

SERIAL_DAYS = range(30_000, 70_000)
"""The years 1982 to 2091, as a spreadsheet counts days."""
UNIX_ZERO = date(1970, 1, 1).toordinal()


def moment(values: Values, unit: str | None, cell: Cell) -> Moment:
    """The point in time in a cell. `unit` says what a plain number is counted in."""
    if unit != "m:ss" and (stamp := values.stamps.stamp(cell)) is not None:
        return stamp
    if unit in ("unix", "unix ms"):
        seconds = values.numbers.number(cell) / (1 if unit == "unix" else 1000)
        day, clock = divmod(whole_seconds(seconds, cell), DAY)
        return Stamp(UNIX_ZERO + day, clock, UTC)
    if unit in DIGIT_CLOCKS or unit == "o'clock":
        digits = (
            cell.lower().removesuffix("uhr").removesuffix("hrs").removesuffix("h")
            if isinstance(cell, str)
            else cell
        )
        return Stamp(
            None, values.numbers.seconds(digits, "hours" if unit == "o'clock" else unit or "")
        )
    seconds = values.numbers.seconds(
        cell, (isinstance(cell, FormattedNumber) and own_unit(cell)) or unit or "minutes"
    )
    if unit != "days":
        return seconds
    day, clock = divmod(seconds, DAY)
    return Stamp(day + SERIAL_ZERO, clock) if day in SERIAL_DAYS else Stamp(None, seconds)


def day(values: Values, cell: Cell) -> int:
    """A cell of a date column: also a weekday, the number of a day, or an unformatted date."""
    text = trimmed(cell)
    if text.isdecimal() and len(text) < 6 and (int(text) < 1000 or int(text) in SERIAL_DAYS):
        return int(text) + SERIAL_ZERO if int(text) in SERIAL_DAYS else int(text)
    if (stamp := values.stamps.stamp(cell)) is not None and stamp.day is not None:
        return stamp.day
    if stamp is not None or (found := values.stamps.day(tidy(text))) is None:
        raise CellFault(Cause.NOT_A_DATE, f"{quote(cell)} is not a date.")
    return found


def is_date(day: int | None) -> bool:
    return day is not None and day >= dates.FIRST_DATE
