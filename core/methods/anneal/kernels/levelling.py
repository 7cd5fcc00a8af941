"""Resource levelling: shifting starts so that few tasks are under way at once.

Time is cut into cells, and `load` counts the busy workers in each. A task's starts are
numbered from 0.
"""

import math
from typing import NamedTuple

import numpy as np

from core.engine.compiling import entry, inner
from core.engine.randomness import chance
from core.engine.records import NONE, Numbers, Records, record
from core.methods.anneal.kernels import tuning

SPAN = record(
    first=int,  # the cell of start 0
    last=int,  # the number of the last start
    length=int,  # in cells, with the walk that follows
    crew=int,
    chosen=int,
    before=int,  # its neighbours on the machine
    after=int,
    slack=int,  # by how much `chosen` may exceed that of `after`
)
# With `random` alone, Numba would warn that it takes other records for subtypes of this one.
TOTALS = record(random=np.uint64, unused=int)


class ResourceProfile(NamedTuple):
    spans: Records
    load: Numbers
    totals: Records
    """One record."""


@inner
def _shift(profile: ResourceProfile, task: int, target: int, crew: int) -> tuple[int, int]:
    """Move the start. Returns the change in the overload, and in a penalty that counts the first
    worker too many in a cell once, the second twice, and so on.
    """
    span, load, overload, penalty = profile.spans[task], profile.load, 0, 0
    for start in range(min(span.chosen, target), max(span.chosen, target)):
        emptied, filled = span.first + start, span.first + start + span.length
        if target < span.chosen:
            emptied, filled = filled, emptied
        relieved = max(0, load[emptied] - crew)
        load[emptied] -= span.crew
        load[filled] += span.crew
        burdened = max(0, load[filled] - crew)
        overload += min(span.crew, burdened) - min(span.crew, relieved)
        penalty += span.crew * (burdened - relieved)
    span.chosen = target
    return overload, penalty


@inner
def _draw_start(profile: ResourceProfile, task: int) -> int:
    """A start near the present one that keeps the window and the machine order."""
    span = profile.spans[task]
    distance = 1 + int(chance(profile) ** 2 * span.last * tuning.LEVELLING_REACH)
    target = span.chosen + (distance if chance(profile) < 0.5 else -distance)
    if span.before != NONE:
        target = max(target, profile.spans[span.before].chosen - profile.spans[span.before].slack)
    if span.after != NONE:
        target = min(target, profile.spans[span.after].chosen + span.slack)
    return int(max(0, min(span.last, target)))


@entry
def level(profile: ResourceProfile, crew: int, sweeps: int, temperature: float) -> bool:
    """Anneal until no cell needs more than `crew` workers. A sweep tries each task once."""
    overload = 0
    for count in profile.load:
        overload += max(0, count - crew)
    for _ in range(sweeps):
        for task in range(len(profile.spans)):
            if overload == 0:
                return True
            old = profile.spans[task].chosen
            change, penalty = _shift(profile, task, _draw_start(profile, task), crew)
            if penalty <= 0 or penalty < -temperature * math.log(chance(profile)):
                overload += change
            else:
                _shift(profile, task, old, crew)
    return overload == 0
