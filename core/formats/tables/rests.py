"""Rests: from their own sheet or a column of the roster. By the clock, they hold every day."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from core.formats.cells import types, words
from core.formats.cells.numbers import CellFault
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, Sheet, trimmed
from core.formats.tables import moments, rows, time_units
from core.formats.tables.diagnostics import in_words
from core.formats.tables.lengths import read_lengths
from core.formats.tables.roster import Member
from core.formats.tables.sheet_table import SheetTable
from core.formats.tables.shift_names import short
from core.formats.tables.shift_specs import ShiftSpec, days_in, specs_in
from core.formats.tables.time_frame import TimeFrame
from core.formats.tables.time_parts import join_parts
from core.formats.tables.values import Values
from core.formats.tables.vocabulary import REST_COLUMNS
from core.model import limits
from core.model.cause import Cause
from core.model.errors import refusal
from core.model.parts import Period, Rest, Worker
from core.model.phrases import listed

MOST_RESTS = 1_000_000
"""The limit on the rests of all workers on all days together."""


class RestRule(NamedTuple):
    """A rest as one row gives it, before it is placed on the calendar and given to workers."""

    table: SheetTable
    row: int
    spec: ShiftSpec
    duration: int | None
    """In seconds. With None, the rest takes the whole period."""
    is_over: bool
    """The period ends when the rest must be over, rather than at its latest start."""
    who: str | None
    """A worker, several, or the name of a shift. None: everyone who is on shift then."""


def read_rest_rules(
    sheet: Sheet | None, members: Sequence[Member], values: Values, task_unit: str | None
) -> list[RestRule]:
    rules = list(_in_the_roster(members, values))
    if sheet is None:
        return rules
    table = SheetTable(sheet, REST_COLUMNS, values.diagnostics)
    columns = table.columns
    if "earliest" not in columns and "span" in columns:
        columns["earliest"] = columns.pop("span")
    columns.pop("span", None)
    if "latest" in columns:
        columns.pop("end", None)
    rows.keep_data_rows(
        table, rows.default_classifier(table, ["earliest"], ["duration"]), values.stamps
    )
    join_parts(table, values)
    table.refuse_without("earliest")
    in_one_cell = columns["earliest"].type == types.SPAN
    is_over = "end" in columns or (in_one_cell and "start" not in columns["earliest"].concepts)
    if not is_over:
        table.refuse_without("duration")
    elif "duration" in columns:
        table.notice(
            Cause.INFERRED_COLUMN,
            f"{quote(columns['end'].name) if 'end' in columns else 'The end of each span'} is "
            "read as the time by which a rest is over.",
            columns.get("end", columns["earliest"]),
        )
    if in_one_cell:
        periods = table.read("earliest", partial(_spans, values))
    else:
        timed = [columns[key] for key in ("earliest", "latest", "end") if key in columns]
        read = partial(
            moments.moment, values, time_units.roster_unit(table, timed, values, task_unit)
        )
        times = [table.read(column, read) for column in timed]
        periods = [
            None if None in pair else [ShiftSpec(*pair)]
            for pair in zip(times[0], times[-1], strict=True)
        ]
    lengths = read_lengths(table, "duration", values, optional=is_over, subject="rest")
    days = table.read("date", partial(days_in, values=values), optional=True)
    people, shifts = (table.read(key, values.name, optional=True) for key in ("worker", "shift"))
    in_the_roster = {short(name) for member in members for name in member.shift_names}
    if not any(short(name) in in_the_roster for name in shifts if name):
        columns.pop("shift", None)
        shifts = [None] * len(shifts)
    for row, specs in enumerate(periods):
        if is_over or lengths[row] is not None:
            who = people[row] or shifts[row]
            for spec in specs or ():
                rules.append(RestRule(table, row, spec.on(days[row]), lengths[row], is_over, who))
    table.note_unused_columns()
    return rules


def _spans(values: Values, cell: Cell) -> list[ShiftSpec]:
    if not (specs := specs_in(trimmed(cell), values)):
        raise CellFault(Cause.NOT_A_PERIOD, f"{quote(cell)} is not a period such as 12:00-12:30.")
    return specs


def _in_the_roster(members: Sequence[Member], values: Values) -> Iterator[RestRule]:
    table = members[0].table if members else None
    if table is None:
        return
    periods = [
        table.read(column, partial(_spans, values), optional=True)
        for column in table.candidates.get("rest", ())
    ]
    table.also_used.update(table.candidates.get("rest", ()))
    if table.columns.keys() >= {"rest_start", "rest_end"}:
        times = (
            table.read(key, partial(moments.moment, values, None), optional=True)
            for key in ("rest_start", "rest_end")
        )
        periods.append(
            [None if None in pair else [ShiftSpec(*pair)] for pair in zip(*times, strict=True)]
        )
    else:
        table.columns = {key: c for key, c in table.columns.items() if not key.startswith("rest_")}
    for member in members:
        for row in member.rows:
            for spec in dict.fromkeys(spec for own in periods for spec in own[row] or ()):
                yield RestRule(table, row, spec, duration=None, is_over=True, who=member.worker.id)


def with_rests(
    workers: list[Worker],
    rules: Sequence[RestRule],
    members: Sequence[Member],
    calendar: TimeFrame,
    horizon: Period,
    fixed: bool,
) -> tuple[list[Worker], Period]:
    """The workers with their rests, and the horizon, which grows to hold them unless `fixed`."""
    given: dict[str, list[Rest]] = defaultdict(list)
    shifts = {worker.id: worker.joined_shifts for worker in workers}
    reach = Period(
        min([horizon.start, *(own[0].start for own in shifts.values() if own)]),
        max([horizon.end, *(own[-1].end for own in shifts.values() if own)]),
    )
    start, end, work = horizon.start, horizon.end, 0
    for rule in rules:
        diagnostics = rule.table.diagnostics
        literal = diagnostics.exact or (calendar.counts_on and rule.who is not None)
        try:
            rests = _rests(rule, calendar, horizon, reach, literal)
            names = _who(rule, shifts, members)
        except CellFault as fault:
            rule.table.fault(rule.row, "", fault.code, fault.clause)
            continue
        if (work := work + len(names) * len(rests)) > MOST_RESTS:
            raise refusal(
                Cause.PAST_LIMIT,
                f"There are too many rests. The limit is {MOST_RESTS:,}, for all workers and "
                "days together.",
            )
        taken = False
        for name in names:
            for rest in rests:
                if literal and rule.who is not None:
                    fitted: Rest | None = rest
                elif shifts[name] or fixed:
                    fitted = _within(rest, shifts[name] or (horizon,))
                elif fitted := _among_the_tasks(rest, horizon):
                    start, end = min(start, rest.earliest), max(end, rest.latest + rest.duration)
                if fitted and (literal or fitted not in given[name][-4:]):
                    given[name].append(fitted)
                taken = taken or fitted is not None
        if not taken:
            _note_idle(rule, rests, horizon)
    rested = [replace(w, rests=tuple(given[w.id])) if w.id in given else w for w in workers]
    return rested, Period(start, end)


def _rests(
    rule: RestRule, calendar: TimeFrame, horizon: Period, reach: Period, literal: bool
) -> list[Rest]:
    try:
        if calendar.recurs(rule.spec) and not literal:
            periods = list(
                calendar.periods(
                    rule.spec, Period(reach.start - (rule.duration or 0), reach.end), instant=True
                )
            )
        else:
            periods = [calendar.period(rule.spec, horizon, instant=True)]
    except CellFault as fault:
        raise CellFault(fault.code, f"the rest cannot be placed, as {fault.clause}") from None
    rests = []
    for period in periods:
        length = period.length if rule.duration is None else rule.duration
        latest = period.end - length if rule.is_over else period.end
        rests.append(rest := Rest(earliest=period.start, latest=latest, duration=length))
        if (
            length <= 0
            or length > limits.MAX_HORIZON
            or rest.latest < rest.earliest
            or (period.length > 20 * 3600 and not literal and calendar.origin)
        ):
            raise CellFault(
                Cause.OUT_OF_RANGE, "the rest has no length, or does not fit between its times."
            )
    return rests


def _who(
    rule: RestRule, shifts: dict[str, tuple[Period, ...]], members: Sequence[Member]
) -> list[str]:
    """The ids of the workers whom the rule names: by id, by group, by shift, or all of them."""
    if rule.who in shifts:
        return [rule.who or ""]
    if (
        rule.who is None
        or rule.who == "*"
        or types.is_placeholder(rule.who)
        or "all" in words.concepts_in(rule.who)
    ):
        return list(shifts)
    known = {name.casefold(): [name] for name in shifts}
    for member in members:
        # A worker who is off has no entry in `shifts`. Their names are known, but mean nobody.
        name, is_there = member.worker.id, member.worker.id in shifts
        groups = {member.group.casefold(), *map(short, member.shift_names)}
        keys = groups - {name.casefold()} if is_there else groups | {name.casefold()}
        for key in keys - {""}:
            known.setdefault(key, []).extend([name] if is_there else [])
    parts = [part.strip() for part in re.split("[,;]", rule.who) if part.strip()]
    found = [known.get(part.casefold(), known.get(short(part))) for part in parts]
    if found and None not in found:
        return list(dict.fromkeys(name for own in found for name in own or ()))
    column = rule.table.columns.get("worker")
    if column and column.concepts == {"name"} and "rest" in words.concepts_in(rule.who):
        return list(shifts)  # "Name" is that of the rest
    raise CellFault(Cause.UNKNOWN_WORKER, f"{quote(rule.who)} is not one of the workers.")


def _within(rest: Rest, shifts: Sequence[Period]) -> Rest | None:
    """The rest with those of its starts at which it lies inside a shift."""
    first = bisect_left(shifts, rest.earliest, key=lambda shift: shift.end)
    for shift in shifts[first : first + 3]:
        earliest = max(rest.earliest, shift.start)
        latest = min(rest.latest, shift.end - rest.duration)
        if earliest <= latest:
            return Rest(earliest, latest, rest.duration)
    return None


def _among_the_tasks(rest: Rest, horizon: Period) -> Rest | None:
    """The rest, or None if it can be taken before the first task or after the last."""
    inside = horizon.start <= rest.earliest and rest.latest + rest.duration <= horizon.end
    return (
        rest
        if inside or (rest.latest < horizon.end and rest.earliest + rest.duration > horizon.start)
        else None
    )


def _note_idle(rule: RestRule, rests: Sequence[Rest], horizon: Period) -> None:
    place = rule.table.place(rule.table.lines[rule.row])
    where = in_words(place)
    if any(_among_the_tasks(rest, horizon) for rest in rests):
        whose = listed([quote(rule.who)]) + "'s" if rule.who else "anybody's"
        rule.table.diagnostics.doubt(
            Cause.REST_OUTSIDE_SHIFT,
            f"{where[0].lower()}{where[1:]}: the rest does not lie inside {whose} shift, so "
            "it is left out.",
            place,
        )
    else:
        rule.table.diagnostics.notice(
            Cause.REST_OUTSIDE_TASKS,
            f"{where}: the rest can be taken outside the span of the tasks, so it is left out.",
            place,
        )
