"""Who goes to which task when there are no lists. Nothing here knows a task's real time."""

from core.engine.compiling import inner
from core.engine.records import NONE
from core.engine.timing import may_do, need_of, task_time, walk
from core.simulation.kernels.events import ARRIVES, schedule
from core.simulation.kernels.state import AWAY, IDLE, WAITING, WALKING, SimulationState

NO_WAIT, AHEAD, HELP = range(3)
"""The rounds of choosing: tasks that will be ready on arrival, all others, and helpers' seats."""


@inner
def _qualified(state: SimulationState, worker: int, number: int, place: int) -> bool:
    """Whether skills, pins and zones let the worker take this place on the task's team."""
    task, profile = state.tasks[number], state.workers[worker].profile
    return may_do(state.tables, profile, need_of(task, place), task.machine)


@inner
def _owners_place(state: SimulationState, number: int) -> tuple[int, int]:
    """With zones, the machine's owner and the first place on the team that they can take."""
    totals, task = state.totals[0], state.tasks[number]
    if totals.zoned:
        owner = state.owners[state.intervals[totals.interval].row, task.machine]
        for place in range(0 if owner == NONE else task.crew):
            if _qualified(state, owner, number, place):
                return owner, place
    return NONE, NONE


@inner
def _may_take(
    state: SimulationState, worker: int, number: int, place: int, owned: tuple[int, int]
) -> bool:
    person, task = state.workers[worker], state.tasks[number]
    return bool(
        (worker == owned[0]) == (place == owned[1])
        and _qualified(state, worker, number, place)
        and person.load + task_time(state.tables, person.pace, task, False) <= person.cap
    )


@inner
def _can_gather(state: SimulationState, number: int, owned: tuple[int, int]) -> bool:
    """Whether a whole team is on the floor, so that the first to come do not wait in vain."""
    crew, first, second, members = state.tasks[number].crew, False, False, 0
    for worker in range(len(state.workers)):
        useful = False
        for place in range(crew if state.workers[worker].doing != AWAY else 0):
            if _may_take(state, worker, number, place, owned):
                useful, first, second = True, first or place == 0, second or place == 1
        members += useful
    return bool(first and second and members >= crew)


@inner
def _has_time(state: SimulationState, worker: int, number: int, start: float) -> bool:
    """Whether, by its planned time, the task ends before the worker's next pause must begin."""
    person, task = state.workers[worker], state.tasks[number]
    pause, work = state.pauses[person.pause], task_time(state.tables, person.pace, task, False)
    overtime = pause.stays and task.latest < pause.turn
    return bool((task.earliest if overtime else start) + work <= pause.latest)


@inner
def _best_for(
    state: SimulationState, number: int, place: int, owned: tuple[int, int]
) -> tuple[int, float]:
    """The worker who takes this place on the task's team, and when they arrive.

    Idle workers come first. One who waits at another task leaves it only for a task that is ready.
    Among those who can be on time, the choice falls on the least versatile, then on whoever would
    be done soonest, is nearest, and has been free longest.
    """
    task, now = state.tasks[number], state.totals[0].now
    best, lowest = NONE, (2, 0.0, 0, 0.0, 0.0, 0.0)
    first, stop = (owned[0], owned[0] + 1) if place == owned[1] else (0, len(state.workers))
    for worker in range(first, stop):
        person = state.workers[worker]
        waits = person.doing == WAITING and task.ready <= now < state.tasks[person.task].ready
        if (waits or person.doing == IDLE) and _may_take(state, worker, number, place, owned):
            arrives = now + walk(state.tables, person.place, task.machine)
            start = max(arrives, task.ready, task.gathered)
            end = start + task_time(state.tables, person.pace, task, False)
            late = max(start, task.latest)
            rank = int(waits), late, person.versatility, end, arrives, person.since
            if not _has_time(state, worker, number, start):
                person.held_back = True
            elif rank < lowest:
                best, lowest = worker, rank
    return best, lowest[4]


@inner
def release(state: SimulationState, worker: int) -> None:
    """The worker, who waits at a task, gives up their claim."""
    person = state.workers[worker]
    task = state.tasks[person.task]
    task.claimed -= person.seat < task.seat + task.crew
    state.seats[person.seat], person.doing = NONE, IDLE


@inner
def _send(state: SimulationState, worker: int, number: int, place: int, arrives: float) -> None:
    person, task = state.workers[worker], state.tasks[number]
    if person.doing == WAITING:
        release(state, worker)
    person.task, person.seat, person.place = number, task.seat + place, task.machine
    state.seats[person.seat], person.doing = worker, WAITING
    task.claimed += place < task.crew
    if arrives > state.totals[0].now:
        person.doing, task.gathered = WALKING, max(task.gathered, arrives)
        task.coming += 1
        schedule(state, arrives, ARRIVES, worker)


@inner
def choose(state: SimulationState, turn: int, available: int) -> int:
    """One round over the open calls, the most urgent first. Returns how many are still free."""
    now = state.totals[0].now
    for position in range(state.totals[0].open_calls):
        if not available:
            break
        number = state.calls[position]
        task = state.tasks[number]
        if (task.claimed == task.crew) != (turn == HELP) or (turn == HELP and not task.helpable):
            continue
        owned = _owners_place(state, number)
        if turn != HELP and task.crew > 1 and not _can_gather(state, number, owned):
            continue
        for place in range(task.crew if turn == HELP else 0, task.crew + (turn == HELP)):
            if state.seats[task.seat + place] == NONE:
                worker, arrives = _best_for(state, number, place, owned)
                too_soon = turn == NO_WAIT and arrives < task.ready
                begins = max(now, task.ready, task.gathered)
                if worker != NONE and not too_soon and (turn != HELP or arrives <= begins):
                    _send(state, worker, number, place, arrives)
                    available -= arrives > now or task.ready <= now
    return available
