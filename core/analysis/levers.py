"""Changes to a plant: what if windows were wider, walks longer, or a machine stood still."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from core.analysis.lunch import Lunch, with_lunch
from core.model.clock import format_minutes, to_seconds
from core.model.errors import InputError, suggest
from core.model.instance import Instance, Period, Task, default_horizon
from core.model.parameter import Parameter
from core.model.phrases import listed

LONGEST = 366 * 24 * 60
LEVERS = {
    lever.name: lever
    for lever in (
        Parameter("window", 6.0, "Start window (min)", "How long each task may wait.", 0, LONGEST),
        Parameter("travel", 2.0, "Walking time (min)", "Between any two machines.", 0, LONGEST),
        Parameter("duration", 1.0, "Task times (factor)", "1.1 is a tenth longer.", 0.01, 100),
    )
}


@dataclass(frozen=True)
class Levers:
    """`window` and `travel` are minutes, and `duration` is a factor. None changes nothing."""

    window: float | None = None
    travel: float | None = None
    duration: float | None = None
    machines_off: tuple[str, ...] = ()
    workers_absent: tuple[str, ...] = ()
    lunch: Lunch | None = None

    def __post_init__(self) -> None:
        for name, lever in LEVERS.items():
            if getattr(self, name) is not None:
                lever.parse(getattr(self, name))

    def at(self, lever: str, value: float) -> "Levers":
        if lever not in LEVERS:
            raise InputError(f'Unknown lever "{lever}". {suggest(lever, LEVERS)}')
        return replace(self, **{lever: value})  # type: ignore[arg-type]

    def describe(self) -> str:
        """The changes in a few words, or nothing if there are none."""
        parts = [
            self.window is not None and f"{self.window:g} min windows",
            self.travel is not None and f"{self.travel:g} min walks",
            self.duration is not None and f"task times {self.duration:.0%}",
            self.machines_off and f"{listed(self.machines_off, 4)} off",
            self.workers_absent and f"{listed(self.workers_absent, 4)} absent",
            self.lunch and f"{format_minutes(self.lunch.duration)} min lunch",
        ]
        return ", ".join(part for part in parts if part)

    def apply(self, instance: Instance) -> Instance:
        off, absent = set(self.machines_off), set(self.workers_absent)
        tasks = tuple(task for task in instance.tasks if task.machine not in off)
        workers = tuple(worker for worker in instance.workers if worker.id not in absent)
        if not tasks or not workers:
            raise InputError("Leave at least one machine running and one worker present.")
        travel = instance.travel if self.travel is None else to_seconds(self.travel)
        changed = replace(instance, tasks=tasks, workers=workers, travel=travel)
        if self.window is not None or self.duration is not None:
            changed = with_tasks(changed, self._change)
        return with_lunch(changed, self.lunch) if self.lunch else changed

    def _change(self, task: Task) -> Task:
        latest = task.latest if self.window is None else task.earliest + to_seconds(self.window)
        return replace(
            task, latest=latest, duration=max(1, round(task.duration * (self.duration or 1)))
        )


def with_tasks(instance: Instance, change: Callable[[Task], Task]) -> Instance:
    """Change each task. The order on the machines stays, and the horizon grows to fit."""
    tasks = tuple(map(change, instance.tasks))
    grown = tuple(new for new, old in zip(tasks, instance.tasks, strict=True) if new != old)
    end = max(instance.horizon.end, default_horizon(grown).end) if grown else instance.horizon.end
    changed = replace(instance, tasks=tasks, horizon=Period(instance.horizon.start, end))
    places = _places(instance)
    if _places(changed) == places:
        return changed
    return replace(changed, tasks=tuple(replace(task, sequence=places[task.id]) for task in tasks))


def _places(instance: Instance) -> dict[str, int]:
    return {task.id: n for tasks in instance.sequences.values() for n, task in enumerate(tasks, 1)}
