"""Many days in any way of working. All ways meet the same task times, and are scored alike."""

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels.compile import entry, inner
from core.methods.anneal.kernels.state import NONE, Records
from core.simulation.kernels.state import Floor, ready_after
from core.simulation.kernels.without_lists import live_without_lists

Numbers = NDArray[np.int64]

TALLY = np.dtype(
    [
        ("late", "f8"),  # starts after the latest, and tasks that never start
        ("undone", "f8"),
        ("lateness", "f8"),  # of those that start
        ("clean_days", "f8"),
        ("waiting", "f8"),
        ("priced_waiting", "f8"),
        ("lost", "f8"),  # like `waiting`, but time in which two tasks wait at a machine counts once
        ("machine_time", "f8"),
    ],
    align=True,
)
"""Sums over the days."""
WAIT = np.dtype([("since", "f8"), ("until", "f8")], align=True)
ROUNDING = 1e-6


@inner
def _link(floor: Floor, chosen: Numbers) -> None:
    """The tasks of a machine are together in `chosen`, and in their order."""
    last = NONE
    for number in chosen:
        task = floor.tasks[number]
        task.before = task.after = NONE
        if task.chain == task.machine and not task.undone:
            if last != NONE and floor.tasks[last].chain == task.chain:
                task.before, floor.tasks[last].after = last, number
            last = number


@inner
def _live_by_lists(floor: Floor, legs: Records, luck: NDArray[np.float64]) -> None:
    """The legs are in the order of the plan, with those of one team together."""
    for person in floor.workers:
        person.since = -np.inf
    first = 0
    while first < len(legs):
        number, stop = legs[first].task, first
        task = floor.tasks[number]
        task.start = task.ready = ready_after(floor, number)
        while stop < len(legs) and legs[stop].task == number:
            leg = legs[stop]
            leaves = max(floor.workers[leg.worker].since, leg.opens)
            task.start = max(task.start, leaves + leg.delay, leg.rested)
            stop += 1
        task.end = task.start + legs[first].work * luck[number]
        for leg in legs[first:stop]:
            floor.workers[leg.worker].since = task.end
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
def _score(floor: Floor, chosen: Numbers, waits: Records, tally: Records) -> None:
    """A task that never starts keeps its machine waiting until the horizon ends."""
    totals, late_before = floor.totals[0], tally.late
    count, last_end = 0, totals.closes
    for position, number in enumerate(chosen):
        task = floor.tasks[number]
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
        if position + 1 == len(chosen) or floor.tasks[chosen[position + 1]].machine != task.machine:
            tally.lost += _time_lost(waits, count)
            tally.machine_time += last_end - totals.opens
            count, last_end = 0, totals.closes
    tally.clean_days += tally.late == late_before


@inner
def _count_visits(floor: Floor, chosen: Numbers, visits: NDArray[np.int64]) -> None:
    for number in chosen:
        task = floor.tasks[number]
        for seat in range(task.seat, task.seat + task.crew if task.start < np.inf else 0):
            visits[task.machine, floor.seats[seat]] += 1


@entry
def live(
    floor: Floor,
    chosen: Numbers,
    legs: Records,
    by_lists: bool,
    luck: NDArray[np.float64],
    waits: Records,
    tally: Records,
    visits: NDArray[np.int64],
) -> None:
    """Live through the chosen tasks once for each row of `luck`, the factors on their times.

    The days are added to `tally`. Without lists, `visits` counts by machine and worker, unless it
    is empty. The floor is left as the last day ended.
    """
    _link(floor, chosen)
    helpers = False
    for number in chosen:
        helpers |= floor.tasks[number].helpable and not floor.totals[0].zoned
    for day in range(len(luck)):
        for number in chosen:
            task = floor.tasks[number]
            task.ready = task.start = task.end = np.inf
        if by_lists:
            _live_by_lists(floor, legs, luck[day])
        else:
            live_without_lists(floor, chosen, luck[day], helpers)
            if len(visits):
                _count_visits(floor, chosen, visits)
        _score(floor, chosen, waits, tally[0])
