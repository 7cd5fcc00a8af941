"""Proves that a plan is the least late, while the search goes on.

A small problem goes to the exact model whole, which may also return a better plan. Of a larger
one, the model gets the stretches around the late tasks, one at a time. Dropping all other tasks
makes nothing harder, so if no stretch can be less late on its own, the whole cannot be either. A
stretch that can is widened.
"""

from collections.abc import Generator
from concurrent.futures import Future
from time import perf_counter, time
from typing import Any

import numpy as np

from core.methods.replan.asking import Asked
from core.methods.replan.crews import candidates
from core.methods.replan.kernels.state import NONE, Numbers
from core.methods.replan.search import Search
from core.runtime.solver_process import ProcessEnded, SolverProcess

SMALL = 20
"""So many tasks go to the model whole."""
MOST_PAIRS = 60_000
"""Pairs of tasks times workers. A larger model takes too long to build, and proves nothing."""

_idle = list[SolverProcess]()

Steps = Generator[None, None, None]
"""Work that yields whenever it waits for the model."""


def start_loading() -> None:
    """The model's process takes half a second to start, and then stays for later replans."""
    (process := _some_process()).start()
    _idle.append(process)


def _some_process() -> SolverProcess:
    try:
        return _idle.pop()
    except IndexError:
        return SolverProcess("core.methods.replan.exact_model", "answer")


class Proof:
    """`advance` never blocks. `search` is replaced if the model finds a better crew."""

    def __init__(self, search: Search, required: set[int], deadline: float) -> None:
        self.search, self.packed, self.deadline = search, search.packed, deadline
        self.required, self.head_count = required, len(search.crew)
        self.workers = candidates(self.packed, self.head_count, required)
        table = self.packed.table
        seats = self.packed.seats[self.packed.seats["old_owner"] != NONE]
        stayers = np.bincount(seats["task"], minlength=self.packed.size)
        self.least = 0, int(self.packed.forced.sum()), int((stayers < table["old_crew"]).sum())
        """No score is better than this."""
        self.working = True
        self._process: SolverProcess | None = None
        self._reply: Future[Any] | None = None
        self._steps = self._whole() if self.packed.size <= SMALL else self._stretches()

    @property
    def holds(self) -> bool:
        """Whether the tasks left out and the lateness are proven least."""
        return self.search.score[:2] <= self.least[:2]

    @property
    def complete(self) -> bool:
        return self.search.score[:3] <= self.least

    def advance(self) -> None:
        if self.working:
            self.working = next(self._steps, False) is None

    def close(self) -> None:
        """The process stays for the next replan, unless it would keep a core busy."""
        if process := self._process:
            busy = self._reply and not self._reply.done() and perf_counter() < self.deadline - 0.1
            process.close() if busy or _idle else _idle.append(process)

    def _whole(self) -> Steps:
        score = self.search.score[:3]
        found, known = yield from self._ask(range(self.packed.size), score)
        if known:
            self.least = min(found or score, score)

    def _stretches(self) -> Steps:
        size, settled = self.packed.size, dict[range, int]()
        margins = np.full(size, max(2, self.head_count))
        while not self.holds:
            if self.search.score.left_out:
                yield from self._whole()
                return
            late = self.search.nodes["late"][:size].copy()
            sums = {
                part: int(late[part].sum()) for part in _around(late > self.packed.forced, margins)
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
        asked = Asked(self.packed, part, score, self.head_count, self.required)
        self._process = self._process or _some_process()
        deadline = time() + self.deadline - perf_counter()
        self._reply = self._process.submit(asked.challenge(), deadline)
        while not self._reply.done():
            yield
        try:
            solution, found, known = self._reply.result()
        except ProcessEnded:
            return None, False
        if not solution:
            return None, known
        if len(part) == self.packed.size:
            self.search = asked.adopt(solution, self.search)
        return (found[0], found[1] * asked.step, found[2]), known


def _around(late: Any, margins: Numbers) -> list[range]:
    """Stretches of tasks that hold the late ones and their margins, and do not overlap."""
    covered = np.zeros(len(late) + 2, np.int8)
    for task in np.flatnonzero(late).tolist():
        covered[1:-1][max(0, task - margins[task]) : task + margins[task] + 1] = 1
    edges = np.flatnonzero(np.diff(covered)).tolist()
    return list(map(range, edges[::2], edges[1::2]))
