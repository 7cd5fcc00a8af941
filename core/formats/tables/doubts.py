"""Signs that a file was misread, each with its likely cause."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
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
from core.model.clock import DAY, HOUR, format_minutes, format_time, to_datetime
from core.model.instance import Instance
from core.model.parts import Worker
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
    instance: Instance, table: SheetTable | None, walks_given: bool, zoned: bool
) -> Iterator[str]:
    """`table` holds the tasks. A file of routines alone has none."""
    if table is None:
        yield from _workers(instance)
        return
    yield from _lengths(instance, table, walks_given)
    yield from _rows(instance, table)
    yield from _machine_states(table)
    yield from _teams(instance)
    yield from _workers(instance)
    yield from _uncovered(instance)
    if not zoned:
        yield from _clock_change(instance)


def _lengths(instance: Instance, table: SheetTable, walks_given: bool) -> Iterator[str]:
    usual = median(task.duration for task in instance.tasks)
    column = table.columns.get("duration")
    unitless = (
        column is not None
        and column.type == types.NUMBER
        and not column.words.unit
        and "duration_unit" not in table.diagnostics.choices
    )
    advice = "If the durations are in another unit, use the reading option duration_unit."
    if usual < SHORTEST:
        yield f"most tasks take under {SHORTEST} seconds. {advice}"
    elif unitless and usual >= 100 * 60 and "start" in table.columns:
        yield f"the durations name no unit, and are read as minutes. {advice}"
    elif usual > LONGEST:
        yield f"most tasks take over {LONGEST // HOUR} hours. {advice}"
    elif (
        unitless
        and usual <= 120
        and instance.origin
        and any(t.duration % 60 for t in instance.tasks)
        and not any(t.duration % 15 for t in instance.tasks)
        and not walks_given
    ):
        yield (
            "the durations name no unit, and are read as minutes, such as "
            f"{format_minutes(usual)}. If they are hours, use the reading option "
            "duration_unit=hours."
        )
    elif column is not None:
        pairs = [pair for own in instance.sequences.values() for pair in pairwise(own)]
        if sum(a.earliest + a.duration > b.latest for a, b in pairs) > max(1, len(pairs) / 2):
            yield (
                "most tasks cannot end before the next one on their machine must start. They may "
                f"be on different days. {advice}"
            )
    if walks_given and len(instance.machines) > 1:
        travel = instance.travel
        walks = (
            [travel]
            if isinstance(travel, int)
            else [w for row in travel.values() for w in row.values() if w]
        )
        if walks and median(walks) > max(usual, 5 * 60):
            yield (
                f"a usual walk takes {format_minutes(median(walks))} minutes, which is longer "
                "than a usual task. "
                "If the walks are in seconds or metres, use the reading option travel_unit."
            )


def _rows(instance: Instance, table: SheetTable) -> Iterator[str]:
    tasks = instance.tasks
    if isinstance(instance.origin, datetime) and table.columns["earliest"].type == types.DAY:
        yield "the starts are dates without a clock time, so all tasks may start at midnight."
    if sums := [name for name in instance.machines if is_total(name)]:
        yield (
            f"{quote(sums[0])} is read as a machine. If its row is a total, delete it or use the "
            "reading option skip."
        )
    if (window := table.columns.get("window")) and _EITHER_WAY.search(window.header):
        yield (
            f"tasks may start only later by {quote(window.name)}, and not earlier. To allow both, "
            "give columns for the earliest and the latest start."
        )
    if "id" not in table.columns:
        twins = Counter(
            (t.machine, t.earliest, t.latest, t.duration, t.label, t.done_by) for t in tasks
        )
        if count := len(tasks) - len(twins):
            yield (
                f"{counted(count, 'row')} the same as another. Each is read as a task of its own. "
                "For a task that takes two, give one row with a crew of 2."
            ).replace(" the same", " is the same" if count == 1 else " are the same", 1)
    for column in table.unused():
        if column.type == types.TEXT and "status" in column.concepts:
            for value in map(trimmed, table.distinct(column)[:100]):
                if any(word in value.lower() for word in CALLED_OFF):
                    yield (
                        f"rows marked {quote(value)} are read like all others. To leave them out, "
                        f'use the reading option "skip={column.name}={value}".'
                    )
        elif (
            column.type in (types.NUMBER, types.LENGTH, types.CLOCK)
            and "work" in column.concepts
            and column.concepts & {"time", "duration"}
            and "duration" in table.columns
        ):
            yield (
                f"the column {quote(column.name)} is not added to the duration, "
                f"{quote(table.columns['duration'].name)}. If it is the only time for which a "
                f'worker is needed, use the reading option "duration={column.name}".'
            )


def _machine_states(table: SheetTable) -> Iterator[str]:
    """A machine's own log also says when it ran or stood idle, which takes no worker."""
    for column in [*table.unused(), *filter(None, [table.columns.get("label")])]:
        if column.type == types.TEXT and len(values := table.distinct(column)) <= MOST_VALUES:
            names = dict.fromkeys(map(trimmed, values))
            states = [name for name in names if _UNATTENDED.fullmatch(name)]
            if states and (len(names) > len(states) or "status" in column.concepts):
                yield (
                    f"rows marked {listed([*map(quote, states)], 4)} are read as hands-on work. If "
                    "the machine needs nobody then, leave them out with the reading option "
                    f'"skip={column.name}={",".join(states)}".'
                )


def _teams(instance: Instance) -> Iterator[str]:
    if short := [t for t in instance.tasks if t.done_by and len(t.people_named) > t.crew]:
        yield (
            f"in {counted(len(short), 'row')}, more people are named than the task is planned "
            f'for, as in {quote(short[0].done_by)}. If it takes them all, add a column "Crew".'
        )


def _workers(instance: Instance) -> Iterator[str]:
    workers, shortest = instance.workers, min(task.duration for task in instance.tasks)
    if sums := [worker.id for worker in workers if is_total(worker.id)]:
        yield f"{quote(sums[0])} is read as a worker. If that row is a total, delete it."
    elif len(workers) > 2 and workers[-1].cost == sum(w.cost for w in workers[:-1]) > 0:
        yield (
            f"{quote(workers[-1].id)} costs as much as all others together. If that row is a "
            "total, delete it."
        )
    if any(rest.duration < 2 * 60 for worker in workers for rest in worker.rests[:50]):
        yield (
            "a rest takes under 2 minutes. If it is in hours, use the reading option "
            "rest_unit=hours."
        )
    if odd := [worker for worker in workers if not SLOWEST <= worker.speed <= FASTEST]:
        yield (
            f"{quote(odd[0].id)} has a speed of {odd[0].speed:g}, where 1 is the standard. For "
            "percent, write Speed (%) in the header."
        )
    if capped := [
        worker
        for worker in workers
        if worker.max_work is not None and 0 < worker.max_work < shortest
    ]:
        yield (
            f"{quote(capped[0].id)} may work for less time than any task takes. If that is in "
            "hours, use the reading option max_work_unit=hours."
        )
    if instance.horizon.length > DAY * 1.5 and any(
        worker.max_work is not None and worker.max_work <= 12 * HOUR for worker in workers
    ):
        yield "max work is read as a cap on all days together, and not on each."


def _uncovered(instance: Instance) -> Iterator[str]:
    if not all(worker.joined_shifts for worker in instance.workers):
        return
    staffed = Worker(
        "all", shifts=tuple({s for w in instance.workers for s in w.joined_shifts})
    ).joined_shifts
    starts = [period.start for period in staffed]
    alone = [
        task
        for task in instance.tasks
        if (n := bisect_right(starts, task.latest)) == 0 or staffed[n - 1].end <= task.earliest
    ]
    if alone:
        named = listed(
            [f"{t.machine} at {format_time(t.earliest, instance.origin)}" for t in alone[:4]]
        )
        yield (
            f"no shift covers {counted(len(alone), 'task')}, such as {named}. A shift may be "
            "missing, or be on another day or in another unit."
        )


def _clock_change(instance: Instance) -> Iterator[str]:
    """Without a zone, the night in which the clocks change is read an hour off."""
    if not isinstance(origin := instance.origin, datetime) or not 1990 < origin.year < 2100:
        return
    days = {(task.earliest + task.duration) // DAY for task in instance.tasks}
    for name in ("Europe/Berlin", "America/New_York"):
        for day in sorted(days):
            night = to_datetime(day * DAY, origin).replace(hour=2, minute=0, second=0)
            zone, seconds = ZoneInfo(name), (night - origin).total_seconds()
            if zone.utcoffset(night - timedelta(hours=3)) == zone.utcoffset(
                night + timedelta(hours=3)
            ):
                continue
            near = [
                t
                for t in instance.tasks
                if t.earliest < seconds + 2 * HOUR and t.latest + t.duration > seconds - HOUR
            ]
            if any(t.earliest < seconds for t in near) and any(
                t.latest + t.duration > seconds for t in near
            ):
                yield (
                    f"in some countries the clocks change in the night of {night.date()}. If they "
                    f"did here, use a reading option such as time_zone={name}."
                )
                return
