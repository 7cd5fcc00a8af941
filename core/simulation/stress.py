"""The stress test: a plan lived through on many days whose task times vary."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from core.methods.registry import SEED
from core.model.check import require_valid
from core.model.clock import MINUTE
from core.model.day import Day, Visit, days
from core.model.instance import Instance, Rest
from core.model.parameter import Parameter
from core.model.plan import Plan

Times = NDArray[np.float64]
"""Seconds, one value for each simulated day."""

VARIATION = Parameter(
    "variation",
    0.2,
    "Variation of task times",
    "Standard deviation of a task's time over its mean. At 0.2, a 10-minute task takes "
    "8 to 12 minutes on about two days in three.",
    high=5,
)
DAYS = Parameter("days", 2_000, "Simulated days", "More days give steadier shares.", 1, 100_000)

FEWEST_DAYS, MOST_DAYS = 2_000, 10_000
DRAWS = 3_000_000
"""By default, small plants get as many days as this many task times allow."""

TAIL = 0.05


@dataclass(frozen=True, slots=True)
class Risk:
    """How often a task starts after its window, and by how many minutes on those days."""

    task: str
    machine: str
    worker: str
    late_share: float
    mean_lateness: float


@dataclass(frozen=True)
class Stress:
    """Shares run from 0 to 1. Lateness is minutes past a task's latest start, 0 if on time."""

    variation: float
    seed: int
    days: int
    on_time_tasks: float
    on_time_days: float
    """The share of days on which every task starts within its window."""
    p95_lateness: float
    """The 95th percentile over all tasks of all days."""
    p95_worst_lateness: float
    """The 95th percentile over the days, each counted by its worst delay."""
    at_risk: tuple[Risk, ...]
    """The tasks that were ever late, the most often late first."""


def stress(
    instance: Instance, plan: Plan, variation: float, seed: int = 0, days: int | None = None
) -> Stress:
    """Simulate days with independent lognormal task times around the planned ones.

    Workers keep the order of their tasks and rests, and everything starts as early as it can.
    A seed fixes each task's luck whoever does it, so two plans are tried on the same days.
    """
    variation, seed = float(VARIATION.parse(variation)), int(SEED.parse(seed))
    if days is None:
        days = min(max(DRAWS // len(instance.tasks), FEWEST_DAYS), MOST_DAYS)
    days = int(DAYS.parse(days))
    require_valid(instance, plan)

    total = days * len(instance.tasks)
    tail = _Largest(math.floor(TAIL * total) + 1)
    worst, late_starts, risks = np.zeros(days), 0, []
    for worker, visit, starts in _simulate(instance, plan, variation, seed, days):
        task = visit.task
        lateness = (starts - task.latest) / MINUTE
        late = lateness[lateness > 0]
        if late.size:
            np.maximum(worst, lateness, out=worst)
            tail.add(late)
            late_starts += late.size
            risks.append(Risk(task.id, task.machine, worker, late.size / days, float(late.mean())))
    return Stress(
        variation=variation,
        seed=seed,
        days=days,
        on_time_tasks=(total - late_starts) / total,
        on_time_days=float(np.mean(worst == 0)),
        p95_lateness=tail.smallest(),
        p95_worst_lateness=float(np.quantile(worst, 1 - TAIL, method="inverted_cdf")),
        at_risk=tuple(sorted(risks, key=lambda risk: (-risk.late_share, -risk.mean_lateness))),
    )


def usual_range(variation: float) -> tuple[float, float]:
    """The factors on a task's planned time between which 8 days in 10 lie."""
    logarithm = _log_factor(variation)
    reach = NormalDist().inv_cdf(0.9) * logarithm.stdev
    return math.exp(logarithm.mean - reach), math.exp(logarithm.mean + reach)


def format_share(share: float) -> str:
    """A percentage that reads "100%" or "0%" only if it is exactly that."""
    if 0 < share < 0.01:
        return "under 1%"
    if 0.99 < share < 1:
        return f"{math.floor(share * 1000) / 1000:.1%}"
    return f"{share:.0%}"


def _log_factor(variation: float) -> NormalDist:
    """The logarithm of a lognormal factor with mean 1 and this coefficient of variation."""
    variance = math.log1p(variation**2)
    return NormalDist(-variance / 2, math.sqrt(variance))


def _simulate(
    instance: Instance, plan: Plan, variation: float, seed: int, count: int
) -> Iterator[tuple[str, Visit, Times]]:
    """Each task's worker and its starts. Only the last ends of workers and machines are kept."""
    crew = days(instance, plan)
    legs = sorted((leg for day in crew for leg in _legs(day)), key=lambda leg: leg.visit.start)
    number = {task.id: index for index, task in enumerate(instance.tasks)}
    logarithm = _log_factor(variation)
    worker_free = {day.worker.id: np.full(count, float(day.period.start)) for day in crew}
    machine_free: dict[str, Times] = {}
    for leg in legs:
        task = leg.visit.task
        starts = np.maximum(_arrival(worker_free[leg.worker], leg), task.earliest)
        if task.machine in machine_free:
            np.maximum(starts, machine_free[task.machine], out=starts)
        luck = np.random.default_rng([seed, number[task.id]])
        factors = luck.lognormal(logarithm.mean, logarithm.stdev, count)
        ends = starts + (leg.visit.end - leg.visit.start) * factors
        worker_free[leg.worker] = machine_free[task.machine] = ends
        yield leg.worker, leg.visit, starts


@dataclass(frozen=True, slots=True)
class _Leg:
    """A task, with the walk and the rests that lie between it and the worker's previous one."""

    worker: str
    visit: Visit
    walking: int
    rests: tuple[Rest, ...]


def _legs(day: Day) -> Iterator[_Leg]:
    rests = list(zip(day.worker.rests_in_order, day.rests, strict=True))
    for visit, before in zip(day.visits, day.interludes, strict=False):
        due = tuple(rule for rule, taken in rests if before.start <= taken.start < before.end)
        yield _Leg(day.worker.id, visit, before.walking, due)


def _arrival(free: Times, leg: _Leg) -> Times:
    """When the worker can be at the task. Waiting for a rest to open is spent walking."""
    rested = free
    for rest in leg.rests:
        rested = np.maximum(rested, rest.earliest) + rest.duration
    return np.maximum(rested, free + leg.walking + sum(rest.duration for rest in leg.rests))


class _Largest:
    """The `count` largest of a stream that is padded with zeros, in bounded memory."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._parts: list[Times] = []
        self._size = 0

    def add(self, values: Times) -> None:
        self._parts.append(values)
        self._size += values.size
        if self._size > 2 * self._count:
            self._parts, self._size = [self._kept()], self._count

    def smallest(self) -> float:
        return float(self._kept()[0]) if self._size >= self._count else 0.0

    def _kept(self) -> Times:
        return np.partition(np.concatenate(self._parts), -self._count)[-self._count :].copy()
