"""The stress test: a plan lived through on many days whose task times vary."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from core.engine.precedence import arcs_from
from core.engine.records import Reals
from core.model.check import require_valid
from core.model.clock import MINUTE
from core.model.day import Visit
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.parameter import SEED, VARIATION, Parameter
from core.model.phrases import listed, unsupported
from core.model.plan import Plan
from core.model.result import Result
from core.model.rules import FLOOR_RULES
from core.model.table import Row, Table
from core.simulation.duration_factors import log_factor
from core.simulation.legs import approaches

Times = Reals
"""Seconds, one value for each simulated day."""

DAYS = Parameter("days", 2_000, "Simulated days", "More days give steadier shares.", 1, 100_000)

FEWEST_DAYS, MOST_DAYS = 2_000, 10_000
DRAWS = 3_000_000
"""By default, small plants get as many days as this many task times allow."""

SUPPORTS = FLOOR_RULES
TAIL = 0.05


@dataclass(frozen=True, slots=True)
class Risk(Row):
    """How often a task starts after its window, and by how much.

    Attributes:
        task: The task's id.
        machine: The task's machine.
        worker: Who does it: one worker's id, or a team as in "W1 and W2".
        late_share: The share of days on which it starts late, from 0 to 1.
        mean_lateness: Its mean lateness on those days, in minutes.
    """

    task: str
    machine: str
    worker: str
    late_share: float
    mean_lateness: float


@dataclass(frozen=True)
class Stress(Row):
    """What `stress` found. Lateness is minutes past a task's latest start, and 0 if on time.

    Attributes:
        variation: The variation of task times that was simulated.
        seed: The seed of the task times.
        days: How many days were simulated.
        on_time_tasks: The share of tasks that start within their windows, from 0 to 1.
        on_time_days: The share of days on which every task does.
        p95_lateness: The 95th percentile of lateness over all tasks of all days.
        p95_worst_lateness: The 95th percentile over the days, each counted by its latest task.
        at_risk: The tasks that were ever late, the most often late first.
    """

    variation: float
    seed: int
    days: int
    on_time_tasks: float
    on_time_days: float
    p95_lateness: float
    p95_worst_lateness: float
    at_risk: Table[Risk] = field(repr=False)


def stress(
    instance: Instance,
    plan: Plan | Result,
    variation: float = float(VARIATION.default),
    seed: int = 0,
    *,
    days: int | None = None,
) -> Stress:
    """Replay a plan on many days whose task times vary, and count the late starts.

    Task times are independent and lognormal around the planned ones. Run times do not vary.
    Workers keep the order of their tasks and rests, and each task starts as early as it can: when
    the last of its team has arrived, and its machine has finished its run.

    Args:
        instance: The instance that the plan was made for.
        plan: A valid plan, or a result that holds one.
        variation: The standard deviation of a task's time, as a share of its planned time.
        seed: It fixes each task's times whoever does it, so two plans meet the same days.
        days: How many days to simulate. By default 2,000 to 10,000, and more for small plants.

    Returns:
        The shares of tasks and days that are on time, and the tasks that are at risk.

    Raises:
        InputError: The result holds no plan, the plan does not fit the instance, or a setting is
            out of range.
    """
    if isinstance(plan, Result):
        if plan.plan is None:
            raise InputError(f"The result holds no plan: its status is {plan.status}.")
        plan = plan.plan
    require_valid(instance, plan)
    if rules := unsupported(instance, SUPPORTS):
        raise InputError(f"The stress test cannot honour {rules}.")
    variation, seed = float(VARIATION.parse(variation)), int(SEED.parse(seed))
    if days is None:
        days = min(max(DRAWS // len(instance.tasks), FEWEST_DAYS), MOST_DAYS)
    days = int(DAYS.parse(days))

    total = days * len(instance.tasks)
    tail = _Largest(math.floor(TAIL * total) + 1)
    worst, late_starts, risks = np.zeros(days), 0, []
    for visit, starts in _simulate(instance, plan, variation, seed, days):
        task = visit.task
        lateness = (starts - task.latest) / MINUTE
        late = lateness[lateness > 0]
        if late.size:
            np.maximum(worst, lateness, out=worst)
            tail.add(late)
            late_starts += late.size
            team = listed(sorted(worker.id for worker in visit.team))
            risks.append(Risk(task.id, task.machine, team, late.size / days, float(late.mean())))
    return Stress(
        variation=variation,
        seed=seed,
        days=days,
        on_time_tasks=(total - late_starts) / total,
        on_time_days=float(np.mean(worst == 0)),
        p95_lateness=tail.smallest(),
        p95_worst_lateness=float(np.quantile(worst, 1 - TAIL, method="inverted_cdf")),
        at_risk=Table(sorted(risks, key=lambda r: (-r.late_share, -r.mean_lateness)), Risk),
    )


def _simulate(
    instance: Instance, plan: Plan, variation: float, seed: int, count: int
) -> Iterator[tuple[Visit, Times]]:
    """Each task with its start on every day. Of the past, only the latest ends are kept."""
    number = {task.id: index for index, task in enumerate(instance.tasks)}
    logarithm = log_factor(variation)
    worker_free: dict[str, Times] = {}
    arcs, released = arcs_from(instance), dict[str, Times]()
    for legs in approaches(instance, plan):
        visit = legs[0].visit
        task = visit.task
        starts = np.maximum(np.full(count, float(task.earliest)), released.pop(task.id, -np.inf))
        for leg in legs:
            leaves = np.maximum(worker_free.get(leg.worker, leg.opens), leg.opens)
            np.maximum(starts, np.maximum(leaves + leg.delay, leg.rested), out=starts)
        random = np.random.default_rng([seed, number[task.id]])
        factors = random.lognormal(logarithm.mean, logarithm.stdev, count)
        ends = starts + (visit.end - visit.start) * factors
        for leg in legs:
            worker_free[leg.worker] = ends
        for arc in arcs[task.id]:
            released[arc.after.id] = np.maximum(
                ends + arc.least, released.get(arc.after.id, -np.inf)
            )
        yield visit, starts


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
