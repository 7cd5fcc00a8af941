"""How much later each task of valid routes could start, so that a place is tested in one look.

A node's `due` is the latest start that lets all later tasks keep their windows: on its route, on
its machine and on its team's routes. It takes for granted that each stays on its side of the rests.
"""

from core.engine.compiling import inner
from core.engine.records import NONE
from core.engine.timing import latest_end
from core.methods.anneal.kernels.state import AnnealState, is_seated, is_task, walk_between
from core.methods.anneal.kernels.timing import pop, push, remember


@inner
def last_end(state: AnnealState, worker: int, task: int, ends: int, following: int) -> int:
    """By when the task must be over if `following` comes next. It now `ends` then."""
    person, node = state.workers[worker], state.nodes[following]
    due, until, way = person.closes, person.closes + 1, 0
    if is_task(state, following):
        due, until, way = node.due, node.start + node.work, walk_between(state, task, following)
    limit = due - way
    for index in range(person.pauses_to - 1, person.pauses_from - 1, -1):
        pause = state.pauses[index]
        if pause.anchor < ends:
            break
        if pause.anchor < until:
            if pause.off or not is_task(state, following):
                limit = pause.anchor
            else:
                limit -= pause.duration
        due = min(due, pause.anchor)
    return int(min(limit, due))


@inner
def last_start_for_others(state: AnnealState, task: int, work: int) -> int:
    """The latest start that the task's window and its machine allow."""
    node = state.nodes[task]
    after = state.nodes[node.lead].after
    if after == NONE or not is_seated(state, after):
        return int(node.latest)
    return int(min(node.latest, latest_end(node, state.nodes[after].due) - work))


@inner
def _due(state: AnnealState, task: int) -> int:
    due, seat = last_start_for_others(state, task, state.nodes[task].work), task
    while True:
        node = state.nodes[seat]
        if is_seated(state, seat):
            ends = node.start + node.work
            due = min(due, last_end(state, node.owner, seat, ends, node.succ) - node.work)
        seat = node.mate
        if seat in (NONE, task):
            return int(max(due, state.nodes[task].start))


@inner
def push_back(state: AnnealState, task: int) -> None:
    """Have `due` worked out again for the tasks that come straight before this one."""
    node = state.nodes[task]
    push(state, node.pred)
    push(state, node.before)
    push(state, node.mate)


@inner
def propagate_back(state: AnnealState) -> None:
    """Work out `due` for the pushed nodes, and for all that they affect."""
    while state.totals[0].waiting:
        task = pop(state)
        due = _due(state, task) if is_task(state, task) else state.nodes[task].due
        if due != state.nodes[task].due:
            remember(state, task)
            state.nodes[task].due = due
            push_back(state, task)
