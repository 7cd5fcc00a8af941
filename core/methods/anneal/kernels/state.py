"""The arrays that the kernels work on. Times are seconds.

A route is a linked list of nodes: the worker's start node, tasks, and an end node. With n tasks
and m workers, nodes below n are tasks in order of time, node n + w starts the route of worker w,
and the last m nodes end routes.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.compile import inner

NONE = -1
UNLIMITED = 2**50

Records = Any
"""A NumPy record array. Numba reads its fields as attributes, which NumPy's types cannot say."""


def _record(*fields: tuple[str, str]) -> np.dtype[np.void]:
    return np.dtype(list(fields), align=True)


NODE = _record(
    ("earliest", "i8"),
    ("latest", "i8"),
    ("lo", "i8"),  # the earliest start on this route, cut off at `latest`
    ("hi", "i8"),  # the latest start that keeps the breaks before it short enough
    ("work", "i8"),  # the time that its present worker needs
    ("floor", "i8"),  # a chosen lower limit of `lo`, which makes room for the task `before`
    ("pain", "f8"),  # how badly it breaks the rules
    ("weight", "f8"),  # grows while it stays in pain
    ("succ", "i8"),
    ("pred", "i8"),
    ("owner", "i8"),
    ("machine", "i8"),
    ("before", "i8"),  # its neighbours on the machine, unless the windows keep the order anyway
    ("after", "i8"),
    ("skill", "i8"),
    ("size", "i8"),  # its column in `State.work`
    ("slot", "i8"),  # its place in `State.troubled`
    ("blame", "i8"),  # how often it was found in pain
    ("misfit", "f8"),  # the pain that comes from who does it
    ("queued", "?"),
    ("logged", "?"),
)
WORKER = _record(
    ("price", "f8"),
    ("arrives", "i8"),  # the start of the shift, which may lie before the horizon
    ("opens", "i8"),
    ("closes", "i8"),
    ("cap", "i8"),
    ("load", "i8"),
    ("profile", "i8"),  # workers of one profile differ only in cost
    ("pace", "i8"),  # the row in `State.work`
    ("rests_from", "i8"),
    ("rests_to", "i8"),
    ("end", "i8"),
    ("slot", "i8"),  # the place in `State.crew`
    ("leaving", "?"),  # is to lose all tasks
)
REST = _record(
    ("earliest", "i8"),
    ("latest", "i8"),
    ("duration", "i8"),
    ("anchor", "i8"),  # tasks that can end by then come before the rest
)
LOG = _record(("node", "i8"), ("lo", "i8"), ("hi", "i8"), ("pain", "f8"))
TOTALS = _record(
    ("random", "u8"),
    ("tasks", "i8"),
    ("walk", "i8"),  # the walk between any two machines, or NONE if there is a table
    ("step", "i8"),
    ("plain", "?"),  # a route's timing does not depend on who has it
    ("scale", "f8"),  # seconds of lateness that make one unit of pain
    ("toll", "f8"),  # pain for any lateness at all
    ("memory", "f8"),  # the part of a gained weight that outlasts a decay
    ("reach", "i8"),  # about how many tasks are under way at once
    ("max_break", "i8"),
    ("budget", "f8"),
    ("fewest", "i8"),
    ("most", "i8"),
    ("closed", "?"),  # nobody is hired
    ("spent", "f8"),
    ("used", "i8"),
    ("troubled", "i8"),
    ("head", "i8"),
    ("waiting", "i8"),
    ("logged", "i8"),
    ("load", "f8"),
    ("squares", "f8"),
    ("walking", "i8"),
    ("balance_weight", "f8"),
    ("walking_weight", "f8"),
    ("until_reweighting", "i8"),
)


class State(NamedTuple):
    nodes: Records
    workers: Records
    rests: Records
    totals: Records
    """One record."""
    walks: NDArray[np.int32]
    skilled: NDArray[np.bool_]
    """By profile and skill."""
    serves: NDArray[np.bool_]
    """By profile and machine."""
    work: NDArray[np.int64]
    crew: NDArray[np.int64]
    """All workers, those who have tasks first."""
    troubled: NDArray[np.int64]
    """The nodes that are in pain."""
    queue: NDArray[np.int64]
    log: Records
    """The old values of the nodes that a trial move has changed."""


class Routes(NamedTuple):
    """All that is needed to return to a state."""

    succ: NDArray[np.int64]
    floor: NDArray[np.int64]
    anchor: NDArray[np.int64]


@inner
def is_task(state: State, node: int) -> bool:
    return bool(node < state.totals[0].tasks)


@inner
def is_end(state: State, node: int) -> bool:
    return bool(node >= state.totals[0].tasks + len(state.workers))


@inner
def start_of(state: State, worker: int) -> int:
    return int(state.totals[0].tasks + worker)


@inner
def link(state: State, first: int, second: int) -> None:
    state.nodes[first].succ = second
    if second != NONE:
        state.nodes[second].pred = first


@inner
def walk(state: State, first: int, second: int) -> int:
    """Start and end nodes have no machine, and nobody walks from or to them."""
    origin, target = state.nodes[first].machine, state.nodes[second].machine
    if origin == target or min(origin, target) == NONE:
        return 0
    same_for_all = state.totals[0].walk
    return int(state.walks[origin, target] if same_for_all == NONE else same_for_all)


@inner
def work_of(state: State, worker: int, task: int) -> int:
    return int(state.work[state.workers[worker].pace, state.nodes[task].size])


@inner
def fits(state: State, worker: int, task: int) -> bool:
    """Whether skills, zones and the shift let the worker do the task."""
    person, node = state.workers[worker], state.nodes[task]
    last_start = min(node.latest, person.closes - work_of(state, worker, task))
    return bool(
        state.skilled[person.profile, node.skill]
        and state.serves[person.profile, node.machine]
        and max(node.earliest, person.opens) <= last_start
    )


@inner
def misfit_of(state: State, worker: int, task: int) -> float:
    if state.workers[worker].leaving:
        return tuning.LEAVING
    return 0.0 if fits(state, worker, task) else tuning.MISFIT


@inner
def uniform(record: Records) -> float:
    """Uniform in (0, 1), by xorshift64* on the record's field `random`."""
    bits = record.random
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    record.random = bits
    return float((np.int64((bits * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(12)) + 0.5) / 2**52)


@inner
def chance(state: State) -> float:
    return uniform(state.totals[0])


@inner
def below(state: State, count: int) -> int:
    return int(chance(state) * count)
