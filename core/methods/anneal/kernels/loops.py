"""The annealing loop, which repairs broken rules and, if asked, evens out the work."""

import math

import numpy as np

from core.engine.compiling import entry, inner
from core.engine.randomness import below, chance
from core.engine.records import NONE, Reals
from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.build import save
from core.methods.anneal.kernels.moves import near, try_move
from core.methods.anneal.kernels.state import AnnealState, Routes, is_task, seated_mate


@inner
def _culprit(state: AnnealState, violated: int) -> int:
    """A task whose move might help the node: itself, one that delays it, or one nearby."""
    task = violated
    if not is_task(state, task):
        person, task = state.workers[state.nodes[task].owner], state.nodes[task].pred
        if person.load > person.cap:
            chosen, seen = task, 0
            while is_task(state, task):
                seen += 1
                if below(state, seen) == 0:
                    chosen = task
                task = state.nodes[task].pred
            task = chosen
    while chance(state) < (0.2 if state.nodes[task].misfit else 0.55):
        if state.nodes[task].mate != NONE and chance(state) < 0.5:
            task = seated_mate(state, state.nodes[task].mate)
        node = state.nodes[task]
        earlier = node.before if node.before != NONE and chance(state) < 0.3 else node.pred
        if not is_task(state, earlier):
            break
        task = earlier
    return near(state, task) if chance(state) < tuning.NEARBY else task


@inner
def _reweight(state: AnnealState) -> None:
    """Raise the weights of the violated nodes, and now and then let all weights decay."""
    totals = state.totals[0]
    for slot in range(totals.violated):
        node = state.nodes[state.violated[slot]]
        node.weight += tuning.WEIGHT_STEP
        node.violations += 1
    totals.until_reweighting = tuning.MOVES_PER_VIOLATION * totals.violated
    if chance(state) < tuning.DECAY_CHANCE:
        for index in range(len(state.nodes)):
            node = state.nodes[index]
            node.weight = 1 + totals.memory * (node.weight - 1)


@inner
def _record(state: AnnealState, best: Routes, score: Reals) -> None:
    """Save the routes if they beat `score`, which holds deviation and walking."""
    totals, deviation = state.totals[0], 0.0
    for slot in range(totals.used if totals.balance_weight > 0 else 0):
        deviation += abs(totals.used * state.workers[state.crew[slot]].load - totals.load)
    deviation /= totals.used
    if deviation < score[0] or (deviation == score[0] and totals.walking < score[1]):
        score[0], score[1] = deviation, totals.walking
        save(state, best)


@entry
def anneal(
    state: AnnealState,
    moves: int,
    temperature: float,
    best: Routes,
    score: Reals,
    goal: float,
) -> int:
    """Make up to `moves` moves, and return how many were made.

    It stops once no rule is broken and the deviation is at most `goal`. With a finite goal, the
    best valid routes are kept in `best` and their figures in `score`.
    """
    totals, polishing, changed = state.totals[0], goal < np.inf, True
    for made in range(moves):
        if totals.violated == 0:
            if polishing and changed:
                _record(state, best, score)
            if score[0] <= goal:
                return made
        task, relief = seated_mate(state, below(state, totals.tasks)), 0.0
        if totals.violated:
            violated = state.violated[below(state, totals.violated)]
            task = _culprit(state, violated)
            relief = state.nodes[violated].weight * state.nodes[violated].penalty
            totals.until_reweighting -= 1
            if totals.until_reweighting < 0:
                _reweight(state)
        changed = try_move(state, task, -temperature * math.log(chance(state)), relief)
    return moves
