"""The rules that an instance may have beyond those of the thesis, and when each is in force.

A method lists the keys of the rules that it supports, and declines an instance with any other. So
a new rule is refused by name until a method has been taught it. See docs/add-a-rule.md.
"""

from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple, Protocol

from core.model.parts import Period, Task, Worker


class Parts(Protocol):
    """What the rules read of an `Instance`, which imports this module."""

    @property
    def tasks(self) -> tuple[Task, ...]: ...
    @property
    def workers(self) -> tuple[Worker, ...]: ...
    @property
    def horizon(self) -> Period: ...
    def working_periods(self, worker: Worker) -> tuple[Period, ...]: ...


class Rule(NamedTuple):
    name: str
    """As it reads in a sentence."""
    in_force: Callable[[Parts], bool]


def _someone_lacks_a_skill(instance: Parts) -> bool:
    needed = {task.skill for task in instance.tasks} - {None}
    return any(w.skills is not None and not needed <= w.skills for w in instance.workers)


def _someone_is_kept_from_a_machine(instance: Parts) -> bool:
    machines = {task.machine for task in instance.tasks}
    return any(w.machines is not None and not machines <= w.machines for w in instance.workers)


def _someone_is_away_for_a_time(instance: Parts) -> bool:
    return any(instance.working_periods(w) != (instance.horizon,) for w in instance.workers)


def _someone_has_several_shifts(instance: Parts) -> bool:
    return any(len(instance.working_periods(w)) > 1 for w in instance.workers)


def _differs(parts: str, field: str, default: object) -> Callable[[Parts], bool]:
    """Whether any of an instance's "tasks" or "workers" has another value than the default."""
    value_of = attrgetter(field)
    return lambda instance: bool(set(map(value_of, getattr(instance, parts))) - {default})


RULES = {
    "skills": Rule("skills", _someone_lacks_a_skill),
    "machines": Rule("zones", _someone_is_kept_from_a_machine),
    "speed": Rule("speeds", _differs("workers", "speed", 1)),
    "shift": Rule("shifts", _someone_is_away_for_a_time),
    "max_work": Rule("caps on working time", _differs("workers", "max_work", None)),
    "rests": Rule("rests", _differs("workers", "rests", ())),
    "shifts": Rule("shifts", _someone_has_several_shifts),
    "crew": Rule("tasks for several", _differs("tasks", "crew", 1)),
    "with_helper": Rule("helpers", _differs("tasks", "with_helper", None)),
    "run": Rule("run times", _differs("tasks", "run", 0)),
    "occupies": Rule("tasks at running machines", _differs("tasks", "occupies", True)),
    "pinned": Rule("pins", _differs("tasks", "pinned", None)),
}
"""By their keys in the JSON format, which are also the names of their fields."""

SOLO_RULES = frozenset(
    {"skills", "machines", "speed", "shift", "max_work", "run", "occupies", "pinned"}
)
"""Those under which each task has one worker, and each worker one unbroken shift."""
FLOOR_RULES = SOLO_RULES | {"rests", "shifts", "crew", "with_helper"}
"""Those, with pauses and teams. A new rule joins neither set: each method adds it for itself."""
