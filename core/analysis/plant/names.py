"""Names of workers, machines and tasks, as people on the floor say and list them."""

import re
from collections.abc import Collection, Iterable
from datetime import datetime

from core.model.clock import MINUTE, format_time, since_midnight
from core.model.day import Day, Visit
from core.model.instance import Instance
from core.model.parts import Task
from core.model.phrases import listed

LATEST_FIRST = 10
"""Ids that Crewfit counted up from T1 may begin this late, or anywhere on a day of a dated list."""
_NUMBERED, _DRAWN = re.compile(r"T([1-9]\d{0,4})"), re.compile(r" #\d+$")


def in_natural_order(names: Collection[str]) -> list[str]:
    """M2 comes before M10."""

    def key(name: str) -> tuple[str, int, str]:
        stem = name.rstrip("0123456789")
        return stem.casefold(), len(name) - len(stem), name

    return sorted(names, key=key)


def partners(day: Day, visit: Visit) -> str:
    """Whom the worker meets for the task, as in "W2 and W5"."""
    others = [worker.id for worker in visit.team if worker.id != day.worker.id]
    return listed(in_natural_order(others), len(others))


def clock_text(instance: Instance, seconds: int) -> str:
    """To the minute, as a clock on the wall shows it."""
    return format_time(to_the_minute(instance, seconds), instance.origin)


def to_the_minute(instance: Instance, seconds: int) -> int:
    return seconds - (seconds + since_midnight(instance.origin)) % MINUTE


def own_id(instance: Instance, task: Task) -> str:
    """The id if the user wrote it. It is empty for Crewfit's own, "IM 7 unload #3" or "T1"."""
    if task.id.startswith(task.machine) and _DRAWN.search(task.id):
        return ""
    first = _NUMBERED.fullmatch(instance.tasks[0].id)
    counted_up = first and (int(first[1]) <= LATEST_FIRST or isinstance(instance.origin, datetime))
    return "" if counted_up and _NUMBERED.fullmatch(task.id) else task.id


def task_title(instance: Instance, task: Task) -> str:
    """What is done: "Unload", "Unload (order 4711)" or "order 4711". It may be empty."""
    label, own = (task.label or "")[:1].upper() + (task.label or "")[1:], own_id(instance, task)
    return f"{label} ({own})" if label and own and own != task.label else label or own


def task_name(instance: Instance, task: Task) -> str:
    """As the floor says it: "Unload, IM 7, 09:20"."""
    parts = task_title(instance, task), task.machine, clock_text(instance, task.earliest)
    return ", ".join(filter(None, parts))


def task_names(instance: Instance, ids: Iterable[str]) -> dict[str, str]:
    """A name for each id. Tasks that would share one are numbered from the second on."""
    names, counts = {}, dict[str, int]()
    for key in ids:
        name = task_name(instance, instance.task_by_id[key])
        counts[name] = counts.get(name, 0) + 1
        names[key] = name if counts[name] == 1 else f"{name} ({counts[name]})"
    return names
