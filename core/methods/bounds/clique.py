"""A bound for workers who differ: a clique in the conflict graph of the tasks."""

import math

import numpy as np

from core.engine.problem import Problem
from core.engine.records import Mask
from core.methods.bounds.proof import Proof

MOST_TASKS = 3_000
"""It needs a table of task pairs."""
SWAPS_PER_TASK, MOST_SWAPS = 12, 8_000
MOST_SWAPS_WITH_WINDOWS = 500
"""Tasks that can wait for each other seldom conflict, so a long search does not pay."""
TABU = 7


def conflict_clique(problem: Problem, wanted: float) -> Proof:
    """Tasks of which no worker can do two, as they collide in time or nobody may do both."""
    if problem.size > MOST_TASKS:
        return Proof(0, (), "clique")
    table, models = problem.table, [members[0] for members in problem.profiles]
    begins, ends = table["latest"], table["earliest"] + problem.least_work
    able = problem.who_might_do()
    shared = able.T.astype(np.float32) @ able.astype(np.float32) > 0
    compatible = shared & ((begins[:, None] >= ends) | (begins >= ends[:, None]))
    enough = int(np.searchsorted(np.cumsum(problem.workers["price"]), wanted - 1e-6)) + 1
    most = MOST_SWAPS if problem.fixed_starts else MOST_SWAPS_WITH_WINDOWS
    tasks = _independent_set(compatible, enough, min(SWAPS_PER_TASK * problem.size, most))
    cheapest_able = np.where(able[:, tasks], problem.workers["price"][models, None], np.inf)
    price = max(
        problem.price_of(int(table["crew"][tasks].sum())), math.fsum(cheapest_able.min(axis=0))
    )
    return Proof(price, tuple(tasks), "clique")


def _independent_set(edges: Mask, enough: int, swaps: int) -> list[int]:
    """A large set without an edge inside, by tabu search over additions and one-for-one swaps."""
    size, random = len(edges), np.random.default_rng(0)
    chosen, best = np.zeros(size, np.bool_), list[int]()
    neighbours, free_from = np.zeros(size, np.int16), np.zeros(size, np.int64)
    bias = edges.sum(axis=1) / size / 2
    for turn in range(swaps):
        barred = chosen | (free_from > turn)
        if barred.all():
            break
        task = int(np.argmin(neighbours + bias + random.random(size) / 2 + size * barred))
        for other in np.flatnonzero(chosen & edges[task]):
            chosen[other], free_from[other] = False, turn + TABU
            neighbours -= edges[other]
        chosen[task] = True
        neighbours += edges[task]
        if chosen.sum() > len(best):
            best = np.flatnonzero(chosen).tolist()
        if len(best) >= enough:
            break
    return best
