"""Who goes to which task when there are no lists. Nothing here knows a task's real time."""

from core.methods.anneal.kernels.compile import inner
from core.methods.anneal.kernels.state import NONE
from core.simulation.kernels.events import ARRIVES, schedule
from core.simulation.kernels.state import AWAY, IDLE, WAITING, WALKING, Floor, walk

NO_WAIT, AHEAD, HELP = range(3)
"""The rounds of choosing: tasks that will be ready on arrival, all others, and helpers' seats."""


@inner
def _qualified(floor: Floor, worker: int, number: int, place: int) -> bool:
    """Whether skills, pins and zones let the worker take this place on the task's team."""
    task, profile = floor.tasks[number], floor.workers[worker].profile
    skill = task.skill if place == 0 else task.second_skill if place == 1 else 0
    return bool(floor.skilled[profile, skill] and floor.serves[profile, task.machine])


@inner
def _owners_place(floor: Floor, number: int) -> tuple[int, int]:
    """With zones, the machine's owner and the first place on the team that they can take."""
    totals, task = floor.totals[0], floor.tasks[number]
    if totals.zoned:
        owner = floor.owners[floor.watches[totals.watch].row, task.machine]
        for place in range(0 if owner == NONE else task.crew):
            if _qualified(floor, owner, number, place):
                return owner, place
    return NONE, NONE


@inner
def _may_take(floor: Floor, worker: int, number: int, place: int, owned: tuple[int, int]) -> bool:
    person, task = floor.workers[worker], floor.tasks[number]
    return bool(
        (worker == owned[0]) == (place == owned[1])
        and _qualified(floor, worker, number, place)
        and person.load + floor.work[person.pace, task.size] <= person.cap
    )


@inner
def _can_gather(floor: Floor, number: int, owned: tuple[int, int]) -> bool:
    """Whether a whole team is on the floor, so that the first to come do not wait in vain."""
    crew, first, second, members = floor.tasks[number].crew, False, False, 0
    for worker in range(len(floor.workers)):
        useful = False
        for place in range(crew if floor.workers[worker].doing != AWAY else 0):
            if _may_take(floor, worker, number, place, owned):
                useful, first, second = True, first or place == 0, second or place == 1
        members += useful
    return bool(first and second and members >= crew)


@inner
def _has_time(floor: Floor, worker: int, number: int, start: float) -> bool:
    """Whether, by its planned time, the task ends before the worker's next pause must begin."""
    person, task = floor.workers[worker], floor.tasks[number]
    pause, work = floor.pauses[person.pause], floor.work[person.pace, task.size]
    overtime = pause.stays and task.latest < pause.turn
    return bool((task.earliest if overtime else start) + work <= pause.latest)


@inner
def _best_for(floor: Floor, number: int, place: int, owned: tuple[int, int]) -> tuple[int, float]:
    """Who takes the place, and when they arrive. One who waits elsewhere comes only to a task
    that is ready, and only if nobody is idle. Of those who can be on time, it is whoever can do
    the least else, then would be done soonest, is nearest, and has been free longest.
    """
    task, now = floor.tasks[number], floor.totals[0].now
    best, lowest = NONE, (2, 0.0, 0, 0.0, 0.0, 0.0)
    first, stop = (owned[0], owned[0] + 1) if place == owned[1] else (0, len(floor.workers))
    for worker in range(first, stop):
        person = floor.workers[worker]
        waits = person.doing == WAITING and task.ready <= now < floor.tasks[person.task].ready
        if (waits or person.doing == IDLE) and _may_take(floor, worker, number, place, owned):
            arrives = now + walk(floor, person.place, task.machine)
            start = max(arrives, task.ready, task.gathered)
            end = start + floor.work[person.pace, task.size]
            rank = (
                int(waits),
                max(start, task.latest),
                person.versatility,
                end,
                arrives,
                person.since,
            )
            if not _has_time(floor, worker, number, start):
                person.held_back = True
            elif rank < lowest:
                best, lowest = worker, rank
    return best, lowest[4]


@inner
def release(floor: Floor, worker: int) -> None:
    """The worker, who waits at a task, gives up their claim."""
    person = floor.workers[worker]
    task = floor.tasks[person.task]
    task.claimed -= person.seat < task.seat + task.crew
    floor.seats[person.seat], person.doing = NONE, IDLE


@inner
def _send(floor: Floor, worker: int, number: int, place: int, arrives: float) -> None:
    person, task = floor.workers[worker], floor.tasks[number]
    if person.doing == WAITING:
        release(floor, worker)
    person.task, person.seat, person.place = number, task.seat + place, task.machine
    floor.seats[person.seat], person.doing = worker, WAITING
    task.claimed += place < task.crew
    if arrives > floor.totals[0].now:
        person.doing, task.gathered = WALKING, max(task.gathered, arrives)
        task.coming += 1
        schedule(floor, arrives, ARRIVES, worker)


@inner
def choose(floor: Floor, turn: int, available: int) -> int:
    """One round over the board, the most urgent task first. Returns how many workers are left."""
    now = floor.totals[0].now
    for position in range(floor.totals[0].posted):
        if not available:
            break
        number = floor.board[position]
        task = floor.tasks[number]
        if (task.claimed == task.crew) != (turn == HELP) or (turn == HELP and not task.helpable):
            continue
        owned = _owners_place(floor, number)
        if turn != HELP and task.crew > 1 and not _can_gather(floor, number, owned):
            continue
        for place in range(task.crew if turn == HELP else 0, task.crew + (turn == HELP)):
            if floor.seats[task.seat + place] == NONE:
                worker, arrives = _best_for(floor, number, place, owned)
                too_soon = turn == NO_WAIT and arrives < task.ready
                begins = max(now, task.ready, task.gathered)
                if worker != NONE and not too_soon and (turn != HELP or arrives <= begins):
                    _send(floor, worker, number, place, arrives)
                    available -= arrives > now or task.ready <= now
    return available
