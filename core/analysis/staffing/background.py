"""The crews that the curves are compared with. Pages need them before the simulator is loaded."""

from dataclasses import dataclass
from typing import Self

from core.analysis.days.summary import DaysSummary
from core.analysis.savings.saving import Saving


@dataclass(frozen=True)
class Background:
    on_paper: int | None = None
    """The head count of the cheapest plan."""
    today: int | None = None
    cost_today: float | None = None
    """For one working of the whole horizon, which is so many `days` of the curves."""
    days: int = 1

    @classmethod
    def of_days(cls, summary: DaysSummary) -> Self:
        saving = Saving.of_days(summary)
        cost_today = saving.cost_today if saving else None
        return cls(summary.crew, summary.today or None, cost_today, summary.days_a_round)
