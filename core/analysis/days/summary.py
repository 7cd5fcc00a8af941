"""What many days say together: the crew on paper, and how sure that is."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from core.analysis.days.counts import DayCount
from core.analysis.plan.head_count import is_settled
from core.analysis.plan.overwork import LONGEST_PRESENCE
from core.analysis.plant.roster import has_shifts
from core.analysis.plant.working_days import first_hour
from core.model.instance import Instance
from core.plants.described import is_described

COVERED, OUT_OF = 19, 20
"""The crew on paper is the smallest that covers so many days."""
USUAL_SHARE = 0.6
"""The usual crew is the smallest that covers this share of the days."""


@dataclass(frozen=True)
class DaysSummary:
    """The days of the plant `whole` that have been solved so far. There is at least one."""

    whole: Instance
    days: Sequence[DayCount]

    @cached_property
    def drawn(self) -> bool:
        return is_described(self.whole)

    @cached_property
    def hour(self) -> int:
        """The hour of the clock at which the days begin."""
        return 0 if self.drawn else first_hour(self.whole)

    @property
    def days_a_round(self) -> int:
        """How many of the days make one working of the whole horizon."""
        return 1 if self.drawn else len(self.days)

    @cached_property
    def crew(self) -> int | None:
        """The crew on paper. None if more than 1 day in 20 has no plan."""
        return _covering(day.workers for day in self.days)

    @property
    def usual_crew(self) -> int | None:
        return _covering((day.workers for day in self.days), USUAL_SHARE)

    @cached_property
    def today(self) -> int:
        """Today's crew. If it differs from day to day, the one that covers 19 days in 20."""
        return _covering(day.today for day in self.days if day.today) or 0

    @property
    def deciding_day(self) -> DayCount:
        """A day that takes the whole crew, or else one without a plan. A proven one goes first."""
        own = (day for day in self.days if day.workers == self.crew)
        return max(own, key=lambda day: is_settled(day.status))

    @property
    def proven(self) -> bool:
        """Whether no smaller crew covers as many of these days."""
        if self.crew is None:
            return all(day.status != "unknown" for day in self.days)
        return _covering(d.workers if is_settled(d.status) else 0 for d in self.days) == self.crew

    @property
    def unsettled(self) -> list[DayCount]:
        return [day for day in self.days if not is_settled(day.status)]

    @property
    def without_plan(self) -> list[DayCount]:
        return [day for day in self.days if day.workers is None]

    @property
    def undercounted(self) -> list[DayCount]:
        """The days that take more than their own and the usual crew, with the overnight work."""
        usual = self.usual_crew or 0
        return [d for d in self.days if d.workers and (d.overnight or 0) > max(usual, d.workers)]

    @cached_property
    def round_the_clock(self) -> bool:
        """Whether a log names the people of several shifts, which the roster does not have."""
        if self.whole.today or not self.whole.head_count_today or has_shifts(self.whole):
            return False
        return any(d.instance and d.instance.horizon.length > LONGEST_PRESENCE for d in self.days)


def _covering(counts: Iterable[int | None], share: float = COVERED / OUT_OF) -> int | None:
    """The smallest count that is enough on this share of the days. None is never enough."""
    ranked = sorted(counts, key=lambda count: math.inf if count is None else count)
    return ranked[math.ceil(share * len(ranked) - 1e-9) - 1] if ranked else None
