"""The annealing loop, and the moves that it tries."""

import math

from core.engine.compiling import entry, inner
from core.engine.randomness import below, chance
from core.engine.records import NONE, UNLIMITED, Numbers
from core.engine.routes import Stretch
from core.methods.steady.kernels.changes import excess_change, graft_risk, toggle_helper, trade
from core.methods.steady.kernels.state import RiskState, fits
from core.methods.steady.kernels.timing import conclude, propagate, time_task

MOVES_PER_STOP = 12
"""So many moves are tried for each task before the centre goes on to the next."""
TAILS, LONG_STRETCHES, OWN_ROUTE, HELPERS = 0.25, 0.15, 0.1, 0.2
"""Shares of the moves. The others trade up to three nodes."""
HOPE = 3.0
"""A move may cure so many times the risk of the task that it was tried for."""
EXCESS_COST = 1.0
"""Of missing the band by the time of one task."""
PATIENCE = 200


@inner
def _moment(state: RiskState, node: int) -> int:
    """When the node's worker is at it. A start node comes before, and an end node after, all."""
    item = state.nodes[node]
    if item.task != NONE:
        return int(state.tasks[item.task].start)
    if item.pause == NONE:
        return UNLIMITED if item.succ == NONE else -UNLIMITED
    pause, before = state.pauses[item.pause], state.nodes[item.pred].task
    if before == NONE:
        return int(pause.earliest)
    return int(max(pause.earliest, state.tasks[before].start + state.tasks[before].work))


@inner
def _last_before(state: RiskState, node: int, moment: int) -> int:
    """The last node before the moment on this node's route."""
    while _moment(state, node) >= moment:
        node = state.nodes[node].pred
    while _moment(state, state.nodes[node].succ) < moment:
        node = state.nodes[node].succ
    return node


@inner
def _onward(state: RiskState, node: int, steps: int) -> int:
    """So many nodes on or back, but neither to the end node nor before the start node."""
    for _ in range(abs(steps)):
        other = state.nodes[node].succ if steps > 0 else state.nodes[node].pred
        if other != NONE and state.nodes[other].succ != NONE:
            node = other
    return node


@inner
def _some_task(state: RiskState) -> int:
    """One near the centre, and often the riskiest of a few."""
    totals, count = state.totals[0], len(state.tasks)
    totals.centre = (totals.centre + 1 / MOVES_PER_STOP) % count
    chosen, reach = NONE, 4 + 2 * len(state.workers)
    for _ in range(1 + below(state, 4)):
        number = (int(totals.centre) + below(state, reach)) % count
        if chosen == NONE or state.tasks[number].risk > state.tasks[chosen].risk:
            chosen = number
    return chosen


@inner
def _within_route(state: RiskState, node: int) -> tuple[Stretch, Stretch]:
    """The node, or the pause after it, goes past a few others. Pauses keep their order."""
    if state.nodes[state.nodes[node].succ].pause != NONE and chance(state) < 0.5:
        node = state.nodes[node].succ
    own = Stretch(state.nodes[node].pred, node)
    forward, target = chance(state) < 0.5, node
    for _ in range(1 + below(state, 3)):
        other = state.nodes[state.nodes[target].succ if forward else state.nodes[target].pred]
        if other.task != NONE or (other.pause != NONE and state.nodes[node].pause == NONE):
            target = state.nodes[target].succ if forward else state.nodes[target].pred
    if target == node:
        return Stretch(own.cut, own.cut), Stretch(own.cut, own.cut)
    cut = target if forward else state.nodes[target].pred
    return own, Stretch(cut, cut)


@inner
def _between_routes(state: RiskState, seat: int, worker: int) -> tuple[Stretch, Stretch]:
    task, other = state.tasks[state.nodes[seat].task], state.workers[worker]
    moment = task.start + 1
    if chance(state) < 0.3:
        moment = task.earliest + below(state, task.latest - task.earliest + task.work)
    other.finger = _last_before(state, other.finger, moment)
    a_cut, b_cut, kind = state.nodes[seat].pred, other.finger, chance(state)
    if chance(state) < 0.45:
        b_cut = _onward(state, b_cut, -1)
    if kind < TAILS:
        own = state.workers[state.nodes[seat].owner]
        a_last, b_last = state.nodes[own.end].pred, state.nodes[other.end].pred
    elif kind < TAILS + LONG_STRETCHES:
        a_last = _onward(state, seat, 1 + below(state, 12))
        until = _moment(state, state.nodes[a_last].succ) - below(state, 2) * task.work
        b_last = _last_before(state, b_cut, max(until, _moment(state, b_cut) + 1))
    else:
        a_last = _onward(state, seat, below(state, 3) * below(state, 2))
        b_last = _onward(state, b_cut, below(state, 3))
    return Stretch(a_cut, a_last), Stretch(b_cut, b_last)


@inner
def _try_a_move(state: RiskState, allowance: float) -> None:
    """Make one move if it adds at most `allowance` to the cost."""
    totals, number = state.totals[0], _some_task(state)
    task, excess, unfit = state.tasks[number], totals.excess, totals.unfit
    hope, seat = HOPE * task.risk, task.seat + below(state, task.seats)
    while state.nodes[seat].owner != NONE and chance(state) < 0.4:  # what delays it may move too
        if state.nodes[state.nodes[seat].pred].task != NONE:
            seat = state.nodes[seat].pred
    worker, helper = below(state, len(state.workers)), state.tasks[state.nodes[seat].task].helper
    toggles = seat == helper and (state.nodes[seat].owner == NONE or chance(state) < HELPERS)
    a = b = Stretch(state.nodes[seat].pred, seat)
    if toggles and state.nodes[seat].owner == NONE:
        if not fits(state, worker, seat):
            return
        a = Stretch(_last_before(state, state.workers[worker].finger, task.start + 1), seat)
    elif not toggles:
        if worker == state.nodes[seat].owner:
            a, b = _within_route(state, seat)
            if a.cut == a.last or chance(state) > OWN_ROUTE * len(state.workers):
                return
        else:
            a, b = _between_routes(state, seat, worker)
            risk = graft_risk(state, a, b) + graft_risk(state, b, a)
            if risk > allowance + hope + (EXCESS_COST if excess else 0):
                return
            gain = excess_change(state, a, b)
            if gain > 0 or risk + EXCESS_COST * gain / totals.scale > allowance + hope:
                return
    for attempt in range(2):  # the second undoes the first
        if toggles:
            toggle_helper(state, seat, a.cut)
        else:
            a, b = trade(state, a, b)
        keep = False
        if attempt == 0 and totals.excess <= excess and totals.unfit <= unfit:
            allowance += EXCESS_COST * (excess - totals.excess) / totals.scale
            patience = PATIENCE + 2 * totals.waiting
            keep = propagate(state, patience, allowance + hope) <= allowance
        conclude(state, keep)
        if keep:
            return


@entry
def anneal(state: RiskState, effort: int, temperature: float) -> None:
    totals = state.totals[0]
    stop = totals.effort + effort
    while totals.effort < stop:
        totals.effort += 1
        _try_a_move(state, -temperature * math.log(chance(state)))


@entry
def time_all(state: RiskState, order: Numbers) -> bool:
    """Time the tasks afresh, in order of their starts. False if the routes break a rule."""
    valid = True
    for number in order:
        valid &= time_task(state, number)
    return valid
