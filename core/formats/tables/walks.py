"""The sheet `travel`: a matrix of machines, or a list with the columns from, to and walk."""

import re

from core.formats.cells import types
from core.formats.cells.numbers import CellFault
from core.formats.cells.wording import wording
from core.formats.cells.words import UNKNOWN, concepts_in
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, NumberedRow, Sheet, as_text, is_blank, row_text, trimmed
from core.formats.tables import rows
from core.formats.tables.headers import Match
from core.formats.tables.lengths import Lengths, read_lengths
from core.formats.tables.sheet_table import Column, SheetTable, error_clause
from core.formats.tables.values import Values
from core.formats.tables.vocabulary import WALK_COLUMNS
from core.model.cause import Cause
from core.model.diagnostic import Place

Walks = dict[str, dict[str, int]]

_METRES_OR_MINUTES = re.compile(r"[(\[]m[)\]]|\bin m\b")


def read_walks(sheet: Sheet, values: Values) -> Walks:
    table = SheetTable(sheet, WALK_COLUMNS, values.diagnostics)
    if not values.diagnostics.exact and table.columns.keys() == WALK_COLUMNS.keys():
        return _from_list(table, values)
    return _from_matrix(table, values)


def _from_matrix(table: SheetTable, values: Values) -> Walks:
    sheet, machine = table.sheet, values.machine

    def is_a_machine(cell: Cell) -> bool:
        odd = rows.is_total(cell) and not machine.knows(trimmed(cell))
        return not is_blank(cell) and (values.diagnostics.exported or not odd)

    (_, (corner, *headers)), *body = matrix = _matrix_rows(sheet, values)
    numbers = {number for number, _ in matrix}
    table.titles = [row_text(cells) for number, cells in sheet.rows if number not in numbers]
    understood = UNKNOWN not in wording(as_text(corner)).remarks
    column = Column(1, as_text(corner), types.NUMBER, Match("walk", 0, understood))
    distinct = {cell for _, cells in body for cell in cells[1:] if not types.is_placeholder(cell)}
    lengths = _lengths(table, column, list(distinct), values)
    targets = [(index, header) for index, header in enumerate(headers, 1) if is_a_machine(header)]
    walks: Walks = {}
    for number, cells in body:
        row = walks.setdefault(machine.referred_to(cells[0]), {}) if is_a_machine(cells[0]) else {}
        for index, header in targets:
            try:
                if table.is_error(cell := cells[index] if index < len(cells) else ""):
                    raise CellFault(Cause.ERROR_VALUE, error_clause(cell, sheet, number, index))
                if not types.is_placeholder(cell) and trimmed(cell).lower() != "x":
                    row[machine.referred_to(header)] = _walk(lengths, cell)
            except CellFault as fault:
                # A header that is a number has no quotation marks, unlike in `in_words`.
                where = f"Sheet {quote(sheet.name)}, row {number}, column {quote(header)}"
                place = Place(sheet=sheet.name, row=number, column=as_text(header))
                values.diagnostics.fault(fault.code, f"{where}: {fault.clause}", place)
    return walks


def _matrix_rows(sheet: Sheet, values: Values) -> list[NumberedRow]:
    """The header and the rows of walks, without titles above and remarks below."""
    if values.diagnostics.exported:
        return sheet.rows
    knows = values.machine.knows
    wide = [row for row in sheet.rows if not all(map(is_blank, row[1][1:]))] or sheet.rows[:1]
    top = next(
        (n for n, (_, cells) in enumerate(wide[:20]) if any(map(knows, map(trimmed, cells[1:])))), 0
    )
    texts = (types.TEXT, types.UNIT)
    below = (
        row
        for row in wide[top + 1 :]
        if knows(trimmed(row[1][0])) or types.type_of_column(row[1][1:]) not in texts
    )
    return [wide[top], *below]


def _from_list(table: SheetTable, values: Values) -> Walks:
    rows.keep_data_rows(
        table, rows.default_classifier(table, ["from", "to"], ["walk"]), values.stamps
    )
    origins, targets = (table.read(key, values.machine.referred_to) for key in ("from", "to"))
    column = table.columns["walk"]
    if any(other.type == types.UNIT for other in table.unused()):
        times = read_lengths(table, "walk", values)
    else:
        lengths = _lengths(table, column, table.distinct(column), values)
        times = table.read(column, lambda cell: _walk(lengths, cell))
    walks: Walks = {}
    for row, (origin, target, walk) in enumerate(zip(origins, targets, times, strict=True)):
        if (
            origin
            and target
            and walk is not None
            and walks.setdefault(origin, {}).setdefault(target, walk) != walk
        ):
            table.fault(
                row,
                "walk",
                Cause.CONFLICTING_VALUES,
                f"the walk from {origin} to {target} is given twice.",
            )
    table.note_unused_columns()
    return walks


def _lengths(table: SheetTable, column: Column, cells: list[Cell], values: Values) -> Lengths:
    """Distances are walked at a metre a second, but only if the user says that they are such."""
    lengths = Lengths(table, column, "walk", values, cells=cells)
    about = " ".join([column.header, table.sheet.name, *table.titles[:20]])
    far = (
        lengths.unit == "metres"
        or _METRES_OR_MINUTES.search(about)
        or (lengths.unit is None and "distance" in concepts_in(about))
    )
    if far and not lengths.chosen and values.numbers_among(cells):
        problem = (
            f"The sheet {quote(table.sheet.name)} may hold metres, which are walked at one a "
            "second."
        )
        table.ask(Cause.AMBIGUOUS_UNIT, "travel_unit", problem, ("metres", "minutes", "seconds"))
    return lengths


def _walk(lengths: Lengths, cell: Cell) -> int:
    if (seconds := lengths.seconds(cell)) < 0:
        raise CellFault(Cause.OUT_OF_RANGE, f"the walking time {quote(cell)} is negative.")
    return seconds
