"""Where in the day the head count is decided."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from core.analysis.plan.head_count import is_needed
from core.model.day import days
from core.model.instance import Instance
from core.model.parts import Period, Task
from core.model.result import Result

MOST_IN_A_SHORT_PROOF, MOST_DRAWN = 8, 30


@dataclass(frozen=True)
class Bottleneck:
    period: Period
    tasks: Sequence[Task]
    busy: int | None = None
    """How many workers a plan has busy at once. None if the tasks are those of a proof."""


def find_bottleneck(instance: Instance, result: Result) -> Bottleneck | None:
    """The proof's tasks if the plan's crew is proven, and else the plan's busiest period."""
    if result.bottleneck and (result.status == "optimal" or is_needed(instance, result)):
        tasks = [instance.task_by_id[name] for name in result.bottleneck]
        starts = Period(min(t.earliest for t in tasks), max(t.latest for t in tasks))
        return Bottleneck(starts, tasks)
    if not result.plan:
        return None
    visits = [visit for day in days(instance, result.plan) for visit in day.visits]
    peak, period = _peak((v.start - v.before.walking, v.end, 1.0) for v in visits)
    inside = (v for v in visits if period.start < v.end and v.start - v.before.walking < period.end)
    return Bottleneck(period, list(dict.fromkeys(v.task for v in inside)), round(peak))


def has_short_proof(instance: Instance, result: Result) -> bool:
    """Whether a few tasks show that the plan's head count is needed."""
    return is_needed(instance, result) and 0 < len(result.bottleneck) <= MOST_IN_A_SHORT_PROOF


def core_of_proof(instance: Instance, result: Result, most: int = MOST_DRAWN) -> list[str]:
    """The ids of the proof's tasks that lie nearest the time at which they are most crowded."""
    moment = most_crowded([instance.task_by_id[name] for name in result.bottleneck])

    def distance(name: str) -> int:
        task = instance.task_by_id[name]
        return abs((task.earliest + task.latest + task.duration) // 2 - moment)

    return sorted(result.bottleneck, key=distance)[:most]


def most_crowded(tasks: Sequence[Task]) -> int:
    """The time of the highest load, if each task's work is spread evenly over its whole window."""
    ends = [task.latest + task.duration for task in tasks]
    _, period = _peak(
        (task.earliest, end, task.crew * task.duration / (end - task.earliest))
        for task, end in zip(tasks, ends, strict=True)
    )
    return (period.start + period.end) // 2


def _peak(loads: Iterable[tuple[int, int, float]]) -> tuple[float, Period]:
    """The highest sum of (start, end, load) at any time, and the longest period that has it."""
    changes = Counter[int]()
    for start, end, load in loads:
        changes[start] += round(1000 * load)
        changes[end] -= round(1000 * load)
    moments = sorted(moment for moment, change in changes.items() if change) or sorted(changes)
    level, stretches = 0, []
    for start, end in pairwise(moments):
        level += changes[start]
        stretches.append((level / 1000, Period(start, end)))
    return max(stretches, key=lambda stretch: (stretch[0], stretch[1].length))
