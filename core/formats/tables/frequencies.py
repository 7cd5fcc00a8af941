"""The column `every`, where it says how often a routine is due, and not how far apart."""

import re

from core.formats.cells import types
from core.formats.cells.numbers import CellFault
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell
from core.formats.tables.sheet_table import SheetTable
from core.formats.tables.values import Values
from core.model.cause import Cause
from core.model.clock import HOUR

_PER = re.compile(
    r"(?i)(?:\b(?:per|pro|je|an?|each)\b|/) *(?:(shift|schicht)|hour|hr|h|stunde|std)\b"
)
_COUNTS = re.compile(
    r"(?i)freq|h(?:ä|ae)ufig|\btimes\b|\bmal\b|occurr|visits|anzahl|\bcount|"
    r"\b(?:per|pro|je) (?:day|tag|week|woche)"
)
_LENGTHS = re.compile(r"(?i)every|interval|\balle\b|abstand|takt|turnus|rhythmus|zeit|\btime\b")
_BY_THE_CALENDAR = ("daily", "weekly", "monthly", "täglich", "wöchentlich", "monatlich")


def intervals(
    ends: tuple[Cell, Cell], table: SheetTable, values: Values, shift: int
) -> tuple[Cell, Cell]:
    """The ends of a range. Under "Times per shift", bare numbers become lengths of time."""
    column, cell = table.columns["every"], ends[0]
    if isinstance(cell, str) and cell.lower() in _BY_THE_CALENDAR:
        raise CellFault(
            Cause.AMBIGUOUS_FREQUENCY,
            f"{quote(cell)} depends on the days that the plant works. Write a time such as 24 h, "
            'or "once a shift".',
        )
    bare = all(types.type_of(end) == types.NUMBER for end in ends)
    if not bare or "every_unit" in table.diagnostics.choices:
        return ends
    if column.words.unit and _LENGTHS.search(column.header):  # "Interval / h" is in hours
        return ends
    if not (per := _PER.search(column.header)):
        if _COUNTS.search(column.header) and column.words.unit in (None, "days"):
            raise CellFault(
                Cause.AMBIGUOUS_FREQUENCY,
                f"{quote(cell)} may be an interval, or a number of times in some period. Write it "
                'as "20 min", "3 an hour" or "3 a shift", or use the reading option every_unit.',
            )
        return ends
    seldom, often = map(values.numbers.number, ends)
    if min(seldom, often) < 0.001:
        raise CellFault(Cause.OUT_OF_RANGE, f"a routine cannot be due {quote(cell)} times.")
    table.notice(
        Cause.INFERRED_UNIT,
        f"The numbers under {quote(column.name)} are read as how often a routine is due.",
        column,
    )
    period = shift if per[1] else HOUR
    return f"{max(1, int(period / often))} s", f"{max(1, int(period / seldom))} s"
