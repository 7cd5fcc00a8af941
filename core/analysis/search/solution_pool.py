"""The results found for a plant and its changed forms, which lend each other plans and proofs."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, fields, replace
from itertools import count
from threading import RLock

from core.analysis.plan.head_count import is_settled
from core.methods.warm_start import adapt_plan
from core.model.equivalence import worker_kind
from core.model.instance import Instance
from core.model.metrics import measure
from core.model.plan import Plan
from core.model.result import Result

CARRIED_OVER = "The plan is taken over from another search."
"""It ends the message, as repeating the run may then give a dearer plan."""
MOST_TASKS_KEPT, FEWEST_KEPT, MOST_KEPT = 200_000, 8, 200
"""Beyond so many tasks in all, the answers that were asked for longest ago are forgotten."""
IRRELEVANT_TO_PROOFS = {
    "name": "It is a label.",
    "origin": "It only says how times are shown.",
    "today": "It bears on the saving, and on no plan.",
    "currency": "It only labels the costs.",
    "shifts_per_year": "It bears on the saving, and on no plan.",
    "waiting_cost": "A plan has no late start, and its cost is only that of its workers.",
    "layout": "The walks that follow from it are in `travel`.",
    "walking_speed": "The walks that follow from it are in `travel`.",
    "routines": "The tasks that were drawn from them are in `tasks`.",
    "day": "The tasks that were drawn for it are in `tasks`.",
    "stated": "It only tells a default from the same value given by the user.",
    "fitted": "Its effect on pay is in the workers' costs.",
}
"""The fields of `Instance` in which two may differ and still share a proof. All others count."""


@dataclass
class _Solution:
    instance: Instance
    result: Result
    number: int
    tried: set[int] = field(default_factory=set)
    """The numbers of the entries that this one has learnt from."""


class SolutionPool:
    """A short search may miss a plan that an earlier one found. Threads may share this."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, _Solution] = {}
        self._numbers, self._lock = count(), RLock()

    def add(self, key: Hashable, instance: Instance, result: Result) -> Result:
        """The best answer for the instance, now that this result is known too."""
        with self._lock:
            entry = self._entries.get(key)
            if entry and _cost(entry.result) <= _cost(result):
                self._learn(entry, entry.instance, result)
            else:
                result = improved(instance, result, instance, entry.result) if entry else result
                self._entries[key] = _Solution(instance, result, next(self._numbers))
            best = self.best(key)
            room = min(MOST_KEPT, max(FEWEST_KEPT, MOST_TASKS_KEPT // len(instance.tasks)))
            while len(self._entries) > room:
                del self._entries[next(iter(self._entries))]
        assert best is not None
        return best

    def best_or_search(
        self, key: Hashable, instance: Instance, search: Callable[[], Result]
    ) -> Result:
        """The best answer for the instance. `search` is only called if the pool has none."""
        return self.best(key) or self.add(key, instance, search())

    def add_plan(self, key: Hashable, source: Instance, plan: Plan) -> None:
        """Try a plan that was made for `source` on the instance under this key."""
        with self._lock:
            if entry := self._entries.get(key):
                found = Result("", seed=0, status="feasible", runtime=0, plan=plan)
                self._learn(entry, source, found)

    def best(self, key: Hashable) -> Result | None:
        """The result under the key, improved by all others. None if none was added."""
        with self._lock:
            if (entry := self._entries.pop(key, None)) is None:
                return None
            for other in self._entries.values():
                if other.number not in entry.tried:
                    entry.tried.add(other.number)
                    self._learn(entry, other.instance, other.result)
            self._entries[key] = entry
            return entry.result

    def _learn(self, entry: _Solution, source: Instance, other: Result) -> None:
        if (better := improved(entry.instance, entry.result, source, other)) is not entry.result:
            entry.result, entry.number = better, next(self._numbers)


def improved(instance: Instance, result: Result, source: Instance, other: Result) -> Result:
    """The result, with the plan or the proof of `other`, a result for `source`, if that is better
    and also holds for this instance.
    """
    if is_settled(result.status):
        return result
    best = result
    stronger = other.status == "infeasible" or (other.cost_bound or 0) > (result.cost_bound or 0)
    if stronger and is_no_easier(instance, source):
        if other.status == "infeasible":
            return other if source is instance else result
        proof = other.message if other.plan or not result.plan else ""
        best = replace(
            best, cost_bound=other.cost_bound, bottleneck=other.bottleneck, message=proof
        )
    if other.plan and (plan := adapt_plan(source, other.plan, instance, _cost(result))):
        message = best.message if best.plan or best is not result else ""
        message = f"{message.removesuffix(CARRIED_OVER).strip()} {CARRIED_OVER}".strip()
        best = replace(best, plan=plan, metrics=measure(instance, plan), message=message)
    if best is result or best.metrics is None:
        return best
    proven = best.metrics.cost == best.cost_bound
    return replace(best, status="optimal" if proven else "feasible", objective_proven=False)


def _cost(result: Result) -> float:
    return result.metrics.cost if result.metrics else math.inf


def is_no_easier(instance: Instance, source: Instance) -> bool:
    """Whether each plan of the instance is also one of the source, at the same cost.

    It may have fewer workers and earlier latest starts. All else that bears on a plan is the same.
    """

    def roster(plant: Instance) -> set[Hashable]:
        return {(worker.id, worker.cost, worker_kind(worker)) for worker in plant.workers}

    def order(plant: Instance) -> list[str]:
        return [task.id for tasks in plant.sequences.values() for task in tasks]

    same = {own.name for own in fields(instance)} - {"tasks", "workers", *IRRELEVANT_TO_PROOFS}
    return instance is source or (
        all(getattr(instance, name) == getattr(source, name) for name in same)
        and roster(instance) <= roster(source)
        and len(instance.tasks) == len(source.tasks)
        and all(
            task.latest <= wide.latest and replace(task, latest=wide.latest) == wide
            for task, wide in zip(instance.tasks, source.tasks, strict=True)
        )
        and order(instance) == order(source)
    )
