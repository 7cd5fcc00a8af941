"""Changes to a plant: what if windows were wider, walks longer, or a machine stood still."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from core.analysis.what_if.lunch import Lunch, with_lunch, with_lunch_length
from core.model.clock import to_seconds
from core.model.errors import InputError, suggest
from core.model.floor import DEFAULT_WALKING_SPEED, FloorWalks
from core.model.instance import Instance
from core.model.parameter import Parameter
from core.model.parts import Period, Task, Worker
from core.model.routine import Routine, ends
from core.plants.described import as_list, listed_tasks, redrawn
from core.plants.routines import one_by_one

LONGEST = 366 * 24 * 60
LEVERS = {
    lever.name: lever
    for lever in (
        Parameter("window", 6.0, "Start window (min)", "How long each task may wait.", 0, LONGEST),
        Parameter("travel", 2.0, "Walking time (min)", "Between any two machines.", 0, LONGEST),
        Parameter("duration", 1.0, "Task times (factor)", "1.1 is a tenth longer.", 0.01, 100),
    )
}


def lever_named(name: str) -> Parameter:
    if not isinstance(name, str) or name not in LEVERS:
        raise InputError(f'Unknown lever "{name}". {suggest(str(name), LEVERS)}')
    return LEVERS[name]


@dataclass(frozen=True)
class Levers:
    """`window` and `travel` set minutes for all, and `duration` is a factor. None changes nothing.

    `wider` adds minutes to each window and `walks` is a factor, which keeps their differences.
    `own_lunch` is the seconds of the lunch that workers have, and `lunch` a new one for everyone.
    """

    window: float | None = None
    travel: float | None = None
    duration: float | None = None
    machines_off: tuple[str, ...] = ()
    workers_absent: tuple[str, ...] = ()
    lunch: Lunch | None = None
    wider: float = 0
    walks: float = 1
    own_lunch: int | None = None

    def __post_init__(self) -> None:
        for name, lever in LEVERS.items():
            if getattr(self, name) is not None:
                lever.parse(getattr(self, name))

    def lifted_pins(self, instance: Instance) -> list[Task]:
        """The tasks that are pinned to absent workers. `apply` lets anyone do them."""
        running = (task for task in instance.tasks if task.machine not in self.machines_off)
        return [task for task in running if task.pinned in self.workers_absent]

    def apply(self, instance: Instance) -> Instance:
        """The changed plant.

        Routines are changed themselves and drawn again, as a longer task also lengthens a cycle.
        """
        if self == Levers():
            return instance
        nobody = instance.worker_by_id.keys() <= set(self.workers_absent)
        if nobody or set(instance.machines) <= set(self.machines_off):
            raise InputError("Leave at least one machine running and one worker present.")
        changed = self._with_new_routines(instance) or self._with_new_tasks(as_list(instance))
        # Drawing routines again may also change a default roster, which must stay as it was.
        roster = instance.workers if changed.routines else changed.workers
        present = tuple(worker for worker in roster if worker.id not in self.workers_absent)
        changed = replace(changed, workers=present)
        if self.travel is not None:
            stated = changed.stated | {"travel"}
            changed = replace(changed, travel=to_seconds(self.travel), stated=stated)
        if self.walks != 1:
            changed = _with_walks_scaled(changed, self.walks)
        if self.own_lunch is not None:
            changed = with_lunch_length(changed, self.own_lunch)
        return with_lunch(changed, self.lunch) if self.lunch else changed

    def _running(self, tasks: tuple[Task, ...]) -> tuple[Task, ...]:
        off, absent = set(self.machines_off), set(self.workers_absent)
        return tuple(
            replace(task, pinned=None) if task.pinned in absent else task
            for task in tasks
            if task.machine not in off
        )

    def _with_new_tasks(self, instance: Instance) -> Instance:
        changed = replace(instance, tasks=self._running(instance.tasks))
        if self.window is None and self.duration is None and not self.wider:
            return changed
        return with_tasks(changed, self._change)

    def _with_new_routines(self, instance: Instance) -> Instance | None:
        """None if the change cannot be put as routines, and must be made to the drawn tasks.

        That is so if a routine would outlast its interval, or a listed task need a longer day.
        """
        if (beside := listed_tasks(instance)) is None:
            return None
        routines = list(instance.routines)
        if self.machines_off or self.duration is not None or self.wider:
            routines = [r for r in one_by_one(routines) if r.machine not in self.machines_off]
        running = self._running(beside)
        tasks = tuple(map(self._change, running))
        if _end_for(instance, running, tasks) == instance.horizon.end:
            with suppress(InputError):
                return redrawn(
                    instance, [*map(self._change_routine, routines)], tasks, instance.day
                )
        return None

    def _change_routine(self, routine: Routine) -> Routine:
        if self.window is not None:
            routine = replace(routine, window=to_seconds(self.window))
        if self.wider:
            routine = replace(routine, window=self._widened(ends(routine.window)[0]))
        if self.duration is None:
            return routine
        helped = routine.with_helper and self._scaled(ends(routine.with_helper)[0])
        return replace(
            routine, duration=self._scaled(ends(routine.duration)[0]), with_helper=helped
        )

    def _change(self, task: Task) -> Task:
        width = task.latest - task.earliest if self.window is None else to_seconds(self.window)
        latest = task.earliest + self._widened(width)
        helped = task.with_helper and self._scaled(task.with_helper)
        return replace(
            task, latest=latest, duration=self._scaled(task.duration), with_helper=helped
        )

    def _widened(self, seconds: int) -> int:
        return max(0, seconds + to_seconds(self.wider))

    def _scaled(self, seconds: int) -> int:
        """For people's times only: a machine runs no faster for being served faster."""
        return max(1, round(seconds * (self.duration or 1)))


def _with_walks_scaled(instance: Instance, factor: float) -> Instance:
    travel, stated = instance.travel, instance.stated | {"travel"}
    if isinstance(travel, int):
        return replace(instance, travel=round(travel * factor), stated=stated)
    if instance.walks_follow_layout and factor:
        speed = (instance.walking_speed or DEFAULT_WALKING_SPEED) / factor
        with suppress(InputError):  # for a speed that nobody has
            return replace(instance, walking_speed=speed, travel=FloorWalks(instance.layout, speed))
    table = {a: {b: round(walk * factor) for b, walk in travel[a].items()} for a in travel}
    return replace(instance, travel=table, stated=stated)


def with_tasks(instance: Instance, change: Callable[[Task], Task]) -> Instance:
    """Change each task. The order on the machines and everyone's pay stay as they are.

    Routines no longer describe the result, so it is a plain list.
    """
    instance = as_list(instance)
    tasks = tuple(map(change, instance.tasks))
    changed = _ending_at(replace(instance, tasks=tasks), _end_for(instance, instance.tasks, tasks))
    places = _places(instance)
    if _places(changed) == places:
        return changed
    return replace(
        changed, tasks=tuple(replace(task, sequence=places.get(task.id)) for task in tasks)
    )


def _end_for(instance: Instance, before: Sequence[Task], after: Sequence[Task]) -> int:
    """The horizon's end once these tasks have changed.

    A horizon that was fitted to a list follows it. In a working period, a wider window lets nothing
    start later than it could, as that would be unpaid overtime. Only a longer task may run over.
    """
    end, follows = instance.horizon.end, not (instance.has_horizon or instance.routines)
    ends = (
        (new.latest if follows else min(new.latest, end - old.duration)) + new.duration
        for old, new in zip(before, after, strict=True)
        if new != old
    )
    return max(end, max(ends, default=end))


def _ending_at(instance: Instance, end: int) -> Instance:
    """With a longer horizon. A wage that would grow with it is fixed as a flat cost."""
    if end == instance.horizon.end:
        return instance
    horizon = Period(instance.horizon.start, end)
    longer = replace(instance, horizon=horizon, fitted=None if instance.has_horizon else horizon)
    workers = tuple(
        _at_a_flat_cost(old, instance.horizon.end) if new != old and instance.hours_of(old) else new
        for old, new in zip(instance.workers, longer.workers, strict=True)
    )
    if workers == longer.workers:
        return longer
    return replace(longer, workers=workers, stated=instance.stated | {"cost"})


def _at_a_flat_cost(worker: Worker, end: int) -> Worker:
    """Without the shifts that begin after the `end`, as that cost does not pay for them."""
    paid = tuple(shift for shift in worker.joined_shifts if shift.start < end)
    if paid != worker.joined_shifts:
        rests = tuple(rest for rest in worker.rests if rest.earliest < paid[-1].end)
        worker = replace(worker, shifts=paid, rests=rests)
    return replace(worker, hourly_wage=None)


def _places(instance: Instance) -> dict[str, int]:
    return {task.id: n for tasks in instance.sequences.values() for n, task in enumerate(tasks, 1)}
