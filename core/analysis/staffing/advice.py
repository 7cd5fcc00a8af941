"""The crews to advise, out of those that were tried."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from core.analysis.plant.parameters import rounds_a_year
from core.analysis.savings.baseline import is_only_counted
from core.analysis.staffing.background import Background
from core.analysis.staffing.trials import Staffed
from core.model.instance import Instance

ABOUT = 1.1
"""A crew with up to so many times the fewest late starts counts as about as good."""


@dataclass(frozen=True)
class Advice:
    instance: Instance
    rows: Sequence[Staffed]
    target: float
    background: Background

    @property
    def priced(self) -> bool:
        return self.rows[0].total_cost is not None

    @cached_property
    def best(self) -> list[Staffed]:
        """The recommended crews, the smallest first. Then for each way that has none, the smallest
        that comes about as close to the target as any.
        """
        by_way = ([row for row in self.rows if row.way == way] for way in ("pool", "plan", "zones"))
        found = [_best_of(rows) for rows in by_way if rows]
        return sorted(found, key=lambda row: (not row.recommended, row.workers))

    def wages_saved(self, row: Staffed) -> float | None:
        """A year's wages against today's. None unless the user gave some, and today's are known."""
        instance, background = self.instance, self.background
        if not instance.has_costs or background.cost_today is None:
            return None
        if row.workers == background.today and is_only_counted(instance):
            return 0
        return (background.cost_today - background.days * row.cost) * rounds_a_year(instance)


@dataclass(frozen=True)
class Territory:
    """The machines that a worker owns or serves most, and the skills that they lack there."""

    machines: list[str]
    lacking: set[str]


def territories(instance: Instance, row: Staffed) -> dict[tuple[str, str | None], Territory]:
    """By worker, and by the time from which the zones hold if they change with the shifts."""
    needed = defaultdict(set)
    for task in instance.tasks:
        if task.skill and task.crew == 1:
            needed[task.machine].add(task.skill)
    found: dict[tuple[str, str | None], Territory] = {
        (name, None): Territory([], set()) for name in {*row.crew} - {o.worker for o in row.owners}
    }
    for owner in row.owners:
        own = found.setdefault((owner.worker, owner.since), Territory([], set()))
        own.machines.append(owner.machine)
        if (worker := instance.worker_by_id.get(owner.worker)) and worker.skills is not None:
            own.lacking.update(needed[owner.machine] - worker.skills)
    return found


def _best_of(rows: Sequence[Staffed]) -> Staffed:
    least_late = min(1 - row.on_time_tasks for row in rows)
    close = (row for row in rows if 1 - row.on_time_tasks <= ABOUT * least_late)
    return next((row for row in rows if row.recommended), None) or next(close)
