"""Bounds and impossibilities that one pass over the tasks shows."""

import math

import numpy as np

from core.methods.anneal.kernels.state import NONE
from core.methods.anneal.problem import Problem
from core.methods.bounds.proof import Proof

LONGEST_CHAIN_TO_SHRINK = 100


def quick_proof(problem: Problem, head_count: int | None = None) -> Proof:
    """The best of the quick bounds, for crews of this head count if one is given."""
    if impossible := impossibility(problem):
        return impossible
    overlap, (heads, long_tasks) = _most_at_once(problem), _heads_for_the_work(problem)
    count = max(len(overlap), heads)
    price = problem.price_of(head_count or count) if count <= (head_count or count) else math.inf
    if heads > len(overlap):
        return Proof(price, long_tasks, "capacity")
    return Proof(price, overlap[: (head_count or len(problem.workers)) + 1], "overlap")


def impossibility(problem: Problem) -> Proof | None:
    """Tasks that no crew of any size could do."""
    return _broken_chain(problem) or _task_for_nobody(problem)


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
        if earliest[before] + work[before] < earliest[chain[-1]]:
            break
        chain.append(before)
    for task in chain[::-1] if len(chain) <= LONGEST_CHAIN_TO_SHRINK else []:
        others = [other for other in chain if other != task]
        if others and _is_broken(problem.part(others)):
            chain = others
    return Proof(math.inf, tuple(sorted(chain)), "order" if len(chain) > 1 else "horizon")


def _task_for_nobody(problem: Problem) -> Proof | None:
    uncovered = np.ones(problem.size, np.bool_)
    for members in problem.profiles:
        uncovered &= ~problem.options(members[0])[2]
        if not uncovered.any():
            return None
    task = int(np.argmax(uncovered))
    alone = problem.part([task])
    if any(alone.options(members[0])[2][0] for members in problem.profiles):
        return None  # its neighbours on the machine share the blame, which the flow model shows
    return Proof(math.inf, (task,), "nobody")


def _most_at_once(problem: Problem) -> tuple[int, ...]:
    """Tasks on different machines, of which no worker can do two."""
    table, walks = problem.table, problem.walks
    walk = problem.walk
    if walk == NONE:
        walk = int(walks[~np.eye(len(walks), dtype=np.bool_)].min()) if len(walks) > 1 else 0
    begins, ends = table["latest"], table["earliest"] + problem.least_work + walk
    followers = np.flatnonzero(problem.predecessors != NONE)
    leaders = problem.predecessors[followers]
    ends[leaders] = np.minimum(ends[leaders], begins[followers])
    certain = begins < ends
    if not certain.any():
        return (0,)
    moments = np.sort(begins[certain])
    over = np.searchsorted(np.sort(ends[certain]), moments, side="right")
    peak = moments[np.argmax(np.arange(len(moments)) - over)]
    busy = np.flatnonzero((begins <= peak) & (peak < ends))
    _, one_per_machine = np.unique(table["machine"][busy], return_index=True)
    return tuple(sorted(busy[one_per_machine].tolist()))


def _heads_for_the_work(problem: Problem) -> tuple[int, tuple[int, ...]]:
    """How many workers the sum of task times needs, and the fewest tasks that need as many."""
    workers, work = problem.workers, problem.least_work
    hours = np.minimum(workers["cap"], workers["closes"] - workers["opens"])
    supply = np.cumsum([0, *np.sort(hours)[::-1]])
    heads = int(np.searchsorted(supply, work.sum()))
    longest = np.argsort(-work, kind="stable")
    enough = np.searchsorted(np.cumsum(work[longest]), supply[heads - 1], side="right") + 1
    return heads, tuple(sorted(longest[:enough].tolist()))
