"""Numbers and lengths of time in cells. A cell that cannot be read raises `CellFault`."""

import math
import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from core.formats.json_values import quote
from core.formats.tables.choices import Question
from core.formats.tables.headers import SECONDS_PER, unit_of
from core.formats.tables.sheet import Cell
from core.model import limits

LONGEST_VALUE = 60
LAST_YEAR_OF_TIMES = 1904
"""A spreadsheet shows a time of 24 hours or more as a date just after its calendar begins."""

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_WITH_UNIT = re.compile(r"([\d.,]+) ?([A-Za-z]+)\.? ?", re.ASCII)
_COLONS = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?", re.ASCII)
_CURRENCY = re.compile(r"^(?:[$€£¥]|EUR|USD|CHF) ?| ?(?:[$€£¥]|EUR|USD|CHF)$")
_TIDY = str.maketrans(
    {"\xa0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "\u200b": "", "\ufeff": ""}
)
_TIDY |= {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms


class CellFault(Exception):
    """Its text completes the sentence that begins with the cell's place."""


def tidy(text: str) -> str:
    if not (text := (text if text.isascii() else text.translate(_TIDY)).strip()):
        raise CellFault("the value is missing.")
    if len(text) > LONGEST_VALUE:
        raise CellFault(f"{quote(text)} is too long for a number or a time.")
    return text


def elapsed(cell: Cell) -> float | None:
    """The seconds in a spreadsheet's time cell, or None if it is not one."""
    if isinstance(cell, time):
        return cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6
    if isinstance(cell, date) and cell.year <= LAST_YEAR_OF_TIMES:
        zero = datetime(1904, 1, 1) if cell.year == LAST_YEAR_OF_TIMES else datetime(1899, 12, 31)
        cell = (cell if isinstance(cell, datetime) else datetime.combine(cell, time())) - zero
    return cell.total_seconds() if isinstance(cell, timedelta) else None


def colon_parts(text: str) -> tuple[int, int, float | None] | None:
    if not (found := _COLONS.fullmatch(text)):
        return None
    return int(found[1]), int(found[2]), float(found[3].replace(",", ".")) if found[3] else None


def whole_seconds(seconds: float, cell: Cell) -> int:
    if not abs(seconds) <= limits.MAX_TIME:
        raise CellFault(f"{quote(cell)} is out of range.")
    return round(seconds)


class Numbers:
    """Reads a table's numbers. Whether 1.234 is above a thousand follows from the others."""

    def __init__(self, cells: Iterable[Cell], decimal: str | None, separator: str | None) -> None:
        self._mark = {"point": ".", "comma": ",", None: None}[decimal]
        self._commas_separate = separator == ","
        if self._mark is None:
            texts = {cell.strip() for cell in cells if isinstance(cell, str)}
            marks = {_decimal_mark(text) for text in texts if "," in text or "." in text} - {None}
            self._mark = marks.pop() if len(marks) == 1 else None

    def number(self, cell: Cell) -> float:
        if isinstance(cell, str):
            value = self._parse(
                _CURRENCY.sub("", text) if not (text := tidy(cell)).isdigit() else text
            )
        else:
            value = float(cell) if type(cell) in (int, float) else None  # type: ignore[arg-type]
        if value is None or not math.isfinite(value):
            raise CellFault(f"{quote(cell)} is not a number.")
        return value

    def seconds(self, cell: Cell, unit: str) -> int:
        """A length of time: a number in `unit`, "1 h 30 min", "0:13:30" or a time cell."""
        if (value := elapsed(cell)) is None and isinstance(cell, str):
            value = self._spelt_out(tidy(cell), unit)
        if value is None:
            value = self.number(cell) * SECONDS_PER.get(unit, 60)
        return whole_seconds(value, cell)

    def _spelt_out(self, text: str, unit: str) -> float | None:
        if ":" in text and (parts := colon_parts(text)):
            if parts[2] is None and unit == "m:ss":
                return parts[0] * 60 + parts[1]
            return parts[0] * 3600 + parts[1] * 60 + (parts[2] or 0)
        if text[-1].isdigit() or _WITH_UNIT.sub("", text):
            return None
        amounts = [
            (self._parse(n), SECONDS_PER.get(unit_of(u) or "")) for n, u in _WITH_UNIT.findall(text)
        ]
        known = [amount * factor for amount, factor in amounts if amount is not None and factor]
        return sum(known) if len(known) == len(amounts) else None

    def _parse(self, text: str) -> float | None:
        if either := _EITHER.fullmatch(text):
            mark = self._mark or ("." if self._commas_separate and either[1] == "." else None)
            if mark is None:
                problem = f"The {either[1]!r} in {quote(text)} may mark decimals or thousands."
                raise Question(problem, "decimal")
            return float(text.replace(either[1], "." if either[1] == mark else ""))
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        return float(text.replace(",", ".")) if _PLAIN.fullmatch(text) else None


def _decimal_mark(text: str) -> str | None:
    """The mark that this number shows to be the decimal one, if it does."""
    if len(text) > LONGEST_VALUE or _EITHER.fullmatch(text):
        return None
    if grouped := _GROUPED.fullmatch(text):
        if grouped[1] in ".,":
            return "," if grouped[1] == "." else "."
        text = text.replace(grouped[1], "")
    return next((mark for mark in ".," if mark in text), None) if _PLAIN.fullmatch(text) else None
