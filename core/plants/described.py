"""Instances whose tasks are drawn from routines: making one, and drawing it again."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from core.model import phrases
from core.model.cause import Cause
from core.model.clock import HOUR
from core.model.defaults import default_horizon, default_roster
from core.model.diagnostic import Diagnostic, Place
from core.model.errors import InputError, refusal
from core.model.instance import Instance
from core.model.parameter import Parameter
from core.model.parts import Period, Task
from core.model.routine import Routine, ends, mean_of
from core.plants.routines import cycle_count, draw_tasks

USUAL_SHIFT = Period(0, 8 * HOUR)
DAY_NUMBER = Parameter("day", 0, "Day", "Which day is drawn from the routines.", high=10**9)
MOST_CYCLES = 0.7
"""With a smaller share of the cycles that a machine could run, its window is likely a mistake."""
MOST_NAMED = 3

_drawn = lru_cache(maxsize=2)(draw_tasks)
"""Writing or storing one instance asks several times whether routines still describe it."""


class NothingDue(InputError):
    """No task of any routine fits into the day."""


def described(
    routines: Sequence[Routine],
    listed: Iterable[Task] = (),
    *,
    horizon: Period | None = None,
    day: int = 0,
    **more: Any,
) -> Instance:
    """The instance of one day, with the `listed` tasks first. `more` goes to `Instance.build`."""
    listed = tuple(listed)
    if horizon is None:
        more["fitted"] = horizon = usual_horizon(listed)
    tasks = with_drawn(routines, listed, horizon, day)
    return Instance.build(tasks, horizon=horizon, routines=tuple(routines), day=day, **more)


def usual_horizon(listed: Sequence[Task]) -> Period:
    """For routines without a working period: eight hours, or as long as the listed tasks take."""
    fitted = default_horizon(listed)
    if USUAL_SHIFT.start <= fitted.start and fitted.end <= USUAL_SHIFT.end:
        return USUAL_SHIFT
    return Period(fitted.start, max(fitted.end, fitted.start + USUAL_SHIFT.length))


def listed_tasks(instance: Instance) -> tuple[Task, ...] | None:
    """The tasks that stand beside the routines, or None if routines do not describe the instance.

    They no longer do once a program has changed the drawn tasks, or the horizon. The tasks are
    then what counts, and the instance is written, stored and analysed as a plain list.
    """
    if not instance.routines:
        return None
    drawn = _drawn(instance.routines, instance.horizon, instance.day)
    own = len(instance.tasks) - len(drawn)
    return instance.tasks[:own] if own >= 0 and instance.tasks[own:] == drawn else None


def is_described(instance: Instance) -> bool:
    return listed_tasks(instance) is not None


def as_list(instance: Instance) -> Instance:
    """The same tasks, without the routines that they came from."""
    return replace(instance, routines=(), day=0) if instance.routines else instance


def on_day(instance: Instance, day: int) -> Instance:
    if (listed := listed_tasks(instance)) is None:
        raise InputError("Only routines have days to draw, and this is a list of tasks.")
    return instance if day == instance.day else redrawn(instance, instance.routines, listed, day)


def redrawn(
    instance: Instance, routines: Sequence[Routine], listed: Sequence[Task], day: int
) -> Instance:
    """A default roster is made anew, so that it never rules the new tasks out."""
    tasks = with_drawn(routines, listed, instance.horizon, day)
    workers = default_roster(tasks) if instance.has_default_roster else instance.workers
    return replace(instance, tasks=tasks, workers=workers, routines=tuple(routines), day=day)


def likely_mistakes(instance: Instance) -> Iterator[Diagnostic]:
    """Doubts about routines and machines that are valid, but probably not what was meant."""
    routines = instance.routines
    groups = {routine.machine: routine.count for routine in routines if routine.count}
    for name in dict.fromkeys(r.machine for r in routines if not r.count and r.machine in groups):
        yield Diagnostic.doubt(
            Cause.MACHINE_BESIDE_GROUP,
            f'"{name}" without a count is a machine of its own, beside "{name} 1" to '
            f'"{name} {groups[name]}". Give it the count, or name one of them.',
            Place(machine=name, key="count"),
        )
    made = {(task.machine, task.label) for task in instance.tasks} if routines else set()
    for routine in routines:
        longest = ends(routine.window)[0] + ends(routine.duration)[0]
        # Without `first`, it may just not have fallen due on the day that was drawn.
        by_chance = routine.every and routine.first is None and longest < instance.horizon.length
        if not by_chance and not any((name, routine.label) in made for name in routine.machines):
            yield Diagnostic.doubt(
                Cause.ROUTINE_WITHOUT_TASKS,
                f"the routine {routine.title} makes no task, as none would be sure to end within "
                "the working period.",
                Place(machine=routine.machine),
            )
    for routine, (made_cycles, possible) in _cycles(instance).items():
        if made_cycles < MOST_CYCLES * possible:
            yield Diagnostic.doubt(
                Cause.FEW_CYCLES,
                f"the routine {routine.title} may stand so long in each cycle that only about "
                f"{made_cycles} of {possible} cycles are planned. For more, let it wait less.",
                Place(machine=routine.machine, key="window"),
            )
    known = {*instance.machines, *(name for routine in routines for name in routine.machines)}
    if idle := [m.name for m in instance.layout if m.name not in known and m.waiting_cost]:
        yield Diagnostic.doubt(
            Cause.MACHINE_WITHOUT_TASKS,
            f"there is a waiting cost for {phrases.listed(idle, 5)}, but no task.",
            Place(machine=idle[0], key="waiting_cost"),
        )


def lost_at_the_end(instance: Instance) -> list[str]:
    """Sentences on the routines that lose a good part of their tasks to the end of the day."""
    losses = list(_losses(instance))
    if len(losses) <= MOST_NAMED + 1:
        return losses
    return [*losses[:MOST_NAMED], f"{len(losses) - MOST_NAMED:,} more routines lose tasks too."]


def _losses(instance: Instance) -> Iterator[str]:
    for routine, (made, possible) in _cycles(instance).items():
        if made < possible - 1:
            yield f"So {routine.title} has about {made} of {possible} cycles."
    length = instance.horizon.length
    for routine in instance.routines:
        if routine.every and routine.first is None and mean_of(routine.every) > length / 2:
            room = length - mean_of(routine.window) - mean_of(routine.duration)
            if 0 < (fits := room / mean_of(routine.every)) < 0.95:
                yield f"So {routine.title} is missing on about {1 - fits:.0%} of the days."


def _cycles(instance: Instance) -> dict[Routine, tuple[int, int]]:
    """For routines with a run time: the cycles of one machine, and those if it never waited."""
    horizon = instance.horizon
    return {
        routine: (cycle_count(routine, horizon, mean_of(routine.window)), possible)
        for routine in instance.routines
        if routine.run and routine.first is None and (possible := cycle_count(routine, horizon, 0))
    }


def with_drawn(
    routines: Sequence[Routine], listed: Sequence[Task], horizon: Period, day: int
) -> tuple[Task, ...]:
    """The listed tasks, and then those of the day's routines."""
    if horizon.length <= 0:
        raise refusal(
            Cause.ENDS_BEFORE_START,
            "The working period must end after it starts.",
            Place(key="horizon"),
        )
    if tasks := (*listed, *draw_tasks(routines, horizon, day, len(listed))):
        return tasks
    sentence = (
        f"There are no tasks on day {day}: no routine falls due early enough to end within the "
        "working period."
    )
    raise NothingDue(Diagnostic.fault(Cause.NO_TASKS, sentence, option="day"))
