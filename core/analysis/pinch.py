"""Where in the day the head count is decided, in a sentence."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from core.analysis.head_count import is_needed
from core.analysis.names import clock_text, task_names
from core.model.day import days
from core.model.instance import Instance
from core.model.parts import Period, Task
from core.model.phrases import counted, listed
from core.model.plan import Plan
from core.model.result import Result

MOST_NAMED, MOST_IN_A_SHORT_PROOF, MOST_DRAWN = 5, 8, 30


def has_short_proof(instance: Instance, result: Result) -> bool:
    """Whether a few tasks show that this very crew is needed."""
    return is_needed(instance, result) and 0 < len(result.bottleneck) <= MOST_IN_A_SHORT_PROOF


def pinch(instance: Instance, result: Result) -> str:
    """That of the proof, if it proves this plan's crew. Else, where the plan has least room."""
    if result.bottleneck and (result.status == "optimal" or is_needed(instance, result)):
        return _of_proof(instance, [instance.task_by_id[name] for name in result.bottleneck])
    return _of_plan(instance, result.plan) if result.plan else ""


def nearest_the_pinch(instance: Instance, ids: Sequence[str], most: int) -> list[str]:
    """So many of the tasks, from around the time when they are most crowded."""
    moment = _most_crowded([instance.task_by_id[name] for name in ids])

    def distance(name: str) -> int:
        task = instance.task_by_id[name]
        return abs((task.earliest + task.latest + task.duration) // 2 - moment)

    return sorted(ids, key=distance)[:most]


def _of_proof(instance: Instance, tasks: Sequence[Task]) -> str:
    span = Period(min(t.earliest for t in tasks), max(t.latest for t in tasks))
    if len(tasks) <= MOST_NAMED:
        return f"The pinch is {_between(instance, span)}: {_named(instance, tasks)}."
    near = nearest_the_pinch(instance, [task.id for task in tasks], 3)
    return (
        f"The pinch is in {len(tasks):,} tasks {_between(instance, span)}. They are most crowded "
        f"at {clock_text(instance, _most_crowded(tasks))}, around "
        f"{_named(instance, [instance.task_by_id[name] for name in near])}."
    )


def _of_plan(instance: Instance, plan: Plan) -> str:
    crew = days(instance, plan)
    busy = [(v.start - v.before.walking, v.end, 1.0) for day in crew for v in day.visits]
    peak, period = _peak(busy)
    inside = (v for day in crew for v in day.visits if period.start < v.end)
    tasks = {v.task.id: v.task for v in inside if v.start - v.before.walking < period.end}
    among = ", among others" * (len(tasks) > 3)
    return (
        f"This plan is tightest {_between(instance, period)}, with "
        f"{counted(round(peak), 'worker')} busy at once{among} on "
        f"{_named(instance, list(tasks.values())[:3])}."
    )


def _most_crowded(tasks: Sequence[Task]) -> int:
    """Each task's work is spread evenly from its earliest start to its latest end."""
    ends = [task.latest + task.duration for task in tasks]
    _, period = _peak(
        (task.earliest, end, task.crew * task.duration / (end - task.earliest))
        for task, end in zip(tasks, ends, strict=True)
    )
    return (period.start + period.end) // 2


def _peak(loads: Iterable[tuple[int, int, float]]) -> tuple[float, Period]:
    """The highest sum of loads, each from a start to an end, and its longest stretch."""
    changes = Counter[int]()
    for start, end, load in loads:
        changes[start] += round(1000 * load)
        changes[end] -= round(1000 * load)
    moments = sorted(moment for moment, change in changes.items() if change) or sorted(changes)
    level, stretches = 0, []
    for start, end in pairwise(moments):
        level += changes[start]
        stretches.append((level, end - start, -start))
    level, length, start = max(stretches)
    return level / 1000, Period(-start, length - start)


def _between(instance: Instance, period: Period) -> str:
    first, last = clock_text(instance, period.start), clock_text(instance, period.end)
    return f"at {first}" if first == last else f"between {first} and {last}"


def _named(instance: Instance, tasks: Sequence[Task]) -> str:
    ordered = sorted(tasks, key=lambda task: task.earliest)
    return listed([f"“{name}”" for name in task_names(instance, (t.id for t in ordered)).values()])
