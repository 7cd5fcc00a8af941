"""Where things stand at one moment: what has begun, who is where, and what is left to do."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from core.engine.calendar import Calendar, Pause, pauses_of
from core.engine.records import UNLIMITED
from core.methods.replan.events import starts_of
from core.model.day import teams
from core.model.instance import Instance
from core.model.parts import Task, Worker, shortest_time
from core.model.phrases import counted
from core.model.plan import Assignment, Plan


@dataclass(frozen=True)
class WorkerNow:
    """A worker from the end of their last task that has begun."""

    worker: Worker
    calendar: Calendar
    """It holds the pauses after that task, and the working time that is left."""
    rested: tuple[int, ...]
    """The starts of the rests before that task."""
    old_pause_starts: tuple[int | None, ...]
    """For each of the calendar's pauses, its start in the last plan, if it had one."""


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
    def people(self) -> dict[str, WorkerNow]:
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
    def crew(self) -> list[WorkerNow]:
        names = set(self.available)
        return [person for name, person in self.people.items() if name in names]

    @cached_property
    def earliest(self) -> dict[str, int]:
        """For each task that has not begun, the soonest start after all that has."""
        instance, now = self.instance, max(self.now, self.instance.horizon.start)
        earliest = {t.id: max(t.earliest, now) for t in instance.tasks if t.id not in self.ends}
        for order in instance.sequences.values():
            if begun := [task for task in order if task.id in self.ends]:
                released = self.ends[begun[-1].id] + begun[-1].run
                earliest |= {t.id: max(earliest[t.id], released) for t in order if t.id in earliest}
        return earliest

    def impossible_tasks(self, head_count: int) -> dict[str, str]:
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

        def fits(person: WorkerNow) -> bool:
            worker, work = person.worker, shortest_time(person.worker, task)
            return worker.may_serve(task.machine) and person.calendar.has_room(earliest, work)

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

    def _person(self, worker: Worker, rows: list[Assignment], old_rests: list[int]) -> WorkerNow:
        shifts, last = worker.joined_shifts, rows[-1] if rows else None
        began, free = (last.start, self.ends[last.task]) if last else (-UNLIMITED, -UNLIMITED)
        rested = tuple(start for start in old_rests if start < began)
        ahead = [shift for shift in shifts if shift.end > began]
        pauses = pauses_of(worker.rests_in_order[len(rested) :], ahead)
        kept = dict(self._still_possible(pauses, old_rests[len(rested) :], free))
        first_shift = shifts[0].start if shifts else -UNLIMITED
        opens = max(self.now, self.instance.horizon.start, first_shift)
        worked = sum(self.ends[row.task] - row.start for row in rows)
        calendar = Calendar(
            arrives=free if last else min([opens, *(pause.earliest for pause in kept)]),
            opens=opens,
            closes=shifts[-1].end if shifts else UNLIMITED,
            cap=UNLIMITED if worker.max_work is None else max(0, worker.max_work - worked),
            pauses=tuple(kept),
            place=self.instance.task_by_id[last.task].machine if last else None,
        )
        return WorkerNow(worker, calendar, rested, tuple(kept.values()))

    def _still_possible(
        self, pauses: Sequence[Pause], old_rests: Sequence[int], free: int
    ) -> Iterator[tuple[Pause, int | None]]:
        """Each pause with its window narrowed to what is left of it, and with its old start.

        A rest that has begun stays, unless an overrun was in its way. One whose window passed
        while the worker had no list counts as taken at its earliest.
        """
        now = self.now if self.now > self.instance.horizon.start else -UNLIMITED
        olds = iter(old_rests)
        for pause in pauses:
            earliest, latest, duration = max(pause.earliest, free), pause.latest, pause.duration
            old = None if pause.off else next(olds, None)
            if pause.off:  # an overrun may have eaten into the time between two shifts
                duration -= earliest - pause.earliest
            elif old is not None and earliest <= old < self.now:  # it has begun
                earliest = latest = old
            elif latest >= now:  # it is still to come
                earliest = max(earliest, now)
            else:
                latest = earliest
            if duration > 0:
                yield Pause(earliest, max(earliest, latest), duration, pause.off), old
                free = earliest + duration
