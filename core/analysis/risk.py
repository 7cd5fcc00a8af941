"""The one measure of risk that pages and reports lead with: late starts, and by how much."""

import math
from dataclasses import dataclass
from typing import Self

from core.analysis.dated_days import spans_days
from core.model.clock import HOUR
from core.model.instance import Instance
from core.model.phrases import counted
from core.simulation.stress import Stress

LONGEST_SHIFT, LONGEST_DAY = 12 * HOUR, 36 * HOUR
RARELY = 0.75
"""Below so many a shift, late starts are told by the shifts between them."""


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

    def in_words(self, instance: Instance) -> str:
        """As in "about 1 late start a shift, by 2 minutes"."""
        words = f"{_rate(self.starts, 'late start', period_of(instance))}, {self.by}"
        if not self.starts:
            words = "practically no late start"
        if self.undone:
            words += f", and {_rate(self.undone, 'task', period_of(instance))} left undone"
        return words

    def figure(self, instance: Instance) -> str:
        """Short, as in "3 a shift" or "1 in 20 shifts"."""
        rate = _rate(self.starts + self.undone, "", period_of(instance))
        return rate.removeprefix("about ") if self.starts or self.undone else "None"

    @property
    def by(self) -> str:
        if self.minutes < 0.75:
            return "by under a minute"
        return f"by {counted(_roughly(self.minutes), 'minute')}"


def period_of(instance: Instance) -> str:
    """What one simulated day is called."""
    length = instance.horizon.length
    if length <= LONGEST_SHIFT:
        return "shift"
    dated = spans_days(instance) and not instance.routines
    return "day" if length <= LONGEST_DAY or dated else "round"


def _rate(count: float, thing: str, period: str) -> str:
    rare = 0 < count < RARELY
    times = 1 if rare else _roughly(count)
    things = counted(times, thing) if thing else f"{times:,}"
    if rare:
        return f"about {things} in {max(2, _roughly(1 / count)):,} {period}s"
    return f"about {things} a {period}"


def _roughly(number: float) -> int:
    """To two significant digits, and at least 1."""
    return max(1, round(float(f"{number:.2g}")))
