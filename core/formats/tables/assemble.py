"""From sheets to an instance. `assemble` names the steps, and each has a module of its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from core.formats.cells import types
from core.formats.cells.numbers import CellFault
from core.formats.cells.stamps import Stamp
from core.formats.sheets.sheet import Sheet, as_text
from core.formats.stated import with_stated
from core.formats.tables import roster, task_table
from core.formats.tables.dating import settle_calendar
from core.formats.tables.diagnostics import Diagnostics, in_words
from core.formats.tables.doubts import doubts
from core.formats.tables.plant_facts import marked_as_assumed, plant_facts
from core.formats.tables.rests import RestRule, read_rest_rules, with_rests
from core.formats.tables.roster import Member
from core.formats.tables.routine_days import (
    calendar_without_tasks,
    chosen_day,
    period_of_the_shifts,
    working_period,
)
from core.formats.tables.routines import name_machines, read_routines, routine_table
from core.formats.tables.settings import Settings
from core.formats.tables.sheet_roles import Roles, assign_roles
from core.formats.tables.sheet_table import SheetTable
from core.formats.tables.shift_days import place_shifts
from core.formats.tables.shift_specs import ShiftSpec
from core.formats.tables.task_table import Preview
from core.formats.tables.task_times import read_times
from core.formats.tables.tasks import read_machines, read_skills, read_tasks
from core.formats.tables.time_frame import TimeFrame
from core.formats.tables.values import Values
from core.formats.tables.walks import read_walks
from core.model.cause import Cause
from core.model.clock import DAY
from core.model.defaults import default_horizon, default_roster
from core.model.diagnostic import Place
from core.model.errors import InputError, refusal
from core.model.instance import Instance
from core.model.parts import Period, Task, Travel
from core.model.validation import travel_faults
from core.plants.described import DAY_NUMBER, usual_horizon, with_drawn


def assemble(
    sheets: list[Sheet],
    name: str,
    diagnostics: Diagnostics,
    show: Callable[[Preview], None] | None = None,
) -> Instance:
    """`show` gets the top of the task table, also if the reading then ends in a question."""
    try:
        return _assemble(sheets, name, diagnostics, show)
    except InputError:
        if diagnostics.questions:  # the error may come from an answer that was only tried
            diagnostics.stop_if_open()
        raise


@dataclass
class _TasksAndRoster:
    """The listed tasks, if there are any, and the roster that was read along with them."""

    calendar: TimeFrame
    members: list[Member]
    rest_rules: Sequence[RestRule]
    tasks: Sequence[Task] = ()
    table: SheetTable | None = None


def _assemble(
    sheets: list[Sheet], name: str, diagnostics: Diagnostics, show: Callable[[Preview], None] | None
) -> Instance:
    roles = assign_roles(sheets, diagnostics)
    others = roles.others
    values = Values(diagnostics, (roles.tasks or [others["routines"]])[0].separator)
    values.evidence += [cells for other in others.values() for _, cells in other.rows]
    settings = Settings(others.get("settings"), values)
    sheet = others.get("routines")
    recurring = sheet and routine_table(sheet, values, alone=not roles.tasks)

    # First everything is read as it is written, and one calendar places it.
    if recurring:  # so that the other sheets follow its spelling
        name_machines(recurring, values)
    if roles.tasks:
        work = _read_tasks_and_roster(roles, settings, values, show)
    else:
        calendar = calendar_without_tasks(settings.horizon(), settings, diagnostics)
        values.by_the_clock = calendar.origin is not None
        work = _TasksAndRoster(
            calendar, *_roster(others, values, diagnostics.choices.get("time_unit"))
        )
    calendar, members, given_horizon = work.calendar, work.members, settings.horizon()
    fixed = given_horizon.start is not None or given_horizon.end is not None
    horizon = _horizon(given_horizon, settings, calendar, work.tasks)

    tasks, routines, day = list(work.tasks), [], 0
    if recurring:
        if not (fixed or tasks or diagnostics.exported) and (
            staffed := period_of_the_shifts(members, calendar)
        ):
            horizon, fixed = staffed, True
            diagnostics.notice(
                Cause.DEFAULT_HORIZON,
                "No working period is given, so it is that of the shifts.",
                Place(key="horizon"),
            )
        horizon = horizon if fixed else usual_horizon(tasks)
        routines = read_routines(recurring, values, calendar.origin, horizon)
        if (day_chosen := chosen_day(diagnostics)) is None:
            day_chosen = settings.get("day", values.numbers.whole)
        day = int(DAY_NUMBER.parse(day_chosen or 0))
        diagnostics.stop_if_open()
        tasks = list(with_drawn(routines, work.tasks, horizon, day))
    reach = Period(min(task.earliest for task in tasks), max(task.latest for task in tasks))
    if recurring:  # shifts must not depend on the day that is drawn
        reach = Period(horizon.start, horizon.end - 1)
    workers = (
        place_shifts(members, calendar, horizon, reach) if members else list(default_roster(tasks))
    )
    workers, horizon = with_rests(
        workers, work.rest_rules, members, calendar, horizon, fixed or bool(recurring)
    )
    travel = _travel(others.get("travel"), settings, values, tasks)
    facts = plant_facts(settings, others.get("machines"), values)
    if members and facts["currency"] is None:
        facts["currency"] = roster.currency_of_wages(members[0].table)
    diagnostics.stop_if_open()

    instance = Instance.build(
        tasks,
        workers=workers,
        horizon=horizon,
        fitted=None if fixed else horizon,
        travel=travel,
        name=settings.get("name", as_text) or ("" if diagnostics.exact else name),
        origin=calendar.origin,
        routines=routines,
        day=day,
        **facts,
    )
    costs = bool(members) and all(member.has_pay for member in members)
    is_given = {"cost": costs, "travel": travel is not None, "horizon": fixed}
    present = [key for key, given in is_given.items() if given]
    instance = with_stated(instance, present, marked_as_assumed(settings))

    # Last, what was passed over is named, and the result is doubted.
    if work.table:
        work.table.note_unused_columns()
    if members and "workers" in others:
        roster.account_for_columns(members[0].table, values)
    if not diagnostics.exact:
        diagnostics.extend(roster.roster_notices(tasks, workers))
        has_walks, has_zone = travel is not None, calendar.zone is not None
        diagnostics.extend(doubts(instance, work.table, has_walks, has_zone))
    return instance


def _read_tasks_and_roster(
    roles: Roles, settings: Settings, values: Values, show: Callable[[Preview], None] | None
) -> _TasksAndRoster:
    diagnostics, others = values.diagnostics, roles.others
    table, structure = task_table.join_sheets(roles.tasks, values)
    if show:
        show(task_table.preview(table, structure))
    task_table.choose_rows(table, structure)
    if not structure.complete or not table.lines:
        diagnostics.stop_if_open()
        raise refusal(Cause.NO_TASKS, "There are no tasks.")
    machines = read_machines(table, values)
    read_skills(table, values)  # so that the roster follows the spelling of the tasks
    times = read_times(
        table, structure, values, days_wanted=_other_sheets_have_times(others, diagnostics)
    )
    values.by_the_clock = any(isinstance(start, Stamp) for start in times.starts)
    unit = diagnostics.choices.get("time_unit") or table.columns["earliest"].words.unit
    members, rest_rules = _roster(others, values, unit)
    specs = [*(spec for member in members for spec in member.specs or ()), settings.horizon()]
    calendar, days = settle_calendar(table, times, machines, specs, settings, values)
    tasks = read_tasks(table, times, machines, calendar, days, values, structure.is_log)
    if not tasks:
        diagnostics.stop_if_open()
        raise refusal(Cause.NO_TASKS, "There are no tasks: all rows of the log are of no length.")
    return _TasksAndRoster(calendar, members, rest_rules, tasks, table)


def _roster(
    sheets: dict[str, Sheet], values: Values, unit: str | None
) -> tuple[list[Member], Sequence[RestRule]]:
    members = roster.read_roster(sheets.get("workers"), sheets.get("shifts"), values, unit)
    return members, read_rest_rules(sheets.get("rests"), members, values, unit)


def _other_sheets_have_times(sheets: dict[str, Sheet], diagnostics: Diagnostics) -> bool:
    """Whether shifts or rests name days or clock times, for which the tasks need their day."""
    cells = (
        c
        for role in ("workers", "shifts", "rests")
        if role in sheets
        for _, row in sheets[role].rows[:50]
        for c in row[:50]
    )
    return not diagnostics.exported and any(
        types.type_of(cell) in (types.DAY, types.MOMENT, types.SPAN, types.CLOCK) for cell in cells
    )


def _horizon(
    given: ShiftSpec, settings: Settings, calendar: TimeFrame, tasks: Sequence[Task]
) -> Period:
    """The working period from the settings, with any end that they leave open fitted to the tasks.

    If it is given as bare clock times, it lasts from its start on the first day of the tasks to its
    end on their last.
    """
    fitted, ends = default_horizon(tasks), []
    for key, moment in (("horizon_start", given.start), ("horizon_end", given.end)):
        try:
            ends.append(None if moment is None else calendar.once(moment))
        except CellFault as fault:
            settings.fault(key, fault.code, fault.clause)
            ends.append(None)
    if not tasks:
        return working_period(ends, calendar)
    start = fitted.start if ends[0] is None else ends[0]
    end = fitted.end if ends[1] is None else calendar.after(start, ends[1])
    if calendar.recurs(given) and not calendar.counts_on:
        if ends[0] is not None and ends[1] is not None and fitted.start < min(start, end - DAY):
            start -= DAY
        if ends[1] is not None:
            day_of_last_task = (max(task.earliest for task in tasks) - start) // DAY
            day_of_end = (end - start - 1) // DAY
            end += DAY * max(0, day_of_last_task - day_of_end)
    return Period(start, end)


def _travel(
    sheet: Sheet | None, settings: Settings, values: Values, tasks: Sequence[Task]
) -> Travel | None:
    """The walks from their sheet, or else from the settings. None if the file gives none."""
    walk = settings.walk()
    if sheet is None:
        return walk
    walks = read_walks(sheet, values)
    if not any(walks.values()) and not values.diagnostics.exact:
        return walk
    machines = [name for name in dict.fromkeys(task.machine for task in tasks) if name != "?"]
    for fault in travel_faults(walks, machines):
        place = replace(fault.place, sheet=sheet.name)
        values.diagnostics.fault(fault.code, f"{in_words(place)}: {fault.sentence}", place)
    return walks
