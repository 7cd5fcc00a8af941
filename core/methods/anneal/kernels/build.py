"""Building routes: from nothing, from a saved state, and after a worker is dismissed."""

import numpy as np

from core.engine.compiling import entry, inner
from core.engine.randomness import chance
from core.engine.records import NONE, UNLIMITED, Numbers
from core.engine.routes import link
from core.engine.timing import release_time
from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.seating import give, insert
from core.methods.anneal.kernels.state import (
    AnnealState,
    Routes,
    is_task,
    misfit_of,
    on_team,
    start_of,
    walk_between,
    work_of,
)
from core.methods.anneal.kernels.timing import (
    arrival,
    breaks_after,
    penalty_for,
    push,
    record_violation,
    settle,
    team_start,
)


@inner
def save(state: AnnealState, routes: Routes) -> None:
    for index in range(len(state.nodes)):
        routes.succ[index], routes.not_before[index] = (
            state.nodes[index].succ,
            state.nodes[index].not_before,
        )
    for index in range(len(state.pauses)):
        routes.anchor[index] = state.pauses[index].anchor


@entry
def adopt(state: AnnealState, routes: Routes) -> None:
    """Take over the routes and time them. Tasks that are on none are left without a worker."""
    totals = state.totals[0]
    totals.load = totals.squares = totals.spent = 0.0
    totals.walking = totals.used = 0
    for index in range(len(state.pauses)):
        state.pauses[index].anchor = routes.anchor[index]
    for index in range(len(state.nodes)):
        node = state.nodes[index]
        node.penalty, node.pred, node.not_before = 0.0, NONE, routes.not_before[index]
        record_violation(state, index)
        if is_task(state, index):
            node.owner, node.work, node.start, node.late_start = (
                NONE,
                0,
                node.earliest,
                node.earliest,
            )
            helped = node.helper != NONE and routes.succ[node.helper] != NONE
            node.succ, node.work_class = NONE, node.helped_class if helped else node.usual_class
    for worker in range(len(state.workers)):
        state.crew[worker] = state.workers[worker].slot = worker
        state.workers[worker].load = 0
    for worker in range(len(state.workers)):
        index = start_of(state, worker)
        while routes.succ[index] != NONE:
            link(state, index, routes.succ[index])
            totals.walking += walk_between(state, index, routes.succ[index])
            index = routes.succ[index]
            if is_task(state, index):
                give(state, index, worker)
        state.nodes[index].owner, state.workers[worker].end = worker, index
    for index in range(len(state.nodes)):
        push(state, index)
    settle(state)


@inner
def _insertion_cost(
    state: AnnealState, task: int, worker: int, previous: int
) -> tuple[float, float]:
    """The penalty at the task and just after it, and a tie-break: start early, idle little."""
    node, person, work = state.nodes[task], state.workers[worker], work_of(state, worker, task)
    not_before = node.not_before if node.mate == NONE else team_start(state, task)
    ready, lead, _ = arrival(state, worker, previous, task, work, not_before)
    start, following = min(ready, node.latest), state.nodes[previous].succ
    fault = ready - start + max(0, person.load + work - person.cap)
    delay = 0
    if is_task(state, following):
        onward = start + work + walk_between(state, task, following)
        fault += max(0, onward - state.nodes[following].latest)
        delay = max(0, onward - state.nodes[following].start)
    penalty = penalty_for(state, fault) + misfit_of(state, worker, task)
    if on_team(state, worker, task):
        penalty += tuning.STRICT_FLAT_PENALTY
    idle = start - lead - state.nodes[previous].start - state.nodes[previous].work
    idle_up_to_a_task = idle / (1 + abs(idle) / state.totals[0].scale)
    return penalty, start + work + lead + delay + idle_up_to_a_task / 10


@inner
def _cheapest_newcomer(state: AnnealState, task: int, must_fit: bool) -> int:
    totals, best, lowest = state.totals[0], NONE, np.inf
    for slot in range(totals.used, len(state.crew) if totals.used < totals.most else 0):
        worker = state.crew[slot]
        price = state.workers[worker].price
        if totals.spent + price > totals.budget or price > lowest or price == np.inf:
            continue
        if must_fit and _insertion_cost(state, task, worker, start_of(state, worker))[0] > 0:
            continue
        if price < lowest or (not totals.plain and chance(state) < 0.5):
            best, lowest = worker, price
    return best


@inner
def _choose_place(state: AnnealState, task: int, cursors: Numbers) -> int:
    """The node after which the task costs least. Someone is hired if that avoids a penalty."""
    totals, node = state.totals[0], state.nodes[task]
    best, lowest = NONE, (np.inf, np.inf)
    for slot in range(totals.used):
        worker = state.crew[slot]
        previous = cursors[worker]
        while is_task(state, state.nodes[previous].succ):
            following = state.nodes[previous].succ
            if state.nodes[following].start > node.earliest:
                break
            previous = cursors[worker] = following
        while True:
            cost = _insertion_cost(state, task, worker, previous)
            if cost < lowest:
                best, lowest = previous, cost
            previous = state.nodes[previous].succ
            if not is_task(state, previous) or state.nodes[previous].start > node.latest:
                break
    if lowest[0] > 0 or totals.used < totals.fewest:
        newcomer = _cheapest_newcomer(state, task, True)
        if newcomer == NONE and (
            lowest[0] >= tuning.STRICT_FLAT_PENALTY or totals.used < totals.fewest
        ):
            newcomer = _cheapest_newcomer(state, task, False)
        if newcomer != NONE:
            return start_of(state, newcomer)
    return best


@entry
def place(state: AnnealState, first: int, stop: int, cursors: Numbers) -> bool:
    """Insert the tasks in the range that need a worker. False if nobody can be afforded.

    `cursors` holds for each worker a node that comes before them all, and is moved along.
    """
    for task in range(first, stop):
        if state.nodes[task].owner != NONE or state.nodes[task].helper == task:
            continue
        previous = _choose_place(state, task, cursors)
        if previous == NONE:
            return False
        insert(state, task, previous)
        settle(state)
    return True


@inner
def _most_urgent(state: AnnealState, first: int, moment: int) -> int:
    """Of the tasks that could start soonest from this moment on, the one that can wait least."""
    best, lowest = first, (UNLIMITED, UNLIMITED)
    for task in range(first, min(state.totals[0].tasks, first + 4 * state.totals[0].reach)):
        node = state.nodes[task]
        if node.owner != NONE or node.lead != task:
            continue
        ready = max(moment, node.earliest)
        if node.before != NONE:
            other = state.nodes[node.before]
            released = release_time(other, other.start + other.work)
            ready = UNLIMITED if other.owner == NONE else max(ready, released)
        if (ready, node.latest) < lowest:
            best, lowest = task, (ready, node.latest)
    return best


@inner
def _append(state: AnnealState, seat: int, crew: Numbers) -> None:
    best, lowest = NONE, (np.inf, np.inf)
    for worker in crew:
        last = state.nodes[state.workers[worker].end].pred
        cost = _insertion_cost(state, seat, worker, last)
        if cost < lowest:
            best, lowest = last, cost
    insert(state, seat, best)
    settle(state)


@entry
def dispatch(state: AnnealState, crew: Numbers) -> None:
    """Fill empty routes as a foreman would: whoever is free goes to the most urgent task."""
    for first in range(state.totals[0].tasks):
        while state.nodes[first].owner == NONE and state.nodes[first].lead == first:
            moment = UNLIMITED
            for worker in crew:
                last = state.nodes[state.nodes[state.workers[worker].end].pred]
                moment = min(moment, last.start + last.work)
            seat = task = _most_urgent(state, first, moment)
            while True:
                _append(state, seat, crew)
                seat = state.nodes[seat].mate
                if seat in (NONE, task, state.nodes[task].helper):
                    break


@entry
def read_starts(state: AnnealState, starts: Numbers) -> None:
    """The earliest starts that keep every break within the limit, found from the end backward."""
    max_break = state.totals[0].max_break
    for slot in range(state.totals[0].used):
        worker = state.crew[slot]
        index = state.nodes[state.workers[worker].end].pred
        due = breaks_after(state, worker, index, UNLIMITED)[2]
        while is_task(state, index):
            node = state.nodes[index]
            wanted = node.start if max_break == UNLIMITED else due - max_break - node.work
            starts[index] = max(node.start, min(node.late_start, wanted))
            lead = arrival(state, worker, node.pred, index, node.work, node.start)[1]
            end_of_shift = breaks_after(state, worker, node.pred, node.start + node.work)[2]
            due = min(end_of_shift, starts[index] - lead)
            index = node.pred
