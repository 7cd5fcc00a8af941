"""Putting one seat on a route, and taking it off. Both push the nodes that must be timed again."""

from core.engine.compiling import inner
from core.engine.records import NONE
from core.engine.routes import link
from core.methods.anneal.kernels.exchange import add_load, set_used
from core.methods.anneal.kernels.state import (
    AnnealState,
    is_seated,
    is_task,
    misfit_of,
    walk_between,
    work_of,
)
from core.methods.anneal.kernels.timing import push, remember


@inner
def give(state: AnnealState, task: int, worker: int) -> None:
    """Make the worker the owner of a task that has none, or work out its time again."""
    node = state.nodes[task]
    work = work_of(state, worker, task)
    add_load(state, worker, work - node.work)
    node.owner, node.work, node.misfit = worker, work, misfit_of(state, worker, task)
    set_used(state, worker, True)


@inner
def _push_around(state: AnnealState, task: int) -> None:
    node = state.nodes[task]
    push(state, task)
    push(state, node.succ)
    push(state, node.after)
    push(state, state.workers[node.owner].end)


@inner
def _tell_team(state: AnnealState, task: int) -> None:
    """A member has come or gone. That may change the start, and a helper changes the duration."""
    seat, helper = state.nodes[task].mate, state.nodes[task].helper
    helped = helper != NONE and is_seated(state, helper)
    while seat != NONE:
        node = state.nodes[seat]
        node.work_class = node.helped_class if helped else node.usual_class
        if is_seated(state, seat):
            give(state, seat, node.owner)
            _push_around(state, seat)
        seat = NONE if seat == task else node.mate


@inner
def detour(state: AnnealState, previous: int, task: int, following: int) -> int:
    there_and_on = walk_between(state, previous, task) + walk_between(state, task, following)
    return there_and_on - walk_between(state, previous, following)


@inner
def insert(state: AnnealState, task: int, previous: int) -> None:
    following = state.nodes[previous].succ
    link(state, previous, task)
    link(state, task, following)
    state.totals[0].walking += detour(state, previous, task, following)
    give(state, task, state.nodes[previous].owner)
    _push_around(state, task)
    _tell_team(state, task)


@inner
def remove(state: AnnealState, task: int) -> float:
    """Returns the change in weighted penalty at the task itself, which `propagate` leaves out."""
    node = state.nodes[task]
    worker, previous, following, penalty = node.owner, node.pred, node.succ, node.penalty
    link(state, previous, following)
    node.pred = NONE
    _push_around(state, task)
    state.totals[0].walking -= detour(state, previous, task, following)
    add_load(state, worker, -node.work)
    set_used(state, worker, is_task(state, previous) or is_task(state, following))
    remember(state, task)
    node.owner, node.succ, node.work, node.penalty = NONE, NONE, 0, 0.0
    node.start = node.late_start = node.earliest
    _tell_team(state, task)
    return float(-node.weight * penalty)
