"""Puts each worker's shifts on the calendar. By the clock, a shift holds on every day."""

from dataclasses import replace

from core.formats.cells.numbers import CellFault
from core.formats.cells.stamps import Stamp
from core.formats.json_values import quote
from core.formats.tables.roster import Member
from core.formats.tables.shift_specs import ShiftSpec
from core.formats.tables.time_frame import TimeFrame
from core.model import limits
from core.model.cause import Cause
from core.model.errors import refusal
from core.model.parts import Period, Worker
from core.model.phrases import listed
from core.model.validation import worker_faults

ONE_WORKING_DAY = 20 * 3600
"""In a shorter list, a shift without an end lasts until the last task is done."""


def place_shifts(
    members: list[Member], calendar: TimeFrame, horizon: Period, reach: Period
) -> list[Worker]:
    """The workers with their shifts. `reach` is the period in which the tasks may start."""
    workers, off = [], []
    placed: dict[ShiftSpec, list[Period]] = {}
    if calendar.first_day is None:
        _forget_a_single_day(members)
    for member in members:
        worker, table = member.worker, member.table
        column = next(
            (key for key in ("shift", "shift_end", "shift_start") if key in table.columns), "shift"
        )
        try:
            for spec in member.specs or ():
                if spec not in placed:
                    placed[spec] = _periods(spec, calendar, horizon, reach)
            periods = [period for spec in member.specs or () for period in placed[spec]]
        except CellFault as fault:
            clause = f"the shift cannot be placed, as {fault.clause}"
            table.fault(member.row, column, fault.code, clause)
            periods, member.specs = [], None
        if len(periods) > limits.MAX_SHIFTS:
            limit = f"The limit is {limits.MAX_SHIFTS:,} shifts for one worker."
            raise refusal(
                Cause.PAST_LIMIT,
                f"{quote(worker.id)} has {len(periods):,} shifts. {limit}",
                table.place(table.lines[member.row]),
            )
        if member.specs is not None and not periods:
            off.append(quote(worker.id))
            continue
        if len(periods) > 1 or (periods and member.listed and table.diagnostics.exported):
            in_order = (
                periods
                if table.diagnostics.exported
                else sorted(set(periods), key=lambda p: (p.start, p.end))
            )
            worker = replace(worker, shifts=tuple(in_order))
        elif periods:
            worker = replace(worker, shift=periods[0])
        for key, code, clause in worker_faults(worker, horizon, calendar.origin):
            table.fault(member.row, column if key.startswith("shift") else key, code, clause)
        workers.append(worker)
    if off:
        members[0].table.notice(
            Cause.WORKER_OFF, f"Left out, as they are off on all days of the tasks: {listed(off)}."
        )
    return workers


def _forget_a_single_day(members: list[Member]) -> None:
    """A roster for one date fits a list of tasks that names none."""
    starts = [spec.start for member in members for spec in member.specs or ()]
    if len({start.day for start in starts if isinstance(start, Stamp)} - {None}) != 1:
        return
    for member in members:
        member.specs = member.specs and [spec.undated() for spec in member.specs]


def _periods(spec: ShiftSpec, calendar: TimeFrame, horizon: Period, reach: Period) -> list[Period]:
    open_ended = None in spec[:2] and not spec.weekdays and reach.length < ONE_WORKING_DAY
    if not calendar.recurs(spec) or calendar.counts_on or open_ended:
        return [calendar.period(spec, horizon)]
    found = list(calendar.periods(spec, reach))
    return found if found or spec.weekdays else [calendar.period(spec, horizon)]
