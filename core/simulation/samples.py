"""A few simulated days, by which crews, rotas and zones are chosen."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from core.methods.anneal.problem import Numbers
from core.model.clock import HOUR
from core.simulation.kernels.state import Floor
from core.simulation.luck import Luck
from core.simulation.simulator import Simulator

LATE_START = 120
"""Beside its waiting, a late start counts as so many seconds."""


class Sample(NamedTuple):
    """One day's tasks, and their times on each of its repeats."""

    simulator: Simulator
    luck: Luck

    def trouble(self, floor: Floor, chosen: Numbers | None = None) -> float:
        """Seconds of waiting without lists. A machine that is twice as dear counts twice."""
        tally = self.simulator.without_lists(floor, self.luck, chosen)
        price = fmean(self.simulator.problem.instance.waiting_costs.values() or [0]) / HOUR
        return (tally.priced_waiting / price if price else tally.waiting) + LATE_START * tally.late


def trouble(samples: Sequence[Sample], floors: Sequence[Floor]) -> float:
    return sum(map(Sample.trouble, samples, floors))
