"""Signs that a file was misread, each with its likely cause."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import median
from zoneinfo import ZoneInfo

from core.formats.cells import types
from core.formats.json_values import quote
from core.formats.sheets.sheet import trimmed
from core.formats.tables.filters import MOST_VALUES
from core.formats.tables.rows import is_total
from core.formats.tables.sheet_table import SheetTable
from core.model.cause import Cause
from core.model.clock import DAY, HOUR, MINUTE, format_minutes, format_time, to_datetime
from core.model.diagnostic import Diagnostic, Place
from core.model.instance import Instance
from core.model.parts import Task, joined
from core.model.phrases import counted, listed

SHORTEST, LONGEST = 5, 8 * HOUR
"""A usual task takes between these many seconds."""
SLOWEST, FASTEST = 0.25, 4
CALLED_OFF = ("cancel", "storn", "delet", "gelöscht", "abgesagt", "entfällt", "void")
_EITHER_WAY = re.compile(r"±|\+ ?/? ?-")
_UNATTENDED = re.compile(
    r"(?i)(?:machine |maschine )?(?:run|running|in cycle|cycling|auto|automatic|producing|"
    r"production|productive|idle|idling|standby|stand-by|offline|starved|blocked|no orders?|"
    r"läuft|lauf|laufzeit|in betrieb|automatik|automatikbetrieb|produktion|produziert|"
    r"produktiv|leerlauf|kein auftrag)"
)


def doubts(
    instance: Instance, table: SheetTable | None, walks_given: bool, has_zone: bool
) -> Iterator[Diagnostic]:
    """`table` holds the tasks. A file of routines alone has none."""
    if table is None:
        yield from _workers(instance)
        return
    usual_duration = median(task.duration for task in instance.tasks)
    yield from _durations(instance, table, usual_duration, walks_given)
    if walks_given:
        yield from _walks(instance, usual_duration)
    yield from _rows(instance, table)
    yield from _unused_columns(table)
    yield from _machine_states(table)
    yield from _teams(instance, table)
    yield from _workers(instance)
    yield from _uncovered(instance)
    if not has_zone:
        yield from _clock_change(instance)


def _durations(
    instance: Instance, table: SheetTable, usual: float, walks_given: bool
) -> Iterator[Diagnostic]:
    """At most one doubt about the unit of the durations, whose median is `usual` seconds."""
    column = table.columns.get("duration")
    unitless = (
        column is not None
        and column.type == types.NUMBER
        and not column.words.unit
        and "duration_unit" not in table.diagnostics.choices
    )
    advice = "If the durations are in another unit, use the reading option duration_unit."
    if usual < SHORTEST:
        code = Cause.IMPLAUSIBLE_DURATION
        clause = f"most tasks take under {SHORTEST} seconds. {advice}"
    elif unitless and usual >= 100 * MINUTE and "start" in table.columns:
        code = Cause.AMBIGUOUS_UNIT
        clause = f"the durations name no unit, and are read as minutes. {advice}"
    elif usual > LONGEST:
        code = Cause.IMPLAUSIBLE_DURATION
        clause = f"most tasks take over {LONGEST // HOUR} hours. {advice}"
    elif unitless and usual <= 2 * MINUTE and not walks_given and _may_be_hours(instance):
        code = Cause.AMBIGUOUS_UNIT
        clause = (
            "the durations name no unit, and are read as minutes, such as "
            f"{format_minutes(usual)}. If they are hours, use the reading option "
            "duration_unit=hours."
        )
    elif column is not None and _most_tasks_overlap(instance):
        code = Cause.OVERLAPPING_ROWS
        clause = (
            "most tasks cannot end before the next one on their machine must start. They may "
            f"be on different days. {advice}"
        )
    else:
        return
    yield Diagnostic.doubt(code, clause, table.place(column=column), option="duration_unit")


def _may_be_hours(instance: Instance) -> bool:
    """Whether clock times stand beside durations such as 0.5 and 1.25, which are all quarters."""
    durations = {task.duration for task in instance.tasks}
    has_fractions = any(duration % MINUTE for duration in durations)
    in_quarters = not any(duration % (MINUTE // 4) for duration in durations)
    return bool(instance.origin) and has_fractions and in_quarters


def _most_tasks_overlap(instance: Instance) -> bool:
    pairs = [pair for own in instance.sequences.values() for pair in pairwise(own)]
    return sum(a.earliest + a.duration > b.latest for a, b in pairs) > max(1, len(pairs) / 2)


def _walks(instance: Instance, usual_duration: float) -> Iterator[Diagnostic]:
    if len(instance.machines) < 2:
        return
    if isinstance(instance.travel, int):
        walks = [instance.travel]
    else:
        walks = [walk for row in instance.travel.values() for walk in row.values() if walk]
    if walks and median(walks) > max(usual_duration, 5 * MINUTE):
        yield Diagnostic.doubt(
            Cause.IMPLAUSIBLE_WALK,
            f"a usual walk takes {format_minutes(median(walks))} minutes, which is longer "
            "than a usual task. "
            "If the walks are in seconds or metres, use the reading option travel_unit.",
            Place(key="travel"),
            option="travel_unit",
        )


def _rows(instance: Instance, table: SheetTable) -> Iterator[Diagnostic]:
    tasks, starts = instance.tasks, table.columns["earliest"]
    if isinstance(instance.origin, datetime) and starts.type == types.DAY:
        yield Diagnostic.doubt(
            Cause.DATES_WITHOUT_TIMES,
            "the starts are dates without a clock time, so all tasks may start at midnight.",
            table.place(column=starts),
        )
    if sums := [name for name in instance.machines if is_total(name)]:
        yield Diagnostic.doubt(
            Cause.POSSIBLE_TOTAL,
            f"{quote(sums[0])} is read as a machine. If its row is a total, delete it or use the "
            "reading option skip.",
            replace(table.place(column=table.columns.get("machine")), machine=sums[0]),
            option="skip",
        )
    if (window := table.columns.get("window")) and _EITHER_WAY.search(window.header):
        yield Diagnostic.doubt(
            Cause.ONE_SIDED_WINDOW,
            f"tasks may start only later by {quote(window.name)}, and not earlier. To allow both, "
            "give columns for the earliest and the latest start.",
            table.place(column=window),
        )
    if "id" not in table.columns:
        distinct = {
            (t.machine, t.earliest, t.latest, t.duration, t.label, t.done_by) for t in tasks
        }
        if count := len(tasks) - len(distinct):
            yield Diagnostic.doubt(
                Cause.REPEATED_ROWS,
                f"{counted(count, 'row')} {'is' if count == 1 else 'are'} the same as another. "
                "Each is read as a task of its own. "
                "For a task that takes two, give one row with a crew of 2.",
                table.place(),
            )


def _unused_columns(table: SheetTable) -> Iterator[Diagnostic]:
    """A column that is not read may mark rows as cancelled, or hold the hands-on time."""
    for column in table.unused():
        if column.type == types.TEXT and "status" in column.concepts:
            for value in map(trimmed, table.distinct(column)[:100]):
                if any(word in value.lower() for word in CALLED_OFF):
                    yield Diagnostic.doubt(
                        Cause.CANCELLED_ROWS,
                        f"rows marked {quote(value)} are read like all others. To leave them out, "
                        f'use the reading option "skip={column.name}={value}".',
                        table.place(column=column),
                        option="skip",
                    )
        elif (
            column.type in (types.NUMBER, types.LENGTH, types.CLOCK)
            and "work" in column.concepts
            and column.concepts & {"time", "duration"}
            and "duration" in table.columns
        ):
            yield Diagnostic.doubt(
                Cause.UNUSED_COLUMN,
                f"the column {quote(column.name)} is not added to the duration, "
                f"{quote(table.columns['duration'].name)}. If it is the only time for which a "
                f'worker is needed, use the reading option "duration={column.name}".',
                table.place(column=column),
                option="duration",
            )


def _machine_states(table: SheetTable) -> Iterator[Diagnostic]:
    """A machine's own log also says when it ran or stood idle, which takes no worker."""
    for column in [*table.unused(), *filter(None, [table.columns.get("label")])]:
        if column.type == types.TEXT and len(values := table.distinct(column)) <= MOST_VALUES:
            names = dict.fromkeys(map(trimmed, values))
            states = [name for name in names if _UNATTENDED.fullmatch(name)]
            if states and (len(names) > len(states) or "status" in column.concepts):
                yield Diagnostic.doubt(
                    Cause.UNATTENDED_ROWS,
                    f"rows marked {listed([*map(quote, states)], 4)} are read as hands-on work. If "
                    "the machine needs nobody then, leave them out with the reading option "
                    f'"skip={column.name}={",".join(states)}".',
                    table.place(column=column),
                    option="skip",
                )


def _teams(instance: Instance, table: SheetTable) -> Iterator[Diagnostic]:
    if short := [t for t in instance.tasks if t.done_by and len(t.people_named) > t.crew]:
        yield Diagnostic.doubt(
            Cause.MORE_PEOPLE_THAN_CREW,
            f"in {counted(len(short), 'row')}, more people are named than the task is planned "
            f'for, as in {quote(short[0].done_by)}. If it takes them all, add a column "Crew".',
            replace(table.place(column=table.columns.get("done_by")), task=short[0].id),
        )


def _workers(instance: Instance) -> Iterator[Diagnostic]:
    workers = instance.workers
    if sums := [worker.id for worker in workers if is_total(worker.id)]:
        yield Diagnostic.doubt(
            Cause.POSSIBLE_TOTAL,
            f"{quote(sums[0])} is read as a worker. If that row is a total, delete it.",
            Place(worker=sums[0]),
        )
    elif len(workers) > 2 and workers[-1].cost == sum(w.cost for w in workers[:-1]) > 0:
        yield Diagnostic.doubt(
            Cause.POSSIBLE_TOTAL,
            f"{quote(workers[-1].id)} costs as much as all others together. If that row is a "
            "total, delete it.",
            Place(worker=workers[-1].id, key="cost"),
        )
    if hurried := [w for w in workers if any(r.duration < 2 * MINUTE for r in w.rests[:50])]:
        yield Diagnostic.doubt(
            Cause.IMPLAUSIBLE_REST,
            "a rest takes under 2 minutes. If it is in hours, use the reading option "
            "rest_unit=hours.",
            Place(worker=hurried[0].id, key="rests"),
            option="rest_unit",
        )
    if odd := [worker for worker in workers if not SLOWEST <= worker.speed <= FASTEST]:
        yield Diagnostic.doubt(
            Cause.IMPLAUSIBLE_SPEED,
            f"{quote(odd[0].id)} has a speed of {odd[0].speed:g}, where 1 is the standard. For "
            "percent, write Speed (%) in the header.",
            Place(worker=odd[0].id, key="speed"),
        )
    yield from _caps_on_work(instance)


def _caps_on_work(instance: Instance) -> Iterator[Diagnostic]:
    caps = {w.id: w.max_work for w in instance.workers if w.max_work is not None}
    shortest = min(task.duration for task in instance.tasks)
    if too_low := [name for name, cap in caps.items() if 0 < cap < shortest]:
        yield Diagnostic.doubt(
            Cause.IMPLAUSIBLE_MAX_WORK,
            f"{quote(too_low[0])} may work for less time than any task takes. If that is in "
            "hours, use the reading option max_work_unit=hours.",
            Place(worker=too_low[0], key="max_work"),
            option="max_work_unit",
        )
    daily = [name for name, cap in caps.items() if cap <= 12 * HOUR]
    if daily and instance.horizon.length > DAY * 1.5:
        yield Diagnostic.doubt(
            Cause.IMPLAUSIBLE_MAX_WORK,
            "max work is read as a cap on all days together, and not on each.",
            Place(worker=daily[0], key="max_work"),
        )


def _uncovered(instance: Instance) -> Iterator[Diagnostic]:
    """Tasks whose window touches nobody's shift."""
    if not all(worker.joined_shifts for worker in instance.workers):
        return
    staffed = joined({shift for worker in instance.workers for shift in worker.joined_shifts})
    starts = [period.start for period in staffed]

    def is_covered(task: Task) -> bool:
        begun = bisect_right(starts, task.latest)
        return begun > 0 and staffed[begun - 1].end > task.earliest

    if uncovered := [task for task in instance.tasks if not is_covered(task)]:
        named = [
            f"{t.machine} at {format_time(t.earliest, instance.origin)}" for t in uncovered[:4]
        ]
        yield Diagnostic.doubt(
            Cause.UNCOVERED_TASKS,
            f"no shift covers {counted(len(uncovered), 'task')}, such as {listed(named)}. A shift "
            "may be missing, or be on another day or in another unit.",
            Place(task=uncovered[0].id),
        )


def _clock_change(instance: Instance) -> Iterator[Diagnostic]:
    """Without a zone, the night in which the clocks change is read an hour off."""
    if not isinstance(origin := instance.origin, datetime) or not 1990 < origin.year < 2100:
        return
    days = sorted({(task.earliest + task.duration) // DAY for task in instance.tasks})
    for name in ("Europe/Berlin", "America/New_York"):
        zone, margin = ZoneInfo(name), timedelta(hours=3)
        for day in days:
            night = to_datetime(day * DAY, origin).replace(hour=2, minute=0, second=0)
            changes = zone.utcoffset(night - margin) != zone.utcoffset(night + margin)
            if changes and _has_tasks_around(instance, (night - origin).total_seconds()):
                yield Diagnostic.doubt(
                    Cause.CLOCK_CHANGE,
                    f"in some countries the clocks change in the night of {night.date()}. If they "
                    f"did here, use a reading option such as time_zone={name}.",
                    option="time_zone",
                )
                return


def _has_tasks_around(instance: Instance, moment: float) -> bool:
    """Whether work may be under way both in the hour before the moment and in the two after it."""
    spans = [(task.earliest, task.latest + task.duration) for task in instance.tasks]
    near = [
        (start, end) for start, end in spans if start < moment + 2 * HOUR and end > moment - HOUR
    ]
    return any(start < moment for start, _ in near) and any(end > moment for _, end in near)
