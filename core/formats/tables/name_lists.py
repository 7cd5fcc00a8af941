"""Lists of skills or machines: in one cell, or as crosses in a column for each."""

import csv
import io
import re

from core.formats.cells import types, words
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, FormattedNumber, as_text, trimmed
from core.formats.tables.sheet_table import SheetTable
from core.formats.tables.values import Spellings
from core.model.cause import Cause

NOTHING = "(none)"
"""An empty list of skills or machines. An empty cell means all of them."""
NO_CROSS = ("0", "no", "n", "nein", "false", "falsch", "o")

_NUMBERED = re.compile(r"(\D*)(\d{1,6})")


def join_names(names: frozenset[str]) -> str:
    """A list of names in one cell. Names that could be misread stand in quotation marks."""

    def shown(name: str) -> str:
        plain = name == name.strip() and name.isprintable() and not set(name) & set(',;"')
        return name if plain and name not in ("", NOTHING) else '"' + name.replace('"', '""') + '"'

    return ", ".join(map(shown, sorted(names))) or NOTHING


def read_lists(table: SheetTable, key: str, spellings: Spellings) -> list[frozenset[str] | None]:
    """Each row's skills or machines, as `key` says. None stands for all of them."""
    lenient, known = not table.diagnostics.exported, set(spellings.names)

    def read(cell: Cell) -> frozenset[str] | None:
        if (text := as_text(cell).strip()) == NOTHING:
            return frozenset()
        if (
            lenient
            and not spellings.knows(text)
            and (text == "*" or words.concepts_in(text) - {"machine", "skill"} == {"all"})
        ):
            return None
        if isinstance(cell, FormattedNumber) or (lenient and spellings.knows(text)):
            return frozenset([spellings(cell)])
        separator = ";" if ";" in text and '"' not in text else ","
        lines = csv.reader(
            io.StringIO(text[:100_000], newline=""), delimiter=separator, skipinitialspace=True
        )
        names = [name for line in lines for name in line if table.diagnostics.exact or name.strip()]
        if lenient:
            names = [part for name in names for part in _parts(name, spellings, known)]
        return frozenset(map(spellings.referred_to, names))

    crosses = [
        column for column in table.unused() if column.header and spellings.knows(column.header)
    ]
    lists = table.read(key, read, optional=True)
    for column in crosses:
        table.also_used.add(column)
        name = spellings(column.header)
        for row, crossed in enumerate(table.read(column, _is_cross, optional=True)):
            lists[row] = (lists[row] or frozenset()) | ({name} if crossed else set())
    if crosses:
        table.notice(
            Cause.INFERRED_COLUMN,
            f"Columns such as {quote(crosses[0].name)} are read as a matrix of {key}.",
            crosses[0],
        )
    return lists


def _is_cross(cell: Cell) -> bool:
    return not types.is_placeholder(cell) and trimmed(cell).lower() not in NO_CROSS


def _parts(name: str, spellings: Spellings, known: set[str]) -> list[str]:
    """ "weld/crane" and "M1-M4" are several names, if the tasks have those and not the whole."""
    if spellings.knows(name):
        return [name]
    for separator in (r"[/+&|,]|\b(?:and|und)\b", r"\s+"):
        parts = [part.strip() for part in re.split(separator, name) if part.strip()]
        if len(parts) > 1 and all(map(spellings.knows, parts)):
            return parts
    ends = [
        _NUMBERED.fullmatch(end.strip())
        for end in re.split(r"[-–](?!.*[-–])|\b(?:to|bis)\b", name[:200])
    ]
    if (
        len(ends) == 2
        and ends[0]
        and ends[1]
        and spellings.knows(ends[0][0])
        and ends[1][1] in ("", ends[0][1])
    ):
        prefix, numbers = ends[0][1].casefold(), range(int(ends[0][2]), int(ends[1][2]) + 1)
        found = (_NUMBERED.fullmatch(other) for other in known)
        return [
            m[0] for m in found if m and m[1].casefold() == prefix and int(m[2]) in numbers
        ] or [name]
    return [name]
