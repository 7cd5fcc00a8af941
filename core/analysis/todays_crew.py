"""Who today's workers are taken to be, so that a saving is the pay of those who need not come."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean

from core.model.instance import Instance
from core.model.parts import Worker


@dataclass(frozen=True)
class Crew:
    """So many people of each group, each of whom stands for that group's mean."""

    groups: tuple[tuple[int, Sequence[Worker]], ...]

    def total(self, figure: Callable[[Worker], float]) -> float:
        return math.fsum(count * fmean(map(figure, own)) for count, own in self.groups if count)


def todays_crew(instance: Instance, count: int, planned: Sequence[Worker], size: int) -> Crew:
    """Today's `count` workers, beside a planned crew of `size` people like those in `planned`.

    Unless a log names them, they are that crew, and further people like the rest of the roster.
    """
    if named := named_today(instance, count):
        return Crew(((count, named),))
    busy, present = {worker.id for worker in planned}, on_shift(instance)
    others = [worker for worker in present if worker.id not in busy]
    kept = min(count, size)
    spared = min(count - kept, len(others))
    return Crew(((kept, planned), (spared, others), (count - kept - spared, present)))


def is_only_counted(instance: Instance) -> bool:
    """Whether the user said how many work today, and not who they are."""
    count = instance.head_count_today
    return count is not None and not named_today(instance, count)


def named_today(instance: Instance, count: int) -> list[Worker]:
    """Those whom the log names, if they are just so many and all on the roster."""
    named = {name for task in instance.tasks if task.done_by for name in task.people_named}
    own = [worker for worker in instance.workers if worker.id in named]
    return own if len(own) == count else []


def on_shift(instance: Instance) -> tuple[Worker, ...]:
    """The roster without those whose shifts lie at other times than this work."""
    return tuple(filter(instance.hours_of, instance.workers)) or instance.workers
