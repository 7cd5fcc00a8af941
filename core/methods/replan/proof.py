"""Proves that a plan is the least late, while the search goes on.

A small problem goes to the exact model whole, which may also return a better plan. Of a larger
one, the model gets the stretches around the late tasks, one at a time. Dropping all other tasks
makes nothing harder, so if no stretch can be less late on its own, the whole cannot be either. A
stretch that can is widened.
"""

from collections.abc import Generator
from typing import Any

import numpy as np

from core.engine.records import NONE, Numbers
from core.methods.replan.crews import candidates
from core.methods.replan.exact import ExactReplan
from core.methods.replan.search import ReplanSearch

SMALL = 20
"""So many tasks go to the model whole."""
MOST_PAIRS = 60_000
"""Pairs of tasks times workers. A larger model takes too long to build, and proves nothing."""

Steps = Generator[None, None, None]
"""Work that yields whenever it waits for the model."""


class OptimalityProof:
    """`advance` never blocks. `search` is replaced if the model finds a better crew."""

    def __init__(self, search: ReplanSearch, required: set[int], deadline: float) -> None:
        self.search, self.remainder, self.deadline = search, search.remainder, deadline
        self.required, self.head_count = required, len(search.crew)
        self.workers = candidates(self.remainder, self.head_count, required)
        table = self.remainder.table
        seats = self.remainder.seats[self.remainder.seats["old_owner"] != NONE]
        stayers = np.bincount(seats["task"], minlength=self.remainder.size)
        self.least = (
            0,
            int(self.remainder.unavoidable.sum()),
            int((stayers < table["old_crew"]).sum()),
        )
        """No score is better than this."""
        self.working = True
        self._steps = self._whole() if self.remainder.size <= SMALL else self._stretches()

    @property
    def holds(self) -> bool:
        """Whether the tasks left out and the lateness are proven least."""
        return self.search.score[:2] <= self.least[:2]

    @property
    def complete(self) -> bool:
        return self.search.score[:3] <= self.least

    def advance(self) -> None:
        if self.working:
            self.working = next(self._steps, "finished") != "finished"

    def close(self) -> None:
        """Give up any question that is still open."""
        self._steps.close()

    def _whole(self) -> Steps:
        score = self.search.score[:3]
        found, known = yield from self._ask(range(self.remainder.size), score)
        if known:
            self.least = min(found or score, score)

    def _stretches(self) -> Steps:
        size, settled = self.remainder.size, dict[range, int]()
        margins = np.full(size, max(2, self.head_count))
        while not self.holds:
            if self.search.score.left_out:
                yield from self._whole()
                return
            late = self.search.nodes["late"][:size].copy()
            sums = {
                part: int(late[part].sum())
                for part in _around(late > self.remainder.unavoidable, margins)
            }
            open_parts = [part for part, total in sums.items() if settled.get(part, 0) < total]
            if not open_parts:
                self.least = 0, int(late.sum()), self.least[2]
                return
            part = open_parts[0]
            found, known = yield from self._ask(part, (0, sums[part]))
            if known:
                settled[part] = found[1] if found else sums[part]
            elif found and len(part) < size:
                margins[part] += np.maximum(1, margins[part] // 2)
            else:
                return

    def _ask(
        self, part: range, score: tuple[int, ...]
    ) -> Generator[None, None, tuple[tuple[int, int, int] | None, bool]]:
        """The score of a better plan, if there is one, and whether the model's is the best."""
        if len(part) ** 2 * len(self.workers) // 2 > MOST_PAIRS:
            return None, False
        exact = ExactReplan(self.remainder, part, score, self.workers)
        with exact.ask(self.head_count, self.required, self.deadline) as call:
            while not call.is_over():
                yield
            reply = call.reply()
        if not reply.solution:
            return None, reply.settled
        if len(part) == self.remainder.size:
            self.search = exact.adopt(reply.solution, self.search)
        return exact.score_of(reply), reply.settled


def _around(late: Any, margins: Numbers) -> list[range]:
    """Stretches of tasks that hold the late ones and their margins, and do not overlap."""
    covered = np.zeros(len(late) + 2, np.int8)
    for task in np.flatnonzero(late).tolist():
        covered[1:-1][max(0, task - margins[task]) : task + margins[task] + 1] = 1
    edges = np.flatnonzero(np.diff(covered)).tolist()
    return list(map(range, edges[::2], edges[1::2]))
