"""Carries out the edits of a trial, and times the tasks that they touch."""

from core.methods.anneal.kernels.compile import entry, inner
from core.methods.replan.kernels.state import (
    BEFORE,
    CURRENT,
    NEVER,
    NONE,
    TASK_BITS,
    State,
    changing,
    planned_after,
    planned_before,
    rank,
    seat_before,
    undo,
    walk,
)

LATER, HOPEFUL = 1, 2
"""Why a task waits to be timed: it can only start later, or it may also start sooner."""


@inner
def arrival(
    state: State, worker: int, previous: int, task: int, work: int, floor: int
) -> tuple[int, int]:
    """The soonest start from `floor` on, straight after `previous`, and the next pause after it."""
    person, node = state.workers[worker], state.nodes[previous]
    free, lead, index = node.end, walk(state, previous, task), node.pause
    floor, rested = max(floor, person.opens), free
    ready = max(floor, free + lead)
    while index < person.pauses_to:
        pause, choice = state.pauses[index], state.nodes[state.counters[0].pause_nodes + index]
        rested = max(rested, pause.earliest) + pause.duration
        lead += pause.duration
        if pause.off:
            free, lead = rested, 0
        afterwards = max(floor, rested, free + lead)
        if ready + work <= choice.start and (afterwards > ready or not choice.load):
            break
        ready, index = afterwards, index + 1
    return ready, index


@inner
def machine_ready(state: State, task: int) -> int:
    before, earliest = planned_before(state, task), state.tasks[task].earliest
    if before == NONE:
        return int(earliest)
    return int(max(earliest, state.nodes[before].end + state.tasks[before].run))


@inner
def time_for(state: State, task: int, size: int, worker: int) -> int:
    row = state.tasks[task]
    if size > row.crew:
        return int(row.helped)
    return int(state.work[state.workers[worker].pace, row.size] if size == 1 else row.duration)


@inner
def is_fit(state: State, edit: int) -> bool:
    """Whether the edit's team may do its task."""
    row, size = state.tasks[state.edits[edit].task], state.edits[edit].size
    skilled, pinned = False, row.pinned == NONE
    for place in range(size):
        worker = state.teams[edit, place]
        if not (state.workers[worker].present and state.serves[worker, row.machine]):
            return False
        for other in range(place):
            if state.teams[edit, other] == worker:
                return False
        skilled |= state.skilled[worker, row.skill]
        pinned |= worker == row.pinned
    return bool(skilled and pinned and size >= row.crew)


@inner
def _enqueue(state: State, task: int, why: int) -> None:
    """The queue is a heap by rank, so each task is timed once, after all that it waits for."""
    counters, was = state.counters[0], state.waiting[task]
    if why > was:
        state.waiting[task] = why
        counters.hopes += why == HOPEFUL
    if not was:
        key, place = rank(state.nodes[task].start, task), counters.queued
        counters.queued += 1
        while place and state.queue[(place - 1) >> 1] > key:
            state.queue[place] = state.queue[(place - 1) >> 1]
            place = (place - 1) >> 1
        state.queue[place] = key


@inner
def _dequeue(state: State) -> int:
    counters, queue = state.counters[0], state.queue
    task = queue[0] & ((1 << TASK_BITS) - 1)
    counters.queued -= 1
    key, place = queue[counters.queued], 0
    while 2 * place + 1 < counters.queued:
        child = 2 * place + 1
        child += child + 1 < counters.queued and queue[child + 1] < queue[child]
        if queue[child] >= key:
            break
        queue[place], place = queue[child], child
    queue[place] = key
    counters.hopes -= state.waiting[task] == HOPEFUL
    state.waiting[task] = 0
    return int(task)


@inner
def _add_load(state: State, worker: int, work: int) -> None:
    cap = state.workers[worker].cap
    if cap != NEVER:
        head = changing(state, state.counters[0].heads + worker)
        state.scores[CURRENT].excess += max(0, head.load + work - cap) - max(0, head.load - cap)
        head.load += work


@inner
def _lift(state: State, task: int) -> None:
    """Takes the task off its routes. The seats keep their old successors, for `_wake`."""
    first, score = changing(state, task), state.scores[CURRENT]
    if first.owner == NONE:
        return
    score.left_out += 1
    score.late -= first.late
    score.excess -= first.excess
    score.moved -= first.moved
    score.pushed -= first.pushed
    first.late = first.excess = first.moved = first.pushed = 0
    seat = task
    while seat != NONE and state.nodes[seat].owner != NONE:
        node = changing(state, seat)
        changing(state, node.pred).succ = node.succ
        if node.succ != NONE:
            changing(state, node.succ).pred = node.pred
        _add_load(state, node.owner, -node.load)
        state.fingers[node.owner] = node.pred
        node.owner, seat = NONE, state.seats[seat].mate


@inner
def _seat(state: State, edit: int) -> None:
    task, start, size = state.edits[edit].task, state.edits[edit].start, state.edits[edit].size
    before, after = planned_before(state, task), planned_after(state, task)
    if before != NONE:
        start = max(start, state.nodes[before].start)
    if after != NONE:
        start = min(start, state.nodes[after].start)
    work, seat, kept = time_for(state, task, size, state.teams[edit, 0]), task, 0
    for place in range(size):
        worker = state.teams[edit, place]
        pred = seat_before(state, worker, rank(start, task))
        node, succ = changing(state, seat), state.nodes[pred].succ
        node.owner, node.pred, node.succ = worker, pred, succ
        node.start, node.end, node.load = start, NEVER, work
        changing(state, pred).succ = seat
        if succ != NONE:
            changing(state, succ).pred = seat
        _add_load(state, worker, work)
        other = task
        while other != NONE:
            kept += state.seats[other].old_owner == worker
            other = state.seats[other].mate
        seat = state.seats[seat].mate
    old_crew = state.tasks[task].old_crew
    state.nodes[task].moved = old_crew > 0 and not kept == size == old_crew
    state.scores[CURRENT].moved += state.nodes[task].moved
    state.scores[CURRENT].left_out -= 1


@inner
def _wake(state: State) -> None:
    """Queues the tasks that are edited or have another predecessor than before."""
    counters = state.counters[0]
    for entry_ in range(counters.logged):
        index = state.log_places[entry_]
        if index >= counters.heads:
            continue
        node, task = state.nodes[index], state.seats[index].task
        if node.owner == NONE:
            task = planned_after(state, task) if index == task else NONE
        elif node.end != NEVER and node.pred == state.log[entry_].pred:
            task = NONE
        if task != NONE:
            _enqueue(state, task, HOPEFUL)


@inner
def _time(state: State, task: int) -> None:
    row, first, score = state.tasks[task], changing(state, task), state.scores[CURRENT]
    start, work, old_end = machine_ready(state, task), first.load, first.end
    seat = last_to_come = task
    other_pause = False
    while True:  # waiting for one member may take another past a rest, so it goes round
        node = changing(state, seat)
        ready, pause = arrival(state, node.owner, node.pred, task, work, start)
        other_pause |= pause != node.pause
        node.pause = pause
        if ready > start:
            start, last_to_come = ready, seat
        seat = state.seats[seat].mate
        if seat == NONE or state.nodes[seat].owner == NONE:
            seat = task
        if seat == last_to_come:
            break
    end, excess = start + work, 0
    why = HOPEFUL if end < old_end or other_pause else LATER
    seat = task
    while seat != NONE and state.nodes[seat].owner != NONE:
        node = state.nodes[seat]
        node.start, node.end = start, end
        excess += max(0, end - state.workers[node.owner].closes)
        if node.succ != NONE and (end != old_end or other_pause):
            _enqueue(state, state.seats[node.succ].task, why)
        seat = state.seats[seat].mate
    after = planned_after(state, task)
    if end != old_end and after != NONE:
        other = state.nodes[after]
        if end + row.run > other.start or old_end + row.run >= other.start:
            _enqueue(state, after, why)
    late, pushed = row.weight * max(0, start - row.due), int(start > row.old_start)
    score.late += late - first.late
    score.excess += excess - first.excess
    score.pushed += pushed - first.pushed
    first.late, first.excess, first.pushed = late, excess, pushed


@inner
def _rise(state: State) -> float:
    now, before, price = state.scores[CURRENT], state.scores[BEFORE], state.prices[0]
    return float(
        price.excess * (now.excess - before.excess)
        + price.left_out * (now.left_out - before.left_out)
        + price.late * (now.late - before.late)
        + price.moved * (now.moved - before.moved)
        + price.pushed * (now.pushed - before.pushed)
    )


@inner
def begin(state: State) -> None:
    counters = state.counters[0]
    counters.trial += 1
    counters.logged = counters.edits = 0
    state.scores[BEFORE] = state.scores[CURRENT]


@inner
def choose_pause(state: State, worker: int, pause: int, start: int, eager: int) -> None:
    """Part of a trial that has no edits: the worker is to take this pause at another time."""
    choice = changing(state, state.counters[0].pause_nodes + pause)
    choice.start, choice.load = start, eager
    seat = seat_before(state, worker, rank(state.pauses[pause].earliest, 0))
    if seat >= state.counters[0].heads:
        seat = state.nodes[seat].succ
    while seat != NONE:
        _enqueue(state, state.seats[seat].task, HOPEFUL)
        node = state.nodes[seat]
        seat = node.succ if node.start <= state.pauses[pause].latest else NONE


@entry
def attempt(state: State, allowance: float) -> bool:
    """Keeps the trial if the priced score rises by no more than the allowance."""
    counters = state.counters[0]
    for edit in range(counters.edits):
        _lift(state, state.edits[edit].task)
    for edit in range(counters.edits):
        if state.edits[edit].size:
            _seat(state, edit)
    _wake(state)
    counters.effort += 2 * counters.edits
    while counters.queued and (counters.hopes or _rise(state) <= allowance):
        _time(state, _dequeue(state))
        counters.effort += 1
    if not counters.queued and _rise(state) <= allowance:
        return True
    while counters.queued:
        _dequeue(state)
    undo(state)
    return False
