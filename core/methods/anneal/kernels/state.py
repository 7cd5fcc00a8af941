"""The arrays that the kernels work on. Times are seconds.

A **route** is what one worker does, as a linked list of nodes: a start node, tasks, and an end
node. A task for several has one node, a **seat**, for each member of its team, and one more if a
helper may join. The kernels call every seat a task. With n seats and m workers, the nodes below n
are the seats in order of time, node n + w starts the route of worker w, and the last m end routes.

Routes may break rules while the search works on them. A node that does is **violated**, and has a
**penalty**. Say a worker reaches a task 3 minutes after its latest start, and tasks take 10 minutes
on average: the penalty is 0.3, plus a flat part for being late at all. The search lowers the sum of
penalty times **weight**. A node's weight grows for as long as it stays violated, so in the end it
pays to mend that node even if another is broken for it.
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
    ("due", "i8"),  # the latest start that makes no other task late; see `slack`
    ("work", "i8"),  # the time that its present worker needs
    ("floor", "i8"),  # it is held back until then, so that others can start later
    ("penalty", "f8"),
    ("weight", "f8"),
    ("misfit", "f8"),  # the part of the penalty for a worker who may not do it
    ("succ", "i8"),  # its neighbours on the route; `pred` is NONE for a seat that is on none
    ("pred", "i8"),
    ("owner", "i4"),  # the worker
    ("machine", "i4"),
    ("before", "i4"),  # its neighbours on the machine, unless the windows keep the order anyway
    ("after", "i4"),
    ("run", "i4"),  # how long the machine runs after it
    ("mate", "i8"),  # the next seat of its team, round in a ring; NONE without a team
    ("lead", "i8"),  # the first seat of its team. Only that one has `before` and `after`
    ("helper", "i8"),  # the team's last seat if that may stay empty, else NONE
    ("skill", "i4"),  # its column in `State.skilled`
    ("size", "i4"),  # its column in `State.work`: one of the next two
    ("usual_size", "i4"),
    ("helped_size", "i4"),
    ("slot", "i4"),  # its place in `State.violated`
    ("violations", "i4"),  # how often its weight has grown
    ("queued", "?"),
    ("logged", "?"),
)
WORKER = _record(
    ("price", "f8"),
    ("arrives", "i8"),  # `opens`, or sooner if a rest may start before the horizon
    ("opens", "i8"),  # the start of the first shift and the end of the last, within the horizon
    ("closes", "i8"),
    ("cap", "i8"),  # on `load`, the workload
    ("load", "i8"),
    ("profile", "i8"),  # workers of one profile differ only in cost
    ("hours", "i8"),  # the same number for workers with the same shifts and rests
    ("pace", "i8"),  # the row in `State.work`
    ("rests_from", "i8"),
    ("rests_to", "i8"),
    ("end", "i8"),  # the route's end node
    ("slot", "i8"),  # the place in `State.crew`
    ("leaving", "?"),  # is to lose all tasks
)
REST = _record(
    ("earliest", "i8"),
    ("latest", "i8"),
    ("duration", "i8"),
    ("anchor", "i8"),  # tasks that can end by then come before the rest
    ("off", "?"),  # it is the time between two shifts, which ends a break and spares a walk
)
LOG = _record(("node", "i8"), ("lo", "i8"), ("hi", "i8"), ("due", "i8"), ("penalty", "f8"))
TOTALS = _record(
    ("random", "u8"),
    ("tasks", "i8"),
    ("walk", "i8"),  # the walk between any two machines, or NONE if there is a table
    ("step", "i8"),
    ("plain", "?"),  # a route's timing does not depend on who has it
    ("scale", "f8"),  # seconds of lateness that make one unit of penalty
    ("flat_penalty", "f8"),  # for any lateness at all
    ("memory", "f8"),  # the part of a gained weight that outlasts a decay
    ("split", "?"),  # someone has several shifts
    ("reach", "i8"),  # about how many tasks are under way at once
    ("max_break", "i8"),
    ("budget", "f8"),  # limits on the crew: its price and its head count
    ("fewest", "i8"),
    ("most", "i8"),
    ("closed", "?"),  # nobody is hired
    ("spent", "f8"),  # the crew's price and head count
    ("used", "i8"),
    ("violated", "i8"),
    ("head", "i8"),  # the first place and the length of `State.queue`
    ("waiting", "i8"),
    ("logged", "i8"),
    ("load", "f8"),  # the sum of the workloads, and of their squares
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
    """By pace and size."""
    crew: NDArray[np.int64]
    """All workers, those who have tasks first."""
    violated: NDArray[np.int64]
    queue: NDArray[np.int64]
    """The nodes that wait to be timed again."""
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
def is_seated(state: State, task: int) -> bool:
    return bool(state.nodes[task].pred != NONE)


@inner
def seated_mate(state: State, task: int) -> int:
    """The task itself, or the first seat of its team if it is a helper's seat that is empty."""
    return int(task if is_seated(state, task) else state.nodes[task].lead)


@inner
def on_team(state: State, worker: int, task: int) -> bool:
    """Whether the worker has another seat of the task."""
    seat = state.nodes[task].mate
    while seat != NONE and seat != task:
        if state.nodes[seat].owner == worker:
            return True
        seat = state.nodes[seat].mate
    return False


@inner
def start_of(state: State, worker: int) -> int:
    return int(state.totals[0].tasks + worker)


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
    """Whether skills, pins, zones and the ends of the shifts let the worker do the task."""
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
