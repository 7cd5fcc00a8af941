"""The second half of a step of ruin and recreate: where tasks are put back, and in which order."""

import math

import numpy as np

from core.engine.compiling import inner
from core.engine.randomness import below, chance
from core.engine.records import NONE, UNLIMITED
from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.request_bank import RequestBank, cursor, note, retime, undo
from core.methods.anneal.kernels.seating import detour, insert
from core.methods.anneal.kernels.slack import last_end, last_start_for_others
from core.methods.anneal.kernels.state import (
    AnnealState,
    fits,
    is_seated,
    is_task,
    on_team,
    work_of,
)
from core.methods.anneal.kernels.timing import arrival, propagate, team_start

BEFORE_ALL_KEYS = 2.0**41


@inner
def _best_place(state: AnnealState, bank: RequestBank, seat: int) -> int:
    """The node after which the seat adds the least walking and keeps every rule, or NONE."""
    node, best, lowest = state.nodes[seat], NONE, np.inf
    not_before, ceiling = node.earliest, UNLIMITED
    if node.mate != NONE:
        not_before, mate = team_start(state, seat), node.mate
        while mate != seat:
            ceiling = min(ceiling, state.nodes[mate].due) if is_seated(state, mate) else ceiling
            mate = state.nodes[mate].mate
    for worker in bank.crew:
        person, work = state.workers[worker], work_of(state, worker, seat)
        if not fits(state, worker, seat) or person.load + work > person.cap:
            continue
        if node.mate != NONE and on_team(state, worker, seat):
            continue
        last_start = min(ceiling, last_start_for_others(state, seat, work))
        previous = cursor(state, bank, worker, not_before + work)
        while True:
            before = state.nodes[previous]
            free, following = before.start + before.work, before.succ
            if free > last_start:
                break
            # Of places that add the same walking, chance picks one.
            cost = detour(state, previous, seat, following) + chance(state)
            if cost < lowest and chance(state) > tuning.BLINK:
                start = arrival(state, worker, previous, seat, work, not_before)[0]
                ends = start + work
                if start <= last_start and ends <= last_end(state, worker, seat, ends, following):
                    best, lowest = previous, cost
            if not is_task(state, following):
                break
            previous = following
    return best


@inner
def _put_back(state: AnnealState, bank: RequestBank, task: int) -> bool:
    """Find each of the task's seats a place. If one has none, nothing is changed."""
    lead, since = state.nodes[task], bank.counts[0].changes
    seat = first = task
    if lead.helper != NONE and chance(state) < 0.5:
        seat = first = lead.helper  # first, so that the others know how long it takes
        state.nodes[seat].work_class = lead.helped_class
    while True:
        previous, done = _best_place(state, bank, seat), bank.counts[0].changes
        if previous != NONE:
            insert(state, seat, previous)
            note(bank, seat, NONE)
        if previous == NONE or not retime(state, bank, done):
            break
        seat = state.nodes[seat].mate
        if seat in (NONE, first, lead.helper):
            return True
    state.nodes[first].work_class = lead.usual_class
    if bank.counts[0].changes > since:
        undo(state, bank, since)
        propagate(state, tuning.MOST_UPDATES * len(state.nodes), True)
    return False


@inner
def labour_of(state: AnnealState, task: int) -> int:
    """Roughly how much work the task is."""
    node = state.nodes[task]
    return int(state.tables.work[0, node.usual_class] * (1 + (node.mate != NONE)))


@inner
def _sort_loose(state: AnnealState, bank: RequestBank) -> None:
    """Very long tasks come first. The others are in one of several orders, or in none."""
    order = below(state, 8)
    for count in range(bank.counts[0].loose):
        task = bank.loose[count]
        node, key = state.nodes[task], chance(state)
        if labour_of(state, task) > tuning.VERY_LONG * state.totals[0].scale:
            key -= BEFORE_ALL_KEYS
        elif order == 0:
            key += node.latest
        elif order == 1:
            key += node.latest - node.earliest
        elif order == 2:
            key -= labour_of(state, task)
        elif order < 5:
            key -= bank.absences[task]
        place = count
        while place and bank.keys[place - 1] > key:
            bank.keys[place], bank.loose[place] = bank.keys[place - 1], bank.loose[place - 1]
            place -= 1
        bank.keys[place], bank.loose[place] = key, task


@inner
def recreate(
    state: AnnealState, bank: RequestBank, absences: int, labour: int, walking: int
) -> bool:
    """Put the loose tasks back on routes, and say whether the step is worth keeping.

    Those without a place stay loose. `absences`, `labour` and `walking` are the sums before the
    step: the first two over the left-over tasks that it tries, and the last over all routes.
    """
    counts, totals, unplaced = bank.counts[0], state.totals[0], 0
    _sort_loose(state, bank)
    for task in bank.loose[: counts.loose]:
        if not _put_back(state, bank, task):
            absences, labour = absences - bank.absences[task], labour - labour_of(state, task)
            if absences < 0 and labour <= 0:
                return False
            bank.loose[unplaced] = task
            unplaced += 1
    counts.loose = unplaced
    allowance = -tuning.WALKING_TEMPERATURE * totals.scale * math.log(chance(state))
    return bool(absences > 0 or labour > 0 or totals.walking - walking <= allowance)
