"""The figures by which plans are compared."""

import math
from dataclasses import dataclass

from core.model.clock import to_minutes
from core.model.day import Day, days
from core.model.instance import Instance
from core.model.plan import Plan


@dataclass(frozen=True, slots=True)
class Metrics:
    """Figures over the workers that have tasks. Times are minutes."""

    workers: int
    cost: float
    max_workload: float
    spread: float
    deviation: float
    max_break: float
    walking: float


def measure(instance: Instance, plan: Plan) -> Metrics:
    """The metrics of a valid plan."""
    return measure_days(days(instance, plan))


def measure_days(crew: list[Day]) -> Metrics:
    loads = [day.workload for day in crew]
    count, total = len(crew), sum(loads)
    return Metrics(
        workers=count,
        cost=tidy_cost(math.fsum(day.worker.cost for day in crew)),
        max_workload=to_minutes(max(loads)),
        spread=to_minutes(max(loads) - min(loads)),
        deviation=to_minutes(sum(abs(count * load - total) for load in loads) / count),
        max_break=to_minutes(max(day.longest_break.idle for day in crew)),
        walking=to_minutes(sum(day.walking for day in crew)),
    )


def tidy_cost(cost: float) -> float:
    """A sum of costs without floating-point dust, so that equal sums compare equal."""
    rounded = round(cost, 6)
    return int(rounded) if rounded == int(rounded) else rounded
