"""A few simulated days, by which crews, rotas and zones are chosen."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from core.engine.records import Numbers
from core.model.clock import HOUR
from core.simulation.duration_factors import DurationFactors
from core.simulation.kernels.state import SimulationState
from core.simulation.simulator import Simulator

LATE_START = 120
"""Beside its waiting, a late start counts as so many seconds."""


class Sample(NamedTuple):
    """One day's tasks, and their times on each of its repeats."""

    simulator: Simulator
    factors: DurationFactors

    def waiting_penalty(self, state: SimulationState, chosen: Numbers | None = None) -> float:
        """Seconds of waiting without lists. A machine that is twice as dear counts twice."""
        tally = self.simulator.dispatch(state, self.factors, chosen)
        price = fmean(self.simulator.problem.instance.waiting_costs.values() or [0]) / HOUR
        return (tally.priced_waiting / price if price else tally.waiting) + LATE_START * tally.late


def waiting_penalty(samples: Sequence[Sample], states: Sequence[SimulationState]) -> float:
    return sum(map(Sample.waiting_penalty, samples, states))
