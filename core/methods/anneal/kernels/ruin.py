"""Ruin and recreate, which keeps every rule but may leave tasks over.

A step takes a few strings of tasks that are near in time and place off their routes. It puts them
back, with the tasks that were left over, each where it adds the least walking. A task's
**absences** grow for as long as it is left over. A step is kept if it leaves less work over, or
tasks with fewer absences. So a hard task in the end pushes out easy ones. This follows the fleet
minimisation of Christiaens and Vanden Berghe (Transportation Science 54, 2020).
"""

from core.engine.compiling import entry, inner
from core.engine.randomness import below, chance
from core.engine.records import NONE
from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.moves import near
from core.methods.anneal.kernels.recreating import labour_of, recreate
from core.methods.anneal.kernels.request_bank import RequestBank, retime, take_off, undo
from core.methods.anneal.kernels.ruining import ruin
from core.methods.anneal.kernels.slack import propagate_back
from core.methods.anneal.kernels.state import AnnealState, is_seated, is_task
from core.methods.anneal.kernels.timing import commit, push, roll_back, settle


@inner
def _loosen_near(state: AnnealState, bank: RequestBank, centre: int) -> tuple[int, int]:
    """Let the step try the left-over tasks near this one, and move them to the end of their list.

    Returns the sums of their absences and of their labour.
    """
    counts, absences, labour = bank.counts[0], 0, 0
    for place in range(counts.left - 1, -1, -1):
        task = bank.left[place]
        if abs(task - centre) <= state.totals[0].reach:
            if chance(state) < tuning.ABSENCE_CHANCE:
                bank.absences[task] += labour_of(state, task)
            absences, labour = absences + bank.absences[task], labour + labour_of(state, task)
            bank.loose[counts.loose] = task
            counts.loose += 1
            last = counts.left - counts.loose
            bank.left[place], bank.left[last] = bank.left[last], task
    return absences, labour


@inner
def _step(state: AnnealState, bank: RequestBank) -> None:
    counts, walking = bank.counts[0], state.totals[0].walking
    counts.loose, counts.changes, counts.pause = 0, 0, NONE
    seed = bank.left[below(state, counts.left)]
    absences, labour = _loosen_near(state, bank, seed)
    staying = counts.left - counts.loose
    while chance(state) < 0.5:
        seed = near(state, seed)
    ruin(state, bank, seed)
    if retime(state, bank, 0) and recreate(state, bank, absences, labour, walking):
        commit(state)
        for place in range(counts.loose):
            bank.left[staying + place] = bank.loose[place]
        counts.left = staying + counts.loose
    else:
        undo(state, bank, 0)
        roll_back(state)
        if counts.pause != NONE:
            state.pauses[counts.pause].anchor = counts.anchor


@entry
def begin(state: AnnealState, bank: RequestBank) -> None:
    """Take tasks off the routes until they break no rule, and find what is then left over."""
    counts, totals = bank.counts[0], state.totals[0]
    for task in range(totals.tasks):
        node = state.nodes[task]
        if not is_seated(state, task) and node.helper != task:
            counts.loose = counts.changes = 0
            take_off(state, bank, task)
    settle(state)
    while totals.violated:
        task, counts.loose, counts.changes = state.violated[0], 0, 0
        take_off(state, bank, task if is_task(state, task) else state.nodes[task].pred)
        settle(state)
    counts.left = 0
    for task in range(totals.tasks - 1, -1, -1):
        state.nodes[task].due = state.nodes[task].latest
        push(state, task)
        if state.nodes[task].lead == task and not is_seated(state, task):
            bank.left[counts.left] = task
            counts.left += 1
    propagate_back(state)
    commit(state)


@entry
def ruin_and_recreate(state: AnnealState, bank: RequestBank, steps: int) -> int:
    """Make up to so many steps, until no task is left over. Returns how many were made."""
    for made in range(steps):
        if bank.counts[0].left == 0:
            return made
        _step(state, bank)
    return steps
