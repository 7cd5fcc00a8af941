"""One day of a pool, or of zones, event by event."""

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels.compile import inner
from core.methods.anneal.kernels.state import NONE
from core.simulation.kernels.choices import HELP, choose, release
from core.simulation.kernels.events import (
    ARRIVES,
    ENDS,
    IS_NEAR,
    LOOK_AGAIN,
    RETURNS,
    schedule,
    take_next,
)
from core.simulation.kernels.state import AWAY, BUSY, IDLE, WAITING, Floor, ready_after


@inner
def _announce(floor: Floor, number: int) -> None:
    """The task before it has ended, so it is known when it will be ready."""
    task, totals = floor.tasks[number], floor.totals[0]
    task.ready = ready_after(floor, number)
    schedule(floor, max(totals.now, task.ready - totals.longest_walk), IS_NEAR, number)


@inner
def _post(floor: Floor, number: int) -> None:
    task, totals = floor.tasks[number], floor.totals[0]
    place = totals.posted
    while place and (floor.tasks[floor.board[place - 1]].latest, floor.board[place - 1]) > (
        task.latest,
        number,
    ):
        floor.board[place] = floor.board[place - 1]
        place -= 1
    floor.board[place] = number
    totals.posted += 1
    if task.ready > totals.now:
        schedule(floor, task.ready, LOOK_AGAIN, NONE)


@inner
def _happen(floor: Floor, kind: int, subject: int) -> None:
    now = floor.totals[0].now
    if kind == ENDS:
        task = floor.tasks[subject]
        task.end = now
        for seat in range(task.seat, task.seat + task.crew + task.helpable):
            if floor.seats[seat] != NONE:
                person = floor.workers[floor.seats[seat]]
                person.doing, person.since = IDLE, now
        if task.after != NONE:
            _announce(floor, task.after)
    elif kind == IS_NEAR:
        _post(floor, subject)
    elif kind == ARRIVES:
        person = floor.workers[subject]
        person.doing = WAITING
        floor.tasks[person.task].coming -= 1
    elif kind == RETURNS:
        person = floor.workers[subject]
        person.doing, person.since = IDLE, now
        pause = floor.pauses[person.pause]
        if now < pause.turn < np.inf:
            schedule(floor, pause.turn, LOOK_AGAIN, NONE)
        if now < pause.earliest < pause.turn and not pause.off:
            schedule(floor, pause.earliest, LOOK_AGAIN, NONE)


@inner
def _start_what_can(floor: Floor, luck: NDArray[np.float64]) -> None:
    totals, kept = floor.totals[0], 0
    for position in range(totals.posted):
        number = floor.board[position]
        task = floor.tasks[number]
        if task.claimed < task.crew or task.coming or task.ready > totals.now:
            floor.board[kept] = number
            kept += 1
            continue
        helped = task.helpable and floor.seats[task.seat + task.crew] != NONE
        pace = floor.workers[floor.seats[task.seat]].pace
        work = floor.work[pace, task.helped_size if helped else task.size]
        for seat in range(task.seat, task.seat + task.crew + helped):
            person = floor.workers[floor.seats[seat]]
            person.doing = BUSY
            person.load += work
        task.start = totals.now
        schedule(floor, totals.now + work * luck[number], ENDS, number)
    totals.posted = kept


@inner
def _free_and_pause(floor: Floor) -> int:
    """Those whose team is not complete choose afresh, and those whose pause is due take it.

    Returns how many are left who could take a task.
    """
    now, available = floor.totals[0].now, 0
    for worker in range(len(floor.workers)):
        person = floor.workers[worker]
        if (
            person.doing == WAITING
            and floor.tasks[person.task].claimed < floor.tasks[person.task].crew
        ):
            release(floor, worker)
        pause = floor.pauses[person.pause]
        early = person.held_back and not pause.off and now >= pause.earliest
        person.held_back = False
        if person.doing == IDLE and (early or now >= pause.turn):
            person.doing, pause.began = AWAY, now
            person.pause += 1
            back = max(now, pause.earliest + pause.duration) if pause.off else now + pause.duration
            if pause.off:
                person.place = NONE
            if back < np.inf:
                schedule(floor, back, RETURNS, worker)
        available += person.doing == IDLE or person.doing == WAITING
    return available


@inner
def _someone_must_rest_first(floor: Floor) -> bool:
    for person in floor.workers:
        if person.held_back and person.doing == IDLE:
            pause = floor.pauses[person.pause]
            if not pause.off and floor.totals[0].now >= pause.earliest:
                return True
    return False


@inner
def _begin(floor: Floor, chosen: NDArray[np.int64]) -> None:
    totals = floor.totals[0]
    totals.now, totals.watch, totals.events, totals.posted = totals.opens, 0, 0, 0
    for worker in range(len(floor.workers)):
        person = floor.workers[worker]
        person.doing, person.place, person.pause = AWAY, NONE, person.first_pause
        person.load, person.held_back = 0.0, False
        schedule(floor, person.opens, RETURNS, worker)
    for number in chosen:
        task = floor.tasks[number]
        task.claimed, task.coming, task.gathered = 0, 0, -np.inf
        for seat in range(task.seat, task.seat + task.crew + task.helpable):
            floor.seats[seat] = NONE
        if task.before == NONE and not task.undone:
            _announce(floor, number)


@inner
def live_without_lists(
    floor: Floor, chosen: NDArray[np.int64], luck: NDArray[np.float64], helpers: bool
) -> None:
    """All that happens at one moment has happened before anyone chooses."""
    totals = floor.totals[0]
    _begin(floor, chosen)
    while totals.events:
        totals.now = floor.events[0].time
        while totals.events and floor.events[0].time == totals.now:
            kind, subject = take_next(floor)
            _happen(floor, kind, subject)
        while (
            totals.watch + 1 < len(floor.watches)
            and floor.watches[totals.watch + 1].start <= totals.now
        ):
            totals.watch += 1
        for has_chosen in range(2):
            _start_what_can(floor, luck)
            available = 0 if has_chosen else _free_and_pause(floor)
            if not available or not totals.posted:
                break
            for turn in range(HELP + helpers):
                available = choose(floor, turn, available)
            if _someone_must_rest_first(floor):
                schedule(floor, totals.now, LOOK_AGAIN, NONE)
