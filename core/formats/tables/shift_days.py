"""Puts each worker's shifts on the calendar. By the clock, a shift holds on every day."""

from dataclasses import replace

from core.formats.cells.numbers import CellFault
from core.formats.cells.stamps import Stamp
from core.formats.json_values import quote
from core.formats.tables.calendar import Calendar
from core.formats.tables.duties import Duty
from core.formats.tables.roster import Member
from core.model import limits
from core.model.errors import InputError
from core.model.parts import Period, Worker
from core.model.phrases import listed
from core.model.validation import worker_faults

ONE_WORKING_DAY = 20 * 3600
"""In a shorter list, a shift without an end lasts until the last task is done."""


def place_shifts(
    members: list[Member], calendar: Calendar, horizon: Period, reach: Period
) -> list[Worker]:
    """The workers with their shifts. All tasks start within the `reach`."""
    workers, off = [], []
    placed: dict[Duty, list[Period]] = {}
    if calendar.first_day is None:
        _forget_a_single_day(members)
    for member in members:
        worker, table = member.worker, member.table
        column = next(
            (key for key in ("shift", "shift_end", "shift_start") if key in table.columns), "shift"
        )
        try:
            for duty in member.duties or ():
                if duty not in placed:
                    placed[duty] = _periods(duty, calendar, horizon, reach)
            periods = [period for duty in member.duties or () for period in placed[duty]]
        except CellFault as fault:
            table.fault(member.row, column, f"the shift cannot be placed, as {fault}")
            periods, member.duties = [], None
        if len(periods) > limits.MAX_SHIFTS:
            limit = f"The limit is {limits.MAX_SHIFTS:,} shifts for one worker."
            raise InputError(f"{quote(worker.id)} has {len(periods):,} shifts. {limit}")
        if member.duties is not None and not periods:
            off.append(quote(worker.id))
            continue
        if len(periods) > 1 or (periods and member.listed and table.inquiry.exported):
            in_order = (
                periods
                if table.inquiry.exported
                else sorted(set(periods), key=lambda p: (p.start, p.end))
            )
            worker = replace(worker, shifts=tuple(in_order))
        elif periods:
            worker = replace(worker, shift=periods[0])
        for key, clause in worker_faults(worker, horizon, calendar.origin):
            table.fault(member.row, column if key.startswith("shift") else key, clause)
        workers.append(worker)
    if off:
        members[0].table.tell(f"Left out, as they are off on all days of the tasks: {listed(off)}.")
    return workers


def _forget_a_single_day(members: list[Member]) -> None:
    """A roster for one date fits a list of tasks that names none."""
    starts = [duty.start for member in members for duty in member.duties or ()]
    if len({start.day for start in starts if isinstance(start, Stamp)} - {None}) != 1:
        return
    for member in members:
        member.duties = member.duties and [duty.undated() for duty in member.duties]


def _periods(duty: Duty, calendar: Calendar, horizon: Period, reach: Period) -> list[Period]:
    open_ended = None in duty[:2] and not duty.weekdays and reach.length < ONE_WORKING_DAY
    if not calendar.recurs(duty) or calendar.counts_on or open_ended:
        return [calendar.period(duty, horizon)]
    found = list(calendar.periods(duty, reach))
    return found if found or duty.weekdays else [calendar.period(duty, horizon)]
