"""The reading options `only` and `skip`, which choose rows by the values of a column."""

import csv
from collections import Counter, defaultdict

from core.formats.cells import types
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, trimmed
from core.formats.tables.sheet_table import Column, SheetTable
from core.model.cause import Cause
from core.model.errors import refusal
from core.model.phrases import counted, listed

MOST_VALUES = 60
"""A column with more different values is not offered for choosing rows."""


def choose_rows(table: SheetTable) -> None:
    for option in ("only", "skip"):
        wanted: dict[Column, set[str]] = defaultdict(set)
        for rule in filter(str.strip, (table.diagnostics.option(option) or "").split("\n")):
            column, values = _parse(table, option, rule)
            wanted[column] |= values
        for column, values in wanted.items():
            names = table.read(column, _folded, optional=True)
            kept = [
                line
                for line, name in zip(table.lines, names, strict=True)
                if ((name or "") in values) == (option == "only")
            ]
            table.also_used.add(column)
            if not kept:
                raise refusal(
                    Cause.NO_TASKS,
                    f"The reading options only and skip leave no row of {quote(column.name)}.",
                    table.place(column=column),
                    option,
                )
            if left_out := len(table.lines) - len(kept):
                table.notice(
                    Cause.FILTERED_ROWS,
                    f"{counted(left_out, 'row')} left out by {quote(column.name)}, and "
                    f"{len(kept):,} kept.",
                    column,
                    option,
                )
            else:
                table.notice(
                    Cause.UNUSED_OPTION,
                    f"The reading option {option} had no effect on {quote(column.name)}.",
                    column,
                    option,
                )
            table.lines = kept


def categories(table: SheetTable) -> dict[str, dict[str, int]]:
    """For each column of a few recurring values, how many rows have each. The fewest come first."""
    found = {}
    for column in table.all[:MOST_VALUES]:
        if column.type in (types.TEXT, types.UNIT, types.DAY, types.NUMBER):
            cells = Counter(table.cells(column))
            if 1 < len(cells) <= MOST_VALUES and len(cells) < len(table.lines):
                values: Counter[str] = Counter()
                for cell, count in cells.items():
                    values[" ".join(trimmed(cell).split())] += count
                found[column] = dict(sorted(values.items()))
    ranked = sorted(found, key=lambda c: (c.type == types.NUMBER, "" in found[c], len(found[c])))
    return {table.answer_for(column): found[column] for column in ranked}


def rule(column: str, values: list[str]) -> str:
    """The value of the option `only` or `skip`."""
    return f"{column}=" + ",".join('"' + value.replace('"', '""') + '"' for value in values)


def _parse(table: SheetTable, option: str, text: str) -> tuple[Column, set[str]]:
    cuts = [position for position, sign in enumerate(text[:300]) if sign == "="]
    named = [(column, cut) for cut in cuts if (column := table.column_named(text[:cut]))]
    if not cuts:
        raise refusal(
            Cause.INVALID_OPTION,
            f"Write the reading option as {option}=COLUMN=A,B, not as {quote(text)}.",
            option=option,
        )
    if not named:
        headers = listed([quote(column.name) for column in table.all])
        raise refusal(
            Cause.INVALID_OPTION,
            f"There is no column {quote(text[: cuts[0]])} for {option}. The headers are {headers}.",
            option=option,
        )
    column, cut = named[-1]
    present = {_folded(cell): trimmed(cell) for cell in dict.fromkeys(table.cells(column))}
    given = text[cut + 1 :].replace("\r", " ")[:100_000]
    values = (
        [given]
        if _folded(given) in present
        else next(csv.reader([given], skipinitialspace=True), [""])
    )
    for value in values:
        if _folded(value) not in present:
            known = listed([quote(name) for name in sorted(present.values())])
            problem = (
                f"No row has {quote(value)} under {quote(column.name)}. Its values are {known}."
            )
            if option == "only" and not present.keys() & set(map(_folded, values)):
                raise refusal(Cause.INVALID_OPTION, problem, table.place(column=column), option)
            table.notice(Cause.INVALID_OPTION, problem, column, option)
    return column, set(map(_folded, values))


def _folded(cell: Cell) -> str:
    return " ".join(trimmed(cell).casefold().split())
