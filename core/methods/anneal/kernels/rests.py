"""What the moves must do about rests."""

from core.methods.anneal.kernels.compile import inner
from core.methods.anneal.kernels.state import NONE, UNLIMITED, State, is_end, is_task, start_of
from core.methods.anneal.kernels.timing import push


@inner
def anchor_range(state: State, worker: int, index: int) -> tuple[int, int]:
    """Where one of the worker's rests may be anchored, so that they stay in order."""
    person, low, high = (
        state.workers[worker],
        state.rests[index].earliest,
        state.rests[index].latest,
    )
    if index > person.rests_from:
        low = max(low, state.rests[index - 1].anchor)
    if index + 1 < person.rests_to:
        high = min(high, state.rests[index + 1].anchor)
    return low, high


@inner
def push_near_anchors(state: State, cut: int, last: int, one: int, other: int) -> int:
    """Push the nodes after `cut` up to `last` whose times could differ between these two anchors
    of a rest, and count them.
    """
    sooner, later, count = min(one, other), max(one, other), 0
    if state.totals[0].max_break != UNLIMITED:  # a rest then also bounds `hi` of earlier tasks
        sooner = -UNLIMITED
    while cut != last and one != other:
        free, cut = state.nodes[cut].lo + state.nodes[cut].work, state.nodes[cut].succ
        node = state.nodes[cut]
        if free <= later and (node.lo + node.work > sooner or node.penalty or is_end(state, cut)):
            push(state, cut)
            count += 1
    return count


@inner
def push_route_near_anchors(state: State, worker: int, one: int, other: int) -> int:
    return push_near_anchors(state, start_of(state, worker), state.workers[worker].end, one, other)


@inner
def _until(state: State, node: int) -> int:
    """The end of the task after the node."""
    onward = state.nodes[node].succ
    if onward == NONE or not is_task(state, onward):
        return UNLIMITED
    return int(state.nodes[onward].lo + state.nodes[onward].work)


@inner
def rests_within(state: State, a_cut: int, a_last: int, b_cut: int, b_last: int) -> tuple[int, int]:
    """The range of the numbers of those rests that both stretches hold, of two workers who keep
    the same hours. If they trade their afternoons, they trade the times of their lunches too.
    """
    a, b = state.nodes[a_cut], state.nodes[b_cut]
    first, second = state.workers[a.owner], state.workers[b.owner]
    since, until = (
        max(a.lo + a.work, b.lo + b.work),
        min(_until(state, a_last), _until(state, b_last)),
    )
    low = high = 0
    for number in range(first.rests_to - first.rests_from):
        a_rest = state.rests[first.rests_from + number].anchor
        b_rest = state.rests[second.rests_from + number].anchor
        if max(a_rest, b_rest) < since:
            low = high = number + 1
        elif min(a_rest, b_rest) >= until:
            break
        elif since <= min(a_rest, b_rest) and max(a_rest, b_rest) < until:
            high = number + 1
        else:  # one holds it and the other does not, and a swap could put them out of order
            return 0, 0
    return low, high


@inner
def swap_rests(state: State, first: int, second: int, low: int, high: int) -> None:
    for number in range(low, high):
        a = state.rests[state.workers[first].rests_from + number]
        b = state.rests[state.workers[second].rests_from + number]
        a.anchor, b.anchor = b.anchor, a.anchor
