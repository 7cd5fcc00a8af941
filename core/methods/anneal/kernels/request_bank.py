"""The tasks that ruin and recreate has left over, and a step's changes, which can be undone."""

from typing import NamedTuple

from core.engine.compiling import inner
from core.engine.records import NONE, Numbers, Reals, Records, record
from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.seating import insert, remove
from core.methods.anneal.kernels.slack import propagate_back, push_back
from core.methods.anneal.kernels.state import AnnealState, is_seated, is_task, start_of
from core.methods.anneal.kernels.timing import propagate, push

CHANGE = record(seat=int, previous=int)
"""A seat that was taken from behind `previous`, or with NONE there, put on a route."""
COUNTS = record(left=int, loose=int, changes=int, pause=int, anchor=int)


class RequestBank(NamedTuple):
    """The tasks that are on no route, known by their first seats."""

    crew: Numbers
    """The workers who may have tasks."""
    cursors: Numbers
    """For each worker, a node near the last place that was looked at."""
    left: Numbers
    """The tasks that are left over."""
    loose: Numbers
    """Those that this step tries to place."""
    keys: Reals
    """The order in which it does."""
    absences: Numbers
    changes: Records
    """What this step has done, so that it can be undone."""
    counts: Records
    """One record: the lengths of those lists, and a rest that the step has moved."""


@inner
def note(bank: RequestBank, seat: int, previous: int) -> None:
    counts = bank.counts[0]
    change = bank.changes[counts.changes]
    change.seat, change.previous = seat, previous
    counts.changes += 1


@inner
def take_off(state: AnnealState, bank: RequestBank, task: int) -> None:
    """Take all of the task's seats off their routes, and add it to the loose ones."""
    seat = lead = state.nodes[task].lead
    while True:
        if is_seated(state, seat):
            note(bank, seat, state.nodes[seat].pred)
            remove(state, seat)
        seat = state.nodes[seat].mate
        if seat in (NONE, lead):
            break
    bank.loose[bank.counts[0].loose] = lead
    bank.counts[0].loose += 1


@inner
def undo(state: AnnealState, bank: RequestBank, since: int) -> None:
    counts = bank.counts[0]
    while counts.changes > since:
        counts.changes -= 1
        change = bank.changes[counts.changes]
        if change.previous == NONE:
            remove(state, change.seat)
        else:
            insert(state, change.seat, change.previous)


@inner
def retime(state: AnnealState, bank: RequestBank, since: int) -> bool:
    """Time the routes after the changes from `since` on. False if they break a rule."""
    if propagate(state, tuning.MOST_UPDATES, False) > 1e-9:
        return False
    for number in range(since, bank.counts[0].changes):
        change = bank.changes[number]
        push(state, change.previous)
        push(state, change.seat)
        push_back(state, change.seat)
    propagate_back(state)
    return True


@inner
def cursor(state: AnnealState, bank: RequestBank, worker: int, moment: int) -> int:
    """The last node on the worker's route that has to start before the moment."""
    node = bank.cursors[worker]
    if state.nodes[node].owner != worker:
        node = start_of(state, worker)
    while is_task(state, node) and state.nodes[node].due >= moment:
        node = state.nodes[node].pred
    while (
        is_task(state, state.nodes[node].succ) and state.nodes[state.nodes[node].succ].due < moment
    ):
        node = state.nodes[node].succ
    # The node before is likelier to stay on the route.
    bank.cursors[worker] = state.nodes[node].pred if is_task(state, node) else node
    return int(node)
