"""The one measure of risk that pages and reports lead with: late starts, and by how much."""

import math
from dataclasses import dataclass
from typing import Self

from core.simulation.stress import Stress


@dataclass(frozen=True)
class Lateness:
    starts: float
    """How many tasks start late on a mean day."""
    minutes: float
    """By how much, on average."""
    undone: float = 0
    """How many more never start."""

    @classmethod
    def of(cls, trial: Stress) -> Self:
        starts = math.fsum(risk.late_share for risk in trial.at_risk)
        minutes = math.fsum(risk.late_share * risk.mean_lateness for risk in trial.at_risk)
        return cls(starts, minutes / starts if starts else 0)
