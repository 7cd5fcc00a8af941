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

import numpy as np

from core.engine.compiling import inner
from core.engine.records import NONE, PAUSE, WORKER, Numbers, Records, Tables, record
from core.engine.timing import may_do, walk
from core.methods.anneal.kernels import tuning

NODE = record(
    earliest=int,
    latest=int,
    start=int,  # the earliest start on this route, cut off at `latest`
    late_start=int,  # the latest start that keeps the breaks before it short enough
    due=int,  # the latest start that makes no other task late; see `slack`
    work=int,  # the time that its present worker needs
    not_before=int,  # it is held back until then, so that others can start later
    penalty=float,
    weight=float,
    misfit=float,  # the part of the penalty for a worker who may not do it
    succ=int,  # its neighbours on the route; `pred` is NONE for a seat that is on none
    pred=int,
    owner=np.int32,  # the worker
    machine=np.int32,
    before=np.int32,  # its neighbours on the machine, unless the windows keep the order anyway
    after=np.int32,
    run=np.int32,  # how long the machine runs after it
    mate=int,  # the next seat of its team, round in a ring; NONE without a team
    lead=int,  # the first seat of its team. Only that one has `before` and `after`
    helper=int,  # the team's last seat if that may stay empty, else NONE
    need=np.int32,  # its column in `Tables.meets`
    work_class=np.int32,  # its column in `Tables.work`: one of the next two
    usual_class=np.int32,
    helped_class=np.int32,
    slot=np.int32,  # its place in `AnnealState.violated`
    violations=np.int32,  # how often its weight has grown
    queued=bool,
    logged=bool,
)
"""Unlike other kernels' records it does not extend `TASK`, as its size shows in the search's speed.
It gets the values of those fields of `TASK` that it names."""
ROUTE = record(
    WORKER,
    load=int,  # the workload
    end=int,  # the route's end node
    slot=int,  # the place in `AnnealState.crew`
    leaving=bool,  # the worker is to lose all tasks
)
ANCHORED_PAUSE = record(PAUSE, anchor=int)
"""Tasks that can end by the `anchor` come before the pause."""
LOG = record(node=int, start=int, late_start=int, due=int, penalty=float)
TOTALS = record(
    random=np.uint64,
    tasks=int,
    step=int,
    plain=bool,  # a route's timing does not depend on who has it
    scale=float,  # seconds of lateness that make one unit of penalty
    flat_penalty=float,  # for any lateness at all
    memory=float,  # the part of a gained weight that outlasts a decay
    split=bool,  # someone has several shifts
    reach=int,  # about how many tasks are under way at once
    max_break=int,
    budget=float,  # limits on the crew: its price and its head count
    fewest=int,
    most=int,
    closed=bool,  # nobody is hired
    spent=float,  # the crew's price and head count
    used=int,
    violated=int,
    head=int,  # the first place and the length of `AnnealState.queue`
    waiting=int,
    logged=int,
    load=float,  # the sum of the workloads, and of their squares
    squares=float,
    walking=int,
    balance_weight=float,
    walking_weight=float,
    until_reweighting=int,
)


class AnnealState(NamedTuple):
    nodes: Records
    workers: Records
    pauses: Records
    totals: Records
    """One record."""
    tables: Tables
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
    return walk(state.tables, state.nodes[first].machine, state.nodes[second].machine)


@inner
def work_of(state: AnnealState, worker: int, task: int) -> int:
    return int(state.tables.work[state.workers[worker].pace, state.nodes[task].work_class])


@inner
def fits(state: AnnealState, worker: int, task: int) -> bool:
    """Whether skills, pins, zones and the ends of the shifts let the worker do the task."""
    person, node = state.workers[worker], state.nodes[task]
    last_start = min(node.latest, person.closes - work_of(state, worker, task))
    in_time = max(node.earliest, person.opens) <= last_start
    return may_do(state.tables, person.profile, node.need, node.machine) and bool(in_time)


@inner
def misfit_of(state: AnnealState, worker: int, task: int) -> float:
    if state.workers[worker].leaving:
        return tuning.LEAVING
    return 0.0 if fits(state, worker, task) else tuning.MISFIT
