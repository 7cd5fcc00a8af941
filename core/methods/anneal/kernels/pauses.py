"""What the moves must do about pauses, which lie at anchors and are no nodes of the routes."""

from core.engine.compiling import inner
from core.engine.records import NONE, UNLIMITED
from core.methods.anneal.kernels.state import AnnealState, is_end, is_task, start_of
from core.methods.anneal.kernels.timing import push


@inner
def anchor_range(state: AnnealState, worker: int, index: int) -> tuple[int, int]:
    """Where one of the worker's rests may be anchored, so that they stay in order."""
    person, pause = state.workers[worker], state.pauses[index]
    low, high = pause.earliest, pause.latest
    if index > person.pauses_from:
        low = max(low, state.pauses[index - 1].anchor)
    if index + 1 < person.pauses_to:
        high = min(high, state.pauses[index + 1].anchor)
    return low, high


@inner
def push_near_anchors(state: AnnealState, cut: int, last: int, one: int, other: int) -> int:
    """Push the nodes after `cut` up to `last` whose times could differ between these two anchors
    of a rest, and count them.
    """
    sooner, later, count = min(one, other), max(one, other), 0
    if (
        state.totals[0].max_break != UNLIMITED
    ):  # a rest then also bounds `late_start` of earlier tasks
        sooner = -UNLIMITED
    while cut != last and one != other:
        free, cut = state.nodes[cut].start + state.nodes[cut].work, state.nodes[cut].succ
        node = state.nodes[cut]
        if free <= later and (
            node.start + node.work > sooner or node.penalty or is_end(state, cut)
        ):
            push(state, cut)
            count += 1
    return count


@inner
def push_route_near_anchors(state: AnnealState, worker: int, one: int, other: int) -> int:
    return push_near_anchors(state, start_of(state, worker), state.workers[worker].end, one, other)


@inner
def _until(state: AnnealState, node: int) -> int:
    """The end of the task after the node."""
    onward = state.nodes[node].succ
    if onward == NONE or not is_task(state, onward):
        return UNLIMITED
    return int(state.nodes[onward].start + state.nodes[onward].work)


@inner
def pauses_within(
    state: AnnealState, a_cut: int, a_last: int, b_cut: int, b_last: int
) -> tuple[int, int]:
    """Which pauses lie within both stretches, as a range of their places in the calendar.

    The two workers have the same calendar. If they trade their afternoons, they trade the times of
    their lunches too.
    """
    a, b = state.nodes[a_cut], state.nodes[b_cut]
    first, second = state.workers[a.owner], state.workers[b.owner]
    since = max(a.start + a.work, b.start + b.work)
    until = min(_until(state, a_last), _until(state, b_last))
    low = high = 0
    for number in range(first.pauses_to - first.pauses_from):
        a_rest = state.pauses[first.pauses_from + number].anchor
        b_rest = state.pauses[second.pauses_from + number].anchor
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
def swap_pauses(state: AnnealState, first: int, second: int, low: int, high: int) -> None:
    for number in range(low, high):
        a = state.pauses[state.workers[first].pauses_from + number]
        b = state.pauses[state.workers[second].pauses_from + number]
        a.anchor, b.anchor = b.anchor, a.anchor
