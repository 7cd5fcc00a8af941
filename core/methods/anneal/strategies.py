"""The ways of trying for a cheaper plan, and which of them suit which kind of plant."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from core.methods.anneal.crew_changes import changed_crew, least_useful, random_crew
from core.methods.anneal.haggler import Haggler
from core.methods.anneal.kernels.state import Routes
from core.methods.anneal.lane import CHEAPER, Found, Lane
from core.methods.anneal.problem import Problem
from core.methods.anneal.recreate import Recreator

ENTRANTS = 8


class Strategy(NamedTuple):
    attempt: Callable[[Lane, int], Found | None]
    """It gets so many moves."""
    applies: Callable[[Lane], object]


def build(
    lane: Lane, moves: int, budget: float | None = None, crew: Sequence[int] | None = None
) -> Found | None:
    """Insert the tasks in order of time, hiring where that helps, and repair what is wrong."""
    search, first = lane.search, lane.is_first and budget is None
    lane.begin(lane.problem.fixed_starts and crew is None, budget)
    search.adopt(search.scattered())
    if not search.place(crew, hurry=not first):
        return None
    if first and not search.valid:  # repairs would hire freely, so try without that first
        lane.limit(search.price + CHEAPER)
        search.repair(moves)
        lane.limit(math.inf)
    return lane.repair(moves)


def haggle(lane: Lane, moves: int, budget: float) -> Found | None:
    """Let the workers bid for the tasks, and repair what is left over."""
    search = lane.search
    if (routes := Haggler(search).routes(budget, moves)) is None:
        return None
    lane.begin(strict=True, budget=budget)
    search.adopt(routes)
    return lane.repair(moves // 4) if search.place() else None


def take_up(lane: Lane, routes: Routes, heads: int, moves: int) -> Found | None:
    """Repair routes of like workers that were made in another way."""
    lane.begin(budget=heads + CHEAPER)
    lane.search.adopt(routes)
    return lane.repair(moves)


def deal_again(lane: Lane, moves: int) -> Found | None:
    """Deal the levelled starts out to one worker fewer."""
    assert lane.best
    assert lane.leveller
    fewer = len(lane.best.crew) - 1
    return take_up(lane, lane.leveller.deal(lane.leveller.starts, fewer), fewer, moves)


def dismiss(lane: Lane, moves: int) -> Found | None:
    """Share out one worker's tasks among the others, or cheaper ones, and repair the routes."""
    return lane.repair(moves) if _send_one_home(lane) is not None and lane.search.place() else None


def dispatch(lane: Lane, moves: int) -> Found | None:
    """Live through the day with one worker fewer. This keeps machines with run times in step."""
    assert lane.best
    lane.begin()
    lane.search.adopt(lane.search.scattered())
    lane.search.dispatch(range(len(lane.best.crew) - 1))
    return lane.repair(moves)


def ease_out(lane: Lane, moves: int) -> Found | None:
    """Keep all times right, and make one worker's tasks so dear that others take them over."""
    assert lane.best
    if (worker := least_useful(lane, lane.best)) is None:
        return None
    lane.begin(strict=True)
    return lane.repair(0) if lane.search.ease_out(lane.best.routes, worker, moves) else None


def race_crews(lane: Lane, moves: int) -> Found | None:
    """Give several cheaper crews a short start, and go on with the one that gets furthest."""
    return _race(lane, moves // 2) or (lane.repair(moves) if lane.unfinished else None)


def recreate(lane: Lane, moves: int) -> Found | None:
    """Ruin and recreate, with one worker fewer or with the crew that wins a race."""
    search = lane.search
    if lane.best is None:
        lane.begin()
        search.adopt(search.scattered())
        search.place()
    elif lane.problem.interchangeable:
        _send_one_home(lane)
    elif (found := _race(lane, moves // 4)) or not lane.unfinished:
        return found
    lane.unfinished = False
    lane.recreator = Recreator(search, search.crew) if search.crew else None
    return lane.recreate(moves)


def _send_one_home(lane: Lane) -> int | None:
    assert lane.best
    lane.begin()
    if (worker := least_useful(lane, lane.best)) is not None:
        lane.search.adopt(lane.search.without(lane.best.routes, worker))
    return worker


def _race(lane: Lane, moves: int) -> Found | None:
    """Unless an entrant succeeds, the search is left with the routes of the most promising."""
    search, entrants = lane.search, []
    for number in range(ENTRANTS):
        changed = changed_crew(lane, lane.best) if lane.best and number % 4 else None
        crew, routes = changed or (random_crew(lane), search.scattered())
        lane.begin()
        search.adopt(routes)
        if search.place(crew):
            if found := lane.repair(moves // ENTRANTS):
                return found
            kinds = tuple(sorted(lane.problem.workers["profile"][search.crew].tolist()))
            entrants.append((search.penalty * (1 + lane.losses[kinds]), kinds, search.routes()))
    lane.unfinished = bool(entrants)
    if entrants:
        _, kinds, routes = min(entrants, key=lambda entrant: entrant[0])
        lane.losses[kinds] += 1
        search.adopt(routes)
    return None


def _one_can_go(lane: Lane) -> bool:
    return lane.best is not None and len(lane.best.crew) > max(1, lane.fewest)


BUILD = Strategy(build, lambda lane: not lane.best)
REBUILD = Strategy(build, lambda lane: True)
DEAL_AGAIN = Strategy(
    deal_again, lambda lane: lane.leveller and not lane.failures and _one_can_go(lane)
)
DISPATCH = Strategy(dispatch, _one_can_go)
DISMISS = Strategy(dismiss, lambda lane: lane.best)
EASE_OUT = Strategy(ease_out, lambda lane: lane.best and not lane.fewest)
RACE_CREWS = Strategy(race_crews, lambda lane: lane.price < math.inf)
RECREATE = Strategy(recreate, lambda lane: True)
GO_ON_REPAIRING = Strategy(Lane.repair, lambda lane: lane.unfinished)
GO_ON_RECREATING = Strategy(Lane.recreate, lambda lane: lane.recreator)

Playbook = Sequence[Strategy]
"""A lane goes round it, and passes over the strategies that do not apply."""


def playbooks(problem: Problem) -> tuple[Playbook, Playbook]:
    """One for each of two lanes. The first also serves alone, for short searches."""
    if problem.interchangeable:  # there are no other crews to try, so it pays to keep at one
        keep_at_it = [GO_ON_REPAIRING] * 2
        first = [BUILD, DEAL_AGAIN, *keep_at_it, DISMISS, *keep_at_it]
        if problem.table["run"].any():
            first = [DISPATCH, *first]
        return first, [RECREATE, *[GO_ON_RECREATING] * 3]
    if problem.fixed_starts:
        return [BUILD, EASE_OUT, REBUILD], [BUILD, EASE_OUT, EASE_OUT, DISMISS]
    return [BUILD, DISMISS, *[RACE_CREWS] * 3], [RECREATE]


def next_attempt(lane: Lane, playbook: Playbook, moves: int) -> Found | None:
    while not (strategy := playbook[lane.turn % len(playbook)]).applies(lane):
        lane.turn += 1
    found = strategy.attempt(lane, moves)
    lane.turn, lane.failures = lane.turn + 1, lane.failures + 1
    return found
