"""Carries out the edits of a trial, and times the tasks that they touch."""

from core.engine.compiling import entry, inner
from core.engine.heap import heap_pop, heap_push
from core.engine.records import ANYONE, NONE, UNLIMITED
from core.engine.timing import may_do, pass_pause, release_time, task_time
from core.methods.replan.kernels.state import (
    BEFORE,
    CURRENT,
    ReplanState,
    changing,
    planned_after,
    planned_before,
    rank,
    seat_before,
    undo,
    walk_between,
)

LATER, HOPEFUL = 1, 2
"""Why a task waits to be timed: it can only start later, or it may also start sooner."""


@inner
def arrival(
    state: ReplanState, worker: int, previous: int, task: int, work: int, not_before: int
) -> tuple[int, int]:
    """The task's earliest start straight after `previous`, and the worker's next pause after it."""
    person, node = state.workers[worker], state.nodes[previous]
    free, lead, index = node.end, walk_between(state, previous, task), node.pause
    not_before, rested = max(not_before, person.opens), free
    ready = max(not_before, free + lead)
    while index < person.pauses_to:
        pause = state.pauses[index]
        choice = state.nodes[pause.node]
        rested, free, lead = pass_pause(pause, rested, free, lead)
        afterwards = max(not_before, rested, free + lead)
        if ready + work <= choice.start and (afterwards > ready or not choice.take_early):
            break
        ready, index = afterwards, index + 1
    return ready, index


@inner
def machine_ready(state: ReplanState, task: int) -> int:
    before, earliest = planned_before(state, task), state.tasks[task].earliest
    if before == NONE:
        return int(earliest)
    return int(max(earliest, release_time(state.tasks[before], state.nodes[before].end)))


@inner
def time_for(state: ReplanState, task: int, size: int, worker: int) -> int:
    row = state.tasks[task]
    return task_time(state.tables, state.workers[worker].pace, row, size > row.crew)


@inner
def is_fit(state: ReplanState, edit: int) -> bool:
    """Whether the edit's team may do its task. Any of its members may meet each need."""
    row, size = state.tasks[state.edits[edit].task], state.edits[edit].size
    first_met = second_met = False
    for place in range(size):
        person = state.workers[state.teams[edit, place]]
        if not (person.present and may_do(state.tables, person.profile, ANYONE, row.machine)):
            return False
        for other in range(place):
            if state.teams[edit, other] == state.teams[edit, place]:
                return False
        first_met |= state.tables.meets[person.profile, row.need]
        second_met |= state.tables.meets[person.profile, row.second_need]
    return bool(first_met and second_met and size >= row.crew)


@inner
def _enqueue(state: ReplanState, task: int, why: int) -> None:
    """The queue is a heap by rank, so each task is timed once, after all that it waits for."""
    totals, was = state.totals[0], state.waiting[task]
    if why > was:
        state.waiting[task] = why
        totals.hopes += why == HOPEFUL
    if not was:
        heap_push(state.queue, totals.queued, rank(state.nodes[task].start, task), task)
        totals.queued += 1


@inner
def _dequeue(state: ReplanState) -> int:
    totals = state.totals[0]
    task = heap_pop(state.queue, totals.queued)
    totals.queued -= 1
    totals.hopes -= state.waiting[task] == HOPEFUL
    state.waiting[task] = 0
    return task


@inner
def _add_load(state: ReplanState, worker: int, work: int) -> None:
    cap = state.workers[worker].cap
    if cap != UNLIMITED:
        head = changing(state, state.totals[0].heads + worker)
        state.scores[CURRENT].excess += max(0, head.load + work - cap) - max(0, head.load - cap)
        head.load += work


@inner
def _lift(state: ReplanState, task: int) -> None:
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
def _seat(state: ReplanState, edit: int) -> None:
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
        node.start, node.end, node.load = start, UNLIMITED, work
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
def _wake(state: ReplanState) -> None:
    """Queues the tasks that are edited or have another predecessor than before."""
    totals = state.totals[0]
    for place in range(totals.logged):
        index = state.log_places[place]
        if index >= totals.heads:
            continue
        node, task = state.nodes[index], state.seats[index].task
        if node.owner == NONE:
            task = planned_after(state, task) if index == task else NONE
        elif node.end != UNLIMITED and node.pred == state.log[place].pred:
            task = NONE
        if task != NONE:
            _enqueue(state, task, HOPEFUL)


@inner
def _time(state: ReplanState, task: int) -> None:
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
        next_start = state.nodes[after].start
        if release_time(row, end) > next_start or release_time(row, old_end) >= next_start:
            _enqueue(state, after, why)
    late, pushed = row.weight * max(0, start - row.latest), int(start > row.old_start)
    score.late += late - first.late
    score.excess += excess - first.excess
    score.pushed += pushed - first.pushed
    first.late, first.excess, first.pushed = late, excess, pushed


@inner
def _rise(state: ReplanState) -> float:
    now, before, penalty = state.scores[CURRENT], state.scores[BEFORE], state.penalties[0]
    return float(
        penalty.excess * (now.excess - before.excess)
        + penalty.left_out * (now.left_out - before.left_out)
        + penalty.late * (now.late - before.late)
        + penalty.moved * (now.moved - before.moved)
        + penalty.pushed * (now.pushed - before.pushed)
    )


@inner
def begin(state: ReplanState) -> None:
    totals = state.totals[0]
    totals.trial += 1
    totals.logged = totals.edits = 0
    state.scores[BEFORE] = state.scores[CURRENT]


@inner
def choose_pause(state: ReplanState, worker: int, pause: int, start: int, take_early: bool) -> None:
    """Part of a trial that has no edits: the worker is to take this pause at another time."""
    choice = changing(state, state.pauses[pause].node)
    choice.start, choice.take_early = start, take_early
    seat = seat_before(state, worker, rank(state.pauses[pause].earliest, 0))
    if seat >= state.totals[0].heads:
        seat = state.nodes[seat].succ
    while seat != NONE:
        _enqueue(state, state.seats[seat].task, HOPEFUL)
        node = state.nodes[seat]
        seat = node.succ if node.start <= state.pauses[pause].latest else NONE


@entry
def attempt(state: ReplanState, allowance: float) -> bool:
    """Keeps the trial if the penalised score rises by no more than the allowance."""
    totals = state.totals[0]
    for edit in range(totals.edits):
        _lift(state, state.edits[edit].task)
    for edit in range(totals.edits):
        if state.edits[edit].size:
            _seat(state, edit)
    _wake(state)
    totals.effort += 2 * totals.edits
    while totals.queued and (totals.hopes or _rise(state) <= allowance):
        _time(state, _dequeue(state))
        totals.effort += 1
    if not totals.queued and _rise(state) <= allowance:
        return True
    while totals.queued:
        _dequeue(state)
    undo(state)
    return False
