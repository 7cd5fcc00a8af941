"""A bound for workers who are there at different times: count the heads of each shift apart.

If 5 tasks at once can only be done by the early shift, 6 only by the late one, and 12 at the change
by either, the crew needs 5 early workers, 6 late ones and 12 in all. Workers are put into shifts by
when the tasks lie that they can do, so it also works where skills alone part them.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np

from core.engine.problem import Problem
from core.engine.records import Mask, Numbers
from core.methods.bounds.crews import Requirement
from core.methods.bounds.quick import most_at_once

MOST_SHIFTS, MOST_PAIRS = 8, 10_000_000
"""The second limit is on pairs of a task and a profile."""
APART = 0.04
"""Two shifts' middles lie at least this part of the whole period apart."""


def heads_for_each_shift(problem: Problem) -> Iterator[Requirement]:
    """One requirement for each run of neighbouring shifts. There is none if all are one shift."""
    if problem.size * len(problem.profiles) > MOST_PAIRS:
        return
    able = problem.who_might_do()
    shifts = _shifts(problem, able)
    if not (last := int(shifts.max())):
        return
    for first, final in combinations_with_replacement(range(last + 1), 2):
        inside = (first <= shifts) & (shifts <= final)
        if (theirs := np.flatnonzero(~able[~inside].any(axis=0))).size:
            part = problem.part(theirs.tolist())
            busy = list(most_at_once(part))
            demand = int(part.table["crew"][busy].sum())
            yield Requirement(inside.astype(np.int64), demand, tuple(theirs[busy].tolist()))


def _shifts(problem: Problem, able: Mask) -> Numbers:
    """For each profile, the number of its shift, counted from the earliest."""
    starts = problem.table["earliest"]
    middles = np.array(
        [(starts[own].min() + starts[own].max()) / 2 if own.any() else starts.min() for own in able]
    )
    in_order = np.sort(middles)
    gaps = np.diff(in_order)
    widest = np.argsort(-gaps, kind="stable")[: MOST_SHIFTS - 1]
    borders = np.sort(in_order[widest[gaps[widest] > APART * np.ptp(starts)]])
    return np.searchsorted(borders, middles)
