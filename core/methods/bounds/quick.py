"""Bounds and impossibilities that one pass over the tasks shows."""

import math

import numpy as np

from core.engine.problem import Problem
from core.engine.records import NONE, Numbers
from core.methods.bounds.proof import Proof

LONGEST_CHAIN_TO_SHRINK = 100
MOST_TRIED_ALONE = 20


def quick_proof(problem: Problem, head_count: int | None = None) -> Proof:
    """The best of the quick bounds, for crews of this head count if one is given."""
    if impossible := impossibility(problem):
        return impossible
    overlap, (heads, long_tasks) = most_at_once(problem), _heads_for_the_work(problem)
    busy = np.cumsum(problem.table["crew"][list(overlap)])
    count = max(int(busy[-1]), heads)
    price = problem.price_of(head_count or count) if count <= (head_count or count) else math.inf
    if heads > busy[-1]:
        return Proof(price, long_tasks, "capacity")
    too_many = np.searchsorted(busy, head_count or len(problem.workers), side="right")
    return Proof(price, overlap[: too_many + 1], "overlap")


def impossibility(problem: Problem) -> Proof | None:
    """Tasks that no crew of any size could do."""
    return _broken_chain(problem) or (_task_for_nobody(problem) if problem.instance.rules else None)


def _is_broken(problem: Problem) -> bool:
    earliest, latest = problem.windows
    return bool((earliest > latest).any())


def _broken_chain(problem: Problem) -> Proof | None:
    """Tasks of one machine that cannot follow each other, whoever does them."""
    if not _is_broken(problem):
        return None
    earliest, work = problem.windows[0], problem.least_work
    own_latest = np.minimum(problem.table["latest"], problem.instance.horizon.end - work)
    chain = [int(np.argmax(earliest > own_latest))]
    while (before := int(problem.predecessors[chain[-1]])) != NONE:
        if earliest[before] + work[before] + problem.table["run"][before] < earliest[chain[-1]]:
            break
        chain.append(before)
    for task in chain[::-1] if len(chain) <= LONGEST_CHAIN_TO_SHRINK else []:
        others = [other for other in chain if other != task]
        if others and _is_broken(problem.part(others)):
            chain = others
    return Proof(math.inf, tuple(sorted(chain)), "order" if len(chain) > 1 else "horizon")


def _task_for_nobody(problem: Problem) -> Proof | None:
    """A task that is left without its team, even if there were no other task."""
    for task in _without_a_team(problem)[:MOST_TRIED_ALONE].tolist():
        # Otherwise its neighbours on the machine narrow its window, which takes another proof.
        if _without_a_team(problem.part([task])).size:
            return Proof(math.inf, (task,), "nobody")
    return None


def _without_a_team(problem: Problem) -> Numbers:
    table = problem.table
    lacking, first, second = table["crew"].copy(), *np.ones((2, problem.size), np.bool_)
    for profile, members in enumerate(problem.profiles):
        able, skilled = problem.options(members[0])[2], problem.meets[profile]
        lacking -= len(members) * able
        first &= ~(able & skilled[table["need"]])
        second &= ~(able & skilled[table["second_need"]])
        if not (unfilled := (lacking > 0) | first | second).any():
            break
    return np.flatnonzero(unfilled)


def most_at_once(problem: Problem) -> tuple[int, ...]:
    """Tasks of which no worker can do two, with the most people on their teams.

    However a task starts, its team is bound from its latest start until its earliest end and the
    walk after that. The tasks are those of the moment at which the most people are bound.
    """
    table = problem.table
    begins, ends = table["latest"], table["earliest"] + problem.least_work
    ends = np.minimum(
        np.maximum(problem.next_without_walking, ends), ends + problem.shortest_walks_away
    )
    followers = np.flatnonzero(problem.predecessors != NONE)
    leaders = problem.predecessors[followers]
    ends[leaders] = np.minimum(ends[leaders], begins[followers])
    crews = table["crew"] * (begins < ends)
    largest = (int(np.argmax(table["crew"])),)
    if not crews.any():
        return largest
    moments = np.sort(np.repeat(begins, crews))
    over = np.searchsorted(np.sort(np.repeat(ends, crews)), moments, side="right")
    peak = moments[np.argmax(np.arange(len(moments)) - over)]
    busy = np.flatnonzero((begins <= peak) & (peak < ends))
    _, one_per_chain = np.unique(table["chain"][busy], return_index=True)
    found = tuple(sorted(busy[one_per_chain].tolist()))
    return max(found, largest, key=lambda tasks: table["crew"][list(tasks)].sum())


def _heads_for_the_work(problem: Problem) -> tuple[int, tuple[int, ...]]:
    """How many workers the sum of task times needs, and the fewest tasks that need as many."""
    work = problem.least_labour
    supply = np.cumsum([0, *np.sort(problem.working_time)[::-1]])
    heads = int(np.searchsorted(supply, work.sum()))
    longest = np.argsort(-work, kind="stable")
    enough = np.searchsorted(np.cumsum(work[longest]), supply[heads - 1], side="right") + 1
    return heads, tuple(sorted(longest[:enough].tolist()))
