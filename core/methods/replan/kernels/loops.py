"""The loops that Python calls: build a plan, anneal a stretch of it, and place a rest."""

import math

from core.engine.compiling import entry, inner
from core.engine.randomness import below, chance
from core.engine.records import NONE, UNLIMITED, Numbers
from core.methods.replan.kernels import moves
from core.methods.replan.kernels.state import BEFORE, BEST, CURRENT, ReplanState, anyone, undo
from core.methods.replan.kernels.timing import attempt, begin, choose_pause, is_fit

FORBIDDEN = 1e30
"""A penalty or an allowance that outweighs all others."""
STAGES = 40
COOLING_STAGES, COOLING = 32, 0.89
"""The temperature falls by this factor from stage to stage, and after so many stages to zero."""
LAST_PENALTY_OF_A_MOVE = 6.0


@inner
def _set_penalties(state: ReplanState, excess: float, late: float, moved: float) -> None:
    penalty = state.penalties[0]
    penalty.excess, penalty.late, penalty.moved, penalty.pushed = excess, late, moved, moved / 8
    penalty.left_out = 0


@inner
def _compare(state: ReplanState, one: int, other: int) -> int:
    """Negative if the first score is the better, and 0 if they are equal."""
    a, b = state.scores[one], state.scores[other]
    return int(
        (a.excess - b.excess)
        or (a.left_out - b.left_out)
        or (a.late - b.late)
        or (a.moved - b.moved)
        or (a.pushed - b.pushed)
    )


@entry
def build(state: ReplanState, order: Numbers, wishes: Numbers, patience: int) -> None:
    """Puts the tasks at the ends of the routes, in this order.

    `wishes` has a worker or NONE for each seat. A task gets that team unless it would then be
    more than `patience` seconds late.
    """
    _set_penalties(state, FORBIDDEN, 1.0, 0.0)
    for task in order:
        row = state.tasks[task]
        # Turn 0 tries the wished team, turn 1 the best one, and turn 2 the best with a helper.
        for turn in range(3 if row.helpable else 2):
            begin(state)
            if turn:
                fit = moves.choose_team(state, task, UNLIMITED, row.crew + turn - 1, 0)
            else:
                edit, seat = moves.add_edit(state, task, UNLIMITED), task
                while seat != NONE and wishes[seat] != NONE:
                    moves.add_member(state, edit, wishes[seat])
                    seat = state.seats[seat].mate
                fit = is_fit(state, edit)
            if fit and attempt(state, FORBIDDEN / 2 if turn else float(patience) * row.weight):
                break


@inner
def _propose(state: ReplanState, task: int, first: int, stop: int) -> bool:
    node, draw = state.nodes[task], below(state, 100)
    if node.owner == NONE:
        if draw < 75:  # in the place of another
            if draw < 40:
                other = moves.near(state, task, anyone(state))
            elif draw < 60:
                other = first + below(state, stop - first)
            else:
                other = below(state, len(state.tasks))
            if other == NONE or state.nodes[other].owner == NONE:
                return False
            moves.add_edit(state, other, 0)
        return moves.reseat(state, task)
    seat = task
    while state.seats[seat].mate != NONE:
        mate = state.seats[seat].mate
        if state.nodes[mate].owner == NONE or below(state, 2):
            break
        seat = mate
    if draw < 8 and len(state.pauses):
        return moves.move_rest(state, seat)
    if draw < 20 and node.moved:
        return moves.hand_back(state, task)
    if draw < 45:
        return moves.reseat(state, task)
    if draw < 70:
        return moves.swap(state, seat)
    return moves.trade_stretches(state, seat)


@inner
def _keep_best(state: ReplanState) -> None:
    for index in range(len(state.nodes)):
        state.best[index] = state.nodes[index]
    state.totals[0].effort += len(state.nodes) // 16


@entry
def anneal(
    state: ReplanState,
    first: int,
    stop: int,
    effort: int,
    heat: float,
    move_penalty: float,
    forced: int,
) -> None:
    """Anneals the tasks from `first` to just before `stop`. The best plan seen is in `best`.

    `heat` is the first temperature, in weighted seconds of lateness. A task that is left out can be
    `forced` in. The plan is then invalid until room has been made for it.
    """
    totals, unsaved = state.totals[0], False
    if forced != NONE:
        _set_penalties(state, 0.0, 0.0, 0.0)
        begin(state)
        if not (moves.reseat(state, forced) and attempt(state, FORBIDDEN)):
            return
    weight, began = state.tasks[first].weight, totals.effort
    for stage in range(STAGES):
        late = 1 / (heat * COOLING**stage) if stage < COOLING_STAGES and heat else 1e3
        moved = move_penalty * (LAST_PENALTY_OF_A_MOVE / move_penalty) ** (stage / STAGES)
        if forced == NONE:
            _set_penalties(state, FORBIDDEN, late, moved)
            state.penalties[0].left_out = 1e20
        else:
            _set_penalties(state, 4 * weight * late, late / 16, moved / 16)
        while totals.effort - began < effort * (stage + 1) // STAGES:
            order = _compare(state, CURRENT, BEST)
            if order < 0:
                state.scores[BEST], unsaved = state.scores[CURRENT], True
            totals.effort += 2
            begin(state)
            task = first + below(state, stop - first)
            if forced != NONE and state.nodes[task].owner == NONE and below(state, 4):
                continue
            allowance = -math.log(chance(state))
            if not (_propose(state, task, first, stop) and attempt(state, allowance)):
                continue
            if forced != NONE and state.scores[CURRENT].left_out < state.scores[BEFORE].left_out:
                if state.scores[CURRENT].excess:
                    undo(state)
            elif unsaved and order <= 0 and _compare(state, CURRENT, BEST) > 0:
                _keep_best(state)  # the plan before this trial was the best, so that is kept
                for place in range(totals.logged):
                    state.best[state.log_places[place]] = state.log[place]
                unsaved = False
    if _compare(state, CURRENT, BEST) <= 0:
        state.scores[BEST] = state.scores[CURRENT]
        _keep_best(state)


@entry
def place_rest(state: ReplanState, worker: int, pause: int, start: int, force: bool) -> None:
    """Puts the rest between the tasks of that time: by force, or if that makes nothing later."""
    _set_penalties(state, FORBIDDEN, 1e6, 1.0)
    begin(state)
    choose_pause(state, worker, pause, start, False)
    attempt(state, FORBIDDEN / 2 if force else 0.0)
