"""Many days in any way of working. All ways meet the same task times, and are scored alike."""

import numpy as np

from core.engine.compiling import entry, inner
from core.engine.records import NONE, Numbers, Reals, Records, record
from core.simulation.kernels.dispatch import simulate_dispatch
from core.simulation.kernels.state import SimulationState, ready_after

TALLY = record(
    late=float,  # starts after the latest, and tasks that never start
    undone=float,
    lateness=float,  # of those that start
    clean_days=float,
    waiting=float,
    priced_waiting=float,
    lost=float,  # like `waiting`, but time in which two tasks wait at a machine counts once
    machine_time=float,
)
"""Sums over the days."""
WAIT = record(since=float, until=float)
ROUNDING = 1e-6


@inner
def _link(state: SimulationState, chosen: Numbers) -> None:
    """The tasks of a machine are together in `chosen`, and in their order."""
    last = NONE
    for number in chosen:
        task = state.tasks[number]
        task.before = task.after = NONE
        if task.chain == task.machine and not task.undone:
            if last != NONE and state.tasks[last].chain == task.chain:
                task.before, state.tasks[last].after = last, number
            last = number


@inner
def _simulate_lists(state: SimulationState, legs: Records, factors: Reals) -> None:
    """The legs are in the order of the plan, with those of one team together."""
    for person in state.workers:
        person.since = -np.inf
    first = 0
    while first < len(legs):
        number, stop = legs[first].task, first
        task = state.tasks[number]
        task.start = task.ready = ready_after(state, number)
        while stop < len(legs) and legs[stop].task == number:
            leg = legs[stop]
            leaves = max(state.workers[leg.worker].since, leg.opens)
            task.start = max(task.start, leaves + leg.delay, leg.rested)
            stop += 1
        task.end = task.start + legs[first].work * factors[number]
        for leg in legs[first:stop]:
            state.workers[leg.worker].since = task.end
        first = stop


@inner
def _time_lost(waits: Records, count: int) -> float:
    """The length of the union of periods that are in order of their starts."""
    lost, covered = 0.0, -np.inf
    for wait in waits[:count]:
        lost += max(0.0, wait.until - max(wait.since, covered))
        covered = max(covered, wait.until)
    return lost


@inner
def _score(state: SimulationState, chosen: Numbers, waits: Records, tally: Records) -> None:
    """A task that never starts keeps its machine waiting until the horizon ends."""
    totals, late_before = state.totals[0], tally.late
    count, last_end = 0, totals.closes
    for position, number in enumerate(chosen):
        task = state.tasks[number]
        done = task.start < np.inf
        since = task.ready if task.follows_run and task.ready < np.inf else task.latest
        until = task.start if done else totals.closes
        if task.start > task.latest + ROUNDING:
            tally.late += 1
            tally.undone += not done
            tally.lateness += task.start - task.latest if done else 0.0
        if until > since:
            tally.waiting += until - since
            tally.priced_waiting += task.price * (until - since)
            place, count = count, count + 1
            while place and waits[place - 1].since > since:
                waits[place] = waits[place - 1]
                place -= 1
            waits[place].since, waits[place].until = since, until
        last_end = max(last_end, task.end) if done else last_end
        if position + 1 == len(chosen) or state.tasks[chosen[position + 1]].machine != task.machine:
            tally.lost += _time_lost(waits, count)
            tally.machine_time += last_end - totals.opens
            count, last_end = 0, totals.closes
    tally.clean_days += tally.late == late_before


@inner
def _count_visits(state: SimulationState, chosen: Numbers, visits: Numbers) -> None:
    for number in chosen:
        task = state.tasks[number]
        for seat in range(task.seat, task.seat + task.crew if task.start < np.inf else 0):
            visits[task.machine, state.seats[seat]] += 1


@entry
def simulate(
    state: SimulationState,
    chosen: Numbers,
    legs: Records,
    by_lists: bool,
    factors: Reals,
    waits: Records,
    tally: Records,
    visits: Numbers,
) -> None:
    """Live through the chosen tasks once for each row of `factors`, the factors on their times.

    The days are added to `tally`. Without lists, `visits` counts by machine and worker, unless it
    is empty. The floor is left as the last day ended.
    """
    _link(state, chosen)
    helpers = False
    for number in chosen:
        helpers |= state.tasks[number].helpable and not state.totals[0].zoned
    for day in range(len(factors)):
        for number in chosen:
            task = state.tasks[number]
            task.ready = task.start = task.end = np.inf
        if by_lists:
            _simulate_lists(state, legs, factors[day])
        else:
            simulate_dispatch(state, chosen, factors[day], helpers)
            if len(visits):
                _count_visits(state, chosen, visits)
        _score(state, chosen, waits, tally[0])
