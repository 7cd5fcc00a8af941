"""Start times and penalties, and how a change spreads along routes, machines and teams.

Every task starts as early as it can. One that would start too late gets a penalty and is treated
as starting at its latest start, so that the tasks after it are not charged for the same delay.
"""

from core.engine.compiling import inner
from core.engine.records import NONE, UNLIMITED
from core.engine.timing import latest_end, pass_pause, release_time
from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.state import AnnealState, is_end, is_seated, is_task, walk_between


@inner
def penalty_for(state: AnnealState, seconds: int) -> float:
    totals = state.totals[0]
    return float(totals.flat_penalty + seconds / totals.scale) if seconds > 0 else 0.0


@inner
def arrival(
    state: AnnealState, worker: int, previous: int, task: int, work: int, not_before: int
) -> tuple[int, int, int]:
    """Time the task as if it came straight after `previous` on the worker's route.

    Returns its earliest start, the time spent walking and resting on the way to it within its
    shift, and the last start at which it still ends before the next pause.
    """
    person, node = state.workers[worker], state.nodes[task]
    free = state.nodes[previous].start + state.nodes[previous].work
    lead = walk_between(state, previous, task)
    not_before = max(not_before, node.not_before, person.opens)
    if node.before != NONE:
        other = state.nodes[node.before]
        not_before = max(not_before, release_time(other, other.start + other.work))
    ready, rested = max(free + lead, not_before), free
    for index in range(person.pauses_from, person.pauses_to):
        pause = state.pauses[index]
        if pause.anchor < free:
            continue
        if ready + work <= pause.anchor:
            return ready, lead, pause.anchor - work
        rested, free, lead = pass_pause(pause, rested, free, lead)
        ready = max(not_before, rested, free + lead)
    return ready, lead, UNLIMITED


@inner
def team_start(state: AnnealState, task: int) -> int:
    """When all who are on the task's team can be there, cut off at its latest start.

    Waiting for one member may take another past a rest, so it goes round until nobody is later.
    """
    start, latest = state.nodes[task].earliest, state.nodes[task].latest
    seat = last_to_come = task
    while start < latest:
        node = state.nodes[seat]
        if is_seated(state, seat):
            ready = arrival(state, node.owner, node.pred, seat, node.work, start)[0]
            if ready > start:
                start, last_to_come = ready, seat
        seat = node.mate
        if seat == last_to_come:
            break
    return int(min(start, latest))


@inner
def breaks_after(
    state: AnnealState, worker: int, previous: int, until: int
) -> tuple[int, int, int]:
    """Follows the worker from the latest end of `previous` to `until`, over any ends of shifts.

    Returns the latest moment from which the last break can count, the seconds by which earlier
    ones are too long, and when the first of those ends (UNLIMITED if there is none). Rests count
    as if they came just before a break's end.
    """
    person, node = state.workers[worker], state.nodes[previous]
    since, resting, excess, first_end = node.late_start + node.work, 0, 0, UNLIMITED
    for index in range(person.pauses_from, person.pauses_to):
        pause = state.pauses[index]
        if pause.anchor >= until:
            break
        if pause.anchor < node.start + node.work:
            continue
        if pause.off:
            excess += max(0, pause.earliest - resting - since - state.totals[0].max_break)
            first_end = min(first_end, pause.earliest - resting)
            since, resting = pause.earliest + pause.duration, 0
        else:
            resting += pause.duration
    if until == UNLIMITED:
        excess += max(0, person.closes - resting - since - state.totals[0].max_break)
        first_end = min(first_end, person.closes - resting)
    return since, excess, first_end


@inner
def _time_task(state: AnnealState, task: int) -> tuple[int, int, float]:
    node, totals = state.nodes[task], state.totals[0]
    not_before = node.not_before if node.mate == NONE else team_start(state, task)
    ready, lead, limit = arrival(state, node.owner, node.pred, task, node.work, not_before)
    start = late_start = min(ready, node.latest)
    fault = ready - start
    if totals.max_break != UNLIMITED:
        since, excess = state.nodes[node.pred].late_start + state.nodes[node.pred].work, 0
        if totals.split:
            since, excess, _ = breaks_after(state, node.owner, node.pred, ready + node.work)
        last_start = since + lead + totals.max_break
        fault += excess + max(0, start - last_start)
        if node.after != NONE and (node.after != node.succ or node.run):
            limit = min(limit, latest_end(node, state.nodes[node.after].start) - node.work)
        if node.mate == NONE:  # a team starts later only when its `not_before` holds all of it back
            late_start = max(start, min(limit, last_start, node.latest))
    return start, late_start, penalty_for(state, fault) + node.misfit


@inner
def _closing_penalty(state: AnnealState, end: int) -> float:
    """For a day that ends too late or too early, or holds too much work."""
    node = state.nodes[end]
    if not is_task(state, node.pred):
        return 0.0
    person, last = state.workers[node.owner], state.nodes[node.pred]
    fault = max(0, last.start + last.work - person.closes) + max(0, person.load - person.cap)
    if state.totals[0].max_break != UNLIMITED:
        fault += breaks_after(state, node.owner, node.pred, UNLIMITED)[1]
    return penalty_for(state, fault)


@inner
def push(state: AnnealState, node: int) -> None:
    """Have the node timed again. Start nodes and tasks without a worker have no predecessor."""
    if node == NONE or state.nodes[node].queued or state.nodes[node].pred == NONE:
        return
    totals = state.totals[0]
    state.nodes[node].queued = True
    state.queue[(totals.head + totals.waiting) & (len(state.queue) - 1)] = node
    totals.waiting += 1


@inner
def pop(state: AnnealState) -> int:
    totals = state.totals[0]
    node = state.queue[totals.head]
    totals.head = (totals.head + 1) & (len(state.queue) - 1)
    totals.waiting -= 1
    state.nodes[node].queued = False
    return int(node)


@inner
def remember(state: AnnealState, index: int) -> None:
    """Log the node's times and penalty for `roll_back`, before they first change."""
    node, totals = state.nodes[index], state.totals[0]
    if not node.logged:
        old = state.log[totals.logged]
        old.node, old.start, old.late_start, old.penalty = (
            index,
            node.start,
            node.late_start,
            node.penalty,
        )
        old.due, node.logged = node.due, True
        totals.logged += 1


@inner
def propagate(state: AnnealState, patience: int, forced: bool) -> float:
    """Time the pushed nodes and all that they affect, and return the change in weighted penalty.

    If a worker does B before A while their machine needs A before B, each of the two keeps pushing
    the other later, until one reaches its latest start. That can take long. So after `patience`
    updates a trial is given up, and a `forced` change sends the tasks straight to that end.
    """
    totals, change = state.totals[0], 0.0
    while totals.waiting:
        patience -= 1
        overdue = patience < 0
        if overdue and not forced:
            return float(UNLIMITED)
        index = pop(state)
        node = state.nodes[index]
        if node.pred == NONE:  # it has left its route since it was pushed
            continue
        if is_end(state, index):
            start, late_start, penalty = node.start, node.late_start, _closing_penalty(state, index)
        else:
            start, late_start, penalty = _time_task(state, index)
            if overdue and start != node.start:  # jump to where the pushing would end
                start = late_start = node.latest if start > node.start else node.start
            seat = node.mate if not overdue or start != node.start else NONE
            while seat != NONE and seat != index:
                if state.nodes[seat].start != start:
                    push(state, seat)
                seat = state.nodes[seat].mate
        if start == node.start and late_start == node.late_start and penalty == node.penalty:
            continue
        remember(state, index)
        change += node.weight * (penalty - node.penalty)
        if start != node.start or late_start != node.late_start:
            push(state, node.succ)
        if start != node.start:
            push(state, node.after)
            if totals.max_break != UNLIMITED:
                push(state, node.before)
        node.start, node.late_start, node.penalty = start, late_start, penalty
    return change


@inner
def record_violation(state: AnnealState, index: int) -> None:
    """Keep `AnnealState.violated` in step with the node's penalty."""
    node, totals = state.nodes[index], state.totals[0]
    if node.penalty > 0 and node.slot == NONE:
        node.slot = totals.violated
        state.violated[node.slot] = index
        totals.violated += 1
    elif node.penalty == 0 and node.slot != NONE:
        totals.violated -= 1
        moved = state.violated[totals.violated]
        state.violated[node.slot] = moved
        state.nodes[moved].slot = node.slot
        node.slot = NONE


@inner
def commit(state: AnnealState) -> None:
    """Keep the times of a trial move."""
    for position in range(state.totals[0].logged):
        index = state.log[position].node
        state.nodes[index].logged = False
        record_violation(state, index)
    state.totals[0].logged = 0


@inner
def roll_back(state: AnnealState) -> None:
    """Return to the times before a trial move. The caller restores the routes."""
    while state.totals[0].waiting:
        pop(state)
    for position in range(state.totals[0].logged):
        old = state.log[position]
        node = state.nodes[old.node]
        node.start, node.late_start, node.due = old.start, old.late_start, old.due
        node.penalty, node.logged = old.penalty, False
    state.totals[0].logged = 0


@inner
def settle(state: AnnealState) -> None:
    """Carry out a change whatever it costs."""
    propagate(state, tuning.MOST_UPDATES * len(state.nodes), True)
    commit(state)
