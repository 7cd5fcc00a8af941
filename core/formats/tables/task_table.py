"""From the sheets of tasks to one table that holds just the rows and columns to be read."""

from dataclasses import dataclass

from core.formats.cells import types
from core.formats.cells.words import plain
from core.formats.sheets.sheet import Sheet, trimmed
from core.formats.tables import filters, logs, rows
from core.formats.tables.sheet_table import SheetTable
from core.formats.tables.task_columns import TableStructure, settle_columns, settle_names
from core.formats.tables.time_parts import join_parts
from core.formats.tables.values import Values
from core.formats.tables.vocabulary import TASK_COLUMNS, TIME_KEYS
from core.model import limits
from core.model.cause import Cause
from core.model.errors import InputError
from core.model.validation import too_many

ROWS_SHOWN, COLUMNS_SHOWN = 5, 40


@dataclass(frozen=True)
class Preview:
    """The top of the task table, for a user who is to say what its columns mean."""

    columns: tuple[str, ...]
    """The names of the columns, as a reading option would give them."""
    rows: tuple[tuple[str, ...], ...]
    meanings: dict[str, str]
    """The key of each column that is read."""
    categories: dict[str, dict[str, int]]
    """The columns by which rows can be chosen, with their values and how often each occurs."""
    is_log: bool


def join_sheets(sheets: list[Sheet], values: Values) -> tuple[SheetTable, TableStructure]:
    """One table with the rows of all these sheets, which have the same headers in any order."""
    table, structure = _one_sheet(sheets[0], values)
    lines = list(table.lines)
    for sheet in sheets[1:]:
        other, _ = _one_sheet(sheet, values)
        places: dict[str, list[int]] = {}
        for column in other.all:
            places.setdefault(plain(column.header), []).append(column.index)
        order = [
            own.pop(0) if (own := places.get(plain(column.header))) else None
            for column in table.all
        ]
        for line in other.lines:
            cells = [line.cells[i] if i is not None and i < len(line.cells) else "" for i in order]
            lines.append(line._replace(cells=cells))
        table.titles += other.titles
    if len(sheets) > 1:
        table.lines = lines
        table.notice(Cause.JOINED_SHEETS, f"The tasks of {len(sheets)} sheets are joined.")
    settle_names(table, structure.is_log)
    return table, structure


def _one_sheet(sheet: Sheet, values: Values) -> tuple[SheetTable, TableStructure]:
    table = SheetTable(sheet, TASK_COLUMNS, values.diagnostics)
    structure = settle_columns(table)
    timed = [
        *(
            table.columns.get(key)
            for key in (*TIME_KEYS, "window", "duration", "date", "run", "with_helper")
        ),
        *structure.dates.values(),
    ]
    values.evidence += [*map(table.cells, timed), list(table.titles)]
    summed = ["duration", "crew", "run", "window", "with_helper"]
    rows.keep_data_rows(
        table, rows.default_classifier(table, ["machine", "earliest"], summed), values.stamps
    )
    join_parts(table, values)
    return table, structure


def choose_rows(table: SheetTable, structure: TableStructure) -> None:
    if (
        structure.is_log
        and not table.columns.keys() & {"window"}
        and "window_minutes" not in table.diagnostics.choices
    ):
        logs.ask_for_the_wait(table)
    filters.choose_rows(table)
    if structure.is_log:
        logs.pass_over_incomplete_rows(table)
    if len(table.lines) > limits.MAX_TASKS:
        raise InputError(too_many("tasks", len(table.lines), limits.MAX_TASKS))


def preview(table: SheetTable, structure: TableStructure) -> Preview:
    shown = [c for c in table.all if c.header or c.type != types.EMPTY][:COLUMNS_SHOWN]
    guessed = (
        {"earliest"} & table.diagnostics.questions.keys()
        if "earliest" not in table.candidates
        else set()
    )
    meanings = dict.fromkeys(structure.dates.values(), "date")
    meanings |= {column: key for key, column in table.columns.items() if key not in guessed}
    if "start" in table.columns:
        meanings[table.columns["start"]] = "start"
    if "end" in table.columns and "duration" in table.columns:
        del meanings[table.columns["duration"]]
    return Preview(
        columns=tuple(map(table.answer_for, shown)),
        rows=tuple(
            tuple(trimmed(table.cells(column)[row])[:80] for column in shown)
            for row in range(min(ROWS_SHOWN, len(table.lines)))
        ),
        meanings={table.answer_for(column): key for column, key in meanings.items()},
        categories=filters.categories(table),
        is_log=structure.is_log,
    )
