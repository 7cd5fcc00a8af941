"""Puts sets of tasks to the bounds that can prove a price, and keeps the best proof."""

import math
from collections.abc import Sequence
from time import perf_counter

from core.methods.anneal.leveller import can_level
from core.methods.anneal.search import Search
from core.methods.bounds.crowding import Crowding
from core.methods.bounds.flow import Answer, cheapest_crew
from core.methods.bounds.proof import Proof
from core.model.clock import MINUTE

SWEEPS = 80
"""In the search for weights, for each unit of effort."""
SWEEPS_ON_A_PART = 150
FIRST_MODEL, LARGEST_MODEL = 10_000, 60_000
"""The numbers of start times in a flow model."""
STARTS_PER_TASK = 300
"""Times in seconds are first tried on a coarser grid, which mostly proves as much."""
SHARE_FOR_A_PROOF, SECONDS_PER_EFFORT, SECONDS_PER_TASK = 0.75, 0.15, 0.006
"""Limits on the time for one flow model: a part of what remains, and seconds."""
SMALL_QUESTION = 12
"""Up to so many tasks, a model gets all the time it needs, and its crew is tried."""


class Judge:
    """It keeps the search's deadline. Weighted moments count heads, so they need like workers."""

    def __init__(self, search: Search, proof: Proof, head_count: int | None) -> None:
        self.problem, self.proof = search.problem, proof
        self.crowding: Crowding | None = None
        """That of all tasks, once they have been weighed."""
        self._search, self._head_count = search, head_count
        self._asked: set[tuple[tuple[int, ...], int]] = set()

    def keep(self, proof: Proof) -> None:
        """A higher bound wins, and then one that rests on fewer tasks."""
        self.proof = max(self.proof, proof, key=lambda kept: (kept.price, -len(kept.tasks)))

    def weigh_all(self, wanted: float, effort: int) -> None:
        """Each call goes on from the last."""
        if self.problem.interchangeable and not self.proof.covers(wanted):
            self.crowding = self.crowding or Crowding(self.problem)
            self._weigh(self.crowding, range(self.problem.size), wanted, SWEEPS * effort)

    def weigh(self, tasks: Sequence[int], wanted: float, effort: int) -> bool:
        """Whether weighted moments prove the price on these tasks."""
        if not self.problem.interchangeable:
            return False
        chosen = sorted(tasks)
        crowding = Crowding(self.problem.part(chosen))
        return self._weigh(crowding, chosen, wanted, SWEEPS_ON_A_PART * effort)

    def prove(self, tasks: Sequence[int], wanted: float, effort: int) -> Answer:
        """Try weighted moments, and then the flow model."""
        chosen = tuple(sorted(tasks))
        if chosen == self.proof.tasks and self.proof.covers(wanted):
            return Answer(wanted)
        if (chosen, effort) in self._asked or self._search.expired:
            return Answer(0)
        self._asked.add((chosen, effort))
        if self.weigh(chosen, wanted, effort):
            return Answer(wanted)
        part = self.problem.part(chosen)
        size = min(LARGEST_MODEL, FIRST_MODEL * effort, STARTS_PER_TASK * len(chosen) * effort)
        earliest, latest = part.windows
        if can_level(part) and ((latest - earliest) // max(MINUTE, part.coarse_step)).sum() > size:
            return Answer(0)  # on a grid coarse enough, the model would see less than the weights
        now, deadline = perf_counter(), self._search.deadline
        small = len(chosen) <= SMALL_QUESTION and len(self.problem.profiles) <= 2 * SMALL_QUESTION
        if not small:
            seconds = SECONDS_PER_EFFORT * (effort + 2) + SECONDS_PER_TASK * len(chosen)
            deadline = now + min(SHARE_FOR_A_PROOF * (deadline - now), seconds)
        answer = cheapest_crew(part, wanted, self._head_count, size, deadline)
        if round(answer.price, 6) >= round(wanted, 6):
            answer = Answer(wanted)
        self.keep(Proof(answer.price, chosen, "flow"))
        return answer if small else Answer(answer.price)

    def _weigh(self, crowding: Crowding, tasks: Sequence[int], wanted: float, sweeps: int) -> bool:
        most = self._head_count or len(self.problem.workers)
        heads, known = int(min(wanted, most + 1)), int(min(self.proof.price, most))
        crowding.raise_to(heads, known, sweeps, lambda: self._search.expired)
        price = math.inf if crowding.heads > most else crowding.heads
        self.keep(Proof(price, tuple(tasks[number] for number in crowding.tasks), "crowding"))
        return price >= wanted
