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

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels.compile import inner
from core.methods.anneal.kernels.state import NONE, Records

TASK = np.dtype(
    [
        ("earliest", "i8"),
        ("latest", "i8"),
        ("machine", "i8"),
        ("before", "i8"),  # its neighbours in the machine's order
        ("after", "i8"),
        ("run", "i8"),
        ("seat", "i8"),  # its first seat. The others follow, and a helper's comes last
        ("seats", "i8"),
        ("helper", "i8"),  # the seat that may stay empty, or NONE
        ("size", "i8"),  # columns of `State.work`
        ("helped_size", "i8"),
        ("work", "i8"),
        ("start", "i8"),  # the earliest possible, if nothing varies
        ("mean", "f8"),  # of its end
        ("variance", "f8"),
        ("risk", "f8"),
        ("cost", "f8"),  # the risk, and a little for walking and for a machine that stands
        ("queued", "?"),
        ("logged", "?"),
    ],
    align=True,
)
NODE = np.dtype(
    [
        ("pred", "i8"),
        ("succ", "i8"),
        ("owner", "i8"),  # NONE for an empty seat
        ("task", "i8"),  # NONE unless it is a seat
        ("pause", "i8"),  # NONE unless it is a pause
        ("skill", "i8"),  # a column of `State.skilled`
    ],
    align=True,
)
PAUSE = np.dtype(
    [
        ("earliest", "i8"),
        ("latest", "i8"),
        ("duration", "i8"),
        ("off", "?"),  # it is the time between two shifts
        ("kind", "i8"),  # the same number for the same pause of workers who keep the same hours
    ],
    align=True,
)
WORKER = np.dtype(
    [
        ("arrives", "i8"),  # `opens`, or sooner if a rest may start before that
        ("opens", "i8"),
        ("closes", "i8"),
        ("cap", "i8"),
        ("load", "i8"),
        ("profile", "i8"),
        ("pace", "i8"),
        ("end", "i8"),  # the route's end node
        ("finger", "i8"),  # a node of the route near the last move
    ],
    align=True,
)
LOG = np.dtype(
    [
        ("task", "i8"),
        ("start", "i8"),
        ("mean", "f8"),
        ("variance", "f8"),
        ("risk", "f8"),
        ("cost", "f8"),
    ],
    align=True,
)
TOTALS = np.dtype(
    [
        ("random", "u8"),
        ("walk", "i8"),  # the walk between any two machines, or NONE if there is a table
        ("variation", "f8"),
        ("scale", "f8"),  # the mean time of a task
        ("side_weight", "f8"),  # the cost of a second of walking or standing
        ("band_from", "i8"),
        ("band_to", "i8"),
        ("excess", "i8"),
        ("unfit", "i8"),  # how many workers are above their cap or have no task
        ("waiting", "i8"),  # the length of `State.queue`
        ("logged", "i8"),
        ("effort", "i8"),  # moves tried and tasks timed: a clock that is the same on every machine
        ("centre", "f8"),  # the task around which moves are tried. It sweeps through the day
    ],
    align=True,
)

TAIL_FROM, TAIL_TO, TAIL_STEPS = -4.0, 9.0, 32
"""`State.tails` covers so many standard deviations around a mean, with so many rows for each."""


class State(NamedTuple):
    tasks: Records
    nodes: Records
    workers: Records
    pauses: Records
    totals: Records
    """One record."""
    walks: NDArray[np.int32]
    skilled: NDArray[np.bool_]
    serves: NDArray[np.bool_]
    work: NDArray[np.int64]
    tails: NDArray[np.float64]
    """For a time of mean 0 and variance 1, and each threshold: the chance that it lies above, and
    the mean and the mean square of what it lies above."""
    queue: NDArray[np.int64]
    """The tasks that wait to be timed again, the earliest last."""
    log: Records
    """The old values of the tasks that a trial move has changed."""


@inner
def walk(state: State, origin: int, target: int) -> int:
    if origin == target or origin < 0:
        return 0
    same_for_all = state.totals[0].walk
    return int(state.walks[origin, target] if same_for_all == NONE else same_for_all)


@inner
def fits(state: State, worker: int, seat: int) -> bool:
    """Whether skills, pins and zones let the worker take the seat."""
    profile, node = state.workers[worker].profile, state.nodes[seat]
    machine = state.tasks[node.task].machine
    return bool(state.skilled[profile, node.skill] and state.serves[profile, machine])


@inner
def excess_of(state: State, load: int) -> int:
    totals = state.totals[0]
    return int(max(0, totals.band_from - load, load - totals.band_to))


@inner
def add_load(state: State, worker: int, work: int) -> None:
    person, totals = state.workers[worker], state.totals[0]
    old, new = person.load, person.load + work
    totals.excess += excess_of(state, new) - excess_of(state, old)
    totals.unfit += int(0 < old <= person.cap) - int(0 < new <= person.cap)
    person.load = new


@inner
def work_with(state: State, number: int, worker: int) -> int:
    """How long the task takes if this worker is on it, with the helper's seat as it is."""
    task = state.tasks[number]
    helped = task.helper != NONE and state.nodes[task.helper].owner != NONE
    return int(state.work[state.workers[worker].pace, task.helped_size if helped else task.size])
