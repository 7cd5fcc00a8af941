"""The arrays of `steady`. Times are seconds.

A worker's **route** is a linked list of nodes: a start node, seats and pauses, and an end node. A
task has one **seat** for each member of its team. A **pause** is a rest, or the time between two
shifts. The routes always make a valid plan, so a move that breaks a rule is taken back.

Each task carries the mean and variance of its end. From those of the tasks before it follows its
**risk**: the chance that it starts late. The search lowers the sum of the risks.

Workloads should lie in a **band** of given width. The seconds by which they miss it are the
**excess**, which no move may raise.
"""

import math
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from core.engine.compiling import inner
from core.engine.records import (
    CHAINED_TASK,
    NONE,
    PAUSE,
    WORKER,
    Numbers,
    Reals,
    Records,
    Tables,
    record,
)
from core.engine.timing import may_do, task_time

TIMED_TASK = record(
    CHAINED_TASK,
    seats=int,
    helper=int,  # the seat that may stay empty, or NONE
    work=int,
    start=int,  # the earliest possible, if nothing varies
    mean=float,  # of its end
    variance=float,
    risk=float,
    cost=float,  # the risk, and a little for walking and for a machine that stands
    queued=bool,
    logged=bool,
)
NODE = record(
    pred=int,
    succ=int,
    owner=int,  # NONE for an empty seat
    task=int,  # NONE unless it is a seat
    pause=int,  # NONE unless it is a pause
    need=int,  # a column of `Tables.meets`
)
ROUTED_PAUSE = record(PAUSE, kind=int)
"""`kind` is the same number for the same pause of workers with the same calendar."""
ROUTE = record(
    WORKER,
    load=int,
    end=int,  # the route's end node
    finger=int,  # a node of the route near the last move
)
LOG = record(task=int, start=int, mean=float, variance=float, risk=float, cost=float)
TOTALS = record(
    random=np.uint64,
    variation=float,
    scale=float,  # the mean time of a task
    side_weight=float,  # the cost of a second of walking or standing
    band_from=int,
    band_to=int,
    excess=int,
    unfit=int,  # how many workers are above their cap or have no task
    waiting=int,  # the length of `RiskState.queue`
    logged=int,
    effort=int,  # moves tried and tasks timed: a clock that is the same on every machine
    centre=float,  # the task around which moves are tried. It sweeps through the day
)

TAIL_FROM, TAIL_TO, TAIL_STEPS = -4.0, 9.0, 32
"""`tails` covers so many standard deviations around a mean, with so many rows for each."""


class RiskState(NamedTuple):
    tasks: Records
    nodes: Records
    workers: Records
    pauses: Records
    totals: Records
    """One record."""
    tables: Tables
    tails: Reals
    """For a time of mean 0 and variance 1, and each threshold: the chance that it lies above, and
    the mean and the mean square of what it lies above."""
    queue: Numbers
    """The tasks that wait to be timed again, the earliest last."""
    log: Records
    """The old values of the tasks that a trial move has changed."""


@cache
def lognormal_tails(variation: float) -> Reals:
    """`RiskState.tails` for a lognormal shape."""
    sigma, normal = math.sqrt(math.log1p(variation**2)), NormalDist()
    rows = []
    for threshold in np.arange(TAIL_FROM, TAIL_TO + 1.5 / TAIL_STEPS, 1 / TAIL_STEPS).tolist():
        level = 1 + threshold * variation
        z = (-math.log(level) / sigma - sigma / 2) if level > 0 else math.inf
        chance, first, second = (normal.cdf(z + power * sigma) for power in range(3))
        second *= 1 + variation**2
        above = (first - level * chance) / variation
        rows.append(
            (chance, above, (second - 2 * level * first + level**2 * chance) / variation**2)
        )
    rows[-2:] = [(0.0, 0.0, 0.0)] * 2
    return np.array(rows).clip(min=0)


@inner
def fits(state: RiskState, worker: int, seat: int) -> bool:
    """Whether skills, pins and zones let the worker take the seat."""
    profile, node = state.workers[worker].profile, state.nodes[seat]
    return may_do(state.tables, profile, node.need, state.tasks[node.task].machine)


@inner
def excess_of(state: RiskState, load: int) -> int:
    totals = state.totals[0]
    return int(max(0, totals.band_from - load, load - totals.band_to))


@inner
def add_load(state: RiskState, worker: int, work: int) -> None:
    person, totals = state.workers[worker], state.totals[0]
    old, new = person.load, person.load + work
    totals.excess += excess_of(state, new) - excess_of(state, old)
    totals.unfit += int(0 < old <= person.cap) - int(0 < new <= person.cap)
    person.load = new


@inner
def work_with(state: RiskState, number: int, worker: int) -> int:
    """How long the task takes if this worker is on it, with the helper's seat as it is."""
    task = state.tasks[number]
    helped = task.helper != NONE and state.nodes[task.helper].owner != NONE
    return task_time(state.tables, state.workers[worker].pace, task, helped)
