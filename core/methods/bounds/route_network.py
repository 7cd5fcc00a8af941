"""The network of all the routes that a worker could take, built from a problem."""

import math
from collections.abc import Iterator
from typing import Self

import numpy as np

from core.engine.problem import GRIDS, Problem
from core.engine.records import NONE, Mask, Numbers, Reals, Records
from core.methods.bounds.kernels import network as kernels
from core.methods.bounds.kernels.network import BASE, STOP, WIDE, Network, NetworkLayout

CELLS = sorted({*GRIDS, 2, 3, 4, 6, 10, 12, 20})
HARMLESS = 0.002
"""Rounding may cost the tasks and walks this part of their time."""
ROOM = 3
"""The arcs may be so many times more than estimated, as rests repeat some tasks."""


class RouteNetwork:
    """Whatever the worker does in a valid plan is one of these routes.

    There are others, too: times are rounded down, a task may be visited twice, and a route knows
    nothing of the other routes, nor of a cap on work. That only makes a bound from them lower.

    Duals are given for each task without a helper, and then for each with one. Skills and zones
    count only through `allowed`, so workers with one calendar and pace can share a network.
    """

    def __init__(self, network: Network, duals: int) -> None:
        self._network, self.arcs = network, len(network.targets)
        self._sums, self._flow = np.zeros(len(network.dual), WIDE), np.zeros(len(network.dual))
        self._odds = np.zeros(duals + 1, WIDE)

    @classmethod
    def of(cls, problem: Problem, worker: int, most_arcs: int) -> Self | None:
        """None if the network would be too large, even with cells as long as the shortest task."""
        if not (cell := _cell(problem, worker, most_arcs)):
            return None
        stops = _stops(problem, worker, cell)
        widths = 2 + stops["last"] - stops["first"]
        if widths.sum() > most_arcs:
            return None
        stops["queue"] = np.cumsum(widths) - widths
        stop_of = np.repeat(np.arange(len(stops)), widths)
        places = np.arange(len(stop_of)) - stops["queue"][stop_of]
        nodes = np.argsort(stops["first"][stop_of] + np.maximum(0, places - 1), kind="stable")
        reached = np.arange(len(nodes)) == 1
        room = min(ROOM * most_arcs, (len(nodes) + 1) * (len(stops) + 2))
        draft = Network(*(np.zeros(size, np.int32) for size in (len(nodes), len(nodes) + 1, room)))
        layout = NetworkLayout(stops, problem.tables, problem.longest_walk, cell)
        if (kept := kernels.connect(layout, nodes, stop_of, reached, draft)) == NONE:
            return None
        numbers = np.zeros(len(nodes), np.int32)
        numbers[nodes[reached[nodes]]] = np.arange(kept)
        targets = numbers[draft.targets[: draft.arcs_from[kept]]]
        network = Network(draft.dual[:kept], draft.arcs_from[: kept + 1], targets)
        return cls(network, 2 * problem.size)

    def best(self, duals: Numbers, allowed: Mask) -> int:
        """The most that one route collects. No dual may be negative."""
        best = np.zeros(len(self._flow), np.int64)
        kernels.best_routes(self._network, np.append(np.where(allowed, duals, NONE), 0), best)
        return int(best[0])

    def soft_best(self, duals: Reals, allowed: Mask) -> tuple[float, Reals]:
        """Like `best`, but smooth in the duals: the logarithm of the sum of e ** a route's duals.

        With it comes its gradient: how often each dual is collected, if each route is taken with a
        chance in proportion to e ** a route's duals.
        """
        odds, sums, visits = self._odds, self._sums, np.zeros(len(self._odds))
        odds["power"][:-1], rest = np.divmod(duals, math.log(BASE))
        odds["digits"][:-1], odds["digits"][-1] = np.exp(rest) * allowed, 1
        kernels.sum_routes(self._network, odds, sums)
        kernels.spread_worker(self._network, odds, sums, self._flow, visits)
        return math.log(sums["digits"][0]) + sums["power"][0] * math.log(BASE), visits[:-1]


def _cell(problem: Problem, worker: int, most_arcs: int) -> int | None:
    """The longest cell that rounds harmlessly, or else the least harmful that is long enough."""
    (earliest, latest), work = problem.windows, problem.work_for(worker)
    walks = problem.walks[0]
    shortest, width, harms = work.min(), (latest - earliest).sum(), {}
    # A node has an arc to about every task whose window is open, or opens during the walk.
    begun = np.searchsorted(np.sort(earliest), latest + problem.longest_walk, side="right")
    arcs_per_node = 2 + (begun - np.searchsorted(np.sort(latest), earliest)).mean() / 2
    for cell in reversed(CELLS):
        if cell <= shortest and (width // cell + 2 * problem.size) * arcs_per_node <= most_arcs:
            harms[cell] = ((work % cell).mean() + (walks % cell).mean()) / work.mean()
            if harms[cell] <= HARMLESS:
                break
    return min(harms, key=harms.__getitem__, default=None)


def _stops(problem: Problem, worker: int, cell: int) -> Records:
    legs, count = list(_legs(problem, worker, cell)), 0
    for leg in legs:
        leg["opening"], leg["next_opening"] = count, count + len(leg)
        leg["reach"][1:] = np.maximum.accumulate(leg["last"][1:])
        count += len(leg)
    legs[-1]["next_opening"] = NONE
    return np.concatenate(legs)


def _legs(problem: Problem, worker: int, cell: int) -> Iterator[Records]:
    """Each begins with its opening. The last is the end of the day, and has nothing else."""
    earliest, latest, _ = problem.options(worker)
    able = earliest <= latest
    duals = np.flatnonzero(np.append(able, able & problem.helpable))
    tasks, table = duals % problem.size, problem.table
    sizes = np.append(table["work_class"], table["helped_class"])[duals]
    earliest, latest = earliest[tasks], latest[tasks]
    work, person = problem.work[problem.workers["pace"][worker], sizes], problem.workers[worker]
    begins = int(earliest.min(initial=person["closes"]))
    ends = min(int((latest + work).max(initial=begins)), int(person["closes"]))
    # A pause that can be taken before or after all these tasks makes no difference.
    pauses = [
        (first, last, duration)
        for first, last, duration, *_ in problem.pauses_of(worker).tolist()
        if begins < first + duration and last < ends
    ]
    start = min([begins, *(pause[0] for pause in pauses)])
    end = max([ends, *(last + duration for _, last, duration in pauses)])
    openings = [(start, start, 0), *pauses, (end, end, 0)]
    deadlines = [*(pause[1] for pause in pauses), ends, start]
    for (first, last, duration), due in zip(openings, deadlines, strict=True):
        low, high = np.maximum(earliest, first + duration), np.minimum(latest, due - work)
        inside = np.flatnonzero(low <= high)
        inside = inside[np.argsort(low[inside], kind="stable")]
        leg = np.zeros(1 + len(inside), STOP)
        for field, opening, values in (
            ("first", first // cell, low // cell),
            ("last", last // cell, high // cell),
            ("work", duration, work),
            ("task", NONE, tasks),
            ("dual", 2 * problem.size, duals),
        ):
            leg[field] = np.append(opening, values[inside])
        for field in ("run", "machine", "chain"):
            leg[field][1:] = table[field][tasks[inside]]
        yield leg
