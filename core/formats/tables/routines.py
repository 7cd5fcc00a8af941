"""A table of routines: one row for each thing that a machine needs again and again."""

import re
from datetime import date
from typing import Any

from core.formats.cells import types
from core.formats.cells.numbers import CellFault, elapsed
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, Sheet, trimmed
from core.formats.tables import rows
from core.formats.tables.frequencies import intervals
from core.formats.tables.lengths import read_lengths
from core.formats.tables.routine_columns import ROUTINE_COLUMNS
from core.formats.tables.sheet_table import Line, SheetTable
from core.formats.tables.tasks import NO, WINDOW_MINUTES, YES, read_skills
from core.formats.tables.time_parts import join_parts
from core.formats.tables.values import Values
from core.model import limits
from core.model.cause import Cause
from core.model.clock import DAY, HOUR, Origin, since_midnight, to_seconds
from core.model.errors import refusal
from core.model.parts import Period
from core.model.phrases import listed
from core.model.routine import AMOUNTS, Routine, routine_faults

LONGEST_SHIFT = 12 * HOUR
"""In a longer working period, "once a shift" is every 8 hours."""

_RANGE = re.compile(r"\[(.+?)[,;] (.+)\]|(.*?[^\s-]) *(?:[-–—]|\.\.+|…|\bto\b|\bbis\b) *(.+)", re.I)
_EXPONENT = re.compile(r"\d[eE]-\d")
_OPENING = re.compile(r"(?i)^(?:(?:every|each|alle|jeder?|about|ca\.?|etwa|~) *)+")
_RATE = re.compile(
    r"(?i)(once|one|twice|einmal|zweimal|[1-9]\d?) *-?(?:x|×|times|mal)? *(?:an?|per|pro|je|/) *"
    r"(?:(shift|schicht)|hour|stunde|std\.?|h)"
)
_TIMES = {"once": 1, "one": 1, "einmal": 1, "twice": 2, "zweimal": 2}
_BARE = {"hour": "1 h", "hourly": "1 h", "stunde": "1 h", "stündlich": "1 h"}


def routine_table(sheet: Sheet, values: Values, alone: bool = True) -> SheetTable:
    """The table with its columns settled, and without totals and headings.

    Reading options name its columns only if it is `alone`, without a table of tasks.
    """
    table = SheetTable(sheet, ROUTINE_COLUMNS, values.diagnostics, chosen_columns=alone)
    values.evidence += [[end for c in table.cells(key) for end in _ends(c)] for key in AMOUNTS]
    classify = rows.default_classifier(
        table, ["machine", "duration"], ["duration", "count", "crew"]
    )
    rows.keep_data_rows(table, classify, values.stamps)
    join_parts(table, values)
    free = [table.answer_for(column) for column in table.unused()]
    needed = ["machine", "duration"] if "run" in table.columns else ["machine", "duration", "every"]
    for key in needed:
        if key not in table.columns and (key in values.diagnostics.choices or not alone):
            raise refusal(
                Cause.MISSING_COLUMN, table.missing(key), table.header_place(key), option=key
            )
        if key not in table.columns:
            values.diagnostics.ask(
                Cause.MISSING_COLUMN,
                key,
                table.missing(key),
                free,
                f"{key}=HEADER",
                place=table.header_place(key),
            )
    for key in table.columns:
        if len(tied := table.tied(key)) > 1:
            problem = f'The columns {listed([quote(c.name) for c in tied])} may each be "{key}".'
            table.ask(
                Cause.AMBIGUOUS_COLUMN,
                key,
                problem,
                list(map(table.answer_for, tied)),
                column=tied[0],
            )
    return table


def read_routines(
    table: SheetTable, values: Values, origin: Origin, horizon: Period
) -> list[Routine]:
    """The routines. They may be incomplete, so the caller must call `stop_if_open` before use."""
    diagnostics, whole = values.diagnostics, values.numbers.whole
    columns: dict[str, list[Any]] = {
        "machine": table.read("machine", values.machine),
        "count": table.read("count", whole, optional=True),
        "label": table.read("label", values.name, optional=True),
        "skill": read_skills(table, values),
        "crew": table.read("crew", whole, optional=True),
        "stops": table.read("stops", _ticked, optional=True),
        **_amounts(table, values, origin, horizon),
    }
    if not diagnostics.exported:
        columns["label"] = [None if types.is_placeholder(v or "") else v for v in columns["label"]]
    if "window" not in table.columns:
        columns["window"] = [_general_window(table)] * len(table.lines)
    if diagnostics.questions or diagnostics.faults:
        return []
    routines = []
    for row, cells in enumerate(zip(*columns.values(), strict=True)):
        given = {key: cell for key, cell in zip(columns, cells, strict=True) if cell is not None}
        routines.append(Routine(**given))
        for key, code, clause in routine_faults(routines[-1]):
            table.fault(row, key, code, clause)
    if not diagnostics.exported:
        _doubt_unused_numbers(table)
    table.note_unused_columns()
    return routines


def name_machines(table: SheetTable, values: Values) -> None:
    """Make the machines and skills known, the numbered ones first: "im7" then means "IM 7"."""
    room, counts = limits.MAX_TASKS, table.read("count", values.numbers.whole, optional=True)
    for cell, count in zip(table.cells("machine"), counts, strict=False):
        if count and 0 < count <= min(room, limits.MAX_MACHINES) and trimmed(cell):
            name, room = values.machine(cell), room - count
            for number in range(1, count + 1):
                values.machine(f"{name} {number}")
    table.read("machine", values.machine)
    read_skills(table, values)


def _ticked(cell: Cell) -> bool:
    if (text := trimmed(cell).casefold()) not in (*YES, *NO, "x"):
        raise CellFault(Cause.NOT_A_CHOICE, f"{quote(cell)} is not a yes, a no or an x.")
    return text not in NO


def _general_window(table: SheetTable) -> int:
    problem = "No column says how long a routine may wait."
    minutes = table.ask(
        Cause.MISSING_WINDOW, "window_minutes", problem, hint="window_minutes=N or window=HEADER"
    )
    return to_seconds(float(WINDOW_MINUTES.parse(minutes or 0)))


def _amounts(
    table: SheetTable, values: Values, origin: Origin, horizon: Period
) -> dict[str, list[Any]]:
    """Each row is read twice, with the lower ends of its ranges and with the upper ones.

    The rules for units thus see plain lengths, as in any other table.
    """
    lines, keys = table.lines, {c.index: k for k, c in table.columns.items() if k in AMOUNTS}
    shift = horizon.length if horizon.length <= LONGEST_SHIFT else 8 * HOUR

    def at_end(row: int, line: Line, end: int) -> Line:
        cells = list(line.cells)
        for index, key in keys.items():
            try:
                if index < len(cells) and key == "first":
                    cells[index] = _first(_ends(cells[index])[end], table, values, origin, horizon)
                elif index < len(cells) and key == "every":
                    both = intervals(_ends(cells[index]), table, values, shift)
                    cells[index] = _length(both[end], shift)
                elif index < len(cells):
                    cells[index] = _length(_ends(cells[index])[end], shift)
            except CellFault as fault:
                table.fault(row, key, fault.code, fault.clause)
                cells[index] = "1 min"
        return line._replace(cells=cells)

    table.lines = [at_end(row, line, end) for end in (0, 1) for row, line in enumerate(lines)]
    found = {}
    for key in AMOUNTS:
        seconds = read_lengths(table, key, values, optional=key not in ("duration", "window"))
        pairs = zip(seconds[: len(lines)], seconds[len(lines) :], strict=True)
        found[key] = [None if None in pair else pair for pair in pairs]
    table.lines = lines
    return found


def _ends(cell: Cell) -> tuple[Cell, Cell]:
    """The ends of a range such as "14-25". In "2 to 3 h", the unit holds for both."""
    if not isinstance(cell, str) or len(cell) > 100:
        return cell, cell
    text = _OPENING.sub("", trimmed(cell))
    if _RATE.fullmatch(text) or not (found := _RANGE.fullmatch(text)) or _EXPONENT.search(text):
        return text, text
    low, high = (end.strip() for end in found.groups() if end)
    if low[-1].isdigit() and (unit := re.search(r"(?<=\d) ?[^\W\d]+\.?$", high)):
        low += unit[0]
    return low, high


def _length(cell: Cell, shift: int) -> Cell:
    if isinstance(cell, date) and elapsed(cell) is None:
        raise CellFault(
            Cause.NOT_A_NUMBER,
            f"{quote(cell)} is a date. A spreadsheet makes one of a range such as 2-4, so "
            'write "2 to 4".',
        )
    if not isinstance(cell, str):
        return cell
    if cell.lower() in ("shift", "schicht"):
        return f"{shift} s"
    if rate := _RATE.fullmatch(cell):
        return f"{(shift if rate[2] else HOUR) // (_TIMES.get(rate[1].lower()) or int(rate[1]))} s"
    return _BARE.get(cell.lower(), cell)


def _first(cell: Cell, table: SheetTable, values: Values, origin: Origin, horizon: Period) -> Cell:
    """A clock time as its length of time after the origin. Numbers are that already."""
    cell_type = types.type_of(cell)
    if cell_type == types.NUMBER and table.columns["first"].words.unit == "h:mm":
        raise CellFault(Cause.NOT_A_TIME, f"{quote(cell)} is not a clock time such as 09:00.")
    if cell_type not in (types.CLOCK, types.MOMENT) or not (stamp := values.stamps.stamp(cell)):
        return cell
    if origin is None or stamp.day is not None:
        raise CellFault(
            Cause.MIXED_KINDS_OF_TIME, f"give {quote(cell)} as minutes after the start."
        )
    since_start = (stamp.seconds - since_midnight(origin) - horizon.start) % DAY
    days_later = stamp.seconds // DAY if horizon.length > DAY else 0  # 30:00 is on the second day
    return f"{horizon.start + since_start + days_later * DAY} s"


def _doubt_unused_numbers(table: SheetTable) -> None:
    for column in table.unused():
        if column.type in (types.NUMBER, types.LENGTH, types.CLOCK) and "id" not in column.concepts:
            clause = f"the column {quote(column.name)} holds numbers, but is not read."
            table.doubt(Cause.UNUSED_COLUMN, clause, column)
