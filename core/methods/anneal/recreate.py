"""Ruin and recreate on a search's routes. `kernels.ruin` says how it works."""

from collections.abc import Sequence

import numpy as np

from core.methods.anneal.kernels import ruin
from core.methods.anneal.kernels.pool import CHANGE, COUNTS, Pool
from core.methods.anneal.search import Search

MOVES_PER_STEP = 16
"""A step takes about as long as so many of the annealer's moves."""


class Recreator:
    """Takes the search's routes as they are, and sheds the tasks that break a rule."""

    def __init__(self, search: Search, crew: Sequence[int]) -> None:
        self._search, size = search, len(search.seats)
        self._pool = Pool(
            crew=np.array(crew, np.int64),
            cursors=np.arange(size, size + len(search.problem.workers)),
            left=np.zeros(size, np.int64),
            loose=np.zeros(size, np.int64),
            keys=np.zeros(size),
            absences=search.problem.least_labour[search.seats],
            changes=np.zeros(2 * size, CHANGE),
            counts=np.zeros(1, COUNTS),
        )
        ruin.begin(search.state, self._pool)

    @property
    def complete(self) -> bool:
        """No task is left over, so the search's routes are valid."""
        return bool(self._pool.counts["left"][0] == 0)

    def work(self, moves: int) -> bool:
        for chunk in self._search.chunks(0 if self.complete else moves):
            ruin.ruin_and_recreate(self._search.state, self._pool, -(-chunk // MOVES_PER_STEP))
            if self.complete:
                break
        return self.complete
