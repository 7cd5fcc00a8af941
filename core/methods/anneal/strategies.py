"""The ways of trying for a cheaper plan, and which of them suit which kind of plant."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from core.engine.problem import Problem
from core.methods.anneal.belief_propagation import BeliefPropagation
from core.methods.anneal.crew_changes import changed_crew, least_useful, random_crew
from core.methods.anneal.kernels.state import Routes
from core.methods.anneal.ruin_and_recreate import RuinAndRecreate
from core.methods.anneal.search_thread import CHEAPER, Incumbent, SearchThread

ENTRANTS = 8


class Strategy(NamedTuple):
    attempt: Callable[[SearchThread, int], Incumbent | None]
    """Makes one attempt of at most so many moves."""
    applies: Callable[[SearchThread], object]


def build(
    thread: SearchThread, moves: int, budget: float | None = None, crew: Sequence[int] | None = None
) -> Incumbent | None:
    """Insert the tasks in order of time, hiring where that helps, and repair what is wrong."""
    search, first = thread.search, thread.is_first and budget is None
    thread.begin(thread.problem.fixed_starts and crew is None, budget)
    search.adopt(search.scattered())
    if not search.place(crew, hurry=not first):
        return None
    if first and not search.valid:  # repairs would hire freely, so try without that first
        thread.limit(search.price + CHEAPER)
        search.repair(moves)
        thread.limit(math.inf)
    return thread.repair(moves)


def propagate_beliefs(thread: SearchThread, moves: int, budget: float) -> Incumbent | None:
    """Assign the tasks by belief propagation, then place and repair what is left over."""
    search = thread.search
    if (routes := BeliefPropagation(search).routes(budget, moves)) is None:
        return None
    thread.begin(strict=True, budget=budget)
    search.adopt(routes)
    return thread.repair(moves // 4) if search.place() else None


def take_up(thread: SearchThread, routes: Routes, heads: int, moves: int) -> Incumbent | None:
    """Repair routes of like workers that were made in another way."""
    thread.begin(budget=heads + CHEAPER)
    thread.search.adopt(routes)
    return thread.repair(moves)


def deal_again(thread: SearchThread, moves: int) -> Incumbent | None:
    """Deal the levelled starts out to one worker fewer."""
    assert thread.best
    assert thread.leveller
    fewer = len(thread.best.crew) - 1
    return take_up(thread, thread.leveller.deal(thread.leveller.starts, fewer), fewer, moves)


def dismiss(thread: SearchThread, moves: int) -> Incumbent | None:
    """Share out one worker's tasks among the others, or cheaper ones, and repair the routes."""
    return (
        thread.repair(moves)
        if _send_one_home(thread) is not None and thread.search.place()
        else None
    )


def dispatch(thread: SearchThread, moves: int) -> Incumbent | None:
    """Live through the day with one worker fewer. This keeps machines with run times in step."""
    assert thread.best
    thread.begin()
    thread.search.adopt(thread.search.scattered())
    thread.search.dispatch(range(len(thread.best.crew) - 1))
    return thread.repair(moves)


def ease_out(thread: SearchThread, moves: int) -> Incumbent | None:
    """Keep all times right, and make one worker's tasks so dear that others take them over."""
    assert thread.best
    if (worker := least_useful(thread, thread.best)) is None:
        return None
    thread.begin(strict=True)
    return thread.repair(0) if thread.search.ease_out(thread.best.routes, worker, moves) else None


def race_crews(thread: SearchThread, moves: int) -> Incumbent | None:
    """Give several cheaper crews a short start, and go on with the one that gets furthest."""
    return _race(thread, moves // 2) or (thread.repair(moves) if thread.unfinished else None)


def recreate(thread: SearchThread, moves: int) -> Incumbent | None:
    """Ruin and recreate, with one worker fewer or with the crew that wins a race."""
    search = thread.search
    if thread.best is None:
        thread.begin()
        search.adopt(search.scattered())
        search.place()
    elif thread.problem.interchangeable:
        _send_one_home(thread)
    elif (found := _race(thread, moves // 4)) or not thread.unfinished:
        return found
    thread.unfinished = False
    thread.ruin_and_recreate = RuinAndRecreate(search, search.crew) if search.crew else None
    return thread.recreate(moves)


def _send_one_home(thread: SearchThread) -> int | None:
    assert thread.best
    thread.begin()
    if (worker := least_useful(thread, thread.best)) is not None:
        thread.search.adopt(thread.search.without(thread.best.routes, worker))
    return worker


def _race(thread: SearchThread, moves: int) -> Incumbent | None:
    """Unless an entrant succeeds, the search is left with the routes of the most promising."""
    search, entrants = thread.search, []
    for number in range(ENTRANTS):
        changed = changed_crew(thread, thread.best) if thread.best and number % 4 else None
        crew, routes = changed or (random_crew(thread), search.scattered())
        thread.begin()
        search.adopt(routes)
        if search.place(crew):
            if found := thread.repair(moves // ENTRANTS):
                return found
            kinds = tuple(sorted(thread.problem.workers["profile"][search.crew].tolist()))
            entrants.append((search.penalty * (1 + thread.losses[kinds]), kinds, search.routes()))
    thread.unfinished = bool(entrants)
    if entrants:
        _, kinds, routes = min(entrants, key=lambda entrant: entrant[0])
        thread.losses[kinds] += 1
        search.adopt(routes)
    return None


def _one_can_go(thread: SearchThread) -> bool:
    return thread.best is not None and len(thread.best.crew) > max(1, thread.fewest)


BUILD = Strategy(build, lambda thread: not thread.best)
REBUILD = Strategy(build, lambda thread: True)
DEAL_AGAIN = Strategy(
    deal_again, lambda thread: thread.leveller and not thread.failures and _one_can_go(thread)
)
DISPATCH = Strategy(dispatch, _one_can_go)
DISMISS = Strategy(dismiss, lambda thread: thread.best)
EASE_OUT = Strategy(ease_out, lambda thread: thread.best and not thread.fewest)
RACE_CREWS = Strategy(race_crews, lambda thread: thread.price < math.inf)
RECREATE = Strategy(recreate, lambda thread: True)
GO_ON_REPAIRING = Strategy(SearchThread.repair, lambda thread: thread.unfinished)
GO_ON_RECREATING = Strategy(SearchThread.recreate, lambda thread: thread.ruin_and_recreate)

Portfolio = Sequence[Strategy]
"""A thread tries these in turn, again and again, and skips those that do not apply."""


def portfolios(problem: Problem) -> tuple[Portfolio, Portfolio]:
    """One for each of two threads. The first also serves alone, for short searches."""
    if problem.interchangeable:  # there are no other crews to try, so it pays to keep at one
        keep_at_it = [GO_ON_REPAIRING] * 2
        first = [BUILD, DEAL_AGAIN, *keep_at_it, DISMISS, *keep_at_it]
        if problem.table["run"].any():
            first = [DISPATCH, *first]
        return first, [RECREATE, *[GO_ON_RECREATING] * 3]
    if problem.fixed_starts:
        return [BUILD, EASE_OUT, REBUILD], [BUILD, EASE_OUT, EASE_OUT, DISMISS]
    return [BUILD, DISMISS, *[RACE_CREWS] * 3], [RECREATE]


def next_attempt(thread: SearchThread, portfolio: Portfolio, moves: int) -> Incumbent | None:
    while not (strategy := portfolio[thread.turn % len(portfolio)]).applies(thread):
        thread.turn += 1
    found = strategy.attempt(thread, moves)
    thread.turn, thread.failures = thread.turn + 1, thread.failures + 1
    return found
