"""Which workers to take, when only their number is given."""

import math
import random
from collections.abc import Iterator
from itertools import permutations
from time import perf_counter

import numpy as np
from numpy.typing import NDArray

from core.methods.replan.kernels.state import NONE
from core.methods.replan.packing import Packed
from core.methods.replan.search import Score, Search

FINALISTS = 16
FIRST_EFFORT_PER_TASK = 100

Crew = tuple[int, ...]
"""How many of each group of like workers."""


def like_workers(packed: Packed) -> list[list[int]]:
    """Groups of workers who could trade all their tasks, each with the cheapest first."""
    named = {*packed.table["pinned"].tolist(), *packed.seats["old_owner"].tolist()}
    groups: dict[object, list[int]] = {}
    for number, person in enumerate(packed.people):
        groups.setdefault(number if number in named else person.profile, []).append(number)
    return list(groups.values())


def candidates(packed: Packed, head_count: int, required: set[int]) -> list[int]:
    """The required workers, and of the others the cheapest so many of each group."""
    free = head_count - len(required)
    others = ([w for w in group if w not in required][:free] for group in like_workers(packed))
    return sorted(required.union(*others))


def best_crew(
    packed: Packed, head_count: int, required: set[int], seed: int, deadline: float
) -> Search:
    """The search of the crew that does best until the deadline. A tie goes to the cheaper.

    Crews are first judged by their first plans, and changed by one worker at a time. The best of
    them then search, and the worse half drops out after each round.
    """
    optional = set(candidates(packed, head_count, required)) - required
    groups = [own for group in like_workers(packed) if (own := [w for w in group if w in optional])]
    searches: dict[Crew, Search] = {}
    halfway, seen, draw = (perf_counter() + deadline) / 2, set[Crew](), random.Random(seed)

    def merit(crew: Crew) -> tuple[Score, float]:
        search = searches[crew]
        return search.score, math.fsum(packed.people[w].worker.cost for w in search.crew)

    def try_out(crew: Crew) -> None:
        if crew not in seen:
            seen.add(crew)
            members = required.union(*(g[:count] for g, count in zip(groups, crew, strict=True)))
            searches[crew] = Search(packed, seed, members)
            if len(searches) > FINALISTS:
                del searches[max(searches, key=merit)]

    for chosen in _first_choices(packed, groups, required, head_count - len(required)):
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
    packed: Packed, groups: list[list[int]], required: set[int], count: int
) -> Iterator[set[int]]:
    """The cheapest workers, and those who can take on the most of what the others cannot.

    For the latter, a task counts less the more of the chosen can do it already.
    """
    yield set(sorted(worker for group in groups for worker in group)[:count])
    if len(groups) < 2:
        return
    table, chosen, waiting = packed.table, set[int](), [list(group) for group in groups]

    def reach(worker: int) -> NDArray[np.float64]:
        person = packed.workers[worker]
        able = packed.serves[worker, table["machine"]] & packed.skilled[worker, table["skill"]]
        able &= np.isin(table["pinned"], (NONE, worker)) & (person["opens"] <= table["due"])
        able &= table["earliest"] + table["duration"] <= person["closes"]
        return np.asarray(able * table["duration"] / packed.work[person["pace"], table["size"]])

    reaches = np.array([reach(group[0]) for group in groups])
    covered = sum(map(reach, required), np.zeros(packed.size))
    for _ in range(count):
        worth = reaches @ np.where(covered > 0, 1 / (1 + covered) ** 2, 2)
        best = int(np.argmax(np.where([bool(group) for group in waiting], worth, -1)))
        chosen.add(waiting[best].pop(0))
        covered += reaches[best]
    yield chosen


def _neighbours(crew: Crew, groups: list[list[int]]) -> Iterator[Crew]:
    for leaves, joins in permutations(range(len(groups)), 2):
        if crew[leaves] and crew[joins] < len(groups[joins]):
            yield tuple(count - (n == leaves) + (n == joins) for n, count in enumerate(crew))
