"""One of the searches that try to beat the best plan, with what it remembers between attempts."""

import math
from collections import Counter
from dataclasses import dataclass

from core.engine.records import UNLIMITED, Numbers
from core.methods.anneal.kernels.state import Routes
from core.methods.anneal.resource_levelling import ResourceLeveller
from core.methods.anneal.ruin_and_recreate import RuinAndRecreate
from core.methods.anneal.search import LocalSearch

CHEAPER = 1e-6
"""Costs are kept to six decimals."""


@dataclass(frozen=True)
class Incumbent:
    """The cheapest valid routes so far."""

    routes: Routes
    price: float
    crew: list[int]
    loads: Numbers


class SearchThread:
    """A new one is made whenever a cheaper plan is found, so its memory is of failures alone."""

    def __init__(
        self, search: LocalSearch, best: Incumbent | None, ceiling: float, head_count: int | None
    ) -> None:
        self.search, self.problem, self.best = search, search.problem, best
        self.price = best.price if best else ceiling
        """The price to beat."""
        self.most = head_count or UNLIMITED
        # A part's crew may include workers who are only needed elsewhere.
        self.fewest = (head_count or 0) if self.problem.whole is None else 0
        self.leveller: ResourceLeveller | None = None
        self.turn = self.failures = 0
        """The place in its list of strategies, and the attempts that it has made."""
        self.unfinished = False
        """The search holds routes that break rules, and could go on repairing them."""
        self.ruin_and_recreate: RuinAndRecreate | None = None
        """The same for routes that leave tasks over."""
        self.losses: Counter[tuple[int, ...]] = Counter()
        """How often each crew has failed, by the profiles of its members."""

    @property
    def is_first(self) -> bool:
        return self.failures == 0 and self.price == math.inf

    def begin(self, strict: bool = False, budget: float | None = None) -> None:
        """Before new routes are adopted. A `strict` search keeps all times right."""
        self.limit(self.price - CHEAPER if budget is None else budget)
        self.search.insist_on_times(strict)
        self.unfinished, self.ruin_and_recreate = False, None

    def limit(self, budget: float) -> None:
        self.search.limit_crew(budget, self.fewest, self.most)

    def repair(self, moves: int) -> Incumbent | None:
        """The search's routes, if so many moves make them valid and they beat the price."""
        search = self.search
        self.unfinished = not search.repair(moves)
        if self.unfinished or search.price >= self.price or len(search.crew) < self.fewest:
            return None
        return Incumbent(search.routes(), search.price, search.crew, search.loads.copy())

    def recreate(self, moves: int) -> Incumbent | None:
        """Like `repair`, by ruin and recreate."""
        if not self.ruin_and_recreate or not self.ruin_and_recreate.work(moves):
            return None
        self.ruin_and_recreate = None
        self.search.adopt(self.search.routes())
        return self.repair(0)
