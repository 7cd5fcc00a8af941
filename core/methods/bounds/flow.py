"""The time-indexed flow model: the cheapest crew for a few tasks, with proof.

Workers of one profile are a flow through time. They wait on timelines, one for each place and
each number of rests already taken. A task takes a worker off a timeline and puts them back later.
Where every walk takes the same time, one timeline, the hub, stands for all machines.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import pulp

from core.methods.anneal.kernels.state import NONE, UNLIMITED
from core.methods.anneal.problem import Problem
from core.methods.bounds.grid import Grid, Trade, finest_grid
from core.methods.highs import Model, OutOfTime, Terms, ones, safe_bound
from core.model.instance import Rest

HUB = -1
ARRIVES, LEAVES = 1, -1
INTERIOR_POINT: dict[str, Any] = {"solver": "ipm", "run_crossover": "off"}
"""The flows are so degenerate that the simplex method takes ten to fifty times as long."""
MOST_TO_BRANCH = 2_500
"""In a larger model of like workers, more tasks raise the bound sooner than branching does."""
MOST_TASKS = 2_000
"""The grid holds a table of task pairs."""


@dataclass(frozen=True)
class Answer:
    """No crew is cheaper than `price`. `crew` is one that the model finds sufficient."""

    price: float
    crew: tuple[int, ...] = ()


def cheapest_crew(
    problem: Problem, wanted: float, head_count: int | None, size: int, deadline: float
) -> Answer:
    """Bound the price with a model of about `size` variables, stopping once it reaches `wanted`."""
    try:
        return _cheapest_crew(problem, wanted, head_count, size, deadline)
    except OutOfTime:
        return Answer(0)


def _cheapest_crew(
    problem: Problem, wanted: float, head_count: int | None, size: int, deadline: float
) -> Answer:
    arcs_per_start = 1 + len(set(problem.table["machine"].tolist())) * (problem.walk == NONE)
    grid = (
        finest_grid(problem, size // arcs_per_start, deadline)
        if problem.size <= MOST_TASKS
        else None
    )
    if grid is None:
        if problem.interchangeable:
            return Answer(0)
        heads = _cheapest_crew(problem.pooled(), math.inf, None, size, deadline).price
        enough = heads <= (head_count or len(problem.workers))
        return Answer(problem.price_of(head_count or int(heads)) if enough else math.inf)
    flows = _Flows(problem, grid, head_count, deadline)
    if flows.impossible:
        return Answer(math.inf)
    price = _round_up(problem, flows.model.minimise(relaxed=True, **INTERIOR_POINT).bound)
    if price >= wanted or (problem.interchangeable and grid.size * arcs_per_start > MOST_TO_BRANCH):
        return Answer(price)
    verdict = flows.model.minimise(mip_lp_solver="ipm")
    crew = tuple(
        w for w, hired in enumerate(flows.hired) if verdict.solved and hired.varValue > 0.5
    )
    if verdict.optimal:
        return Answer(math.fsum(problem.workers["price"][list(crew)]), crew)
    return Answer(max(price, _round_up(problem, verdict.bound)), crew)


def _round_up(problem: Problem, bound: float) -> float:
    """A solver's bound, made safe against its tolerances."""
    safe = safe_bound(bound)
    whole = safe < math.inf and (problem.workers["price"] % 1 == 0).all()
    return math.ceil(safe) if whole else safe


class _Flows:
    def __init__(
        self, problem: Problem, grid: Grid, head_count: int | None, deadline: float
    ) -> None:
        self.problem, self.grid, self.model = problem, grid, Model(deadline)
        self.machines: list[int] = problem.table["machine"].tolist()
        self.starts: list[Terms] = [[] for _ in self.machines]
        self.ends: list[Terms] = [[] for _ in self.machines]
        self.hired = [self.model.binary() for _ in problem.workers]
        prices = problem.workers["price"].tolist()
        self.model.set_objective(list(zip(self.hired, prices, strict=True)))
        if head_count:
            self.model.equal(ones(self.hired), head_count)
        for trade in grid.trades:
            self._flow(trade)
        self.impossible = not all(self.starts)
        self._each_task_once()
        self._machine_order()

    def _each_task_once(self) -> None:
        for choices in self.starts:
            self.model.equal([(chosen, 1) for chosen, _ in choices], 1)

    def _machine_order(self) -> None:
        for second, first in enumerate(self.problem.predecessors.tolist()):
            if first != NONE and self.ends[first] and self.starts[second]:
                zero = min(start for _, start in self.starts[second])
                if max(end for _, end in self.ends[first]) > zero:
                    later = [(chosen, start - zero) for chosen, start in self.starts[second]]
                    self.model.at_least(
                        later + [(chosen, zero - end) for chosen, end in self.ends[first]]
                    )

    def _flow(self, trade: Trade) -> None:
        crew = [self.hired[worker] for worker in trade.members]
        for cheaper, dearer in pairwise(crew):
            self.model.at_least([(cheaper, 1), (dearer, -1)])
        timelines: dict[tuple[int, int], list[tuple[int, int, pulp.LpVariable]]] = defaultdict(list)
        places = {task: self._places(trade, task) for task in trade.bits}
        workload: Terms = []

        def carry_on(supply: Terms, end: int, taken: int, ways: dict[int, int]) -> None:
            """Lead the workers who are free at `end` to the timelines that they can reach."""
            arcs = list(_onward(trade.rests, end, taken, ways))
            if len(arcs) == 1 and end > -UNLIMITED:
                timelines[arcs[0][0]] += [(arcs[0][1], ARRIVES, flow) for flow, _ in supply]
                return
            flows = [self.model.variable() for _ in arcs]
            for (timeline, moment), flow in zip(arcs, flows, strict=True):
                timelines[timeline].append((moment, ARRIVES, flow))
            self.model.at_least(supply + [(flow, -1) for flow in flows])

        everywhere = {place: 0 for sources, _ in places.values() for place in sources[:1]}
        carry_on(ones(crew), -UNLIMITED, 0, everywhere)
        for task, (sources, ways) in places.items():
            work, seconds = trade.work[task], int(self.problem.work_for(trade.members[0])[task])
            for start in trade.starts(task):
                for taken in _rest_counts(trade.rests, start, start + work):
                    choices = [self.model.binary() for _ in sources]
                    for place, chosen in zip(sources, choices, strict=True):
                        timelines[place, taken].append((start, LEAVES, chosen))
                        self.starts[task].append((chosen, start))
                        self.ends[task].append((chosen, start + work))
                        workload.append((chosen, -seconds))
                    carry_on(ones(choices), start + work, taken, ways)
        for events in timelines.values():
            self._nobody_leaves_before_arriving(events)
        if (cap := int(self.problem.workers["cap"][trade.members[0]])) < UNLIMITED:
            self.model.at_least(workload + [(hired, cap) for hired in crew])

    def _places(self, trade: Trade, task: int) -> tuple[list[int], dict[int, int]]:
        """Where a worker may come from to do the task, and the walks to where they may go next."""
        machine = self.machines[task]
        if self.problem.walk == NONE:
            end = trade.earliest[task] + trade.work[task]
            later = [other for other in trade.bits if other != task and trade.latest[other] >= end]
            return [machine], {self.machines[t]: int(self.grid.walks[task, t]) for t in later}
        walk = self.problem.walk // self.grid.step
        reach = walk + sum(rest.duration for rest in trade.rests)

        def staying_helps(first: int, second: int) -> bool:
            return (
                walk > 0
                and trade.latest[first] + trade.work[first] + reach > trade.earliest[second]
            )

        same = [other for other in trade.bits if self.machines[other] == machine]
        takes = any(staying_helps(other, task) for other in same if other < task)
        gives = any(staying_helps(task, other) for other in same if other > task)
        return [HUB, machine] if takes else [HUB], {HUB: walk} | ({machine: 0} if gives else {})

    def _nobody_leaves_before_arriving(
        self, events: list[tuple[int, int, pulp.LpVariable]]
    ) -> None:
        """One balance for each run of arrivals and the departures that follow it."""
        balance: Terms = []
        for _, sign, flow in sorted(events, key=lambda event: (event[0], -event[1])):
            if sign == ARRIVES and balance and balance[-1][1] == LEAVES:
                waiting = self.model.variable()
                self.model.equal([*balance, (waiting, -1)])
                balance = [(waiting, 1)]
            balance.append((flow, sign))
        self.model.at_least(balance)


def _rest_counts(rests: list[Rest], start: int, end: int) -> Iterator[int]:
    """How many rests a worker can have taken who works from `start` to `end`."""
    for taken in range(len(rests) + 1):
        if taken and rests[taken - 1].earliest + rests[taken - 1].duration > start:
            return
        if taken == len(rests) or end <= rests[taken].latest:
            yield taken


def _onward(
    rests: list[Rest], end: int, taken: int, ways: dict[int, int]
) -> Iterator[tuple[tuple[int, int], int]]:
    """Each timeline, and the moment, that a walk and any further rests lead to."""
    rested, resting = end, 0
    for layer in range(taken, len(rests) + 1):
        for place, walk in ways.items():
            yield (place, layer), max(rested, end + walk + resting)
        if layer < len(rests):
            rested = max(rested, rests[layer].earliest) + rests[layer].duration
            resting += rests[layer].duration
