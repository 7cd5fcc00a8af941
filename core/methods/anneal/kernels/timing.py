"""Start times and penalties, and how a change spreads along routes, machines and teams.

Every task starts as early as it can. One that would start too late gets a penalty and is treated
as starting at its latest start, so that the tasks after it are not charged for the same delay.
"""

from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.compile import inner
from core.methods.anneal.kernels.state import (
    NONE,
    UNLIMITED,
    State,
    is_end,
    is_seated,
    is_task,
    walk,
)


@inner
def penalty_for(state: State, seconds: int) -> float:
    totals = state.totals[0]
    return float(totals.flat_penalty + seconds / totals.scale) if seconds > 0 else 0.0


@inner
def arrival(
    state: State, worker: int, previous: int, task: int, work: int, floor: int
) -> tuple[int, int, int]:
    """For `task` straight after `previous`, and no sooner than `floor`: its earliest start, the
    walking and resting before it in its shift, and the last start that ends before the next rest.
    """
    person, node = state.workers[worker], state.nodes[task]
    free = state.nodes[previous].lo + state.nodes[previous].work
    lead = walk(state, previous, task)
    floor = max(floor, node.floor, person.opens)
    if node.before != NONE:
        other = state.nodes[node.before]
        floor = max(floor, other.lo + other.work + other.run)
    ready, rested = max(free + lead, floor), free
    for index in range(person.rests_from, person.rests_to):
        rest = state.rests[index]
        if rest.anchor < free:
            continue
        if ready + work <= rest.anchor:
            return ready, lead, rest.anchor - work
        rested = max(rested, rest.earliest) + rest.duration
        lead += rest.duration
        if rest.off:
            free, lead = rested, 0
        ready = max(floor, rested, free + lead)
    return ready, lead, UNLIMITED


@inner
def team_start(state: State, task: int) -> int:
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
def breaks_after(state: State, worker: int, previous: int, until: int) -> tuple[int, int, int]:
    """Follows the worker from the latest end of `previous` to `until`, over any ends of shifts.

    Returns the latest moment from which the last break can count, the seconds by which earlier
    ones are too long, and when the first of those ends (UNLIMITED if there is none). Rests count
    as if they came just before a break's end.
    """
    person, node = state.workers[worker], state.nodes[previous]
    since, resting, excess, first_end = node.hi + node.work, 0, 0, UNLIMITED
    for index in range(person.rests_from, person.rests_to):
        rest = state.rests[index]
        if rest.anchor >= until:
            break
        if rest.anchor < node.lo + node.work:
            continue
        if rest.off:
            excess += max(0, rest.earliest - resting - since - state.totals[0].max_break)
            first_end = min(first_end, rest.earliest - resting)
            since, resting = rest.earliest + rest.duration, 0
        else:
            resting += rest.duration
    if until == UNLIMITED:
        excess += max(0, person.closes - resting - since - state.totals[0].max_break)
        first_end = min(first_end, person.closes - resting)
    return since, excess, first_end


@inner
def _time_task(state: State, task: int) -> tuple[int, int, float]:
    node, totals = state.nodes[task], state.totals[0]
    floor = node.floor if node.mate == NONE else team_start(state, task)
    ready, lead, top = arrival(state, node.owner, node.pred, task, node.work, floor)
    lo = hi = min(ready, node.latest)
    fault = ready - lo
    if totals.max_break != UNLIMITED:
        since, excess = state.nodes[node.pred].hi + state.nodes[node.pred].work, 0
        if totals.split:
            since, excess, _ = breaks_after(state, node.owner, node.pred, ready + node.work)
        last_start = since + lead + totals.max_break
        fault += excess + max(0, lo - last_start)
        if node.after != NONE and (node.after != node.succ or node.run):
            top = min(top, state.nodes[node.after].lo - node.work - node.run)
        if node.mate == NONE:  # a team starts later only when its `floor` holds all of it back
            hi = max(lo, min(top, last_start, node.latest))
    return lo, hi, penalty_for(state, fault) + node.misfit


@inner
def _closing_penalty(state: State, end: int) -> float:
    """For a day that ends too late or too early, or holds too much work."""
    node = state.nodes[end]
    if not is_task(state, node.pred):
        return 0.0
    person, last = state.workers[node.owner], state.nodes[node.pred]
    fault = max(0, last.lo + last.work - person.closes) + max(0, person.load - person.cap)
    if state.totals[0].max_break != UNLIMITED:
        fault += breaks_after(state, node.owner, node.pred, UNLIMITED)[1]
    return penalty_for(state, fault)


@inner
def push(state: State, node: int) -> None:
    """Have the node timed again. Start nodes and tasks without a worker have no predecessor."""
    if node == NONE or state.nodes[node].queued or state.nodes[node].pred == NONE:
        return
    totals = state.totals[0]
    state.nodes[node].queued = True
    state.queue[(totals.head + totals.waiting) & (len(state.queue) - 1)] = node
    totals.waiting += 1


@inner
def pop(state: State) -> int:
    totals = state.totals[0]
    node = state.queue[totals.head]
    totals.head = (totals.head + 1) & (len(state.queue) - 1)
    totals.waiting -= 1
    state.nodes[node].queued = False
    return int(node)


@inner
def remember(state: State, index: int) -> None:
    """Log the node's times and penalty for `roll_back`, before they first change."""
    node, totals = state.nodes[index], state.totals[0]
    if not node.logged:
        old = state.log[totals.logged]
        old.node, old.lo, old.hi, old.penalty = index, node.lo, node.hi, node.penalty
        old.due, node.logged = node.due, True
        totals.logged += 1


@inner
def propagate(state: State, patience: int, forced: bool) -> float:
    """Time the pushed nodes and all that they affect, and return the change in weighted penalty.

    If a worker does B before A while their machine needs A before B, each of the two keeps pushing
    the other later, until one reaches its latest start. That can take long. So after `patience`
    updates a trial is given up, and a `forced` change sends the tasks straight to that end.
    """
    totals, change = state.totals[0], 0.0
    while totals.waiting:
        patience -= 1
        if patience < 0 and not forced:
            return float(UNLIMITED)
        index = pop(state)
        node = state.nodes[index]
        if node.pred == NONE:  # it has left its route since it was pushed
            continue
        if is_end(state, index):
            lo, hi, penalty = node.lo, node.hi, _closing_penalty(state, index)
        else:
            lo, hi, penalty = _time_task(state, index)
            if patience < 0 and lo != node.lo:
                lo = hi = node.latest if lo > node.lo else node.lo
            seat = node.mate if patience >= 0 or lo != node.lo else NONE
            while seat != NONE and seat != index:
                if state.nodes[seat].lo != lo:
                    push(state, seat)
                seat = state.nodes[seat].mate
        if lo == node.lo and hi == node.hi and penalty == node.penalty:
            continue
        remember(state, index)
        change += node.weight * (penalty - node.penalty)
        if lo != node.lo or hi != node.hi:
            push(state, node.succ)
        if lo != node.lo:
            push(state, node.after)
            if totals.max_break != UNLIMITED:
                push(state, node.before)
        node.lo, node.hi, node.penalty = lo, hi, penalty
    return change


@inner
def file_violation(state: State, index: int) -> None:
    """Keep `State.violated` in step with the node's penalty."""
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
def commit(state: State) -> None:
    """Keep the times of a trial move."""
    for position in range(state.totals[0].logged):
        index = state.log[position].node
        state.nodes[index].logged = False
        file_violation(state, index)
    state.totals[0].logged = 0


@inner
def roll_back(state: State) -> None:
    """Return to the times before a trial move. The caller restores the routes."""
    while state.totals[0].waiting:
        pop(state)
    for position in range(state.totals[0].logged):
        old = state.log[position]
        node = state.nodes[old.node]
        node.lo, node.hi, node.due = old.lo, old.hi, old.due
        node.penalty, node.logged = old.penalty, False
    state.totals[0].logged = 0


@inner
def settle(state: State) -> None:
    """Carry out a change whatever it costs."""
    propagate(state, tuning.MOST_UPDATES * len(state.nodes), True)
    commit(state)
