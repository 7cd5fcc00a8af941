"""Ruin and recreate, which keeps every rule but may leave tasks over.

A step takes a few strings of tasks that are near in time and place off their routes. It puts them
back, with the tasks that were left over, each where it adds the least walking. A task's
**absences** grow for as long as it is left over. A step is kept if it leaves less work over, or
tasks with fewer absences. So a hard task in the end pushes out easy ones. This follows the fleet
minimisation of Christiaens and Vanden Berghe (Transportation Science 54, 2020).
"""

from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.compile import entry, inner
from core.methods.anneal.kernels.moves import near
from core.methods.anneal.kernels.pool import Pool, retime, take_off, undo
from core.methods.anneal.kernels.recreating import labour_of, recreate
from core.methods.anneal.kernels.ruining import ruin
from core.methods.anneal.kernels.slack import (
    propagate_back,
)
from core.methods.anneal.kernels.state import (
    NONE,
    State,
    below,
    chance,
    is_seated,
    is_task,
)
from core.methods.anneal.kernels.timing import (
    commit,
    push,
    roll_back,
    settle,
)


@inner
def _loosen_near(state: State, pool: Pool, centre: int) -> tuple[int, int]:
    """Let the step try the left-over tasks near this one, and move them to the end of their list.

    Returns the sums of their absences and of their labour.
    """
    counts, absences, labour = pool.counts[0], 0, 0
    for place in range(counts.left - 1, -1, -1):
        task = pool.left[place]
        if abs(task - centre) <= state.totals[0].reach:
            if chance(state) < tuning.ABSENCE_CHANCE:
                pool.absences[task] += labour_of(state, task)
            absences, labour = absences + pool.absences[task], labour + labour_of(state, task)
            pool.loose[counts.loose] = task
            counts.loose += 1
            last = counts.left - counts.loose
            pool.left[place], pool.left[last] = pool.left[last], task
    return absences, labour


@inner
def _step(state: State, pool: Pool) -> None:
    counts, walking = pool.counts[0], state.totals[0].walking
    counts.loose, counts.changes, counts.rest = 0, 0, NONE
    seed = pool.left[below(state, counts.left)]
    absences, labour = _loosen_near(state, pool, seed)
    staying = counts.left - counts.loose
    while chance(state) < 0.5:
        seed = near(state, seed)
    ruin(state, pool, seed)
    if retime(state, pool, 0) and recreate(state, pool, absences, labour, walking):
        commit(state)
        for place in range(counts.loose):
            pool.left[staying + place] = pool.loose[place]
        counts.left = staying + counts.loose
    else:
        undo(state, pool, 0)
        roll_back(state)
        if counts.rest != NONE:
            state.rests[counts.rest].anchor = counts.anchor


@entry
def begin(state: State, pool: Pool) -> None:
    """Take tasks off the routes until they break no rule, and find what is then left over."""
    counts, totals = pool.counts[0], state.totals[0]
    for task in range(totals.tasks):
        node = state.nodes[task]
        if not is_seated(state, task) and node.helper != task:
            counts.loose = counts.changes = 0
            take_off(state, pool, task)
    settle(state)
    while totals.violated:
        task, counts.loose, counts.changes = state.violated[0], 0, 0
        take_off(state, pool, task if is_task(state, task) else state.nodes[task].pred)
        settle(state)
    counts.left = 0
    for task in range(totals.tasks - 1, -1, -1):
        state.nodes[task].due = state.nodes[task].latest
        push(state, task)
        if state.nodes[task].lead == task and not is_seated(state, task):
            pool.left[counts.left] = task
            counts.left += 1
    propagate_back(state)
    commit(state)


@entry
def ruin_and_recreate(state: State, pool: Pool, steps: int) -> int:
    """Make up to so many steps, until no task is left over. Returns how many were made."""
    for made in range(steps):
        if pool.counts[0].left == 0:
            return made
        _step(state, pool)
    return steps
