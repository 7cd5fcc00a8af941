"""Routes for fixed starts, made by `kernels.belief_propagation`.

It sees shifts, skills, zones, speeds and the shortest walks. Other rules are left to the repair.
"""

import numpy as np

from core.engine.problem import Problem
from core.engine.records import Records
from core.methods.anneal.kernels.belief_propagation import (
    EDGE,
    EDGE_SCRATCH,
    TASK_FACTOR,
    WORKER_FACTOR,
    FactorGraph,
    propagate_beliefs,
)
from core.methods.anneal.kernels.state import Routes
from core.methods.anneal.search import LocalSearch

EDGES_PER_MOVE = 2
"""A round over so many edges takes about as long as one of the annealer's moves."""
EDGES_BETWEEN_CLOCKS = 100_000
FEWEST_ROUNDS = 40
LEAST_NOISE = 0.9
MOST_PAIRS = 2_000_000
"""Of a worker and a task."""


def can_propagate_beliefs(problem: Problem) -> bool:
    small = problem.size * len(problem.workers) <= MOST_PAIRS
    return problem.fixed_starts and not problem.has_teams and small


class BeliefPropagation:
    def __init__(self, search: LocalSearch) -> None:
        self._search, problem = search, search.problem
        own = [_edges(problem, worker) for worker in range(len(problem.workers))]
        edges, counts = np.concatenate(own), np.array([len(part) for part in own])
        edges["message"] = edges["reinforcement"] = 1
        edges["noise"] = search.random.uniform(LEAST_NOISE, 1, len(edges))
        self._unit = float(problem.workers["price"].mean()) or 1.0
        workers = np.zeros(len(own), WORKER_FACTOR)
        workers["first"], workers["count"] = np.cumsum(counts) - counts, counts
        workers["price"] = problem.workers["price"] / self._unit
        steps = np.zeros(counts.max() + 1, EDGE_SCRATCH)
        self._graph = FactorGraph(edges, workers, np.zeros(problem.size, TASK_FACTOR), steps)

    def routes(self, budget: float, moves: int) -> Routes | None:
        """Routes of a crew within the budget, which may leave tasks over. None if the moves are
        too few to be of use.
        """
        search, edges = self._search, max(1, len(self._graph.edges))
        rounds, prices = moves * EDGES_PER_MOVE // edges, search.problem.workers["price"]
        heads = int(np.searchsorted(np.cumsum(prices), budget, "right"))
        if rounds < FEWEST_ROUNDS or not heads:
            return None
        spendable = min(budget, prices[-heads:].sum()) / self._unit
        chunk = 1 + EDGES_BETWEEN_CLOCKS // edges
        for first in range(0, rounds, chunk):
            stop = min(rounds, first + chunk)
            search.moves_made += (stop - first) * edges // EDGES_PER_MOVE
            if search.expired:
                return None
            if propagate_beliefs(self._graph, spendable, first, stop, rounds):
                break
        return self._dealt(budget)

    def _dealt(self, budget: float) -> Routes:
        """The workers who have won most keep what they can do of it, while the budget lasts."""
        edges, workers, tasks, _ = self._graph
        routes, prices = self._search.scattered(), self._search.problem.workers["price"]
        chosen = np.sort(tasks["edge"][tasks["best"] > 0])
        won = np.split(chosen, np.searchsorted(chosen, workers["first"][1:]))
        for worker in sorted(range(len(won)), key=lambda number: -len(won[number])):
            if len(won[worker]) and prices[worker] <= budget:
                budget -= prices[worker]
                start, route = len(tasks) + worker, []
                free_from = first = workers["first"][worker]
                for edge in won[worker].tolist():
                    if edge >= free_from:
                        route.append(edges["task"][edge])
                        free_from = first + edges["onward"][edge]
                routes.succ[[start, *route]] = [*route, routes.succ[start]]
        return routes


def _edges(problem: Problem, worker: int) -> Records:
    starts, _, able = problem.options(worker)
    tasks = np.flatnonzero(able)
    tasks = tasks[np.argsort(starts[tasks], kind="stable")]
    ends = (starts + problem.work_for(worker) + problem.shortest_walks_away)[tasks]
    edges = np.zeros(len(tasks), EDGE)
    edges["task"], edges["onward"] = tasks, np.searchsorted(starts[tasks], ends)
    return edges
