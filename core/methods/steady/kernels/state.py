"""The arrays of `steady`. Times are seconds.

A worker's **route** is a linked list of nodes: a start node, seats and pauses, and an end node. A
task has one **seat** for each member of its team. A **pause** is a rest, or the time between two
shifts. The routes always make a valid plan, so a move that breaks a rule is taken back.

Each task carries the mean and variance of its end. From those of the tasks before it follows its
**risk**: the chance that it starts late. The search lowers the sum of the risks.

Workloads should lie in a **band** of given width. The seconds by which they miss it are the
**excess**, which no move may raise.
"""

from typing import NamedTuple

from core.engine.compiling import inner
from core.engine.records import (
    CHAINED_TASK,
    FLAG,
    INT,
    NONE,
    PAUSE,
    RANDOM_BITS,
    REAL,
    WORKER,
    Mask,
    Numbers,
    Reals,
    Records,
    Walks,
    record,
)
from core.engine.timing import may_do, task_time

TIMED_TASK = record(
    CHAINED_TASK,
    seats=INT,
    helper=INT,  # the seat that may stay empty, or NONE
    work=INT,
    start=INT,  # the earliest possible, if nothing varies
    mean=REAL,  # of its end
    variance=REAL,
    risk=REAL,
    cost=REAL,  # the risk, and a little for walking and for a machine that stands
    queued=FLAG,
    logged=FLAG,
)
NODE = record(
    pred=INT,
    succ=INT,
    owner=INT,  # NONE for an empty seat
    task=INT,  # NONE unless it is a seat
    pause=INT,  # NONE unless it is a pause
    need=INT,  # a column of `RiskState.meets`
)
ROUTED_PAUSE = record(PAUSE, kind=INT)
"""`kind` is the same number for the same pause of workers with the same calendar."""
ROUTE = record(
    WORKER,
    load=INT,
    end=INT,  # the route's end node
    finger=INT,  # a node of the route near the last move
)
LOG = record(task=INT, start=INT, mean=REAL, variance=REAL, risk=REAL, cost=REAL)
TOTALS = record(
    random=RANDOM_BITS,
    variation=REAL,
    scale=REAL,  # the mean time of a task
    side_weight=REAL,  # the cost of a second of walking or standing
    band_from=INT,
    band_to=INT,
    excess=INT,
    unfit=INT,  # how many workers are above their cap or have no task
    waiting=INT,  # the length of `RiskState.queue`
    logged=INT,
    effort=INT,  # moves tried and tasks timed: a clock that is the same on every machine
    centre=REAL,  # the task around which moves are tried. It sweeps through the day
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
    walks: Walks
    meets: Mask
    serves: Mask
    work: Numbers
    tails: Reals
    """For a time of mean 0 and variance 1, and each threshold: the chance that it lies above, and
    the mean and the mean square of what it lies above."""
    queue: Numbers
    """The tasks that wait to be timed again, the earliest last."""
    log: Records
    """The old values of the tasks that a trial move has changed."""


@inner
def fits(state: RiskState, worker: int, seat: int) -> bool:
    """Whether skills, pins and zones let the worker take the seat."""
    profile, node = state.workers[worker].profile, state.nodes[seat]
    return may_do(state, profile, node.need, state.tasks[node.task].machine)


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
    return task_time(state, state.workers[worker].pace, task, helped)
