"""The one way in which routes change: two workers trade a stretch of their days."""

import math

from core.engine.compiling import inner
from core.engine.records import NONE, UNLIMITED
from core.engine.routes import Stretch, splice
from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.pauses import (
    pauses_within,
    push_near_anchors,
    push_route_near_anchors,
    swap_pauses,
)
from core.methods.anneal.kernels.state import (
    AnnealState,
    is_end,
    is_task,
    misfit_of,
    walk_between,
    work_of,
)
from core.methods.anneal.kernels.timing import commit, penalty_for, propagate, push, roll_back

NOTHING, CHANGED, ALL = range(3)
"""Which tasks of a stretch are timed again when it changes hands."""


@inner
def clash(state: AnnealState, first: int, ends: int, second: int) -> int:
    """Seconds by which `second` surely breaks a rule if it follows `first`, which `ends` then."""
    if not is_task(state, first) or not is_task(state, second):
        return 0
    node, way = state.nodes[second], walk_between(state, first, second)
    fault = ends + way - node.latest
    if fault <= 0 and len(state.pauses) == 0:
        last_end = state.nodes[first].latest + state.nodes[first].work
        fault = node.earliest - last_end - way - state.totals[0].max_break
    return int(max(0, fault))


@inner
def _link_penalty(state: AnnealState, first: int, ends: int, second: int) -> float:
    node = state.nodes[second]
    penalty = penalty_for(state, clash(state, first, ends, second)) + node.misfit
    return float(node.weight * (penalty - node.penalty))


@inner
def _joint_effects(state: AnnealState, gap: Stretch, filling: Stretch) -> tuple[float, int, bool]:
    """What happens at the two joints if `filling` takes the place of `gap`: the change in penalty
    at best, the change in walking, and whether the route is left without tasks.
    """
    cut, onward = state.nodes[gap.cut], state.nodes[gap.last].succ
    first = onward if filling.cut == filling.last else state.nodes[filling.cut].succ
    penalty = _link_penalty(state, gap.cut, cut.start + cut.work, first)
    walking = walk_between(state, gap.cut, first) - walk_between(state, gap.cut, cut.succ)
    if onward != NONE:
        if filling.cut != filling.last:
            last = state.nodes[filling.last]
            penalty += _link_penalty(state, filling.last, last.earliest + last.work, onward)
            walking += walk_between(state, filling.last, onward)
        if gap.cut != gap.last:
            walking -= walk_between(state, gap.last, onward)
    return penalty, walking, not is_task(state, gap.cut) and is_end(state, first)


@inner
def _appraise(
    state: AnnealState, stretch: Stretch, worker: int, limit: float
) -> tuple[int, int, float]:
    """The stretch's work as it is and as it would be for `worker`, and the change in misfit.

    It stops early once that change is past `limit`.
    """
    old, new, change, index = 0, 0, 0.0, stretch.cut
    while index != stretch.last and change <= limit:
        index = state.nodes[index].succ
        if is_task(state, index):
            node = state.nodes[index]
            old += node.work
            new += work_of(state, worker, index)
            if not state.totals[0].plain:
                change += node.weight * (misfit_of(state, worker, index) - node.misfit)
    return old, new, change


@inner
def add_load(state: AnnealState, worker: int, work: int) -> None:
    person, totals = state.workers[worker], state.totals[0]
    totals.load += work
    totals.squares += work * (2.0 * person.load + work)
    person.load += work


@inner
def _hand_over(state: AnnealState, stretch: Stretch, giver: int, taker: int, retime: int) -> int:
    """Relabel a stretch that is already in the taker's route, and count its nodes."""
    old, new, count, index = 0, 0, 0, stretch.cut
    while index != stretch.last:
        index = state.nodes[index].succ
        node = state.nodes[index]
        work, misfit, node.owner = node.work, node.misfit, taker
        if is_end(state, index):
            state.workers[taker].end = index
        elif not state.totals[0].plain:
            node.work, node.misfit = work_of(state, taker, index), misfit_of(state, taker, index)
        old, new, count = old + work, new + node.work, count + 1
        if retime == ALL or (retime == CHANGED and (work != node.work or misfit != node.misfit)):
            push(state, index)
            push(state, node.succ)
            push(state, node.after)
    add_load(state, giver, -old)
    add_load(state, taker, new)
    return count


@inner
def _push_for_pauses(state: AnnealState, a: Stretch, b: Stretch, low: int, high: int) -> int:
    """After a trade between two who keep the same hours, and a swap of their rests in the range."""
    first, second, count = state.nodes[a.cut].owner, state.nodes[b.cut].owner, 0
    for number in range(state.workers[first].pauses_to - state.workers[first].pauses_from):
        one = state.pauses[state.workers[first].pauses_from + number].anchor
        other = state.pauses[state.workers[second].pauses_from + number].anchor
        if low <= number < high:
            count += push_route_near_anchors(state, first, one, other)
            count += push_route_near_anchors(state, second, one, other)
        else:
            count += push_near_anchors(state, a.cut, a.last, one, other)
            count += push_near_anchors(state, b.cut, b.last, one, other)
    return count


@inner
def _push_joints(state: AnnealState, stretch: Stretch) -> None:
    for joint in (stretch.cut, stretch.last):
        if state.totals[0].max_break != UNLIMITED and state.nodes[joint].after != NONE:
            push(state, joint)
        push(state, state.nodes[joint].succ)


@inner
def set_used(state: AnnealState, worker: int, used: bool) -> None:
    """Keep the crew, the head count and the money spent in step with the worker's route."""
    person, totals = state.workers[worker], state.totals[0]
    if used == (person.slot < totals.used):
        return
    border = totals.used if used else totals.used - 1
    other = state.crew[border]
    state.crew[person.slot], state.crew[border] = other, worker
    state.workers[other].slot, person.slot = person.slot, border
    totals.used += 1 if used else -1
    totals.spent += person.price if used else -person.price


@inner
def _affordable(state: AnnealState, a: int, a_idle: bool, b: int, b_idle: bool) -> bool:
    """Whether the crew stays within its limits if these two workers are, or are not, idle."""
    totals = state.totals[0]
    a_hired = int(not a_idle) - int(state.workers[a].slot < totals.used)
    b_hired = int(not b_idle) - int(state.workers[b].slot < totals.used)
    if a_hired == 0 and b_hired == 0:
        return True
    spent = totals.spent + a_hired * state.workers[a].price + b_hired * state.workers[b].price
    return bool(
        spent <= totals.budget and totals.fewest <= totals.used + a_hired + b_hired <= totals.most
    )


@inner
def imbalance(state: AnnealState, load: float, squares: float) -> float:
    """Head count times the standard deviation of the workloads: a smooth stand-in for the metric
    `deviation`, which it equals when all workloads are equally far from their mean.
    """
    return math.sqrt(max(0.0, state.totals[0].used * squares - load * load))


@inner
def _balance_change(state: AnnealState, a: int, a_gain: int, b: int, b_gain: int) -> float:
    totals = state.totals[0]
    squares = totals.squares + a_gain * (2.0 * state.workers[a].load + a_gain)
    squares += b_gain * (2.0 * state.workers[b].load + b_gain)
    after = imbalance(state, totals.load + a_gain + b_gain, squares)
    return float(totals.balance_weight * (after - imbalance(state, totals.load, totals.squares)))


@inner
def try_exchange(
    state: AnnealState, a: Stretch, b: Stretch, allowance: float, relief: float
) -> bool:
    """Trade the stretches if that adds at most `allowance` to what the search minimises.

    `relief` is the weighted penalty that the move may cure away from its joints. Cheap estimates
    turn most moves down before anything is changed.
    """
    totals = state.totals[0]
    first, second = state.nodes[a.cut].owner, state.nodes[b.cut].owner
    a_penalty, a_walking, a_idle = _joint_effects(state, a, b)
    b_penalty, b_walking, b_idle = _joint_effects(state, b, a)
    allowance -= totals.walking_weight * (a_walking + b_walking)
    room = allowance + relief - a_penalty - b_penalty
    best_gain = totals.balance_weight * imbalance(state, totals.load, totals.squares)
    two_workers = first != second
    if room + best_gain < 0:
        return False
    if two_workers and not _affordable(state, first, a_idle, second, b_idle):
        return False

    # Where any worker would time a route alike, relabelling can wait until the move is accepted.
    relabel_first = two_workers and not totals.plain
    if relabel_first or (two_workers and totals.balance_weight > 0):
        a_old, a_new, a_misfit = _appraise(state, a, second, room + best_gain + relief)
        b_old, b_new, b_misfit = _appraise(state, b, first, room + best_gain + relief - a_misfit)
        change = _balance_change(state, first, b_new - a_old, second, a_new - b_old)
        allowance -= change
        if a_misfit + b_misfit + change > room:
            return False

    same_hours = relabel_first and state.workers[first].calendar == state.workers[second].calendar
    low, high = pauses_within(state, a.cut, a.last, b.cut, b.last) if same_hours else (0, 0)
    swap_pauses(state, first, second, low, high)
    in_first, in_second = splice(state, a, b)
    patience = tuning.MOST_UPDATES
    if relabel_first:
        retime = CHANGED if same_hours else ALL
        patience += 2 * _hand_over(state, in_first, second, first, retime)
        patience += 2 * _hand_over(state, in_second, first, second, retime)
        if same_hours:
            patience += 2 * _push_for_pauses(state, in_first, in_second, low, high)
        push(state, state.workers[first].end)
        push(state, state.workers[second].end)
    _push_joints(state, in_first)
    _push_joints(state, in_second)
    if propagate(state, patience, False) > allowance:
        roll_back(state)
        splice(state, in_first, in_second)
        swap_pauses(state, first, second, low, high)
        if relabel_first:
            _hand_over(state, a, second, first, NOTHING)
            _hand_over(state, b, first, second, NOTHING)
        return False

    commit(state)
    totals.walking += a_walking + b_walking
    if two_workers:
        if not relabel_first:
            _hand_over(state, in_first, second, first, NOTHING)
            _hand_over(state, in_second, first, second, NOTHING)
        set_used(state, first, not a_idle)
        set_used(state, second, not b_idle)
    return True
