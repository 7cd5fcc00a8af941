"""The sheet `travel`: a matrix of machines, or a list with the columns from, to and walk."""

from core.formats.cells.numbers import CellFault, Numbers
from core.formats.json_values import quote
from core.formats.tables.headers import WALK_COLUMNS, split_unit
from core.formats.tables.sheet import Cell, Log, Sheet, as_text, is_blank
from core.formats.tables.table import Table, header_score
from core.formats.tables.tasks import Spellings

Walks = dict[str, dict[str, int]]


def read_walks(sheet: Sheet, numbers: Numbers, machine: Spellings, log: Log, exact: bool) -> Walks:
    if not exact and header_score(sheet, WALK_COLUMNS)[0] == len(WALK_COLUMNS):
        return _from_list(Table(sheet, WALK_COLUMNS, log, {}), numbers, machine)
    rows = sheet.rows
    while len(rows) > 1 and all(map(is_blank, rows[0][1][1:])) and not exact:
        rows = rows[1:]  # titles
    (_, (corner, *headers)), *body = rows
    unit = split_unit(as_text(corner)[:200])[1] or "minutes"
    walks: Walks = {}
    for number, (name, *cells) in body:
        row = walks.setdefault(machine(name), {})
        for header, cell in zip(headers, cells, strict=False):
            try:
                if not is_blank(cell) and as_text(cell).strip() not in ("-", "–", "x"):
                    row[machine(header)] = _walk(numbers, cell, unit)
            except CellFault as fault:
                log.fault(
                    f"Sheet {quote(sheet.name)}, row {number}, column {quote(header)}: {fault}"
                )
    return walks


def _from_list(table: Table, numbers: Numbers, machine: Spellings) -> Walks:
    walks: Walks = {}
    origins, targets = table.read("from", machine), table.read("to", machine)
    times = table.read("walk", lambda cell: _walk(numbers, cell, table.unit("walk") or "minutes"))
    for row, (origin, target, walk) in enumerate(zip(origins, targets, times, strict=True)):
        if not origin or not target or walk is None:
            continue
        if walks.setdefault(origin, {}).setdefault(target, walk) != walk:
            table.fault(row, "walk", f"the walk from {origin} to {target} is given twice.")
    return walks


def _walk(numbers: Numbers, cell: Cell, unit: str) -> int:
    if isinstance(cell, str) and cell.count(":") == 1 and unit not in ("h:mm", "m:ss"):
        raise CellFault(f"{quote(cell)} is ambiguous. Give minutes or h:mm:ss.")
    if (seconds := numbers.seconds(cell, unit)) < 0:
        raise CellFault(f"the walking time {quote(cell)} is negative.")
    return seconds
