"""The sheets `workers` and `shifts`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from core.formats.cells import types, words
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, Sheet, trimmed
from core.formats.tables import rows
from core.formats.tables.lengths import read_lengths
from core.formats.tables.name_lists import read_lists
from core.formats.tables.roster_rows import RosterRowClassifier
from core.formats.tables.sheet_table import SheetTable
from core.formats.tables.shift_names import ShiftNames, is_a_shift_name
from core.formats.tables.shift_specs import ShiftSpec
from core.formats.tables.shifts import OFF, Shifts, read_shifts
from core.formats.tables.values import Values
from core.formats.tables.vocabulary import SHIFT_COLUMNS, WORKER_COLUMNS
from core.model import limits
from core.model.cause import Cause
from core.model.diagnostic import Diagnostic, Place
from core.model.errors import InputError
from core.model.parts import DEFAULT_COST, Task, Worker
from core.model.phrases import listed
from core.model.validation import too_many

SURELY_PERCENT = 20
"""Nobody works twenty times as fast as the standard."""


@dataclass
class Member:
    """A worker of the roster, whose shifts are not yet placed on the calendar."""

    worker: Worker
    table: SheetTable
    row: int
    specs: list[ShiftSpec] | None = None
    shift_names: set[str] = field(default_factory=set)
    rows: list[int] = field(default_factory=list)
    """All of the worker's rows on the sheet `workers`."""
    group: str = ""
    """The name in a row that stands for several workers."""
    listed: bool = False
    """The shifts come from the sheet `shifts`."""
    has_pay: bool = False

    def add(self, shifts: Shifts) -> None:
        if shifts.specs is not None:
            self.specs = [*(self.specs or ()), *shifts.specs]
        self.shift_names.add(shifts.name)


def read_roster(
    workers: Sheet | None, shifts: Sheet | None, values: Values, task_unit: str | None
) -> list[Member]:
    """The sheet `shifts` either has a row for each shift of a worker, or says what names mean."""
    names, members = ShiftNames(values), []
    names.define_by_option()
    by_worker: list[tuple[str | None, Shifts]] = []
    if shifts:
        table = SheetTable(shifts, SHIFT_COLUMNS, values.diagnostics)
        needed = ["shift_start"] if "shift_start" in table.columns else ["shift"]
        rows.keep_data_rows(table, rows.default_classifier(table, needed, ()), values.stamps)
        ids = table.read("id", values.name, optional=True)
        by_worker = list(zip(ids, read_shifts(table, names, values, task_unit), strict=True))
        for name, own in by_worker:
            names.define(name or own.name, own.specs or [])
            names.define(own.name, own.specs or [])
        table.note_unused_columns()
    if workers:
        members = _read_workers(
            SheetTable(workers, WORKER_COLUMNS, values.diagnostics), names, values, task_unit
        )
    known = {member.worker.id: member for member in members}
    if shifts and by_worker:
        _give_out(table, by_worker, known, members, is_roster=workers is None)
    return members


def _give_out(
    table: SheetTable,
    shifts: list[tuple[str | None, Shifts]],
    known: dict[str, Member],
    members: list[Member],
    is_roster: bool,
) -> None:
    """Add the rows of the sheet `shifts` to the workers whom they name, if they name people.

    With `is_roster` there is no sheet of workers, so a new name adds a member.
    """
    people = "id" in table.columns and (
        table.columns["id"].concepts & {"worker", "staff", "people"}
        or (is_roster and not any(is_a_shift_name(name or "") for name, _ in shifts))
        or any(name in known for name, _ in shifts)
    )
    if not people:
        if is_roster:
            table.doubt(
                Cause.UNUSED_SHEET,
                f"the sheet {quote(table.sheet.name)} has shifts, but nobody is named who "
                "works them, so they are not used.",
            )
        return
    for row, (name, own) in enumerate(shifts):
        if (
            name is not None
            and name not in known
            and is_roster
            and len(known) <= limits.MAX_WORKERS
        ):
            known[name] = Member(Worker(name), table, row)
            members.append(known[name])
        if name is None or name not in known:
            table.fault(
                row, "id", Cause.UNKNOWN_WORKER, f"{quote(name or '')} is not one of the workers."
            )
        else:
            known[name].add(own)
            known[name].listed = True


def _read_workers(
    table: SheetTable, names: ShiftNames, values: Values, task_unit: str | None
) -> list[Member]:
    table.refuse_without("id")
    rows.keep_data_rows(table, RosterRowClassifier(table), values.stamps)
    ids = _ids(table, values)
    _refuse_too_many(len(set(ids)))
    costs = table.read("cost", lambda cell: _number(values.numbers.number(cell)), optional=True)
    wages = table.read("hourly_wage", lambda c: _number(values.numbers.number(c)), optional=True)
    columns = zip(
        ids,
        costs,
        read_lists(table, "skills", values.skill),
        read_lists(table, "machines", values.machine),
        _speeds(table, values),
        read_lengths(table, "max_work", values, optional=True),
        read_shifts(table, names, values, task_unit),
        table.read("count", values.numbers.whole, optional=True),
        strict=True,
    )
    found: dict[str, Member] = {}
    copies, unpaid = {}, []
    for row, (name, cost, skills, zone, speed, cap, shifts, count) in enumerate(columns):
        worker = Worker(
            id=name or "?",
            cost=DEFAULT_COST if cost is None else cost,
            skills=skills,
            machines=zone,
            speed=1 if speed is None else speed,
            max_work=cap,
            hourly_wage=wages[row],
        )
        if cost is not None and wages[row] is not None:
            table.fault(
                row,
                "cost",
                Cause.CONFLICTING_VALUES,
                "a cost and an hourly wage are both given. Keep one of them.",
            )
        if (first := found.get(worker.id)) is None:
            found[worker.id] = first = Member(worker, table, row)
            first.has_pay = cost is not None or wages[row] is not None
            copies[worker.id] = count
            if not first.has_pay:
                unpaid.append(quote(worker.id))
        elif name and not _is_another_shift(first, row, shifts):
            table.fault(
                row,
                "id",
                Cause.DUPLICATE_ID,
                f"duplicate id {quote(name)}, as in row {table.lines[first.row].number}.",
            )
        first.add(shifts)
        first.rows.append(row)
    if unpaid:
        table.diagnostics.notice(
            Cause.DEFAULT_COST,
            f"No cost is given for {listed(unpaid)}, so it is {DEFAULT_COST:,}.",
            table.place(column=table.columns.get("cost")),
        )
    _refuse_too_many(sum(max(0, 1 if count is None else count) for count in copies.values()))
    return [one for name, member in found.items() for one in _like_workers(member, copies[name])]


def _like_workers(member: Member, count: int | None) -> list[Member]:
    """A row with a count stands for so many workers, who are numbered: "Fitter 1", "Fitter 2"."""
    if count is None or count == 1:
        return [member]
    name = member.worker.id
    return [
        replace(member, worker=replace(member.worker, id=f"{name} {number}"), group=name)
        for number in range(1, count + 1)
    ]


def currency_of_wages(table: SheetTable) -> str | None:
    """The currency in the header of the hourly wages, as in "Wage (€/h)", if it names one."""
    column = table.columns.get("hourly_wage")
    found = column and re.search(r"[$€£¥]|\b(?:EUR|USD|CHF|GBP)\b", column.header)
    return found[0] if found else None


def _ids(table: SheetTable, values: Values) -> list[str | None]:
    """Two workers of one surname are told apart by a first name or a number beside it."""
    ids = table.read("id", values.name)
    for column in table.unused():
        if len(set(ids)) < len(ids) and column.concepts & {"name", "forename", "id"}:
            fuller = [
                id_ and f"{id_} {trimmed(cell)}".strip()
                for id_, cell in zip(ids, table.cells(column), strict=True)
            ]
            if len(set(fuller)) > len(set(ids)) and all(map(trimmed, table.cells(column))):
                ids = fuller
                table.also_used.add(column)
    return ids


def _is_another_shift(first: Member, row: int, shifts: Shifts) -> bool:
    """A second row for a worker may add a shift, but may not contradict the first."""
    table = first.table
    for key in ("cost", "hourly_wage", "skills", "machines", "speed", "max_work", "count"):
        if (cells := table.cells(key)) and trimmed(cells[row]) not in (
            "",
            trimmed(cells[first.row]),
        ):
            return False
    return (
        shifts.specs is not None
        and first.specs is not None
        and not set(shifts.specs) & set(first.specs)
    )


def _speeds(table: SheetTable, values: Values) -> list[float | None]:
    if (column := table.columns.get("speed")) is None:
        return [None] * len(table.lines)
    numbers = values.numbers_among(table.distinct(column))
    # A cell that is formatted as a percentage holds 0.9, whatever the header says.
    percent = max(numbers, default=0) > 5 and column.words.unit == "percent"
    if (
        not percent
        and not table.diagnostics.exported
        and numbers
        and min(numbers) >= SURELY_PERCENT
    ):
        percent = True
        table.notice(
            Cause.INFERRED_UNIT, f"Speeds such as {max(numbers):g} are read as percent.", column
        )

    def read(cell: Cell) -> float:
        marked = isinstance(cell, str) and cell.strip().endswith("%")
        value = values.numbers.number(trimmed(cell)[:-1] if marked else cell)
        return _number(round(value / 100, 9) if marked or percent else value)

    return table.read(column, read, optional=True)


def _number(value: float) -> float:
    return int(value) if value.is_integer() else value


def _refuse_too_many(count: int) -> None:
    if count > limits.MAX_MACHINES:  # as many as the default roster may have
        raise InputError(too_many("workers", count, limits.MAX_WORKERS))


def roster_notices(tasks: Sequence[Task], workers: Sequence[Worker]) -> Iterator[Diagnostic]:
    """Notices on skills and zones that do not match the tasks, which is often a misspelling."""
    needed = {task.skill for task in tasks if task.skill}
    if needed and all(worker.skills is None for worker in workers):
        sentence = "Tasks need skills, but no worker's skills are given, so anyone may do any task."
        yield Diagnostic.notice(Cause.MISSING_SKILLS, sentence, Place(key="skills"))
    if unused := sorted({skill for worker in workers for skill in worker.skills or ()} - needed):
        sentence = f"No task needs the skill {listed([quote(name) for name in unused])}."
        yield Diagnostic.notice(Cause.UNUSED_SKILL, sentence, Place(key="skills"))
    zones = {machine for worker in workers for machine in worker.machines or ()}
    if unknown := sorted(zones - {task.machine for task in tasks}):
        sentence = f"No task is on the workers' machine {listed([quote(n) for n in unknown])}."
        place = Place(key="machines", machine=unknown[0])
        yield Diagnostic.notice(Cause.MACHINE_WITHOUT_TASKS, sentence, place)


def account_for_columns(table: SheetTable, values: Values) -> None:
    """Report the roster's unused columns. One that may hold times or skills is doubted."""
    for column in table.unused():
        texts = [trimmed(cell) for cell in table.distinct(column)[:200]]
        names = [name for text in texts for name in text.replace(";", ",").split(",")]
        if (
            column.type in (types.CLOCK, types.SPAN, types.MOMENT)
            or column.concepts & {"rest", "shift", "status"}
            or column.words.unit in ("hours", "minutes")
            or any(words.plain(text) in OFF for text in texts)
            or (column.type == types.TEXT and any(map(values.machine.knows, names)))
            or any(map(values.skill.knows, names))
        ):
            table.doubt(
                Cause.UNUSED_COLUMN,
                f"the column {quote(column.name)} on the sheet {quote(table.sheet.name)} is "
                "not read, so it limits nobody.",
                column,
            )
    table.note_unused_columns()
