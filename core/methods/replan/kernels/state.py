"""The records that the kernels work on, and the log by which a trial is undone."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.engine.compiling import inner
from core.engine.randomness import below
from core.engine.records import (
    CHAINED_TASK,
    NONE,
    PAUSE,
    WORKER,
    Numbers,
    Records,
    Tables,
    record,
)
from core.engine.timing import walk

TASK_BITS = 17
"""A task's rank is its start, followed by so many bits for its number."""
MOST_EDITS = 256


SCORED_TASK = record(
    CHAINED_TASK,  # it may start after `latest`, and is then late
    weight=int,  # of a second of lateness
    duration=int,
    helpable=bool,
    old_start=int,  # by the plan that people have, or UNLIMITED
    old_crew=int,
)
SEAT = record(task=int, machine=int, mate=int, old_owner=int)
"""Seat t is the first of task t, and `mate` leads to its others. After all seats comes one for
each worker, which heads the route and stands for where that worker last was."""
CREW_MEMBER = record(WORKER, present=bool)
PAUSE_WITH_NODE = record(PAUSE, node=int)
NODE = record(
    owner=int,
    pred=int,
    succ=int,
    pause=int,  # the worker's first pause that is still to come
    start=int,
    end=int,
    load=int,  # the task's time; at a route's head, the sum
    late=int,  # these four are the task's share of the score, and are kept in its first seat
    excess=int,
    moved=int,
    pushed=int,
    take_early=int,  # for a pause: it is also taken before `start` where that delays nothing
)
"""All that changes: a node for each seat, then one for each pause. A pause is taken before the
first task that would end after its node's `start`."""
SCORE = record(excess=int, left_out=int, late=int, moved=int, pushed=int)
"""In order of importance. `excess` is the seconds past ends of shifts and caps, so a valid plan
has none. `pushed` counts the tasks that cannot start as soon as they used to."""
CURRENT, BEFORE, BEST = 0, 1, 2
PENALTIES = record(**dict.fromkeys(SCORE.names or (), float))
TOTALS = record(
    random=np.uint64,
    heads=int,  # the first node that heads a route
    trial=int,
    logged=int,  # the lengths of `log`, `queue` and `edits`
    queued=int,
    edits=int,
    hopes=int,  # how many of the queued tasks may start sooner
    effort=int,
    held_pause=int,  # one that the search must leave where it is, or NONE
)
QUEUED = record(key=int, item=int)
EDIT = record(task=int, start=int, size=int)
"""A task's new place in time, and the size of its new team, which is a row of `teams`."""


class ReplanState(NamedTuple):
    tasks: Records
    seats: Records
    workers: Records
    crew: Numbers
    """The workers who are `present`."""
    pauses: Records
    tables: Tables
    nodes: Records
    best: Records
    scores: Records
    penalties: Records
    totals: Records
    log: Records
    log_places: Numbers
    logged_in: Numbers
    """For each node, the last trial that put it in the log."""
    queue: Records
    waiting: NDArray[np.int8]
    fingers: Numbers
    """For each worker, a seat that was lately looked at. Searches of the route begin there."""
    edits: Records
    teams: Numbers


@inner
def changing(state: ReplanState, index: int) -> Any:
    """The node, once its present values are in the log."""
    totals = state.totals[0]
    if state.logged_in[index] != totals.trial:
        state.logged_in[index] = totals.trial
        state.log[totals.logged] = state.nodes[index]
        state.log_places[totals.logged] = index
        totals.logged += 1
    return state.nodes[index]


@inner
def undo(state: ReplanState) -> None:
    for entry in range(state.totals[0].logged):
        state.nodes[state.log_places[entry]] = state.log[entry]
    state.scores[CURRENT] = state.scores[BEFORE]


@inner
def anyone(state: ReplanState) -> int:
    return int(state.crew[below(state, len(state.crew))])


@inner
def rank(start: int, task: int) -> int:
    return (start << TASK_BITS) + task


@inner
def walk_between(state: ReplanState, seat: int, other: int) -> int:
    return walk(state.tables, state.seats[seat].machine, state.seats[other].machine)


@inner
def seat_before(state: ReplanState, worker: int, limit: int) -> int:
    """The worker's last seat below this rank, or the head of the route."""
    nodes, head = state.nodes, state.totals[0].heads + worker
    seat = state.fingers[worker]
    if nodes[seat].owner != worker:
        seat = head
    while seat != head and rank(nodes[seat].start, state.seats[seat].task) >= limit:
        seat = nodes[seat].pred
    while True:
        succ = nodes[seat].succ
        if succ == NONE or rank(nodes[succ].start, state.seats[succ].task) >= limit:
            state.fingers[worker] = seat
            return int(seat)
        seat = succ


@inner
def planned_before(state: ReplanState, task: int) -> int:
    """The task before this one on its machine, passing over those that are left out."""
    other = state.tasks[task].before
    while other != NONE and state.nodes[other].owner == NONE:
        other = state.tasks[other].before
    return int(other)


@inner
def planned_after(state: ReplanState, task: int) -> int:
    other = state.tasks[task].after
    while other != NONE and state.nodes[other].owner == NONE:
        other = state.tasks[other].after
    return int(other)
