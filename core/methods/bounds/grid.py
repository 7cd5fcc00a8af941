"""The start times that a time-indexed model has to consider.

Any plan stays valid when each task starts as early as it can. Such starts are few: a window opens,
or an earlier task, walk or rest ends. Where they are still too many, all times are rounded down to
a coarser grid. That only makes the problem easier, so a bound from it still holds.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate, chain
from time import perf_counter

import numpy as np

from core.methods.anneal.problem import GRIDS, Numbers, Problem
from core.methods.highs import OutOfTime
from core.model.instance import Rest

MOST_LINKS = 2_000_000
WIDEST_WINDOW = 20_000
"""In grid steps. A window's starts are the bits of one integer."""


@dataclass
class Trade:
    """The workers of one profile. Times are grid steps."""

    members: list[int]
    earliest: list[int]
    latest: list[int]
    work: list[int]
    rests: list[Rest]
    """Only those that cannot be taken before or after all the tasks."""
    bits: dict[int, int] = field(default_factory=dict)
    """For each task that they can do, its starts, counted from `earliest`."""

    def starts(self, task: int) -> Iterator[int]:
        bits = self.bits[task]
        while bits:
            yield self.earliest[task] + (bits & -bits).bit_length() - 1
            bits &= bits - 1

    def allow(self, task: int, moment: int, bits: int = 1) -> bool:
        """Add the starts `bits`, counted from `moment`, and say whether any was new."""
        shift, width = moment - self.earliest[task], self.latest[task] - self.earliest[task] + 1
        if shift >= width:
            return False
        moved = (bits << shift if shift >= 0 else bits >> -shift) & ((1 << width) - 1)
        new = moved & ~self.bits[task]
        self.bits[task] |= new
        return bool(new)


@dataclass(frozen=True)
class Grid:
    step: int
    trades: list[Trade]
    walks: Numbers
    """From task to task."""

    @property
    def size(self) -> int:
        return sum(
            bits.bit_count() * (1 + len(trade.rests))
            for trade in self.trades
            for bits in trade.bits.values()
        )


def finest_grid(problem: Problem, most_starts: int, deadline: float) -> Grid | None:
    """None if even a grid as coarse as the tasks are long has too many starts."""
    earliest, latest = problem.windows
    options = sum(int(problem.options(members[0])[2].sum()) for members in problem.profiles)
    for step in GRIDS if options <= most_starts else ():
        if step < problem.instance.step or (latest - earliest).max() > step * WIDEST_WINDOW:
            continue
        grid = _grid(problem, step, deadline)
        if grid.size <= most_starts:
            return grid
        if step > problem.least_work.mean() / 2:
            break
    return None


def _grid(problem: Problem, step: int, deadline: float) -> Grid:
    walks = problem.walks_between(np.arange(problem.size))
    grid = Grid(
        step, [_trade(problem, members, step) for members in problem.profiles], walks // step
    )
    routes = (
        link for trade in grid.trades if trade.bits for link in _route_links(trade, grid.walks)
    )
    links = list(_in_time(chain(routes, _machine_links(problem, grid.trades)), deadline))
    links.sort(key=lambda link: link[1])
    growing = True
    while growing:
        growing = False
        for source, first, target, second, lag in _in_time(links, deadline):
            growing |= target.allow(second, source.earliest[first] + lag, source.bits[first])
    return grid


def _trade(problem: Problem, members: list[int], step: int) -> Trade:
    earliest, latest, able = problem.options(members[0])
    work = problem.work_for(members[0])
    opens, closes = earliest.min(), (latest + work).max()
    rests = [
        Rest(*(int(rest[key]) // step for key in ("earliest", "latest", "duration")))
        for rest in problem.rests_of(members[0])
        if opens < rest["earliest"] + rest["duration"] and rest["latest"] < closes
    ]
    first_starts, last_starts, lengths = ((x // step).tolist() for x in (earliest, latest, work))
    trade = Trade(members, first_starts, last_starts, lengths, rests)
    trade.bits = dict.fromkeys(np.flatnonzero(able).tolist(), 1)
    for first, rest in enumerate(rests):
        for resting in accumulate(later.duration for later in rests[first:]):
            for task in trade.bits:
                trade.allow(task, rest.earliest + resting)
    return trade


Link = tuple[Trade, int, Trade, int, int]
"""The second task may start so long after the first one's start."""


def _in_time(links: Iterable[Link], deadline: float) -> Iterator[Link]:
    for number, link in enumerate(links):
        if number > MOST_LINKS or (number % 1000 == 0 and perf_counter() > deadline):
            raise OutOfTime
        yield link


def _route_links(trade: Trade, walks: Numbers) -> Iterator[Link]:
    able = list(trade.bits)
    earliest, latest, work = (np.array(x)[able] for x in (trade.earliest, trade.latest, trade.work))
    lengths = [rest.duration for rest in trade.rests]
    for resting in {0, *(total for i in range(len(lengths)) for total in accumulate(lengths[i:]))}:
        lags = work[:, None] + walks[np.ix_(able, able)] + resting
        pushes = (earliest[:, None] + lags <= latest) & (latest[:, None] + lags > earliest)
        for first, second in np.argwhere(pushes).tolist():
            if first != second:
                yield trade, able[first], trade, able[second], int(lags[first, second])


def _machine_links(problem: Problem, trades: list[Trade]) -> Iterator[Link]:
    for second, first in enumerate(problem.predecessors.tolist()):
        for source in trades:
            if first in source.bits:
                end = source.latest[first] + source.work[first]
                for target in trades:
                    if second in target.bits and end > target.earliest[second]:
                        yield source, first, target, second, source.work[first]
