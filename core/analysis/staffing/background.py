"""What the curves are set against. The first page needs this before it loads the simulator."""

from dataclasses import dataclass
from typing import Self

from core.analysis.outlook import Outlook


@dataclass(frozen=True)
class Background:
    on_paper: int | None = None
    """The head count of the cheapest plan."""
    today: int | None = None
    cost_today: float | None = None
    """For one working of the whole horizon, which is so many `days` of the curves."""
    days: int = 1

    @classmethod
    def of_days(cls, outlook: Outlook) -> Self:
        saving, days = outlook.saving, 1 if outlook.drawn else len(outlook.days)
        return cls(outlook.crew, outlook.today or None, saving.cost_today if saving else None, days)
