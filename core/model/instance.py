"""The problem: tasks, workers, walking times and a horizon. All times are whole seconds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from typing import Self

from core.model import field_types as kinds
from core.model.clock import MINUTE, Origin
from core.model.errors import InputError
from core.model.validation import instance_faults

DEFAULT_TRAVEL = 2 * MINUTE
DEFAULT_COST = 2000

Travel = int | Mapping[str, Mapping[str, int]]


@dataclass(frozen=True, slots=True)
class Period:
    start: int
    end: int

    def __post_init__(self) -> None:
        kinds.conform(self, kinds.PERIOD)

    @property
    def length(self) -> int:
        return self.end - self.start


@dataclass(frozen=True, slots=True)
class Task:
    """Work at a machine that must start between `earliest` and `latest`."""

    id: str
    machine: str
    earliest: int
    latest: int
    duration: int
    sequence: int | None = None
    label: str | None = None
    skill: str | None = None

    def __post_init__(self) -> None:
        kinds.conform(self, kinds.TASK)


@dataclass(frozen=True, slots=True)
class Rest:
    """A scheduled pause, such as lunch, that must start between `earliest` and `latest`."""

    earliest: int
    latest: int
    duration: int

    def __post_init__(self) -> None:
        kinds.conform(self, kinds.WINDOW)


@dataclass(frozen=True, slots=True)
class Worker:
    """A member of the roster. A rule that is None does not restrict the worker."""

    id: str
    cost: float = DEFAULT_COST
    skills: frozenset[str] | None = None
    machines: frozenset[str] | None = None
    speed: float = 1
    shift: Period | None = None
    max_work: int | None = None
    rests: tuple[Rest, ...] = ()

    def __post_init__(self) -> None:
        kinds.conform(self, kinds.WORKER)
        object.__setattr__(self, "rests", kinds.tuple_of("rests", self.rests, Rest))
        if self.shift is not None:
            kinds.require("A shift", self.shift, Period)

    def time_for(self, task: Task) -> int:
        """How long the task takes this worker."""
        return work_time(task.duration, self.speed)

    def has_skill_for(self, task: Task) -> bool:
        return task.skill is None or self.skills is None or task.skill in self.skills

    def may_serve(self, machine: str) -> bool:
        return self.machines is None or machine in self.machines

    def may_do(self, task: Task) -> bool:
        return self.has_skill_for(task) and self.may_serve(task.machine)

    @property
    def rests_in_order(self) -> list[Rest]:
        """Rests are taken in the order of their earliest starts."""
        return sorted(self.rests, key=lambda rest: rest.earliest)


@dataclass(frozen=True)
class Instance:
    """A valid problem: making one, also with `dataclasses.replace`, raises `InputError` if not."""

    tasks: tuple[Task, ...]
    workers: tuple[Worker, ...]
    horizon: Period
    travel: Travel = DEFAULT_TRAVEL
    name: str = ""
    origin: Origin = None

    def __post_init__(self) -> None:
        kinds.conform(self, kinds.INSTANCE)
        kinds.require("The horizon", self.horizon, Period)
        object.__setattr__(self, "tasks", kinds.tuple_of("tasks", self.tasks, Task))
        object.__setattr__(self, "workers", kinds.tuple_of("workers", self.workers, Worker))
        if faults := list(instance_faults(self)):
            raise InputError(*faults)

    @classmethod
    def build(
        cls,
        tasks: Iterable[Task],
        *,
        workers: Iterable[Worker] | None = None,
        horizon: Period | None = None,
        travel: Travel = DEFAULT_TRAVEL,
        name: str = "",
        origin: Origin = None,
    ) -> Self:
        """Make an instance, by default with one worker per machine and a horizon that just fits."""
        tasks = kinds.tuple_of("tasks", tasks, Task)
        roster = default_roster(tasks) if workers is None else tuple(workers)
        return cls(tasks, roster, horizon or default_horizon(tasks), travel, name, origin)

    @cached_property
    def task_by_id(self) -> dict[str, Task]:
        return {task.id: task for task in self.tasks}

    @cached_property
    def worker_by_id(self) -> dict[str, Worker]:
        return {worker.id: worker for worker in self.workers}

    @cached_property
    def sequences(self) -> dict[str, tuple[Task, ...]]:
        """Each machine's tasks, in the order in which they must be done."""
        found: dict[str, list[Task]] = {}
        for task in self.tasks:
            found.setdefault(task.machine, []).append(task)
        return {
            machine: tuple(sorted(tasks, key=lambda t: (t.sequence or 0, t.earliest, t.latest)))
            for machine, tasks in found.items()
        }

    @cached_property
    def machines(self) -> tuple[str, ...]:
        """The machines that have tasks, in order of first mention."""
        return tuple(dict.fromkeys(task.machine for task in self.tasks))

    @cached_property
    def rules(self) -> tuple[str, ...]:
        """The worker rules that are in force, by their keys in the JSON format."""
        needed = {task.skill for task in self.tasks if task.skill is not None}
        machines, workers = set(self.machines), self.workers
        in_force = {
            "skills": any(w.skills is not None and not needed <= w.skills for w in workers),
            "machines": any(w.machines is not None and not machines <= w.machines for w in workers),
            "speed": any(w.speed != 1 for w in workers),
            "shift": any(self.working_period(w) != self.horizon for w in workers),
            "max_work": any(w.max_work is not None for w in workers),
            "rests": any(w.rests for w in workers),
        }
        return tuple(rule for rule, used in in_force.items() if used)

    @cached_property
    def step(self) -> int:
        """The grid of start times: a minute if every time is in whole minutes, else a second."""
        times = {self.horizon.start, self.horizon.end}
        times.update(time for t in self.tasks for time in (t.earliest, t.latest))
        if isinstance(self.travel, int):
            times.add(self.travel)
        else:
            times.update(walk for row in self.travel.values() for walk in row.values())
        for worker in self.workers:
            times.update(time for r in worker.rests for time in (r.earliest, r.latest, r.duration))
            if worker.shift:
                times.update((worker.shift.start, worker.shift.end))
        durations = {task.duration for task in self.tasks}
        speeds = {worker.speed for worker in self.workers}
        whole = all(time % MINUTE == 0 for time in times) and all(
            work_time(duration, speed) % MINUTE == 0 for speed in speeds for duration in durations
        )
        return MINUTE if whole else 1

    def walk(self, origin: str, target: str) -> int:
        """Walking time between two machines. A missing direction takes the opposite one."""
        if origin == target:
            return 0
        if isinstance(self.travel, int):
            return self.travel
        forward = self.travel.get(origin, {}).get(target)
        return self.travel[target][origin] if forward is None else forward

    def working_period(self, worker: Worker) -> Period:
        """The part of the worker's shift that lies within the horizon. It may be empty."""
        if worker.shift is None:
            return self.horizon
        start = max(self.horizon.start, worker.shift.start)
        return Period(start, max(start, min(self.horizon.end, worker.shift.end)))


def work_time(duration: int, speed: float) -> int:
    """`duration / speed`, rounded up to the second."""
    numerator, denominator = _ratio(speed)
    return -(-duration * denominator // numerator)


@cache
def _ratio(speed: float) -> tuple[int, int]:
    # The speed as it was typed: in binary floating point, 21 / 0.7 would round up to 31.
    return Fraction(str(speed)).as_integer_ratio()


def default_roster(tasks: Iterable[Task]) -> tuple[Worker, ...]:
    machines = {task.machine for task in tasks}
    return tuple(Worker(f"W{number + 1}") for number in range(len(machines)))


def default_horizon(tasks: tuple[Task, ...]) -> Period:
    return Period(
        min((task.earliest for task in tasks), default=0),
        max((task.latest + task.duration for task in tasks), default=0),
    )
