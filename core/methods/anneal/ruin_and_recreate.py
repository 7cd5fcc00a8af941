"""Ruin and recreate on a search's routes. `kernels.ruin` says how it works."""

from collections.abc import Sequence

import numpy as np

from core.methods.anneal.kernels import ruin
from core.methods.anneal.kernels.request_bank import CHANGE, COUNTS, RequestBank
from core.methods.anneal.search import LocalSearch

MOVES_PER_STEP = 16
"""A step takes about as long as so many of the annealer's moves."""


class RuinAndRecreate:
    """Takes the search's routes as they are, and sheds the tasks that break a rule."""

    def __init__(self, search: LocalSearch, crew: Sequence[int]) -> None:
        self._search, size = search, len(search.seats)
        self._bank = RequestBank(
            crew=np.array(crew, np.int64),
            cursors=np.arange(size, size + len(search.problem.workers)),
            left=np.zeros(size, np.int64),
            loose=np.zeros(size, np.int64),
            keys=np.zeros(size),
            absences=search.problem.least_labour[search.seats],
            changes=np.zeros(2 * size, CHANGE),
            counts=np.zeros(1, COUNTS),
        )
        ruin.begin(search.state, self._bank)

    @property
    def complete(self) -> bool:
        """No task is left over, so the search's routes are valid."""
        return bool(self._bank.counts["left"][0] == 0)

    def work(self, moves: int) -> bool:
        for chunk in self._search.chunks(0 if self.complete else moves):
            ruin.ruin_and_recreate(self._search.state, self._bank, -(-chunk // MOVES_PER_STEP))
            if self.complete:
                break
        return self.complete
