"""The figures by which plans are compared."""

import math
from dataclasses import dataclass

from core.model.clock import to_minutes
from core.model.day import Day, days
from core.model.instance import Instance
from core.model.plan import Plan


@dataclass(frozen=True, slots=True)
class Metrics:
    """The metrics are the figures by which plans are compared.

    They cover only the workers who have tasks. A worker's workload is the time that their tasks
    take, without walking.

    Attributes:
        workers: The number of workers who have tasks, which is the head count.
        cost: The sum of their costs.
        max_workload: The largest workload, in minutes.
        spread: The largest workload less the smallest, in minutes.
        deviation: The sum of the workloads' distances from their mean, in minutes.
        max_break: The longest idle time of any worker before, between or after their tasks within
            one shift, in minutes. Walking and rests are not idle time.
        walking: The time that all workers spend walking, in minutes.
    """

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
