"""The parts of an instance: tasks, workers, their rests and periods. Times are whole seconds."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from core.model import field_types

DEFAULT_COST = 2000

Travel = int | Mapping[str, Mapping[str, int]]


@dataclass(frozen=True, slots=True)
class Period:
    """A period is a stretch of time, such as a shift or the horizon.

    Attributes:
        start: When it begins, in whole seconds after the instance's origin.
        end: When it ends, in whole seconds after the origin.

    Raises:
        InputError: If a time is not a whole number.
    """

    start: int
    end: int

    def __post_init__(self) -> None:
        field_types.conform(self, field_types.PERIOD)

    @property
    def length(self) -> int:
        """The length is the number of seconds from `start` to `end`."""
        return self.end - self.start


@dataclass(frozen=True, slots=True)
class Task:
    """A task is work at a machine that must start within a time window, and is never interrupted.

    Only the types of its fields are checked here. Their values are checked by the `Instance` that
    holds it.

    Attributes:
        id: Its name, which is unique within the instance.
        machine: The name of the machine at which it is done.
        earliest: Its earliest start, in whole seconds after the instance's origin.
        latest: Its latest start, in whole seconds after the origin. It may end later than this.
        duration: How long it takes, in whole seconds. One worker alone needs this divided by their
            speed. A team needs just this, whatever its speeds.
        sequence: Its position in the order of its machine. Give it for all tasks of a machine or
            for none. With None, they are ordered by `earliest`, then by `latest`, and then as
            listed.
        label: Free text that says what is done, such as "unload".
        skill: The skill that one of its workers must have. With None, anyone may do it.
        crew: How many different workers do it together. They start at the same time.
        with_helper: How long it takes if one more worker joins, in whole seconds. With None, nobody
            may join.
        run: How long the machine then runs alone, in whole seconds. The machine's next task starts
            no sooner.
        occupies: Whether it has a place in its machine's order. With False it may overlap the
            machine's other tasks, as a refill does, and cannot have a `run`.
        pinned: The id of a worker who must be among those who do it.
        done_by: Who did it according to a log. It gives today's head count, and binds no plan.

    Raises:
        InputError: If a field has the wrong type.
    """

    id: str
    machine: str
    earliest: int
    latest: int
    duration: int
    sequence: int | None = None
    label: str | None = None
    skill: str | None = None
    crew: int = 1
    with_helper: int | None = None
    run: int = 0
    occupies: bool = True
    pinned: str | None = None
    done_by: str | None = None

    def __post_init__(self) -> None:
        field_types.conform(self, field_types.TASK)

    @property
    def largest_team(self) -> int:
        return self.crew if self.with_helper is None else self.crew + 1

    @property
    def people_named(self) -> tuple[str, ...]:
        """The names in `done_by`. Semicolons part them, and so do + & and / between spaces.

        For a team, those need no spaces, and commas part names if nothing else does.
        """
        names = re.split(";| [+&/] " if self.crew == 1 else "[;+&/]", self.done_by or "")
        if self.crew > len(names) == 1:
            names = names[0].split(",")
        return tuple(filter(None, map(str.strip, names)))

    def time_for(self, team: Sequence["Worker"]) -> int:
        """How long it takes these workers. Only one who works alone does so at their own speed."""
        if len(team) == 1:
            speed = team[0].speed
            return self.duration if speed == 1 else work_time(self.duration, speed)
        return self.with_helper if len(team) > self.crew and self.with_helper else self.duration


@dataclass(frozen=True, slots=True)
class Rest:
    """A rest is a scheduled pause, such as lunch, that a worker takes in one piece.

    Attributes:
        earliest: Its earliest start, in whole seconds after the instance's origin.
        latest: Its latest start, in whole seconds after the origin. The rest must lie inside a
            shift for every start in this window.
        duration: How long it lasts, in whole seconds.

    Raises:
        InputError: If a time is not a whole number.
    """

    earliest: int
    latest: int
    duration: int

    def __post_init__(self) -> None:
        field_types.conform(self, field_types.WINDOW)


@dataclass(frozen=True, slots=True)
class Worker:
    """A worker is a member of the roster, whom a plan may use or leave out.

    A rule that is None does not restrict the worker. Only the types of the fields are checked here.
    Their values are checked by the `Instance` that holds the worker.

    Attributes:
        id: Their name, which is unique within the instance.
        cost: What is paid once, for the whole horizon, if the worker gets any task.
        skills: The names of their skills. None means all skills, and an empty set none.
        machines: The names of the machines that they may serve, which is their zone.
        speed: How fast they work, where 1 is the standard. Alone, they need a task's duration
            divided by this, rounded up to the second.
        shift: The period in which they are there. With None and no `shifts`, it is the horizon.
        max_work: The most time that their tasks may take in all, in whole seconds.
        rests: The rests that they take if they get any task.
        shifts: Several periods, in place of `shift`. Those that touch or overlap count as one, and
            each task lies inside one.
        hourly_wage: Their pay for an hour. If it is given, the instance sets `cost` to this wage
            times the worker's paid hours.

    Raises:
        InputError: If a field has the wrong type.
    """

    id: str
    cost: float = DEFAULT_COST
    skills: frozenset[str] | None = None
    machines: frozenset[str] | None = None
    speed: float = 1
    shift: Period | None = None
    max_work: int | None = None
    rests: tuple[Rest, ...] = ()
    shifts: tuple[Period, ...] | None = None
    hourly_wage: float | None = None

    def __post_init__(self) -> None:
        field_types.conform(self, field_types.WORKER)
        object.__setattr__(self, "rests", field_types.tuple_of("rests", self.rests, Rest))
        if self.shift is not None:
            field_types.require("A shift", self.shift, Period)
        if self.shifts is not None:
            object.__setattr__(self, "shifts", field_types.tuple_of("shifts", self.shifts, Period))

    def time_for(self, task: Task) -> int:
        """How long the task takes this worker alone."""
        return work_time(task.duration, self.speed)

    def has_skill_for(self, task: Task) -> bool:
        return task.skill is None or self.skills is None or task.skill in self.skills

    def may_serve(self, machine: str) -> bool:
        return self.machines is None or machine in self.machines

    def may_do(self, task: Task) -> bool:
        """Whether the skill, the zone and the pin let this worker do the task without help."""
        allowed = self.has_skill_for(task) and self.may_serve(task.machine)
        return allowed and task.pinned in (None, self.id)

    @property
    def joined_shifts(self) -> tuple[Period, ...]:
        """The shifts in order of time, with those that touch or overlap as one.

        It is empty for a worker who is there for the whole horizon.
        """
        if self.shifts is None:
            return (self.shift,) if self.shift else ()
        return joined(self.shifts)

    @property
    def rests_in_order(self) -> list[Rest]:
        """Rests are taken in the order of their earliest starts."""
        return sorted(self.rests, key=lambda rest: rest.earliest)


def joined(periods: Iterable[Period]) -> tuple[Period, ...]:
    """The periods in order of time, with those that touch or overlap as one."""
    union: list[Period] = []
    for period in sorted(periods, key=lambda period: period.start):
        if union and period.start <= union[-1].end:
            union[-1] = Period(union[-1].start, max(union[-1].end, period.end))
        else:
            union.append(period)
    return tuple(union)


def may_overlap(a: Rest, b: Rest) -> bool:
    """Whether the two rests overlap for some of their starts."""
    return a.earliest < b.latest + b.duration and b.earliest < a.latest + a.duration


def shortest_time(worker: Worker, task: Task) -> int:
    """How long the task takes a team with this worker, with a helper if that is quicker."""
    plain = worker.time_for(task) if task.crew == 1 else task.duration
    return plain if task.with_helper is None else min(plain, task.with_helper)


def work_time(duration: int, speed: float) -> int:
    """`duration / speed`, rounded up to the second."""
    numerator, denominator = _ratio(speed)
    return -(-duration * denominator // numerator)


@cache
def _ratio(speed: float) -> tuple[int, int]:
    # The speed as it was typed: in binary floating point, 21 / 0.7 would round up to 31.
    return Fraction(str(speed)).as_integer_ratio()
