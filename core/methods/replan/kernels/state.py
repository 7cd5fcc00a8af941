"""The records that the kernels work on, and the log by which a trial is undone."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels.compile import inner

Records = NDArray[Any]
Numbers = NDArray[np.int64]

NONE = -1
NEVER = 1 << 44
"""Later than any time, and more than any workload."""
TASK_BITS = 17
"""A task's rank is its start, followed by so many bits for its number."""
MOST_EDITS = 256


def _record(*names: str) -> np.dtype[Any]:
    return np.dtype([(name, "i8") for name in names])


TASK = _record(
    "earliest",
    "due",  # the latest start that is not late
    "weight",
    "machine",
    "before",  # its neighbours in the machine's order
    "after",
    "run",
    "crew",
    "duration",
    "helped",  # the duration with a helper, or 0
    "size",  # the column of `work` for one who does it alone
    "skill",
    "pinned",
    "old_start",  # by the plan that people have, or NEVER
    "old_crew",
)
SEAT = _record("task", "machine", "mate", "old_owner")
"""Seat t is the first of task t, and `mate` leads to its others. After all seats comes one for
each worker, which heads the route and stands for where that worker last was."""
WORKER = _record("opens", "closes", "cap", "pace", "pauses_to", "present")
PAUSE = _record("earliest", "latest", "duration", "off")
"""A rest or, if `off`, the time between two shifts."""
NODE = _record(
    "owner",
    "pred",
    "succ",
    "pause",  # the worker's first pause that is still to come
    "start",
    "end",
    "load",  # the task's time; at a route's head, the sum
    "late",  # the last four are the task's share of the score, and are kept in its first seat
    "excess",
    "moved",
    "pushed",
)
"""All that changes: a node for each seat, then one for each pause. A pause is taken before the
first task that would end after its node's `start`. If its `load` is 1, it is also taken sooner
where that delays nothing."""
SCORE = _record("excess", "left_out", "late", "moved", "pushed")
"""In order of importance. `excess` is the seconds past ends of shifts and caps, so a valid plan
has none. `pushed` counts the tasks that cannot start as soon as they used to."""
CURRENT, BEFORE, BEST = 0, 1, 2
PRICES = np.dtype([(name, "f8") for name in SCORE.names or ()])
COUNTERS = _record(
    "heads",
    "pause_nodes",
    "walk",
    "random",
    "trial",
    "logged",
    "queued",
    "hopes",
    "edits",
    "effort",
    "held_pause",  # one that the search must leave where it is, or NONE
)
EDIT = _record("task", "start", "size")
"""A task's new place in time, and the size of its new team, which is a row of `teams`."""


class State(NamedTuple):
    tasks: Records
    seats: Records
    workers: Records
    crew: Numbers
    """The workers who are `present`."""
    pauses: Records
    walks: NDArray[np.int32]
    work: Numbers
    serves: NDArray[np.bool_]
    skilled: NDArray[np.bool_]
    nodes: Records
    best: Records
    scores: Records
    prices: Records
    counters: Records
    log: Records
    log_places: Numbers
    logged_in: Numbers
    """For each node, the last trial that put it in the log."""
    queue: Numbers
    waiting: NDArray[np.int8]
    fingers: Numbers
    """For each worker, a seat that was lately looked at. Searches of the route begin there."""
    edits: Records
    teams: Numbers


@inner
def changing(state: State, index: int) -> Any:
    """The node, once its present values are in the log."""
    counters = state.counters[0]
    if state.logged_in[index] != counters.trial:
        state.logged_in[index] = counters.trial
        state.log[counters.logged] = state.nodes[index]
        state.log_places[counters.logged] = index
        counters.logged += 1
    return state.nodes[index]


@inner
def undo(state: State) -> None:
    for entry in range(state.counters[0].logged):
        state.nodes[state.log_places[entry]] = state.log[entry]
    state.scores[CURRENT] = state.scores[BEFORE]


@inner
def below(state: State, limit: int) -> int:
    """A random whole number from 0 to just below the limit."""
    counters = state.counters[0]
    counters.random = counters.random * 6364136223846793005 + 1442695040888963407
    return int(((counters.random >> 33) & 0x7FFFFFFF) * (limit / 2147483648.0))


@inner
def anyone(state: State) -> int:
    return int(state.crew[below(state, len(state.crew))])


@inner
def rank(start: int, task: int) -> int:
    return (start << TASK_BITS) + task


@inner
def walk(state: State, seat: int, other: int) -> int:
    origin, target = state.seats[seat].machine, state.seats[other].machine
    if origin in (NONE, target):
        return 0
    everywhere = state.counters[0].walk
    return int(state.walks[origin, target] if everywhere == NONE else everywhere)


@inner
def seat_before(state: State, worker: int, limit: int) -> int:
    """The worker's last seat below this rank, or the head of the route."""
    nodes, head = state.nodes, state.counters[0].heads + worker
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
def planned_before(state: State, task: int) -> int:
    """The task before this one on its machine, passing over those that are left out."""
    other = state.tasks[task].before
    while other != NONE and state.nodes[other].owner == NONE:
        other = state.tasks[other].before
    return int(other)


@inner
def planned_after(state: State, task: int) -> int:
    other = state.tasks[task].after
    while other != NONE and state.nodes[other].owner == NONE:
        other = state.tasks[other].after
    return int(other)
