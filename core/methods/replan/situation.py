"""Where things stand at one moment: what has begun, who is where, and what is left to do."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from core.methods.replan.events import starts_of
from core.methods.replan.kernels.state import NEVER
from core.model.day import teams
from core.model.instance import Instance
from core.model.parts import Task, Worker, shortest_time
from core.model.phrases import counted
from core.model.plan import Assignment, Plan


class Pause(NamedTuple):
    """A rest or, if `off`, the time between two shifts. `old` is its start in the last plan."""

    earliest: int
    latest: int
    duration: int
    off: bool = False
    old: int | None = None


@dataclass(frozen=True)
class Person:
    """A worker from the end of their last task that has begun."""

    worker: Worker
    place: str | None
    free: int
    opens: int
    closes: int
    cap: int
    """The working time that is left."""
    rested: tuple[int, ...]
    """The starts of the rests before that task."""
    pauses: tuple[Pause, ...]
    """All after it, in order. Taking each by its `latest` leaves time for the next."""

    @property
    def profile(self) -> object:
        """Equal for people between whom only a pin or an earlier plan could tell."""
        worker, times = self.worker, (self.free, self.opens, self.closes, self.cap, self.pauses)
        return worker.skills, worker.machines, worker.speed, self.place, times

    def has_room(self, earliest: int, work: int) -> bool:
        """Whether a shift and the cap have room for so much work, if there were no other."""
        start = max(earliest, self.opens, self.free)
        for pause in self.pauses:
            if start + work > pause.latest:
                start = max(start, pause.earliest + pause.duration)
        return start + work <= self.closes and work <= self.cap


@dataclass(frozen=True)
class Situation:
    instance: Instance
    """With all events applied."""
    previous: Plan | None
    now: int
    available: Sequence[str]
    """Those who may get tasks from now on."""

    @cached_property
    def old_starts(self) -> dict[str, int]:
        return starts_of(self.previous)

    @cached_property
    def old_teams(self) -> dict[str, tuple[Worker, ...]]:
        return teams(self.instance, self.previous) if self.previous else {}

    @cached_property
    def past(self) -> tuple[Assignment, ...]:
        rows = self.previous.assignments if self.previous else ()
        return tuple(sorted((r for r in rows if r.start < self.now), key=lambda row: row.start))

    @cached_property
    def ends(self) -> dict[str, int]:
        """Of the tasks that have begun."""
        tasks, team_of = self.instance.task_by_id, self.old_teams
        return {r.task: r.start + tasks[r.task].time_for(team_of[r.task]) for r in self.past}

    @cached_property
    def people(self) -> dict[str, Person]:
        """Those who are available or have a past, cheapest first."""
        rows, rests = defaultdict(list), defaultdict(list)
        for row in self.past:
            rows[row.worker].append(row)
        for rest in self.previous.rests if self.previous else ():
            rests[rest.worker].append(rest.start)
        named = {*self.available, *rows}
        return {
            worker.id: self._person(worker, rows[worker.id], sorted(rests[worker.id]))
            for worker in sorted(self.instance.workers, key=lambda worker: worker.cost)
            if worker.id in named
        }

    @cached_property
    def crew(self) -> list[Person]:
        names = set(self.available)
        return [person for name, person in self.people.items() if name in names]

    @cached_property
    def earliest(self) -> dict[str, int]:
        """For each task that has not begun, the soonest start after all that has."""
        instance, floor = self.instance, max(self.now, self.instance.horizon.start)
        ready = {
            task.machine: self.ends[task.id] + task.run
            for order in instance.sequences.values()
            for task in order
            if task.id in self.ends
        }
        return {
            task.id: max(
                task.earliest, floor, ready.get(task.machine, floor) if task.occupies else floor
            )
            for task in instance.tasks
            if task.id not in self.ends
        }

    def hopeless(self, head_count: int) -> dict[str, str]:
        """The tasks that no plan with so many of the crew can hold, each with the reason."""
        found = {}
        for order in self.instance.sequences.values():
            begun = [number for number, task in enumerate(order) if task.id in self.ends]
            for task in order[: max(begun, default=0)]:
                if task.id not in self.ends:
                    found[task.id] = f"A later task on {task.machine} has begun."
        for name in self.earliest:
            task = self.instance.task_by_id[name]
            if name not in found and (reason := self._obstacle(task, head_count)):
                found[name] = reason
        return found

    def _obstacle(self, task: Task, head_count: int) -> str:
        crew, earliest = self.crew, self.earliest[task.id]

        def fits(person: Person) -> bool:
            work = shortest_time(person.worker, task)
            return person.worker.may_serve(task.machine) and person.has_room(earliest, work)

        if task.crew == 1 and any(p.worker.may_do(task) and fits(p) for p in crew):
            return ""
        if task.pinned is not None and task.pinned not in self.available:
            return f"It is pinned to {task.pinned}, who is not there."
        if not crew:
            return "Nobody is there."
        if head_count < task.crew:
            return f"It needs {counted(task.crew, 'worker')}, and the crew has {head_count}."
        allowed = [person for person in crew if person.worker.may_serve(task.machine)]
        if len(allowed) < task.crew:
            who = "Too few of those who are" if allowed else "Nobody who is"
            return f"{who} there may serve {task.machine}."
        if not any(person.worker.has_skill_for(task) for person in allowed):
            return f"Nobody who may serve {task.machine} has the skill {task.skill}."
        able = [person.worker for person in allowed if fits(person)]
        if len(able) < task.crew or not any(worker.has_skill_for(task) for worker in able):
            return "The shifts or caps of those who could do it leave no room for it."
        pinned = [worker for worker in able if worker.id == task.pinned]
        if task.pinned and not (pinned and (task.largest_team > 1 or pinned[0].may_do(task))):
            return f"It is pinned to {task.pinned}, who cannot do it."
        return ""

    def _person(self, worker: Worker, rows: list[Assignment], old_rests: list[int]) -> Person:
        shifts, last = worker.joined_shifts, rows[-1] if rows else None
        began, free = (last.start, self.ends[last.task]) if last else (-NEVER, -NEVER)
        rested = tuple(start for start in old_rests if start < began)
        olds = [*old_rests, *[None] * len(worker.rests)]
        pauses = [
            Pause(rest.earliest, rest.latest, rest.duration, old=old)
            for rest, old in zip(worker.rests_in_order, olds, strict=False)
        ][len(rested) :]
        pauses += [
            Pause(shift.end, shift.end, following.start - shift.end, off=True)
            for shift, following in pairwise(shifts)
            if shift.end > began
        ]
        pauses = list(self._still_possible(sorted(pauses, key=lambda p: p.earliest), free))
        opens = max(self.now, self.instance.horizon.start, shifts[0].start if shifts else -NEVER)
        worked = sum(self.ends[row.task] - row.start for row in rows)
        return Person(
            worker,
            place=self.instance.task_by_id[last.task].machine if last else None,
            free=free if last else min([opens, *(pause.earliest for pause in pauses[:1])]),
            opens=opens,
            closes=shifts[-1].end if shifts else NEVER,
            cap=NEVER if worker.max_work is None else max(0, worker.max_work - worked),
            rested=rested,
            pauses=tuple(pauses),
        )

    def _still_possible(self, pauses: list[Pause], free: int) -> Iterator[Pause]:
        """Narrows the windows. A rest that has begun stays, unless an overrun was in its way.

        One whose window passed while the worker had no list counts as taken at its earliest.
        """
        for number in reversed(range(len(pauses) - 1)):
            latest = pauses[number + 1].latest - pauses[number].duration
            pauses[number] = pauses[number]._replace(latest=min(pauses[number].latest, latest))
        now = self.now if self.now > self.instance.horizon.start else -NEVER
        for pause in pauses:
            earliest, latest, duration = max(pause.earliest, free), pause.latest, pause.duration
            if pause.off:
                duration -= earliest - pause.earliest
            elif pause.old is not None and earliest <= pause.old < self.now:
                earliest = latest = pause.old
            elif latest >= now:
                earliest = max(earliest, now)
            else:
                latest = earliest
            if duration > 0:
                yield Pause(earliest, max(earliest, latest), duration, pause.off, pause.old)
                free = earliest + duration
