"""One day of a pool, or of zones, event by event."""

import numpy as np

from core.engine.compiling import inner
from core.engine.records import NONE, Numbers, Reals
from core.engine.timing import task_time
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
from core.simulation.kernels.state import AWAY, BUSY, IDLE, WAITING, SimulationState, ready_after


@inner
def _announce(state: SimulationState, number: int) -> None:
    """The task before it has ended, so it is known when it will be ready."""
    task, totals = state.tasks[number], state.totals[0]
    task.ready = ready_after(state, number)
    schedule(state, max(totals.now, task.ready - totals.longest_walk), IS_NEAR, number)


@inner
def _post(state: SimulationState, number: int) -> None:
    task, totals = state.tasks[number], state.totals[0]
    place = totals.open_calls
    while place:
        other = state.calls[place - 1]
        if (state.tasks[other].latest, other) <= (task.latest, number):
            break
        state.calls[place] = state.calls[place - 1]
        place -= 1
    state.calls[place] = number
    totals.open_calls += 1
    if task.ready > totals.now:
        schedule(state, task.ready, LOOK_AGAIN, NONE)


@inner
def _happen(state: SimulationState, kind: int, subject: int) -> None:
    now = state.totals[0].now
    if kind == ENDS:
        task = state.tasks[subject]
        task.end = now
        for seat in range(task.seat, task.seat + task.crew + task.helpable):
            if state.seats[seat] != NONE:
                person = state.workers[state.seats[seat]]
                person.doing, person.since = IDLE, now
        if task.after != NONE:
            _announce(state, task.after)
    elif kind == IS_NEAR:
        _post(state, subject)
    elif kind == ARRIVES:
        person = state.workers[subject]
        person.doing = WAITING
        state.tasks[person.task].coming -= 1
    elif kind == RETURNS:
        person = state.workers[subject]
        person.doing, person.since = IDLE, now
        pause = state.pauses[person.pause]
        if now < pause.turn < np.inf:
            schedule(state, pause.turn, LOOK_AGAIN, NONE)
        if now < pause.earliest < pause.turn and not pause.off:
            schedule(state, pause.earliest, LOOK_AGAIN, NONE)


@inner
def _start_what_can(state: SimulationState, factors: Reals) -> None:
    totals, kept = state.totals[0], 0
    for position in range(totals.open_calls):
        number = state.calls[position]
        task = state.tasks[number]
        if task.claimed < task.crew or task.coming or task.ready > totals.now:
            state.calls[kept] = number
            kept += 1
            continue
        helped = task.helpable and state.seats[task.seat + task.crew] != NONE
        pace = state.workers[state.seats[task.seat]].pace
        work = task_time(state.tables, pace, task, helped)
        for seat in range(task.seat, task.seat + task.crew + helped):
            person = state.workers[state.seats[seat]]
            person.doing = BUSY
            person.load += work
        task.start = totals.now
        schedule(state, totals.now + work * factors[number], ENDS, number)
    totals.open_calls = kept


@inner
def _free_and_pause(state: SimulationState) -> int:
    """Those whose team is not complete choose afresh, and those whose pause is due take it.

    Returns how many are left who could take a task.
    """
    now, available = state.totals[0].now, 0
    for worker in range(len(state.workers)):
        person = state.workers[worker]
        if (
            person.doing == WAITING
            and state.tasks[person.task].claimed < state.tasks[person.task].crew
        ):
            release(state, worker)
        pause = state.pauses[person.pause]
        early = person.held_back and not pause.off and now >= pause.earliest
        person.held_back = False
        if person.doing == IDLE and (early or now >= pause.turn):
            person.doing, pause.began = AWAY, now
            person.pause += 1
            back = max(now, pause.earliest + pause.duration) if pause.off else now + pause.duration
            if pause.off:
                person.place = NONE
            if back < np.inf:
                schedule(state, back, RETURNS, worker)
        available += person.doing == IDLE or person.doing == WAITING
    return available


@inner
def _someone_must_rest_first(state: SimulationState) -> bool:
    for person in state.workers:
        if person.held_back and person.doing == IDLE:
            pause = state.pauses[person.pause]
            if not pause.off and state.totals[0].now >= pause.earliest:
                return True
    return False


@inner
def _begin(state: SimulationState, chosen: Numbers) -> None:
    totals = state.totals[0]
    totals.now, totals.interval, totals.events, totals.open_calls = totals.opens, 0, 0, 0
    for worker in range(len(state.workers)):
        person = state.workers[worker]
        person.doing, person.place, person.pause = AWAY, NONE, person.pauses_from
        person.load, person.held_back = 0.0, False
        schedule(state, person.opens, RETURNS, worker)
    for number in chosen:
        task = state.tasks[number]
        task.claimed, task.coming, task.gathered = 0, 0, -np.inf
        for seat in range(task.seat, task.seat + task.crew + task.helpable):
            state.seats[seat] = NONE
        if task.before == NONE and not task.undone:
            _announce(state, number)


@inner
def simulate_dispatch(
    state: SimulationState, chosen: Numbers, factors: Reals, helpers: bool
) -> None:
    """All that happens at one moment has happened before anyone chooses."""
    totals = state.totals[0]
    _begin(state, chosen)
    while totals.events:
        totals.now = state.events[0].key
        while totals.events and state.events[0].key == totals.now:
            kind, subject = take_next(state)
            _happen(state, kind, subject)
        while (
            totals.interval + 1 < len(state.intervals)
            and state.intervals[totals.interval + 1].start <= totals.now
        ):
            totals.interval += 1
        for has_chosen in range(2):
            _start_what_can(state, factors)
            available = 0 if has_chosen else _free_and_pause(state)
            if not available or not totals.open_calls:
                break
            for turn in range(HELP + helpers):
                available = choose(state, turn, available)
            if _someone_must_rest_first(state):
                schedule(state, totals.now, LOOK_AGAIN, NONE)
