"""Which workers to take, when only their number is given."""

import math
import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations
from time import perf_counter

import numpy as np

from core.engine.records import NONE, Reals
from core.methods.replan.remainder import Remainder
from core.methods.replan.search import ReplanSearch, Score

FINALISTS = 16
FIRST_EFFORT_PER_TASK = 100

GroupCounts = tuple[int, ...]
"""How many of each group of like workers."""


def like_workers(remainder: Remainder) -> list[list[int]]:
    """Groups of workers who could trade all their tasks, each with the cheapest first."""
    had_tasks = set(remainder.seats["old_owner"].tolist())
    groups = defaultdict(list)
    for number, profile in enumerate(remainder.problem.workers["profile"].tolist()):
        groups[profile, number if number in had_tasks else NONE].append(number)
    return list(groups.values())


def candidates(remainder: Remainder, head_count: int, required: set[int]) -> list[int]:
    """The required workers, and of the others the cheapest so many of each group."""
    free = head_count - len(required)
    others = ([w for w in group if w not in required][:free] for group in like_workers(remainder))
    return sorted(required.union(*others))


def best_crew(
    remainder: Remainder, head_count: int, required: set[int], seed: int, deadline: float
) -> ReplanSearch:
    """The search of the crew that does best until the deadline. A tie goes to the cheaper.

    Crews are first judged by their first plans, and changed by one worker at a time. The best of
    them then search, and the worse half drops out after each round.
    """
    optional = set(candidates(remainder, head_count, required)) - required
    groups = [
        own for group in like_workers(remainder) if (own := [w for w in group if w in optional])
    ]
    searches: dict[GroupCounts, ReplanSearch] = {}
    halfway, seen, draw = (perf_counter() + deadline) / 2, set[GroupCounts](), random.Random(seed)

    def merit(crew: GroupCounts) -> tuple[Score, float]:
        search = searches[crew]
        return search.score, math.fsum(remainder.people[w].worker.cost for w in search.crew)

    def try_out(crew: GroupCounts) -> None:
        if crew not in seen:
            seen.add(crew)
            members = required.union(*(g[:count] for g, count in zip(groups, crew, strict=True)))
            searches[crew] = ReplanSearch(remainder, seed, members)
            if len(searches) > FINALISTS:
                del searches[max(searches, key=merit)]

    for chosen in _first_choices(remainder, groups, required, head_count - len(required)):
        try_out(tuple(len(chosen.intersection(group)) for group in groups))
    while perf_counter() < halfway and any(searches[min(searches, key=merit)].score):
        for crew in sorted(searches, key=merit):
            if untried := [other for other in _neighbours(crew, groups) if other not in seen]:
                try_out(draw.choice(untried))
                break
        else:
            break
    finalists, effort = sorted(searches, key=merit), FIRST_EFFORT_PER_TASK
    while len(finalists) > 1 and any(searches[finalists[0]].score):
        for crew in finalists:
            searches[crew].sweep(effort, deadline)
        finalists, effort = sorted(finalists, key=merit)[: len(finalists) // 2], effort * 3
    return searches[finalists[0]]


def _first_choices(
    remainder: Remainder, groups: list[list[int]], required: set[int], count: int
) -> Iterator[set[int]]:
    """The cheapest workers, and those who can take on the most of what the others cannot.

    For the latter, a task counts less the more of the chosen can do it already.
    """
    yield set(sorted(worker for group in groups for worker in group)[:count])
    if len(groups) < 2:
        return
    problem, table = remainder.problem, remainder.table
    chosen, waiting = set[int](), [list(group) for group in groups]

    def reach(worker: int) -> Reals:
        """For each task, the worker's speed at it, or 0 if they cannot take its first seat."""
        person = problem.workers[worker]
        able = problem.might_do(person["profile"]) & problem.meets[person["profile"]][table["need"]]
        return np.asarray(
            able * table["duration"] / problem.work[person["pace"], table["work_class"]]
        )

    reaches = np.array([reach(group[0]) for group in groups])
    covered = sum(map(reach, required), np.zeros(remainder.size))
    for _ in range(count):
        worth = reaches @ np.where(covered > 0, 1 / (1 + covered) ** 2, 2)
        best = int(np.argmax(np.where([bool(group) for group in waiting], worth, -1)))
        chosen.add(waiting[best].pop(0))
        covered += reaches[best]
    yield chosen


def _neighbours(crew: GroupCounts, groups: list[list[int]]) -> Iterator[GroupCounts]:
    for leaves, joins in permutations(range(len(groups)), 2):
        if crew[leaves] and crew[joins] < len(groups[joins]):
            yield tuple(count - (n == leaves) + (n == joins) for n, count in enumerate(crew))
