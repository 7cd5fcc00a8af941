"""Times and lengths whose hours, minutes and seconds stand in a column each."""

from functools import partial

from core.formats.cells import types
from core.formats.json_values import quote
from core.formats.sheets.sheet import trimmed
from core.formats.tables.sheet_table import Column, SheetTable
from core.formats.tables.values import Values
from core.formats.tables.vocabulary import TIME_KEYS
from core.model.cause import Cause
from core.model.phrases import listed

LENGTHS = ("duration", "window", "run", "with_helper", "every")
UNITS = ("hours", "minutes", "seconds")
LAST_HOUR = 48
OPTION = "time_parts"

Parts = dict[Column, str]
"""Neighbouring columns from left to right, with their units."""


def join_parts(table: SheetTable, values: Values) -> None:
    """Write each sum into the column that is read. It needs a table without totals.

    1 beside 30 may as well be a rounded copy or something else, so the user is asked.
    """
    diagnostics = table.diagnostics
    found = {} if diagnostics.exported else _split_columns(table, values)
    telling = [c for c, parts in found.items() if _add_something(table, c, parts, values)]
    if not telling:
        return
    if OPTION not in diagnostics.choices and not any(column.match for column in telling):
        for column in telling:
            table.doubt(
                Cause.TIME_IN_PARTS,
                f"{_problem(found[column])} Only {quote(column.name)} is read. To add them up, "
                f"use the reading option {OPTION}=add.",
                column,
                OPTION,
            )
    elif (
        table.ask(Cause.TIME_IN_PARTS, OPTION, _problem(found[telling[0]]), column=telling[0])
        == "add"
    ):
        for column, parts in found.items():
            keys = [key for key, own in table.columns.items() if own is column]
            for key in keys:
                diagnostics.questions.pop(key, None)  # which of them to read is no longer open
            _add_up(table, column, parts, values, keys[0] in TIME_KEYS)
            table.notice(
                Cause.TIME_IN_PARTS,
                f"{_names(parts)} are added up, as {listed([*parts.values()])}.",
                column,
                OPTION,
            )


def _problem(parts: Parts) -> str:
    return f"{_names(parts)} may be the {listed([*parts.values()])} of one time."


def _names(parts: Parts) -> str:
    return listed([quote(part.name) for part in parts])


def _split_columns(table: SheetTable, values: Values) -> dict[Column, Parts]:
    """The columns that are read, and that their neighbours could complete."""
    found: dict[Column, Parts] = {}
    for key in (*TIME_KEYS, *LENGTHS):
        column, is_clock = table.columns.get(key), key in TIME_KEYS
        if not column or column.type not in (types.NUMBER, types.EMPTY):
            continue
        for unit in _possible_units(column, is_clock):
            parts = _neighbours(table, column, unit)
            taken = any(parts.keys() & others.keys() for others in found.values())
            if len(parts) > 1 and not taken and _in_range(table, parts, values, is_clock):
                found[column] = parts
    return found


def _possible_units(column: Column, is_clock: bool) -> tuple[str, ...]:
    if unit := column.words.unit:
        return (unit,) if unit in UNITS else ()
    return ("hours",) if is_clock else ("hours", "minutes")


def _neighbours(table: SheetTable, column: Column, unit: str) -> Parts:
    parts, place = {column: unit}, UNITS.index(unit)
    for places in (range(place - 1, -1, -1), range(place + 1, len(UNITS))):
        for at in places:
            index = column.index + at - place
            if index not in range(len(table.all)):
                break
            if not _goes_with(table, column, table.all[index], UNITS[at]):
                break
            parts[table.all[index]] = UNITS[at]
    return dict(sorted(parts.items(), key=lambda part: part[0].index))


def _in_range(table: SheetTable, parts: Parts, values: Values, is_clock: bool) -> bool:
    """Whether the numbers can be parts of one time: whole ones, and then ones below 60.

    A copy in another unit fails this, such as 1.5 hours beside 90 minutes.
    """
    numbers = [_numbers(table, part, values) for part in parts]
    if is_clock and ("hours" not in parts.values() or max(numbers[0], default=0) > LAST_HOUR):
        return False
    whole = all(value.is_integer() for part in numbers[:-1] for value in part)
    return whole and all(value < 60 for part in numbers[1:] for value in part)


def _add_something(table: SheetTable, column: Column, parts: Parts, values: Values) -> bool:
    """Whether the other parts would change the column's values.

    Zeros would not, nor would "Minutes" where it only repeats a "Duration" without a unit.
    """
    return any(
        any(_numbers(table, part, values))
        for part in parts.keys() - {column}
        if column.words.unit or table.cells(part) != table.cells(column)
    )


def _goes_with(table: SheetTable, column: Column, other: Column, unit: str) -> bool:
    """Whether the other column's header names this unit, and nothing that the column's does not."""
    words, after = other.words, table.all[other.index + 1 : other.index + 2]
    is_a_minimum = any(next_.header.lower().startswith("max") for next_ in after)
    named_alike = words.name == column.words.name or words.concepts <= {"duration", "time"}
    return (
        words.unit == unit
        and named_alike
        and words.remarks <= column.words.remarks
        and not (is_a_minimum and not words.name)
        and other in table.unused()
    )


def _numbers(table: SheetTable, column: Column, values: Values) -> list[float]:
    return values.without_questions().numbers_among(table.distinct(column))


def _add_up(
    table: SheetTable, column: Column, parts: Parts, values: Values, is_clock: bool
) -> None:
    read = [_seconds(table, part, unit, values) for part, unit in parts.items()]
    lines = []
    for line, *amounts in zip(table.lines, *read, strict=True):
        cells = [*line.cells, *[""] * (column.index + 1 - len(line.cells))]
        given = [amount for amount in amounts if amount is not None]
        cells[column.index] = _written(sum(given), is_clock) if given else ""
        lines.append(line._replace(cells=cells))
    table.lines = lines
    table.also_used.update(parts.keys() - {column})


def _seconds(table: SheetTable, part: Column, unit: str, values: Values) -> list[int | None]:
    """A blank or a dash adds nothing, but "n/a" leaves the sum unknown."""
    for row, cell in enumerate(table.cells(part)):
        if types.is_placeholder(cell) and trimmed(cell).strip("-–—"):
            table.fault(row, part, Cause.NOT_A_NUMBER, f"{quote(cell)} is not a number.")
    return table.read(part, partial(values.numbers.seconds, unit=unit), optional=True)


def _written(seconds: int, is_clock: bool) -> str:
    """The sum as text that names its own units, so that a unit in the header does not apply."""
    h, m, s = seconds // 3600, seconds // 60 % 60, seconds % 60
    if is_clock:
        return f"{h:02}:{m:02}:{s:02}" if s else f"{h:02}:{m:02}"
    text = f"{h} h {m} min" if h else f"{m} min"
    return f"{text} {s} s" if s else text
