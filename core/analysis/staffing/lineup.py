"""Who is in the crew at each head count. A larger crew holds every smaller one."""

from collections.abc import Sequence
from threading import Lock

from core.analysis.plant.roster import crew_ids
from core.model.plan import Plan
from core.simulation.samples import Sample, waiting_penalty

CANDIDATES, SIMULATED_CHOICES = 6, 40
"""So many kinds of worker are weighed for each place, and for so many places."""


class Lineup:
    """The crews of a roster whose workers differ, starting from a plan's or the whole roster.

    A crew grows by the worker who spares a pool the most lateness for their cost, and shrinks by
    the one whom it misses least.
    """

    def __init__(self, samples: Sequence[Sample], plan: Plan | None) -> None:
        self._samples, self._problem, self._lock = samples, samples[0].simulator.problem, Lock()
        busy = crew_ids(plan) if plan else None
        first = [n for n, w in enumerate(self._problem.roster) if not busy or w.id in busy]
        self._crews = {len(first): first}

    def crew(self, count: int) -> list[int]:
        """Numbers in the roster."""
        with self._lock:
            while count > (most := max(self._crews)):
                self._crews[most + 1] = self._with_one_more(self._crews[most])
            while count < (fewest := min(self._crews)):
                self._crews[fewest - 1] = self._with_one_fewer(self._crews[fewest])
            return self._crews[count]

    def _with_one_more(self, crew: list[int]) -> list[int]:
        """A tie goes to the shift with the fewest people so far, and then to the cheapest."""
        hours, roster = self._problem.workers["calendar"], self._problem.roster
        spare = sorted(set(range(len(roster))) - set(crew))
        spare.sort(key=lambda number: int((hours[crew] == hours[number]).sum()))
        if len(options := self._one_of_each_kind(spare)) > 1:
            before = self._waiting_penalty(crew)
            options.sort(
                key=lambda n: (
                    (self._waiting_penalty([*crew, n]) - before) / (roster[n].cost or 1e-9)
                )
            )
        return sorted([*crew, options[0]])

    def _with_one_fewer(self, crew: list[int]) -> list[int]:
        options = [[n for n in crew if n != gone] for gone in self._one_of_each_kind(crew[::-1])]
        return min(options, key=self._waiting_penalty) if len(options) > 1 else options[0]

    def _one_of_each_kind(self, numbers: Sequence[int]) -> list[int]:
        firsts: dict[int, int] = {}
        for number in numbers:
            firsts.setdefault(int(self._problem.workers["profile"][number]), number)
        return list(firsts.values())[: CANDIDATES if len(self._crews) < SIMULATED_CHOICES else 1]

    def _waiting_penalty(self, crew: Sequence[int]) -> float:
        return waiting_penalty(self._samples, [day.new_state(crew) for day, _ in self._samples])
