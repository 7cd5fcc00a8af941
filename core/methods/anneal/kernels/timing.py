"""Start times and pain, and how a change spreads along routes and machines.

Every task starts as early as it can. One that would start too late is charged for it and treated
as starting at its latest start, so that one fault is charged once.
"""

from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.compile import inner
from core.methods.anneal.kernels.state import NONE, UNLIMITED, State, is_end, is_task, walk


@inner
def pain_of(state: State, seconds: int) -> float:
    totals = state.totals[0]
    return float(totals.toll + seconds / totals.scale) if seconds > 0 else 0.0


@inner
def arrival(state: State, worker: int, previous: int, task: int, work: int) -> tuple[int, int, int]:
    """For `task` straight after `previous`: its earliest start, the walking and resting in
    between, and the last start that still ends before the worker's next rest.
    """
    person, node = state.workers[worker], state.nodes[task]
    free = state.nodes[previous].lo + state.nodes[previous].work
    lead = walk(state, previous, task)
    ready = max(free + lead, node.floor, person.opens)
    if node.before != NONE:
        ready = max(ready, state.nodes[node.before].lo + state.nodes[node.before].work)
    rested = free
    for index in range(person.rests_from, person.rests_to):
        rest = state.rests[index]
        if rest.anchor < free:
            continue
        if ready + work <= rest.anchor:
            return ready, lead, rest.anchor - work
        rested = max(rested, rest.earliest) + rest.duration
        lead += rest.duration
        ready = max(ready, rested, free + lead)
    return ready, lead, UNLIMITED


@inner
def closing_lead(state: State, worker: int, last: int) -> int:
    """The resting that follows the worker's last task."""
    person, free = state.workers[worker], state.nodes[last].lo + state.nodes[last].work
    resting = 0
    for index in range(person.rests_from, person.rests_to):
        if state.rests[index].anchor >= free:
            resting += state.rests[index].duration
    return resting


@inner
def _time_task(state: State, task: int) -> tuple[int, int, float]:
    node, max_break = state.nodes[task], state.totals[0].max_break
    ready, lead, top = arrival(state, node.owner, node.pred, task, node.work)
    lo = hi = min(ready, node.latest)
    fault = ready - lo
    if max_break != UNLIMITED:
        previous = state.nodes[node.pred]
        patience = previous.hi + previous.work + lead + max_break
        fault += max(0, lo - patience)
        if node.after != NONE and node.after != node.succ:
            top = min(top, state.nodes[node.after].lo - node.work)
        hi = max(lo, min(top, patience, node.latest))
    return lo, hi, pain_of(state, fault) + node.misfit


@inner
def _closing_pain(state: State, end: int) -> float:
    """For a day that ends too late or too early, or holds too much work."""
    node = state.nodes[end]
    if not is_task(state, node.pred):
        return 0.0
    person, last = state.workers[node.owner], state.nodes[node.pred]
    fault = max(0, last.lo + last.work - person.closes) + max(0, person.load - person.cap)
    resting = closing_lead(state, node.owner, node.pred)
    fault += max(0, person.closes - last.hi - last.work - resting - state.totals[0].max_break)
    return pain_of(state, fault)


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
def _pop(state: State) -> int:
    totals = state.totals[0]
    node = state.queue[totals.head]
    totals.head = (totals.head + 1) & (len(state.queue) - 1)
    totals.waiting -= 1
    state.nodes[node].queued = False
    return int(node)


@inner
def _remember(state: State, index: int) -> None:
    node, totals = state.nodes[index], state.totals[0]
    if not node.logged:
        old = state.log[totals.logged]
        old.node, old.lo, old.hi, old.pain = index, node.lo, node.hi, node.pain
        node.logged = True
        totals.logged += 1


@inner
def ripple(state: State, patience: int, forced: bool) -> float:
    """Time the pushed nodes and all that they affect, and return the change in weighted pain.

    Routes that contradict the machine order form a cycle, round which starts creep upward. After
    `patience` updates a trial is given up, and a forced change jumps to where the creep would end.
    """
    totals, change = state.totals[0], 0.0
    while totals.waiting:
        patience -= 1
        if patience < 0 and not forced:
            return float(UNLIMITED)
        index = _pop(state)
        node = state.nodes[index]
        if is_end(state, index):
            lo, hi, pain = node.lo, node.hi, _closing_pain(state, index)
        else:
            lo, hi, pain = _time_task(state, index)
            if patience < 0 and lo != node.lo:
                lo = hi = node.latest if lo > node.lo else node.lo
        if lo == node.lo and hi == node.hi and pain == node.pain:
            continue
        _remember(state, index)
        change += node.weight * (pain - node.pain)
        if lo != node.lo or hi != node.hi:
            push(state, node.succ)
        if lo != node.lo:
            push(state, node.after)
            if totals.max_break != UNLIMITED:
                push(state, node.before)
        node.lo, node.hi, node.pain = lo, hi, pain
    return change


@inner
def file_trouble(state: State, index: int) -> None:
    """Keep `State.troubled` in step with the node's pain."""
    node, totals = state.nodes[index], state.totals[0]
    if node.pain > 0 and node.slot == NONE:
        node.slot = totals.troubled
        state.troubled[node.slot] = index
        totals.troubled += 1
    elif node.pain == 0 and node.slot != NONE:
        totals.troubled -= 1
        moved = state.troubled[totals.troubled]
        state.troubled[node.slot] = moved
        state.nodes[moved].slot = node.slot
        node.slot = NONE


@inner
def commit(state: State) -> None:
    for position in range(state.totals[0].logged):
        index = state.log[position].node
        state.nodes[index].logged = False
        file_trouble(state, index)
    state.totals[0].logged = 0


@inner
def roll_back(state: State) -> None:
    while state.totals[0].waiting:
        _pop(state)
    for position in range(state.totals[0].logged):
        old = state.log[position]
        node = state.nodes[old.node]
        node.lo, node.hi, node.pain, node.logged = old.lo, old.hi, old.pain, False
    state.totals[0].logged = 0


@inner
def settle(state: State) -> None:
    """Carry out a change whatever it costs."""
    ripple(state, tuning.LONGEST_RIPPLE * len(state.nodes), True)
    commit(state)
