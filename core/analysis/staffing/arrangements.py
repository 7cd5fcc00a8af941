"""How a crew is set up for dispatch: a pool's turns for its rests, or the zones."""

from collections.abc import Sequence

from core.analysis.staffing.cohorts import Cohort
from core.simulation.arrangement import Arrangement
from core.simulation.rota import best_rota
from core.simulation.samples import waiting_penalty
from core.simulation.zones import best_zones

CHAIN_FROM, CHAIN_LENGTH = 2, 8
"""Starting 2 below the count on paper, the first 8 crews are each compared with the next smaller
one. Larger crews are compared with one that is smaller by more, which saves time."""
EFFORT_WHEN_SHORT = 0.3
"""Below the count on paper, tasks are late however the crew is arranged."""


class Arrangements:
    """Where workers differ, one more can be in the way: a slow one takes a task that a quick one
    would have reached. The crew then works as the smaller one did, and the newcomer stands by.
    """

    def __init__(self, cohort: Cohort, seed: int, share_of_effort: float) -> None:
        self.cohort, self._seed, self._share_of_effort = cohort, seed, share_of_effort
        self._best: dict[tuple[bool, int], Arrangement] = {}

    def best(self, count: int, zoned: bool) -> Arrangement:
        if (zoned, count) not in self._best:
            smaller = self._smaller(count, zoned)
            own = self._own(self.cohort.crew(count), zoned, smaller)
            self._best[zoned, count] = (
                min(own, smaller, key=self._waiting_penalty) if smaller else own
            )
        return self._best[zoned, count]

    def _smaller(self, count: int, zoned: bool) -> Arrangement | None:
        if self.cohort.has_like_workers:
            return None
        beyond = count - max(1, self.cohort.least - CHAIN_FROM)
        step = max(1, min(beyond // 2, beyond - CHAIN_LENGTH))
        return self.best(count - step, zoned) if beyond > 0 else None

    def _own(self, crew: Sequence[int], zoned: bool, smaller: Arrangement | None) -> Arrangement:
        samples, short = self.cohort.samples, len(crew) < self.cohort.least
        effort = self._share_of_effort * (EFFORT_WHEN_SHORT if short else 1)
        if not zoned:
            return Arrangement(crew, rota=best_rota(samples, crew, effort))
        others = [day.simulator for day in self.cohort.days]
        start = smaller.zones if smaller else None
        zones = best_zones(samples, crew, self._seed, effort, others, start)
        return Arrangement(crew, zones=zones)

    def _waiting_penalty(self, arrangement: Arrangement) -> float:
        samples = self.cohort.samples
        return waiting_penalty(samples, [arrangement.new_state(day) for day, _ in samples])
