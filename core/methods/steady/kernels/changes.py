"""The two ways in which routes change: stretches trade places, and a helper joins or leaves."""

from core.engine.compiling import inner
from core.engine.records import NONE
from core.engine.routes import Stretch, link, splice
from core.engine.timing import walk
from core.methods.steady.kernels.state import RiskState, add_load, excess_of, fits, work_with
from core.methods.steady.kernels.timing import (
    BROKEN,
    chance_after,
    push,
    push_followers,
    push_joint,
)


@inner
def joint_risk(state: RiskState, first: int, second: int, moves: bool) -> float:
    """About what `second` gains in risk by following `first`. If `first` also `moves`, all that
    is known of it is its window.
    """
    one, two = state.nodes[first].task, state.nodes[second].task
    if one == NONE or two == NONE:
        return 0.0
    done, task = state.tasks[one], state.tasks[two]
    latest = task.latest - walk(state.tables, done.machine, task.machine)
    if moves:
        mean, variance = done.earliest + done.work, (state.totals[0].variation * done.work) ** 2
        return BROKEN if mean > latest else chance_after(state, mean, variance, latest) - task.risk
    if done.start + done.work > latest:
        return BROKEN
    return float(chance_after(state, done.mean, done.variance, latest) - task.risk)


@inner
def graft_risk(state: RiskState, gap: Stretch, filling: Stretch) -> float:
    """About how the risk changes at the joints if `filling` takes the place of `gap`."""
    onward = state.nodes[gap.last].succ
    if filling.cut == filling.last:
        return joint_risk(state, gap.cut, onward, False)
    risk = joint_risk(state, gap.cut, state.nodes[filling.cut].succ, False)
    return risk + joint_risk(state, filling.last, onward, True)


@inner
def _survey(state: RiskState, stretch: Stretch, taker: int) -> tuple[int, int, int]:
    """The stretch's work as it is and for the taker, or -1 if they may not take it, and a number
    that is the same for stretches with the same pauses.
    """
    old, new, pauses, index = 0, 0, 0, stretch.cut
    giver = state.workers[state.nodes[index].owner]
    alike = giver.profile == state.workers[taker].profile
    while index != stretch.last:
        index = state.nodes[index].succ
        node = state.nodes[index]
        if node.task == NONE:
            pauses += 1 if pauses else (state.pauses[node.pause].kind + 1) * len(state.nodes)
        elif alike:
            old += state.tasks[node.task].work
        elif fits(state, taker, index):
            old += state.tasks[node.task].work
            new += work_with(state, node.task, taker)
        else:
            return old, -1, pauses
    return old, old if alike else new, pauses


@inner
def excess_change(state: RiskState, a: Stretch, b: Stretch) -> float:
    """What a trade between two workers does to the excess. BROKEN if it is not allowed."""
    first, second = state.nodes[a.cut].owner, state.nodes[b.cut].owner
    a_old, a_new, a_pauses = _survey(state, a, second)
    if a_new < 0:
        return BROKEN
    b_old, b_new, b_pauses = _survey(state, b, first)
    if b_new < 0 or a_pauses != b_pauses:
        return BROKEN
    one, two = state.workers[first].load, state.workers[second].load
    after = excess_of(state, one - a_old + b_new) + excess_of(state, two - b_old + a_new)
    return float(after - excess_of(state, one) - excess_of(state, two))


@inner
def _hand_over(state: RiskState, stretch: Stretch, giver: int) -> None:
    """Relabel a stretch that is already in its new route."""
    taker, index, old, new = state.nodes[stretch.cut].owner, stretch.cut, 0, 0
    same_pace = state.workers[giver].pace == state.workers[taker].pace
    while index != stretch.last:
        index = state.nodes[index].succ
        node = state.nodes[index]
        node.owner = taker
        if node.task != NONE:
            task = state.tasks[node.task]
            old += task.work
            if not same_pace:
                task.work = work_with(state, node.task, taker)
                push(state, node.task)
                push(state, task.after)
            new += task.work
    add_load(state, giver, -old)
    add_load(state, taker, new)


@inner
def trade(state: RiskState, a: Stretch, b: Stretch) -> tuple[Stretch, Stretch]:
    """Returns the stretches whose trade undoes this one."""
    first, second = state.nodes[a.cut].owner, state.nodes[b.cut].owner
    in_first, in_second = splice(state, a, b)
    for side in range(2):
        stretch = in_second if side else in_first
        state.workers[second if side else first].finger = stretch.cut
        if first != second:
            _hand_over(state, stretch, first if side else second)
        push_joint(state, stretch.cut)
        push_joint(state, stretch.last)
    return in_first, in_second


@inner
def toggle_helper(state: RiskState, seat: int, previous: int) -> None:
    """Empty the helper's seat, which comes after `previous`, or else put it there."""
    node, worker = state.nodes[seat], state.nodes[previous].owner
    task = state.tasks[node.task]
    if node.owner == NONE:
        link(state, seat, state.nodes[previous].succ)
        link(state, previous, seat)
        node.owner = worker
        add_load(state, worker, task.work)
    else:
        link(state, previous, node.succ)
        node.owner, state.workers[worker].finger = NONE, previous
        add_load(state, worker, -task.work)
    gain = work_with(state, node.task, state.nodes[task.seat].owner) - task.work
    task.work += gain
    for member in range(task.seat, task.seat + task.seats):
        if state.nodes[member].owner != NONE:
            add_load(state, state.nodes[member].owner, gain)
    push(state, node.task)
    push_followers(state, node.task)
    push_joint(state, previous)
