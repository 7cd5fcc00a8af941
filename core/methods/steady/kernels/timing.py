"""When each task starts, how likely it is to be late, and how a change spreads to later tasks."""

import math

from core.engine.compiling import inner
from core.engine.records import NONE
from core.engine.timing import pass_pause, release_time, walk
from core.methods.steady.kernels.state import TAIL_FROM, TAIL_STEPS, TAIL_TO, RiskState

BROKEN = 1e30
"""The change in cost of a move that breaks a rule."""
LONG_AGO = -1e15
TOLERANCE = 0.004
"""A change in an end's mean and deviation below this share of a task's time goes no further."""


@inner
def tail_moment(state: RiskState, threshold: float, column: int) -> float:
    place = (min(max(threshold, TAIL_FROM), TAIL_TO) - TAIL_FROM) * TAIL_STEPS
    row = int(place)
    below = state.tails[row, column]
    return float(below + (place - row) * (state.tails[row + 1, column] - below))


@inner
def chance_after(state: RiskState, mean: float, variance: float, moment: float) -> float:
    if variance <= 0:
        return 1.0 if mean > moment else 0.0
    return tail_moment(state, (moment - mean) / math.sqrt(variance), 0)


@inner
def maximum(
    state: RiskState, mean: float, variance: float, other: float, other_variance: float
) -> tuple[float, float]:
    """The mean and variance of the later of two independent times, by Clark's formulas (1961)."""
    if variance < other_variance:
        mean, variance, other, other_variance = other, other_variance, mean, variance
    both, lead = variance + other_variance, other - mean
    if lead >= 0 and lead * lead >= TAIL_TO**2 * both:
        return other, other_variance
    if lead < 0 and lead * lead >= TAIL_FROM**2 * both:
        return mean, variance
    width = math.sqrt(both)
    threshold = lead / width
    above = tail_moment(state, threshold, 1)
    spread = both * (tail_moment(state, threshold, 2) - above * above)
    spread += other_variance * (1 - 2 * tail_moment(state, threshold, 0))
    return other + width * above, max(0.0, spread)


@inner
def _arrival(state: RiskState, seat: int, machine: int) -> tuple[int, float, float, int, int]:
    """When the seat's worker can be at the machine.

    Returns that moment if nothing varies, its mean and variance if task times do, the length of
    the walk, and the task that the worker comes from.
    """
    nodes, person = state.nodes, state.workers[state.nodes[seat].owner]
    first = nodes[seat].pred
    while nodes[first].pause != NONE:
        first = nodes[first].pred
    last, free, way = nodes[first].task, person.arrives, 0
    mean, variance, opens = float(free), 0.0, person.opens
    if last != NONE:
        done = state.tasks[last]
        free, mean, variance = done.start + done.work, done.mean, done.variance
        way = walk(state.tables, done.machine, machine)
    left, lead, node = free, way, nodes[first].succ
    while node != seat:
        pause = state.pauses[nodes[node].pause]
        free, left, lead = pass_pause(pause, free, left, lead)
        if pause.off:
            opens, way = max(opens, free), 0
        else:
            opens, mean = max(opens, pause.earliest + pause.duration), mean + pause.duration
        node = nodes[node].succ
    mean += way
    if last == NONE or nodes[seat].pred != first:
        mean, variance = maximum(state, mean, variance, float(opens), 0.0)
    return max(left + lead, free, opens), mean, variance, way, last


@inner
def _has_time_after(state: RiskState, seat: int, end: int) -> bool:
    """Whether the pauses that follow the seat, and the end of the shift, leave it until `end`."""
    node = state.nodes[state.nodes[seat].succ]
    in_time = end <= state.workers[node.owner].closes
    while node.pause != NONE:
        pause = state.pauses[node.pause]
        in_time &= end <= pause.latest
        end, node = max(end, pause.earliest) + pause.duration, state.nodes[node.succ]
    return bool(in_time)


@inner
def time_task(state: RiskState, number: int) -> bool:
    """Set the task's start, end, risk and cost. False if it breaks a rule."""
    task, totals = state.tasks[number], state.totals[0]
    start, mean, variance, walking = task.earliest, LONG_AGO, 0.0, 0
    machine_counts = task.before != NONE
    for seat in range(task.seat, task.seat + task.seats):
        if state.nodes[seat].owner != NONE:
            ready, own, own_variance, way, last = _arrival(state, seat, task.machine)
            if last != NONE and last == task.before:  # one chance event must not count twice
                own = max(own, release_time(state.tasks[last], state.tasks[last].mean))
                machine_counts = False
            mean, variance = maximum(state, own, own_variance, mean, variance)
            start, walking = max(start, ready), walking + way
    if task.before != NONE:
        other = state.tasks[task.before]
        start = max(start, release_time(other, other.start + other.work))
        if machine_counts:
            released = release_time(other, other.mean)
            mean, variance = maximum(state, mean, variance, released, other.variance)
    task.risk = chance_after(state, mean, variance, task.latest)
    mean, variance = maximum(state, mean, variance, float(task.earliest), 0.0)
    standing = 0.0
    if task.before != NONE and state.tasks[task.before].run:
        other = state.tasks[task.before]
        standing = mean - max(release_time(other, other.mean), task.earliest)
    task.cost = task.risk + totals.side_weight * (walking + standing)
    task.start, task.mean = start, mean + task.work
    task.variance = variance + (totals.variation * task.work) ** 2
    valid = start <= task.latest
    for seat in range(task.seat, task.seat + task.seats):
        if state.nodes[seat].owner != NONE:
            valid &= _has_time_after(state, seat, start + task.work)
    return bool(valid)


@inner
def push(state: RiskState, number: int) -> None:
    """Have the task timed again. Taking the earliest first times most tasks only once."""
    if number == NONE or state.tasks[number].queued:
        return
    totals, start = state.totals[0], state.tasks[number].start
    place = totals.waiting
    while place and state.tasks[state.queue[place - 1]].start < start:
        state.queue[place] = state.queue[place - 1]
        place -= 1
    state.queue[place], state.tasks[number].queued = number, True
    totals.waiting += 1


@inner
def next_task(state: RiskState, node: int) -> int:
    node = state.nodes[node].succ
    while state.nodes[node].pause != NONE:
        node = state.nodes[node].succ
    return int(state.nodes[node].task)


@inner
def push_joint(state: RiskState, node: int) -> None:
    """After the link from this node has changed."""
    push(state, next_task(state, node))
    if state.nodes[state.nodes[node].succ].task == NONE or state.nodes[node].task == NONE:
        while state.nodes[node].pause != NONE:
            node = state.nodes[node].pred
        push(state, state.nodes[node].task)


@inner
def push_followers(state: RiskState, number: int) -> None:
    task = state.tasks[number]
    push(state, task.after)
    for seat in range(task.seat, task.seat + task.seats):
        if state.nodes[seat].owner != NONE:
            push(state, next_task(state, seat))


@inner
def propagate(state: RiskState, patience: int, hopeless: float) -> float:
    """Time the pushed tasks and all that they affect, and return the change in cost.

    It gives up, with BROKEN, once the change is above `hopeless` or after `patience` timings. The
    latter also ends a move by which two tasks would wait for each other.
    """
    totals, change = state.totals[0], 0.0
    tolerance = TOLERANCE * totals.scale
    while totals.waiting:
        totals.waiting -= 1
        number = state.queue[totals.waiting]
        task = state.tasks[number]
        start, mean, variance, cost = task.start, task.mean, task.variance, task.cost
        if not task.logged:
            old = state.log[totals.logged]
            old.task, old.start, old.mean, old.variance = number, start, mean, variance
            old.risk, old.cost, task.logged = task.risk, cost, True
            totals.logged += 1
        task.queued = False
        totals.effort += 1
        patience -= 1
        valid = time_task(state, number)
        change += task.cost - cost
        if not valid or patience < 0 or change > hopeless:
            return BROKEN
        moved = abs(task.mean - mean) + abs(math.sqrt(task.variance) - math.sqrt(variance))
        if task.start != start or moved > tolerance:
            push_followers(state, number)
    return change


@inner
def conclude(state: RiskState, keep: bool) -> None:
    """Keep the times of a trial move, or return to those before it."""
    totals = state.totals[0]
    for place in range(totals.waiting):
        state.tasks[state.queue[place]].queued = False
    for place in range(totals.logged):
        old = state.log[place]
        task = state.tasks[old.task]
        task.logged = False
        if not keep:
            task.start, task.mean, task.variance = old.start, old.mean, old.variance
            task.risk, task.cost = old.risk, old.cost
    totals.waiting = totals.logged = 0
