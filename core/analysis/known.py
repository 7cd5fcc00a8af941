"""All that has been found for a plant and its changed forms, so that no answer is worse than it."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from itertools import count
from threading import RLock

from core.analysis.carry_over import carried_over
from core.model.instance import Instance
from core.model.metrics import measure
from core.model.parts import Task
from core.model.plan import Plan
from core.model.result import Result

CARRIED_OVER = "The plan is taken over from another search."
"""It ends the message, as repeating the run may then give a dearer plan."""
MOST_TASKS_KEPT, FEWEST_KEPT, MOST_KEPT = 200_000, 8, 200
"""Beyond so many tasks in all, the answers that were asked for longest ago are forgotten."""


@dataclass
class _Entry:
    instance: Instance
    result: Result
    number: int
    tried: set[int] = field(default_factory=set)
    """The numbers of the entries that this one has learnt from."""


class Known:
    """A short search may miss a plan that an earlier one found. Threads may share this."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, _Entry] = {}
        self._numbers, self._lock = count(), RLock()

    def add(self, key: Hashable, instance: Instance, result: Result) -> Result:
        """The best answer for the instance, now that this result is known too."""
        with self._lock:
            entry = self._entries.get(key)
            if entry and _cost(entry.result) <= _cost(result):
                self._learn(entry, entry.instance, result)
            else:
                result = improved(instance, result, instance, entry.result) if entry else result
                self._entries[key] = _Entry(instance, result, next(self._numbers))
            best = self.best(key)
            room = min(MOST_KEPT, max(FEWEST_KEPT, MOST_TASKS_KEPT // len(instance.tasks)))
            while len(self._entries) > room:
                del self._entries[next(iter(self._entries))]
        assert best is not None
        return best

    def add_plan(self, key: Hashable, source: Instance, plan: Plan) -> None:
        """A plan for some form of the plant, which may also do for the one under this key."""
        with self._lock:
            if entry := self._entries.get(key):
                self._learn(entry, source, Result("", 0, "feasible", 0, plan=plan))

    def best(self, key: Hashable) -> Result | None:
        """None if no result was added under the key."""
        with self._lock:
            if (entry := self._entries.pop(key, None)) is None:
                return None
            for other in self._entries.values():
                if other.number not in entry.tried:
                    entry.tried.add(other.number)
                    self._learn(entry, other.instance, other.result)
            self._entries[key] = entry
            return entry.result

    def _learn(self, entry: _Entry, source: Instance, other: Result) -> None:
        if (better := improved(entry.instance, entry.result, source, other)) is not entry.result:
            entry.result, entry.number = better, next(self._numbers)


def improved(instance: Instance, result: Result, source: Instance, other: Result) -> Result:
    """The result, with the plan or the proof of another where that holds here and is better."""
    if result.status in ("optimal", "infeasible"):
        return result
    best = result
    stronger = other.status == "infeasible" or (other.cost_bound or 0) > (result.cost_bound or 0)
    if stronger and _no_easier(instance, source):
        if other.status == "infeasible":
            return other if source is instance else result
        proof = other.message if other.plan or not result.plan else ""
        best = replace(
            best, cost_bound=other.cost_bound, bottleneck=other.bottleneck, message=proof
        )
    if other.plan and (plan := carried_over(source, other.plan, instance, _cost(result))):
        message = best.message if best.plan or best is not result else ""
        message = f"{message.removesuffix(CARRIED_OVER).strip()} {CARRIED_OVER}".strip()
        best = replace(best, plan=plan, metrics=measure(instance, plan), message=message)
    if best is result or best.metrics is None:
        return best
    proven = best.metrics.cost == best.cost_bound
    return replace(best, status="optimal" if proven else "feasible", objective_proven=False)


def _cost(result: Result) -> float:
    return result.metrics.cost if result.metrics else math.inf


def _no_easier(instance: Instance, source: Instance) -> bool:
    """Whether each plan of the instance is also one of the source, at the same cost."""

    def within(task: Task, wide: Task) -> bool:
        return task.latest <= wide.latest and replace(task, latest=wide.latest) == wide

    def order(plant: Instance) -> list[str]:
        return [task.id for tasks in plant.sequences.values() for task in tasks]

    return instance is source or (
        (instance.horizon, instance.travel) == (source.horizon, source.travel)
        and set(instance.workers) <= set(source.workers)
        and len(instance.tasks) == len(source.tasks)
        and all(map(within, instance.tasks, source.tasks))
        and order(instance) == order(source)
    )
