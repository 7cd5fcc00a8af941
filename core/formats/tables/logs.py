"""A log says what happened at the machines: start, end, and often who did it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from core.formats.cells import types
from core.formats.cells.numbers import CellFault
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell
from core.formats.tables import filters
from core.formats.tables.sheet_table import SheetTable
from core.formats.tables.values import Values
from core.model.cause import Cause
from core.model.clock import MINUTE
from core.model.parts import Task
from core.model.phrases import counted, listed


def pass_over(table: SheetTable, positions: Sequence[int], reason: str) -> None:
    if positions:
        rows = listed([str(table.lines[position].number) for position in positions], 6)
        sentence = f"Passed over: {counted(len(positions), 'row')} {reason} ({rows})."
        table.notice(Cause.INCOMPLETE_ROWS, sentence, line=table.lines[positions[0]])


def pass_over_incomplete_rows(table: SheetTable) -> None:
    """A log also holds entries that belong to no machine, or that were still open."""
    length = "end" if "end" in table.columns else "duration"
    for key, reason in (
        ("machine", "without a machine"),
        (length, "of no length, as no end is given"),
    ):
        gaps = [p for p, cell in enumerate(table.cells(key)) if types.is_placeholder(cell)]
        if gaps:
            pass_over(table, gaps, reason)
            if len(gaps) > len(table.lines) / 2:
                table.doubt(
                    Cause.INCOMPLETE_ROWS,
                    f"most rows of the log are passed over, being {reason}.",
                    table.columns.get(key),
                )
            left_out = set(gaps)
            table.lines = [line for p, line in enumerate(table.lines) if p not in left_out]


def ask_for_the_wait(table: SheetTable) -> None:
    problem = (
        "The file gives one start for each task, as a log does, and no latest start. How many "
        "minutes may a task wait?"
    )
    hint = "window_minutes=N"
    if end := table.columns.get("end"):
        hint += f", or latest={table.answer_for(end)} if that is the latest start"
    if not table.diagnostics.choices.keys() & {"only", "skip"}:
        taken = {table.answer_for(c) for key, c in table.columns.items() if key != "label"}
        for name, counts in filters.categories(table).items():
            if name not in taken:
                hint += (
                    ". If not all rows are hands-on work, add one such as "
                    f'"only={name}={next(filter(None, counts))}"'
                )
                break
    table.ask(Cause.MISSING_WINDOW, "window_minutes", problem, hint=hint)


def compare_durations(table: SheetTable, lengths: Sequence[int | None], values: Values) -> None:
    """Start and end are used in place of a column of durations. Give a notice if they disagree."""
    if (column := table.columns.pop("duration", None)) is None:
        return
    table.also_used.add(column)
    numbers = values.without_questions().numbers

    def seconds(cell: Cell, unit: str) -> int | None:
        try:
            return numbers.seconds(cell, unit)
        except CellFault:
            return None

    counts = []
    for unit in (
        [column.words.unit] if column.words.unit else ["minutes", "seconds", "hours", "m:ss"]
    ):
        stated = {cell: seconds(cell, unit) for cell in table.distinct(column)}
        pairs = zip(map(stated.get, table.cells(column)), lengths, strict=True)
        counts.append(
            sum(a is not None and b is not None and abs(a - b) > MINUTE for a, b in pairs)
        )
        if not counts[-1]:
            return
    table.notice(
        Cause.CONFLICTING_VALUES,
        f"The duration under {quote(column.name)} contradicts start and end in "
        f"{counted(min(counts), 'row')}. "
        "Start and end are used. To use it instead, give the reading option "
        f"duration={table.answer_for(column)}.",
        column,
        option="duration",
    )


def with_overlaps_aside(table: SheetTable, tasks: list[Task]) -> list[Task]:
    """The tasks, where the later of two that overlap on a machine does not occupy it."""
    free: dict[str, int] = {}
    aside = 0
    for position in sorted(range(len(tasks)), key=lambda p: tasks[p].earliest):
        if not (task := tasks[position]).occupies:
            continue
        if task.earliest < free.get(task.machine, task.earliest):
            tasks[position], aside = replace(task, occupies=False, run=0), aside + 1
        else:
            free[task.machine] = task.earliest + task.duration
    if aside:
        table.notice(
            Cause.OVERLAPPING_ROWS,
            f"{counted(aside, 'row')} {'overlaps' if aside == 1 else 'overlap'} an earlier "
            "one on the same machine. "
            "Such work is planned beside the other, and does not occupy the machine.",
        )
    return tasks


def doubt_double_bookings(table: SheetTable, tasks: Sequence[Task]) -> None:
    booked = defaultdict(list)
    for task in tasks:
        for name in task.people_named if task.done_by else ():
            booked[name].append(task)
    clashes = {name: _double_bookings(own) for name, own in booked.items()}
    people, rows = [quote(name) for name, count in clashes.items() if count], sum(clashes.values())
    if rows:
        table.doubt(
            Cause.DOUBLE_BOOKING,
            f"in {counted(rows, 'row')}, someone is booked on two machines at once "
            f"({listed(people, 5)}). These rows "
            "cannot all be hands-on time, so the head count may come out too high.",
            table.columns.get("done_by"),
        )


def _double_bookings(tasks: Sequence[Task]) -> int:
    """How many of one person's tasks begin while they are still busy at another machine."""
    count, busy_at, busy_until = 0, None, None
    for task in sorted(tasks, key=lambda task: task.earliest):
        if busy_until is not None and task.earliest < busy_until and task.machine != busy_at:
            count += 1
        end = task.earliest + task.duration
        if end > (task.earliest if busy_until is None else busy_until):
            busy_at, busy_until = task.machine, end
    return count
