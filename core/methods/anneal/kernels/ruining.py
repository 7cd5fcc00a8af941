"""The first half of a step of ruin and recreate: which tasks are taken off their routes."""

from core.engine.compiling import inner
from core.engine.randomness import below, chance
from core.engine.records import NONE, UNLIMITED
from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.moves import near
from core.methods.anneal.kernels.pauses import anchor_range, push_route_near_anchors
from core.methods.anneal.kernels.request_bank import RequestBank, cursor, take_off
from core.methods.anneal.kernels.state import (
    AnnealState,
    fits,
    is_seated,
    is_task,
    walk_between,
    work_of,
)


@inner
def _neighbour(state: AnnealState, seed: int, moment: int) -> int:
    """Of a few tasks at about the same time, the one nearest in time and place."""
    best, lowest = NONE, UNLIMITED
    for _ in range(1 + below(state, tuning.NEIGHBOUR_DRAWS)):
        task = near(state, seed)
        distance = walk_between(state, seed, task) + abs(state.nodes[task].start - moment) // 4
        if is_seated(state, task) and distance < lowest:
            best, lowest = task, distance
    return best


@inner
def _clear(state: AnnealState, bank: RequestBank, worker: int, begins: int, ends: int) -> None:
    """Take off the worker's tasks that are under way in this period."""
    task = cursor(state, bank, worker, begins)
    task = task if is_task(state, task) else state.nodes[task].succ
    while is_task(state, task) and state.nodes[task].start < ends:
        node, following = state.nodes[task], state.nodes[task].succ
        if node.start + node.work > begins:
            take_off(state, bank, task)
        task = following


@inner
def _move_rest(state: AnnealState, bank: RequestBank, task: int) -> None:
    """Move a rest of the task's worker, if it can lie near the task, and clear its new place."""
    worker, counts, moment = state.nodes[task].owner, bank.counts[0], state.nodes[task].start
    person, reach = state.workers[worker], int(tuning.REST_REACH * state.totals[0].scale)
    index = person.pauses_from + below(state, person.pauses_to - person.pauses_from)
    pause, (low, high) = state.pauses[index], anchor_range(state, worker, index)
    if low == high or not low - reach <= moment <= high + pause.duration + reach:
        return
    if chance(state) < tuning.NUDGE:
        low, high = max(low, pause.anchor - reach), min(high, pause.anchor + reach)
    counts.pause, counts.anchor = index, pause.anchor
    pause.anchor = low + below(state, high - low + 1)
    push_route_near_anchors(state, worker, counts.anchor, pause.anchor)
    _clear(state, bank, worker, pause.anchor, pause.anchor + pause.duration)


@inner
def _make_room(state: AnnealState, bank: RequestBank, task: int, moment: int) -> None:
    """For each seat of a task that is left over, clear some worker's route where it would lie."""
    seat = task
    while True:
        worker = bank.crew[below(state, len(bank.crew))]
        for _ in range(tuning.PARTNER_TRIES):
            if not fits(state, worker, seat):
                worker = bank.crew[below(state, len(bank.crew))]
        _clear(state, bank, worker, moment, moment + work_of(state, worker, seat))
        seat = state.nodes[seat].mate
        if seat in (NONE, task, state.nodes[task].helper):
            break


@inner
def _take_string(state: AnnealState, bank: RequestBank, task: int) -> None:
    """Take off a few tasks that follow each other on a route, this one among them."""
    length = 1 + below(state, tuning.LONGEST_STRING)
    for _ in range(below(state, length)):
        task = state.nodes[task].pred if is_task(state, state.nodes[task].pred) else task
    for _ in range(length):
        following = state.nodes[task].succ
        take_off(state, bank, task)
        if not is_task(state, following):
            break
        task = following


@inner
def ruin(state: AnnealState, bank: RequestBank, seed: int) -> None:
    node, moment = state.nodes[seed], state.nodes[seed].start
    if is_seated(state, seed):
        _take_string(state, bank, seed)
    else:
        moment = node.earliest + below(state, node.latest - node.earliest + 1)
        if chance(state) < tuning.MAKE_ROOM:
            _make_room(state, bank, seed, moment)
    for _ in range(1 + below(state, tuning.MOST_STRINGS)):
        task = _neighbour(state, seed, moment)
        if task == NONE:
            continue
        person = state.workers[state.nodes[task].owner]
        may_move_rest = person.pauses_to > person.pauses_from and bank.counts[0].pause == NONE
        if may_move_rest and chance(state) < tuning.TIMING:
            _move_rest(state, bank, task)
        else:
            _take_string(state, bank, task)
