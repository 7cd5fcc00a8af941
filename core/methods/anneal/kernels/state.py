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

from typing import NamedTuple

from core.engine.compiling import inner
from core.engine.records import (
    FLAG,
    INT,
    NONE,
    PAUSE,
    RANDOM_BITS,
    REAL,
    SMALL_INT,
    WORKER,
    Mask,
    Numbers,
    Records,
    Walks,
    record,
)
from core.engine.timing import may_do, walk
from core.methods.anneal.kernels import tuning

NODE = record(
    earliest=INT,
    latest=INT,
    start=INT,  # the earliest start on this route, cut off at `latest`
    late_start=INT,  # the latest start that keeps the breaks before it short enough
    due=INT,  # the latest start that makes no other task late; see `slack`
    work=INT,  # the time that its present worker needs
    not_before=INT,  # it is held back until then, so that others can start later
    penalty=REAL,
    weight=REAL,
    misfit=REAL,  # the part of the penalty for a worker who may not do it
    succ=INT,  # its neighbours on the route; `pred` is NONE for a seat that is on none
    pred=INT,
    owner=SMALL_INT,  # the worker
    machine=SMALL_INT,
    before=SMALL_INT,  # its neighbours on the machine, unless the windows keep the order anyway
    after=SMALL_INT,
    run=SMALL_INT,  # how long the machine runs after it
    mate=INT,  # the next seat of its team, round in a ring; NONE without a team
    lead=INT,  # the first seat of its team. Only that one has `before` and `after`
    helper=INT,  # the team's last seat if that may stay empty, else NONE
    need=SMALL_INT,  # its column in `AnnealState.meets`
    work_class=SMALL_INT,  # its column in `AnnealState.work`: one of the next two
    usual_class=SMALL_INT,
    helped_class=SMALL_INT,
    slot=SMALL_INT,  # its place in `AnnealState.violated`
    violations=SMALL_INT,  # how often its weight has grown
    queued=FLAG,
    logged=FLAG,
)
ROUTE = record(
    WORKER,
    load=INT,  # the workload
    end=INT,  # the route's end node
    slot=INT,  # the place in `AnnealState.crew`
    leaving=FLAG,  # the worker is to lose all tasks
)
ANCHORED_PAUSE = record(PAUSE, anchor=INT)
"""Tasks that can end by the `anchor` come before the pause."""
LOG = record(node=INT, start=INT, late_start=INT, due=INT, penalty=REAL)
TOTALS = record(
    random=RANDOM_BITS,
    tasks=INT,
    step=INT,
    plain=FLAG,  # a route's timing does not depend on who has it
    scale=REAL,  # seconds of lateness that make one unit of penalty
    flat_penalty=REAL,  # for any lateness at all
    memory=REAL,  # the part of a gained weight that outlasts a decay
    split=FLAG,  # someone has several shifts
    reach=INT,  # about how many tasks are under way at once
    max_break=INT,
    budget=REAL,  # limits on the crew: its price and its head count
    fewest=INT,
    most=INT,
    closed=FLAG,  # nobody is hired
    spent=REAL,  # the crew's price and head count
    used=INT,
    violated=INT,
    head=INT,  # the first place and the length of `AnnealState.queue`
    waiting=INT,
    logged=INT,
    load=REAL,  # the sum of the workloads, and of their squares
    squares=REAL,
    walking=INT,
    balance_weight=REAL,
    walking_weight=REAL,
    until_reweighting=INT,
)


class AnnealState(NamedTuple):
    nodes: Records
    workers: Records
    pauses: Records
    totals: Records
    """One record."""
    walks: Walks
    """This table and the next three are the `Problem`'s."""
    meets: Mask
    serves: Mask
    work: Numbers
    crew: Numbers
    """All workers, those who have tasks first."""
    violated: Numbers
    queue: Numbers
    """The nodes that wait to be timed again."""
    log: Records
    """The old values of the nodes that a trial move has changed."""


class Routes(NamedTuple):
    """All that is needed to return to a state."""

    succ: Numbers
    not_before: Numbers
    anchor: Numbers


@inner
def is_task(state: AnnealState, node: int) -> bool:
    return bool(node < state.totals[0].tasks)


@inner
def is_end(state: AnnealState, node: int) -> bool:
    return bool(node >= state.totals[0].tasks + len(state.workers))


@inner
def is_seated(state: AnnealState, task: int) -> bool:
    return bool(state.nodes[task].pred != NONE)


@inner
def seated_mate(state: AnnealState, task: int) -> int:
    """The task itself, or the first seat of its team if it is a helper's seat that is empty."""
    return int(task if is_seated(state, task) else state.nodes[task].lead)


@inner
def on_team(state: AnnealState, worker: int, task: int) -> bool:
    """Whether the worker has another seat of the task."""
    seat = state.nodes[task].mate
    while seat != NONE and seat != task:
        if state.nodes[seat].owner == worker:
            return True
        seat = state.nodes[seat].mate
    return False


@inner
def start_of(state: AnnealState, worker: int) -> int:
    return int(state.totals[0].tasks + worker)


@inner
def walk_between(state: AnnealState, first: int, second: int) -> int:
    """Start and end nodes have no machine, and nobody walks from or to them."""
    return walk(state.walks, state.nodes[first].machine, state.nodes[second].machine)


@inner
def work_of(state: AnnealState, worker: int, task: int) -> int:
    return int(state.work[state.workers[worker].pace, state.nodes[task].work_class])


@inner
def fits(state: AnnealState, worker: int, task: int) -> bool:
    """Whether skills, pins, zones and the ends of the shifts let the worker do the task."""
    person, node = state.workers[worker], state.nodes[task]
    last_start = min(node.latest, person.closes - work_of(state, worker, task))
    in_time = max(node.earliest, person.opens) <= last_start
    return may_do(state, person.profile, node.need, node.machine) and bool(in_time)


@inner
def misfit_of(state: AnnealState, worker: int, task: int) -> float:
    if state.workers[worker].leaving:
        return tuning.LEAVING
    return 0.0 if fits(state, worker, task) else tuning.MISFIT
