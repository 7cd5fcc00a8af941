"""The second half of a step of ruin and recreate: where tasks are put back, and in which order."""

import math

import numpy as np

from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.compile import inner
from core.methods.anneal.kernels.pool import Pool, cursor, note, retime, undo
from core.methods.anneal.kernels.seating import detour, insert
from core.methods.anneal.kernels.slack import (
    last_end,
    last_start_for_others,
)
from core.methods.anneal.kernels.state import (
    NONE,
    UNLIMITED,
    State,
    below,
    chance,
    fits,
    is_seated,
    is_task,
    on_team,
    work_of,
)
from core.methods.anneal.kernels.timing import (
    arrival,
    propagate,
    team_start,
)


@inner
def _best_place(state: State, pool: Pool, seat: int) -> int:
    """The node after which the seat adds the least walking and keeps every rule, or NONE."""
    node, best, lowest = state.nodes[seat], NONE, np.inf
    floor, ceiling = node.earliest, UNLIMITED
    if node.mate != NONE:
        floor, mate = team_start(state, seat), node.mate
        while mate != seat:
            ceiling = min(ceiling, state.nodes[mate].due) if is_seated(state, mate) else ceiling
            mate = state.nodes[mate].mate
    for worker in pool.crew:
        person, work = state.workers[worker], work_of(state, worker, seat)
        if not fits(state, worker, seat) or person.load + work > person.cap:
            continue
        if node.mate != NONE and on_team(state, worker, seat):
            continue
        last_start = min(ceiling, last_start_for_others(state, seat, work))
        previous = cursor(state, pool, worker, floor + work)
        while True:
            before = state.nodes[previous]
            free, following = before.lo + before.work, before.succ
            if free > last_start:
                break
            # Of places that add the same walking, chance picks one.
            cost = detour(state, previous, seat, following) + chance(state)
            if cost < lowest and chance(state) > tuning.BLINK:
                start = arrival(state, worker, previous, seat, work, floor)[0]
                ends = start + work
                if start <= last_start and ends <= last_end(state, worker, seat, ends, following):
                    best, lowest = previous, cost
            if not is_task(state, following):
                break
            previous = following
    return best


@inner
def _put_back(state: State, pool: Pool, task: int) -> bool:
    """Find each of the task's seats a place. If one has none, nothing is changed."""
    lead, since = state.nodes[task], pool.counts[0].changes
    seat = first = task
    if lead.helper != NONE and chance(state) < 0.5:
        seat = first = lead.helper  # first, so that the others know how long it takes
        state.nodes[seat].size = lead.helped_size
    while True:
        previous, done = _best_place(state, pool, seat), pool.counts[0].changes
        if previous != NONE:
            insert(state, seat, previous)
            note(pool, seat, NONE)
        if previous == NONE or not retime(state, pool, done):
            break
        seat = state.nodes[seat].mate
        if seat in (NONE, first, lead.helper):
            return True
    state.nodes[first].size = lead.usual_size
    if pool.counts[0].changes > since:
        undo(state, pool, since)
        propagate(state, tuning.MOST_UPDATES * len(state.nodes), True)
    return False


@inner
def labour_of(state: State, task: int) -> int:
    """Roughly how much work the task is."""
    node = state.nodes[task]
    return int(state.work[0, node.usual_size] * (1 + (node.mate != NONE)))


@inner
def _sort_loose(state: State, pool: Pool) -> None:
    """Very long tasks come first. The others are in one of several orders, or in none."""
    order = below(state, 8)
    for count in range(pool.counts[0].loose):
        task = pool.loose[count]
        node, key = state.nodes[task], chance(state)
        if labour_of(state, task) > tuning.VERY_LONG * state.totals[0].scale:
            key -= UNLIMITED / 1000
        elif order == 0:
            key += node.latest
        elif order == 1:
            key += node.latest - node.earliest
        elif order == 2:
            key -= labour_of(state, task)
        elif order < 5:
            key -= pool.absences[task]
        place = count
        while place and pool.keys[place - 1] > key:
            pool.keys[place], pool.loose[place] = pool.keys[place - 1], pool.loose[place - 1]
            place -= 1
        pool.keys[place], pool.loose[place] = key, task


@inner
def recreate(state: State, pool: Pool, absences: int, labour: int, walking: int) -> bool:
    """Place the loose tasks; those without a place stay loose. The figures are those before the
    step, and it says whether the step is worth keeping.
    """
    counts, totals, unplaced = pool.counts[0], state.totals[0], 0
    _sort_loose(state, pool)
    for task in pool.loose[: counts.loose]:
        if not _put_back(state, pool, task):
            absences, labour = absences - pool.absences[task], labour - labour_of(state, task)
            if absences < 0 and labour <= 0:
                return False
            pool.loose[unplaced] = task
            unplaced += 1
    counts.loose = unplaced
    allowance = -tuning.WALKING_TEMPERATURE * totals.scale * math.log(chance(state))
    return bool(absences > 0 or labour > 0 or totals.walking - walking <= allowance)
