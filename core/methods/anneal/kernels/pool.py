"""The tasks that ruin and recreate has left over, and a step's changes, which can be undone."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.compile import inner
from core.methods.anneal.kernels.seating import insert, remove
from core.methods.anneal.kernels.slack import (
    propagate_back,
    push_back,
)
from core.methods.anneal.kernels.state import (
    NONE,
    Records,
    State,
    is_seated,
    is_task,
    start_of,
)
from core.methods.anneal.kernels.timing import (
    propagate,
    push,
)

CHANGE = np.dtype([("seat", "i8"), ("previous", "i8")])
"""A seat that was taken from behind `previous`, or with NONE there, put on a route."""
COUNTS = np.dtype([(name, "i8") for name in ("left", "loose", "changes", "rest", "anchor")])


class Pool(NamedTuple):
    """Tasks are known by their first seats."""

    crew: NDArray[np.int64]
    """The workers who may have tasks."""
    cursors: NDArray[np.int64]
    """For each worker, a node near the last place that was looked at."""
    left: NDArray[np.int64]
    """The tasks that are left over."""
    loose: NDArray[np.int64]
    """Those that this step tries to place."""
    keys: NDArray[np.float64]
    """The order in which it does."""
    absences: NDArray[np.int64]
    changes: Records
    """What this step has done, so that it can be undone."""
    counts: Records
    """One record: the lengths of those lists, and a rest that the step has moved."""


@inner
def note(pool: Pool, seat: int, previous: int) -> None:
    counts = pool.counts[0]
    change = pool.changes[counts.changes]
    change.seat, change.previous = seat, previous
    counts.changes += 1


@inner
def take_off(state: State, pool: Pool, task: int) -> None:
    """Take all of the task's seats off their routes, and add it to the loose ones."""
    seat = lead = state.nodes[task].lead
    while True:
        if is_seated(state, seat):
            note(pool, seat, state.nodes[seat].pred)
            remove(state, seat)
        seat = state.nodes[seat].mate
        if seat in (NONE, lead):
            break
    pool.loose[pool.counts[0].loose] = lead
    pool.counts[0].loose += 1


@inner
def undo(state: State, pool: Pool, since: int) -> None:
    counts = pool.counts[0]
    while counts.changes > since:
        counts.changes -= 1
        change = pool.changes[counts.changes]
        if change.previous == NONE:
            remove(state, change.seat)
        else:
            insert(state, change.seat, change.previous)


@inner
def retime(state: State, pool: Pool, since: int) -> bool:
    """Time the routes after the changes from `since` on. False if they break a rule."""
    if propagate(state, tuning.MOST_UPDATES, False) > 1e-9:
        return False
    for number in range(since, pool.counts[0].changes):
        change = pool.changes[number]
        push(state, change.previous)
        push(state, change.seat)
        push_back(state, change.seat)
    propagate_back(state)
    return True


@inner
def cursor(state: State, pool: Pool, worker: int, moment: int) -> int:
    """The last node on the worker's route that has to start before the moment."""
    node = pool.cursors[worker]
    if state.nodes[node].owner != worker:
        node = start_of(state, worker)
    while is_task(state, node) and state.nodes[node].due >= moment:
        node = state.nodes[node].pred
    while (
        is_task(state, state.nodes[node].succ) and state.nodes[state.nodes[node].succ].due < moment
    ):
        node = state.nodes[node].succ
    # The node before is likelier to stay on the route.
    pool.cursors[worker] = state.nodes[node].pred if is_task(state, node) else node
    return int(node)
