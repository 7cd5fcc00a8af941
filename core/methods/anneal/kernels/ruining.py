"""The first half of a step of ruin and recreate: which tasks are taken off their routes."""

from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.compile import inner
from core.methods.anneal.kernels.moves import near
from core.methods.anneal.kernels.pool import Pool, cursor, take_off
from core.methods.anneal.kernels.rests import anchor_range, push_route_near_anchors
from core.methods.anneal.kernels.state import (
    NONE,
    UNLIMITED,
    State,
    below,
    chance,
    fits,
    is_seated,
    is_task,
    walk,
    work_of,
)


@inner
def _neighbour(state: State, seed: int, moment: int) -> int:
    """Of a few tasks at about the same time, the one nearest in time and place."""
    best, lowest = NONE, UNLIMITED
    for _ in range(1 + below(state, tuning.NEIGHBOUR_DRAWS)):
        task = near(state, seed)
        distance = walk(state, seed, task) + abs(state.nodes[task].lo - moment) // 4
        if is_seated(state, task) and distance < lowest:
            best, lowest = task, distance
    return best


@inner
def _clear(state: State, pool: Pool, worker: int, begins: int, ends: int) -> None:
    """Take off the worker's tasks that are under way in this period."""
    task = cursor(state, pool, worker, begins)
    task = task if is_task(state, task) else state.nodes[task].succ
    while is_task(state, task) and state.nodes[task].lo < ends:
        node, following = state.nodes[task], state.nodes[task].succ
        if node.lo + node.work > begins:
            take_off(state, pool, task)
        task = following


@inner
def _move_rest(state: State, pool: Pool, task: int) -> None:
    """Move a rest of the task's worker, if it can lie near the task, and clear its new place."""
    worker, counts, moment = state.nodes[task].owner, pool.counts[0], state.nodes[task].lo
    person, reach = state.workers[worker], int(tuning.REST_REACH * state.totals[0].scale)
    index = person.rests_from + below(state, person.rests_to - person.rests_from)
    rest, (low, high) = state.rests[index], anchor_range(state, worker, index)
    if low == high or not low - reach <= moment <= high + rest.duration + reach:
        return
    if chance(state) < tuning.NUDGE:
        low, high = max(low, rest.anchor - reach), min(high, rest.anchor + reach)
    counts.rest, counts.anchor = index, rest.anchor
    rest.anchor = low + below(state, high - low + 1)
    push_route_near_anchors(state, worker, counts.anchor, rest.anchor)
    _clear(state, pool, worker, rest.anchor, rest.anchor + rest.duration)


@inner
def _make_room(state: State, pool: Pool, task: int, moment: int) -> None:
    """For each seat of a task that is left over, clear some worker's route where it would lie."""
    seat = task
    while True:
        worker = pool.crew[below(state, len(pool.crew))]
        for _ in range(tuning.PARTNER_TRIES):
            if not fits(state, worker, seat):
                worker = pool.crew[below(state, len(pool.crew))]
        _clear(state, pool, worker, moment, moment + work_of(state, worker, seat))
        seat = state.nodes[seat].mate
        if seat in (NONE, task, state.nodes[task].helper):
            break


@inner
def _take_string(state: State, pool: Pool, task: int) -> None:
    """Take off a few tasks that follow each other on a route, this one among them."""
    length = 1 + below(state, tuning.LONGEST_STRING)
    for _ in range(below(state, length)):
        task = state.nodes[task].pred if is_task(state, state.nodes[task].pred) else task
    for _ in range(length):
        following = state.nodes[task].succ
        take_off(state, pool, task)
        if not is_task(state, following):
            break
        task = following


@inner
def ruin(state: State, pool: Pool, seed: int) -> None:
    node, moment = state.nodes[seed], state.nodes[seed].lo
    if is_seated(state, seed):
        _take_string(state, pool, seed)
    else:
        moment = node.earliest + below(state, node.latest - node.earliest + 1)
        if chance(state) < tuning.MAKE_ROOM:
            _make_room(state, pool, seed, moment)
    for _ in range(1 + below(state, tuning.MOST_STRINGS)):
        task = _neighbour(state, seed, moment)
        if task == NONE:
            continue
        person = state.workers[state.nodes[task].owner]
        may_move_rest = person.rests_to > person.rests_from and pool.counts[0].rest == NONE
        if may_move_rest and chance(state) < tuning.TIMING:
            _move_rest(state, pool, task)
        else:
            _take_string(state, pool, task)
