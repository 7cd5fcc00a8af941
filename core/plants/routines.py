"""From routines to the tasks of one day.

Stored plants hold their routines and not their tasks, so what is drawn here must never change. Each
draw is a hash of what it is for. It depends on no library's random numbers, nor on other routines.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Any

from core.model import limits
from core.model.cause import Cause
from core.model.clock import format_minutes
from core.model.diagnostic import Diagnostic, Place
from core.model.errors import InputError, refusal
from core.model.parts import Period, Task
from core.model.phrases import in_minutes, listed
from core.model.routine import AMOUNTS, Routine, ends, mean_of, routine_faults


@dataclass(frozen=True, slots=True)
class _MachineRoutine:
    """One routine at one machine, with that machine's own times."""

    routine: Routine
    machine: str
    twin: int
    """How many earlier routines of the machine have the same label."""
    duration: int
    window: int
    every: int | None = None
    run: int | None = None
    first: int | None = None
    with_helper: int | None = None

    @property
    def name(self) -> str:
        name = " ".join(filter(None, [self.machine, self.routine.label]))
        return f"{name} ({self.twin + 1})" if self.twin else name

    @property
    def interval(self) -> int:
        return self.every or (self.run or 0) + self.duration

    @property
    def longest(self) -> int:
        return max(self.duration, self.with_helper or 0)

    def windows(self, horizon: Period, first: int | None) -> tuple[range, range]:
        """The earliest starts of its tasks, and their latest. There is a task for each pair."""
        start = horizon.start if first is None else first
        leeway = self.interval if self.run and first is None else self.window
        stride = self.interval + (self.window if self.run else 0)
        past = max(0, -((start - horizon.start) // self.interval))
        return (
            range(start + past * self.interval, horizon.end, self.interval),
            range(start + leeway + past * stride, horizon.end - self.longest + 1, stride),
        )

    def tasks(self, horizon: Period, day: int, occupies: bool) -> list[Task]:
        routine, first = self.routine, self.first
        if first is None and self.every:
            key = self.machine, routine.label, self.twin, "day", day
            first = horizon.start + _draw(0, self.every - 1, *key)
        name = self.name
        return [
            Task(
                f"{name} #{number}",
                self.machine,
                earliest,
                latest,
                self.duration,
                label=routine.label,
                skill=routine.skill,
                crew=routine.crew,
                with_helper=self.with_helper,
                run=self.run or 0,
                occupies=occupies,
            )
            for number, (earliest, latest) in enumerate(
                zip(*self.windows(horizon, first), strict=False), 1
            )
        ]


def draw_tasks(
    routines: Sequence[Routine], horizon: Period, day: int = 0, beside: int = 0
) -> tuple[Task, ...]:
    """The day's tasks in order of time. `beside` is how many others count toward the limit."""
    placed = _per_machine(routines)
    most = beside + sum(len(own.windows(horizon, own.first)[1]) for own in placed)
    if most > limits.MAX_TASKS:
        raise refusal(
            Cause.PAST_LIMIT,
            f"The routines would make {most:,} tasks. The limit is {limits.MAX_TASKS:,} tasks. "
            "Shorten the working period, or describe fewer machines.",
        )
    by_machine = defaultdict(list)
    for own in placed:
        by_machine[own.machine].append(own)
    tasks = (task for group in by_machine.values() for task in _machine_tasks(group, horizon, day))
    return tuple(sorted(tasks, key=lambda task: task.earliest))


def one_by_one(routines: Sequence[Routine]) -> list[Routine]:
    """A routine for each machine, with the times that it drew. They give the same tasks."""
    return [
        replace(d.routine, machine=d.machine, count=None, **{k: getattr(d, k) for k in AMOUNTS})
        for d in _per_machine(routines)
    ]


def cycles_among(tasks: Iterable[Task], routines: Sequence[Routine]) -> set[str]:
    """The ids of the tasks that were drawn from routines with a run time."""
    names = {own.name for own in _per_machine(routines) if own.run}
    return {task.id for task in tasks if task.id.rpartition(" #")[0] in names}


def cycle_count(routine: Routine, horizon: Period, window: int) -> int:
    """How many tasks a routine with a run time makes, at its mean times and with this window."""
    own = _MachineRoutine(
        routine,
        routine.machine,
        twin=0,
        duration=mean_of(routine.duration),
        window=window,
        run=mean_of(routine.run or 0),
    )
    return len(own.windows(horizon, None)[1])


def _draw(low: int, high: int, *purpose: object) -> int:
    share = int.from_bytes(sha256(json.dumps(purpose).encode()).digest()[:8])
    return low + (share * (high - low + 1) >> 64)


def _per_machine(routines: Sequence[Routine]) -> list[_MachineRoutine]:
    if faults := list(_invalid_fields(routines)):
        raise InputError(*faults)
    if (count := sum(routine.count or 1 for routine in routines)) > limits.MAX_TASKS:
        raise refusal(
            Cause.PAST_LIMIT,
            f"The machines have {count:,} routines in all. "
            f"The limit is {limits.MAX_TASKS:,} tasks.",
        )
    placed, seen = [], Counter[tuple[str, str | None]]()
    for routine in routines:
        for machine in routine.machines:
            label = machine, routine.label
            twin = seen[label]
            times: dict[str, Any] = {name: getattr(routine, name) for name in AMOUNTS}
            for name, amount in times.items():
                if isinstance(amount, tuple):
                    times[name] = _draw(*ends(amount), *label, twin, name)
            placed.append(_MachineRoutine(routine, machine, twin, **times))
            seen[label] += 1
    if faults := list(_clashes(placed)):
        raise InputError(*faults)
    return placed


def _invalid_fields(routines: Sequence[Routine]) -> Iterator[Diagnostic]:
    for routine in routines:
        for key, code, clause in routine_faults(routine):
            place = Place(machine=routine.machine, key=key)
            yield Diagnostic.fault(code, f"The routine {routine.title}: {clause}", place)


def _clashes(placed: Sequence[_MachineRoutine]) -> Iterator[Diagnostic]:
    """One fault for each routine, however many machines it has."""
    overlong = {own.routine: own for own in reversed(placed) if own.duration > own.interval}
    for routine, own in reversed(overlong.items()):
        where = f" at {own.machine}" if routine.count else ""
        yield Diagnostic.fault(
            Cause.LONGER_THAN_INTERVAL,
            f"The routine {routine.title} takes {in_minutes(own.duration)}{where}, "
            f"which is longer than its interval of {format_minutes(own.interval)}.",
            Place(machine=own.machine, key="duration"),
        )
    runs = Counter(own.machine for own in placed if own.run)
    if twice := [machine for machine, count in runs.items() if count > 1]:
        yield Diagnostic.fault(
            Cause.SEVERAL_RUN_TIMES,
            f"A machine may have one routine with a run time, but there are more at "
            f"{listed(twice, 5)}. Join them, or let the others be due by the clock.",
            Place(machine=twice[0], key="run"),
        )


def _machine_tasks(placed: list[_MachineRoutine], horizon: Period, day: int) -> list[Task]:
    main = min(placed, key=lambda own: (not own.run, own.interval))
    stops: list[Task] = []
    # Where two stops could overlap, the shorter one pauses for the longer.
    for own in sorted((d for d in placed if d.routine.stops), key=lambda d: -d.duration):
        stops += _clear_of(stops, own.tasks(horizon, day, occupies=True))
        stops.sort(key=lambda stop: stop.earliest)
    tasks: list[Task] = []
    for own in placed:
        if own.every and not own.routine.stops:
            tasks += _clear_of(stops, own.tasks(horizon, day, occupies=own is main))
    cycles = main.tasks(horizon, day, occupies=True) if main.run else []
    return [*_around_stops(cycles, stops, horizon), *tasks]


def _last_end(task: Task) -> int:
    return task.latest + max(task.duration, task.with_helper or 0)


def _clear_of(stops: list[Task], tasks: Iterable[Task]) -> list[Task]:
    """The tasks that cannot overlap a stop. Both come in order of time."""
    kept, index = [], 0
    for task in tasks:
        while index < len(stops) and _last_end(stops[index]) <= task.earliest:
            index += 1
        if index == len(stops) or _last_end(task) <= stops[index].earliest:
            kept.append(task)
    return kept


def _around_stops(cycles: list[Task], stops: list[Task], horizon: Period) -> list[Task]:
    """The cycles and the stops in the machine's order.

    A cycle comes after a stop, and is moved by it, unless it has to start before the stop can.
    Otherwise each stop would take back the standing time that the cycles before it are allowed.
    """
    order: list[Task] = []
    waiting, moved, opens = stops[::-1], 0, horizon.start
    for cycle in cycles:
        while waiting and cycle.latest + moved >= waiting[-1].earliest:
            stop = waiting.pop()
            _add_stop(order, stop)
            # A machine's order is that of the earliest starts, so this keeps cycles behind it.
            moved, opens = moved + stop.duration, stop.earliest + 1
        if moved:
            latest = cycle.latest + moved
            earliest = min(latest, max(opens, cycle.earliest + moved))
            cycle = replace(cycle, earliest=earliest, latest=latest)
        if _last_end(cycle) <= horizon.end:
            order.append(cycle)
    for stop in reversed(waiting):
        _add_stop(order, stop)
    return order


def _add_stop(order: list[Task], stop: Task) -> None:
    """A stop that cannot wait for the end of a run interrupts it. The run goes on afterwards."""
    if order and (before := order[-1]).run:
        runs_from = before.earliest + before.duration
        if runs_from + before.run > stop.latest:
            done = max(0, stop.earliest - runs_from)
            order[-1], stop = replace(before, run=done), replace(stop, run=before.run - done)
    order.append(stop)
