"""Routes for fixed starts, made by `kernels.haggling`.

It sees shifts, skills, zones, speeds and the shortest walks. Other rules are left to the repair.
"""

import numpy as np

from core.methods.anneal.kernels.haggling import BIDDER, LINK, LOT, STEP, Market, haggle
from core.methods.anneal.kernels.state import Records, Routes
from core.methods.anneal.problem import Problem
from core.methods.anneal.search import Search

LINKS_PER_MOVE = 2
"""A round over so many links takes about as long as one of the annealer's moves."""
LINKS_BETWEEN_CLOCKS = 100_000
FEWEST_ROUNDS = 40
LEAST_TASTE = 0.9
MOST_PAIRS = 2_000_000
"""Of a worker and a task."""


def can_haggle(problem: Problem) -> bool:
    small = problem.size * len(problem.workers) <= MOST_PAIRS
    return problem.fixed_starts and not problem.has_teams and small


class Haggler:
    def __init__(self, search: Search) -> None:
        self._search, problem = search, search.problem
        own = [_links(problem, worker) for worker in range(len(problem.workers))]
        links, counts = np.concatenate(own), np.array([len(part) for part in own])
        links["offer"] = links["leaning"] = 1
        links["taste"] = search.random.uniform(LEAST_TASTE, 1, len(links))
        self._unit = float(problem.workers["price"].mean()) or 1.0
        bidders = np.zeros(len(own), BIDDER)
        bidders["first"], bidders["count"] = np.cumsum(counts) - counts, counts
        bidders["price"] = problem.workers["price"] / self._unit
        steps = np.zeros(counts.max() + 1, STEP)
        self._market = Market(links, bidders, np.zeros(problem.size, LOT), steps)

    def routes(self, budget: float, moves: int) -> Routes | None:
        """Routes of a crew within the budget, which may leave tasks over. None if the moves are
        too few to be of use.
        """
        search, links = self._search, max(1, len(self._market.links))
        rounds, prices = moves * LINKS_PER_MOVE // links, search.problem.workers["price"]
        heads = int(np.searchsorted(np.cumsum(prices), budget, "right"))
        if rounds < FEWEST_ROUNDS or not heads:
            return None
        spendable = min(budget, prices[-heads:].sum()) / self._unit
        chunk = 1 + LINKS_BETWEEN_CLOCKS // links
        for first in range(0, rounds, chunk):
            stop = min(rounds, first + chunk)
            search.moves_made += (stop - first) * links // LINKS_PER_MOVE
            if search.expired:
                return None
            if haggle(self._market, spendable, first, stop, rounds):
                break
        return self._dealt(budget)

    def _dealt(self, budget: float) -> Routes:
        """The workers who have won most keep what they can do of it, while the budget lasts."""
        links, bidders, lots, _ = self._market
        routes, prices = self._search.scattered(), self._search.problem.workers["price"]
        chosen = np.sort(lots["link"][lots["best"] > 0])
        won = np.split(chosen, np.searchsorted(chosen, bidders["first"][1:]))
        for worker in sorted(range(len(won)), key=lambda number: -len(won[number])):
            if len(won[worker]) and prices[worker] <= budget:
                budget -= prices[worker]
                start, tasks = len(lots) + worker, []
                free_from = first = bidders["first"][worker]
                for link in won[worker].tolist():
                    if link >= free_from:
                        tasks.append(links["task"][link])
                        free_from = first + links["onward"][link]
                routes.succ[[start, *tasks]] = [*tasks, routes.succ[start]]
        return routes


def _links(problem: Problem, worker: int) -> Records:
    starts, _, able = problem.options(worker)
    tasks = np.flatnonzero(able)
    tasks = tasks[np.argsort(starts[tasks], kind="stable")]
    ends = (starts + problem.work_for(worker) + problem.shortest_walks_away)[tasks]
    links = np.zeros(len(tasks), LINK)
    links["task"], links["onward"] = tasks, np.searchsorted(starts[tasks], ends)
    return links
