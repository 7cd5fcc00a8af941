"""Numbers and lengths of time in cells. A cell that cannot be read raises `CellFault`."""

import math
import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta
from functools import cached_property

from core.formats.cells.units import DIGIT_CLOCKS, SECONDS_PER, unit_of
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, FormattedNumber
from core.model import limits
from core.model.cause import Cause

Ask = Callable[[Cause, str, str], str]
"""Asks the user. It takes the cause, the reading option and the problem, and gives the answer."""

LONGEST_VALUE = 60
LAST_YEAR_OF_TIMES = 1904
"""A spreadsheet shows a time of 24 hours or more as a date just after its calendar begins."""

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_WITH_UNIT = re.compile(r"(\d[\d.,]*|[.,]\d+) ?([A-Za-z]+)\.?,? ?", re.ASCII)
_AMOUNT = r"(\d+(?:[.,]\d+)?)"
_ISO = re.compile(
    rf"P(?:0Y)?(?:0M)?(?:{_AMOUNT}D)?(?:T(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?",
    re.I | re.ASCII,
)
_DAYS_AND_CLOCK = re.compile(
    rf"\+?(\d{{1,3}})(?: ?(?:d|days?|tage?),? \+?|[. ](?=\d\d:\d\d:))"
    rf"(\d\d?):([0-5]\d)(?::{_AMOUNT})?",
    re.I | re.ASCII,
)
_MINUTES_TO_A_FRACTION = re.compile(r"(\d{1,3}):([0-5]\d[.,]\d+)", re.ASCII)
_COLONS = re.compile(
    r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?(?:h|hrs?|std|min)\.?)?", re.I | re.ASCII
)
_CURRENCY = re.compile(r"^(?:[$€£¥]|EUR|USD|CHF) ?| ?(?:[$€£¥]|EUR|USD|CHF)$|[,.][-–]+(?: ?€)?$")
_TIDY = str.maketrans(
    {"\xa0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "\u200b": "", "\ufeff": ""}
)
_TIDY |= {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms
_FRACTIONS = {"¼": "25", "½": "5", "¾": "75"}
_FRACTION = re.compile(r"(?<![\d.,:])(?:(\d{1,6}) ?)?([¼½¾])(?!\d)", re.ASCII)


class CellFault(Exception):
    """A cell cannot be read. Whoever catches this knows the place, and puts it before `clause`."""

    def __init__(self, code: Cause, clause: str) -> None:
        super().__init__(code, clause)
        self.code, self.clause = code, clause


def tidy(text: str) -> str:
    if not text.isascii():
        text = _FRACTION.sub(_as_decimal, text.translate(_TIDY))
    if not (text := text.strip()):
        raise CellFault(Cause.MISSING_VALUE, "the value is missing.")
    if len(text) > LONGEST_VALUE:
        raise CellFault(Cause.NOT_A_NUMBER, f"{quote(text)} is too long for a number or a time.")
    return text


def _as_decimal(found: re.Match[str]) -> str:
    return f"{found[1] or 0}.{_FRACTIONS[found[2]]}"


def elapsed(cell: Cell) -> float | None:
    """The seconds in a spreadsheet's time cell, or None if it is not one."""
    if isinstance(cell, time):
        return cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6
    if isinstance(cell, date) and cell.year <= LAST_YEAR_OF_TIMES:
        zero = datetime(1904, 1, 1) if cell.year == LAST_YEAR_OF_TIMES else datetime(1899, 12, 31)
        if date(1900, 3, 1).toordinal() <= cell.toordinal() < date(1904, 1, 1).toordinal():
            zero -= timedelta(days=1)  # spreadsheets count a 29 February 1900
        cell = (cell if isinstance(cell, datetime) else datetime.combine(cell, time())) - zero
    return cell.total_seconds() if isinstance(cell, timedelta) else None


def colon_parts(text: str) -> tuple[int, int, float | None] | None:
    if not (found := _COLONS.fullmatch(text)):
        return None
    return int(found[1]), int(found[2]), float(found[3].replace(",", ".")) if found[3] else None


def whole_seconds(seconds: float, cell: Cell) -> int:
    if not abs(seconds) <= limits.MAX_TIME:
        raise CellFault(Cause.OUT_OF_RANGE, f"{quote(cell)} is out of range.")
    return round(seconds)


def spelt_out(text: str) -> list[tuple[str, str]] | None:
    """The amounts and units of "1 h 30 min", "PT1H30M" or "0 days 01:30:00", if it is the like."""
    if iso := _ISO.fullmatch(text):
        amounts = zip(iso.groups(), ("days", "hours", "minutes", "seconds"), strict=True)
        return [(amount, unit) for amount, unit in amounts if amount] or None
    if long := _DAYS_AND_CLOCK.fullmatch(text):
        return list(zip(long.groups("0"), ("days", "hours", "minutes", "seconds"), strict=True))
    text = re.sub(r"(?<=\d)(?:['\u2032’]{2}|[\"″])", "s", text)
    text = re.sub(r"(?<=\d)['\u2032’](?!\d{3})", "min", re.sub(r"(?<=\dh)(\d\d)$", r"\1min", text))
    if _WITH_UNIT.sub("", text):
        return None
    found = [(amount, unit_of(word) or "") for amount, word in _WITH_UNIT.findall(text)]
    return found if all(unit in SECONDS_PER for _, unit in found) else None


def own_unit(cell: FormattedNumber) -> str | None:
    """The unit that the cell's format shows."""
    word = cell.text.lstrip("0123456789., \xa0").rstrip(". ")
    return unit if (unit := unit_of(word)) in SECONDS_PER and cell.text[0].isdigit() else None


class Numbers:
    """Reads a file's numbers. Whether 1.234 is above a thousand follows from the others."""

    def __init__(
        self, evidence: Callable[[], Iterable[Cell]], ask: Ask, given: bool, separator: str | None
    ) -> None:
        """With `given`, the user has named the decimal mark, and `ask` returns it."""
        self._evidence, self._ask, self._given = evidence, ask, given
        self._commas_separate = separator == ","

    def number(self, cell: Cell) -> float:
        if isinstance(cell, str):
            value = self._parse(text if (text := tidy(cell)).isdigit() else _CURRENCY.sub("", text))
        elif isinstance(cell, FormattedNumber):
            value = float(cell.value)
        else:
            value = float(cell) if type(cell) in (int, float) else None  # type: ignore[arg-type]
        if value is None or not math.isfinite(value):
            raise CellFault(Cause.NOT_A_NUMBER, f"{quote(cell)} is not a number.")
        return value

    def whole(self, cell: Cell) -> int:
        if not (value := self.number(cell)).is_integer():
            raise CellFault(Cause.NOT_A_NUMBER, f"{quote(cell)} is not a whole number.")
        return int(value)

    def seconds(self, cell: Cell, unit: str) -> int:
        """A length of time: a number in `unit`, "1 h 30 min", "0:13:30" or a time cell."""
        if isinstance(cell, FormattedNumber) and ":" in cell.text:
            cell = cell.text
        value = self._written(tidy(cell), unit) if isinstance(cell, str) else elapsed(cell)
        if value is None and unit in DIGIT_CLOCKS:
            value = _from_digits(self.number(cell), unit, cell)
        elif value is None:
            value = self.number(cell) * SECONDS_PER.get(unit, 60)
        return whole_seconds(value, cell)

    def _written(self, text: str, unit: str) -> float | None:
        if _PLAIN.fullmatch(text):
            return None
        if ":" in text and (parts := colon_parts(text)):
            if parts[2] is None and (unit == "m:ss" or text.lower().rstrip(".").endswith("min")):
                return parts[0] * 60 + parts[1]
            return parts[0] * 3600 + parts[1] * 60 + (parts[2] or 0)
        if fine := _MINUTES_TO_A_FRACTION.fullmatch(text):
            return int(fine[1]) * 60 + float(fine[2].replace(",", "."))
        if not (written := spelt_out(text)):
            return None
        # In ISO 8601 a mark never groups thousands.
        iso = text[0] in "Pp" or ":" in text
        amounts = [float(a.replace(",", ".")) if iso else self._parse(a) for a, _ in written]
        if None in amounts:
            return None
        return sum((a or 0) * SECONDS_PER[u] for a, (_, u) in zip(amounts, written, strict=True))

    @cached_property
    def _mark(self) -> str | None:
        texts = {cell.strip() for cell in self._evidence() if isinstance(cell, str)}
        marks = {_decimal_mark(text) for text in texts if "," in text or "." in text} - {None}
        return marks.pop() if len(marks) == 1 else None

    def _parse(self, text: str) -> float | None:
        if either := _EITHER.fullmatch(text):
            mark = self._mark or ("." if self._commas_separate and either[1] == "." else None)
            if mark is None or self._given:
                problem = f"The {either[1]!r} in {quote(text)} may mark decimals or thousands."
                mark = (
                    "."
                    if self._ask(Cause.AMBIGUOUS_DECIMAL_MARK, "decimal", problem) == "point"
                    else ","
                )
            return float(text.replace(either[1], "." if either[1] == mark else ""))
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        return float(text.replace(",", ".")) if _PLAIN.fullmatch(text) else None


def _from_digits(value: float, unit: str, cell: Cell) -> int:
    digits = min(value, 1e12) * {"h.mm": 10_000, "hhmm": 100, "hhmmss": 1}[unit]
    hours, rest = divmod(round(max(digits, 0)), 10_000)
    minutes, seconds = divmod(rest, 100)
    if value < 0 or minutes > 59 or seconds > (59 if unit == "hhmmss" else 0):
        raise CellFault(Cause.NOT_A_TIME, f"{quote(cell)} is not a time written as {unit}.")
    return hours * 3600 + minutes * 60 + seconds


def _decimal_mark(text: str) -> str | None:
    """The mark that this number shows to be the decimal one, if it does."""
    if len(text) > LONGEST_VALUE or _EITHER.fullmatch(text):
        return None
    if grouped := _GROUPED.fullmatch(text):
        if grouped[1] in ".,":
            return "," if grouped[1] == "." else "."
        text = text.replace(grouped[1], "")
    return next((mark for mark in ".," if mark in text), None) if _PLAIN.fullmatch(text) else None
