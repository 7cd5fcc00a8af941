"""Crews worth trying where workers differ: random ones, and the best one with a few changes."""

import numpy as np

from core.engine.problem import Problem
from core.methods.anneal.kernels.state import Routes
from core.methods.anneal.search_thread import CHEAPER, Incumbent, SearchThread

DRAWS = 6
AMPLE = 1.3
"""A crew has hours enough if they are so many times what the tasks take."""


def random_crew(thread: SearchThread) -> list[int]:
    """Of a few crews that use up the budget, one with hours enough for the work, if any."""
    problem, best = thread.problem, (False, -1.0, list[int]())
    prices = problem.workers["price"].tolist()
    for _ in range(DRAWS):
        crew, left = list[int](), thread.price - CHEAPER
        for worker in thread.search.random.permutation(len(prices)).tolist():
            if prices[worker] <= left and len(crew) < thread.most:
                crew.append(worker)
                left -= prices[worker]
        best = max(best, (_has_every_skill(problem, crew), problem.capacities[crew].sum(), crew))
        if best[0] and best[1] >= AMPLE:
            break
    return best[2]


def least_useful(thread: SearchThread, best: Incumbent) -> int | None:
    """At first the worker who does least for the money, and after a failure a likely one."""
    weights = thread.problem.workers["price"][best.crew] / best.loads[best.crew]
    if not weights.any():
        return None
    if thread.failures:
        return int(thread.search.random.choice(best.crew, p=weights / weights.sum()))
    return best.crew[int(np.argmax(weights))]


def changed_crew(thread: SearchThread, best: Incumbent) -> tuple[list[int], Routes] | None:
    """A cheaper crew that has every skill, with the best routes handed over to it.

    One worker may go, and the money saved may buy dearer workers in place of one or two others.
    """
    problem, random = thread.problem, thread.search.random
    prices, profiles = problem.workers["price"], problem.workers["profile"]
    for _ in range(DRAWS):
        takers = dict(zip(best.crew, best.crew, strict=True))
        if len(takers) > max(1, thread.fewest) and random.random() < 0.4:
            del takers[best.crew[random.integers(len(best.crew))]]
        for giver in random.permutation(list(takers))[: random.integers(1, 4)].tolist():
            others = prices[list(takers.values())].sum() - prices[takers[giver]]
            free = (prices < thread.price - CHEAPER - others) & (profiles != profiles[giver])
            free[[*best.crew, *takers.values()]] = False
            if free.any():
                profile = random.choice(profiles[free])
                takers[giver] = int(np.argmax(free & (profiles == profile)))
        crew = list(takers.values())
        if prices[crew].sum() < thread.price - CHEAPER / 2 and _has_every_skill(problem, crew):
            return crew, _handed_over(thread, best, takers)
    return None


def _handed_over(thread: SearchThread, best: Incumbent, takers: dict[int, int]) -> Routes:
    """Each taker gets the giver's route, and the times of the rests if they keep the same hours."""
    routes = Routes(*(array.copy() for array in best.routes))
    first_start, workers = len(thread.search.seats), thread.problem.workers
    for giver in best.crew:
        taker = takers.get(giver)
        if taker is None:
            routes = thread.search.without(routes, giver)
            continue
        starts = [first_start + giver, first_start + taker]
        routes.succ[starts] = routes.succ[starts[::-1]]
        if workers["calendar"][giver] == workers["calendar"][taker]:
            ranges = workers[["pauses_from", "pauses_to"]]
            given, taken = slice(*ranges[giver]), slice(*ranges[taker])
            routes.anchor[taken] = routes.anchor[given]
    return routes


def _has_every_skill(problem: Problem, crew: list[int]) -> bool:
    """Whether the crew has someone for each skill and pin, and for each machine."""
    profiles, table = problem.workers["profile"][crew], problem.table
    meets, serves = problem.meets[profiles].any(axis=0), problem.serves[profiles].any(axis=0)
    return bool(
        (meets[table["need"]] & meets[table["second_need"]] & serves[table["machine"]]).all()
    )
