"""The one way in which routes change: two workers trade a stretch of their days."""

import math
from typing import NamedTuple

from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.compile import inner
from core.methods.anneal.kernels.state import (
    NONE,
    UNLIMITED,
    State,
    is_end,
    is_task,
    link,
    misfit_of,
    walk,
    work_of,
)
from core.methods.anneal.kernels.timing import commit, pain_of, push, ripple, roll_back


class Stretch(NamedTuple):
    """The nodes after `cut` up to `last`. It is empty if the two are the same.

    If one stretch of an exchange takes its route's end node along, the other must too.
    """

    cut: int
    last: int


@inner
def clash(state: State, first: int, ends: int, second: int) -> int:
    """Seconds by which `second` surely breaks a rule if it follows `first`, which `ends` then."""
    if not is_task(state, first) or not is_task(state, second):
        return 0
    node, way = state.nodes[second], walk(state, first, second)
    fault = ends + way - node.latest
    if fault <= 0 and len(state.rests) == 0:
        last_end = state.nodes[first].latest + state.nodes[first].work
        fault = node.earliest - last_end - way - state.totals[0].max_break
    return int(max(0, fault))


@inner
def _link_pain(state: State, first: int, ends: int, second: int) -> float:
    node = state.nodes[second]
    pain = pain_of(state, clash(state, first, ends, second)) + node.misfit
    return float(node.weight * (pain - node.pain))


@inner
def _graft(state: State, gap: Stretch, filling: Stretch) -> tuple[float, int, bool]:
    """With `filling` in place of `gap`: a hopeful estimate of the change in pain at the joints,
    the walking at the joints, and whether the route is left without tasks.
    """
    cut, onward = state.nodes[gap.cut], state.nodes[gap.last].succ
    first = onward if filling.cut == filling.last else state.nodes[filling.cut].succ
    pain = _link_pain(state, gap.cut, cut.lo + cut.work, first)
    walking = walk(state, gap.cut, first) - walk(state, gap.cut, cut.succ)
    if onward != NONE:
        if filling.cut != filling.last:
            last = state.nodes[filling.last]
            pain += _link_pain(state, filling.last, last.earliest + last.work, onward)
            walking += walk(state, filling.last, onward)
        if gap.cut != gap.last:
            walking -= walk(state, gap.last, onward)
    return pain, walking, not is_task(state, gap.cut) and is_end(state, first)


@inner
def _appraise(state: State, stretch: Stretch, worker: int, limit: float) -> tuple[int, int, float]:
    """The stretch's work as it is and as it would be for `worker`, and the change in misfit pain.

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
def add_load(state: State, worker: int, work: int) -> None:
    person, totals = state.workers[worker], state.totals[0]
    totals.load += work
    totals.squares += work * (2.0 * person.load + work)
    person.load += work


@inner
def _hand_over(state: State, stretch: Stretch, giver: int, taker: int, retime: bool) -> int:
    """Relabel a stretch that is already in the taker's route, and count its nodes."""
    old, new, count, index = 0, 0, 0, stretch.cut
    while index != stretch.last:
        index = state.nodes[index].succ
        node = state.nodes[index]
        node.owner = taker
        old += node.work
        count += 1
        if is_end(state, index):
            state.workers[taker].end = index
        elif not state.totals[0].plain:
            node.work, node.misfit = work_of(state, taker, index), misfit_of(state, taker, index)
        new += node.work
        if retime:
            push(state, index)
            push(state, node.after)
    add_load(state, giver, -old)
    add_load(state, taker, new)
    return count


@inner
def _splice(state: State, a: Stretch, b: Stretch) -> tuple[Stretch, Stretch]:
    """Swap the links, and return the stretches that now follow a's cut and b's cut."""
    a_first, a_onward = state.nodes[a.cut].succ, state.nodes[a.last].succ
    b_first, b_onward = state.nodes[b.cut].succ, state.nodes[b.last].succ
    a_last = a.cut if b.cut == b.last else b.last
    b_last = b.cut if a.cut == a.last else a.last
    if a_last != a.cut:
        link(state, a.cut, b_first)
    if b_last != b.cut:
        link(state, b.cut, a_first)
    link(state, a_last, a_onward)
    link(state, b_last, b_onward)
    return Stretch(a.cut, a_last), Stretch(b.cut, b_last)


@inner
def _push_joints(state: State, stretch: Stretch) -> None:
    for joint in (stretch.cut, stretch.last):
        if state.totals[0].max_break != UNLIMITED and state.nodes[joint].after != NONE:
            push(state, joint)
        push(state, state.nodes[joint].succ)


@inner
def set_used(state: State, worker: int, used: bool) -> None:
    """Keep `State.crew`, the head count and the money spent in step with the worker's route."""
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
def _affordable(state: State, a: int, a_idle: bool, b: int, b_idle: bool) -> bool:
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
def imbalance(state: State, load: float, squares: float) -> float:
    """A smooth stand-in for the deviation, which it equals when all are equally far off."""
    return math.sqrt(max(0.0, state.totals[0].used * squares - load * load))


@inner
def _balance_change(state: State, a: int, a_gain: int, b: int, b_gain: int) -> float:
    totals = state.totals[0]
    squares = totals.squares + a_gain * (2.0 * state.workers[a].load + a_gain)
    squares += b_gain * (2.0 * state.workers[b].load + b_gain)
    after = imbalance(state, totals.load + a_gain + b_gain, squares)
    return float(totals.balance_weight * (after - imbalance(state, totals.load, totals.squares)))


@inner
def try_exchange(state: State, a: Stretch, b: Stretch, allowance: float, relief: float) -> bool:
    """Trade the stretches if the energy rises by at most `allowance`.

    `relief` is the weighted pain that the move may cure away from its joints. Cheap estimates turn
    most moves down before anything is changed.
    """
    totals = state.totals[0]
    first, second = state.nodes[a.cut].owner, state.nodes[b.cut].owner
    a_pain, a_walking, a_idle = _graft(state, a, b)
    b_pain, b_walking, b_idle = _graft(state, b, a)
    allowance -= totals.walking_weight * (a_walking + b_walking)
    room = allowance + relief - a_pain - b_pain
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

    in_first, in_second = _splice(state, a, b)
    patience = tuning.LONGEST_RIPPLE
    if relabel_first:
        patience += 2 * _hand_over(state, in_first, second, first, True)
        patience += 2 * _hand_over(state, in_second, first, second, True)
        push(state, state.workers[first].end)
        push(state, state.workers[second].end)
    _push_joints(state, in_first)
    _push_joints(state, in_second)
    if ripple(state, patience, False) > allowance:
        roll_back(state)
        _splice(state, in_first, in_second)
        if relabel_first:
            _hand_over(state, a, second, first, False)
            _hand_over(state, b, first, second, False)
        return False

    commit(state)
    totals.walking += a_walking + b_walking
    if two_workers:
        if not relabel_first:
            _hand_over(state, in_first, second, first, False)
            _hand_over(state, in_second, first, second, False)
        set_used(state, first, not a_idle)
        set_used(state, second, not b_idle)
    return True
