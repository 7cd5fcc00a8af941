"""Solving a plant's days for someone who watches: all of them briefly, then the hardest again."""

from collections.abc import Iterable, Iterator

from core.analysis.days.counts import DayCount, count_days
from core.analysis.days.summary import DaysSummary
from core.analysis.plant.working_days import DayName, day_makers
from core.model.instance import Instance

QUICK_SECONDS, TASKS_PER_SECOND = 0.7, 3000
SECOND_TRY_SECONDS, SECOND_TRIES = 4, 4


class ProgressiveDays:
    """A search that is interrupted goes on where it stopped."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.makers = instance, day_makers(instance)
        self.solved: dict[DayName, DayCount] = {}
        self._tried_again = False

    @property
    def days(self) -> list[DayCount]:
        """Those that are solved so far, in order."""
        return [self.solved[day] for day in self.makers if day in self.solved]

    def solve(self) -> Iterator[bool]:
        """Yields after each day, and says whether the second tries have begun."""
        left = [day for day in self.makers if day not in self.solved]
        for days in (left[:1], left[1:]):  # the first answer comes sooner with all cores to itself
            for row in self._count(days):
                self.solved.setdefault(row.day, row)
                yield False
        summary = DaysSummary(self.instance, self.days)
        if summary.proven or self._tried_again:
            return
        yield True
        hardest = summary.unsettled
        hardest.sort(key=lambda row: (row.workers is not None, -(row.workers or 0)))
        for row in self._count((row.day for row in hardest[:SECOND_TRIES]), SECOND_TRY_SECONDS):
            before = self.solved[row.day].cost
            if before is None or (row.cost is not None and row.cost <= before):
                self.solved[row.day] = row
            yield True
        self._tried_again = True

    def _count(self, days: Iterable[DayName], more_seconds: float = 0) -> Iterator[DayCount]:
        tasks_a_day = len(self.instance.tasks) / (1 if self.instance.routines else len(self.makers))
        seconds = QUICK_SECONDS + tasks_a_day / TASKS_PER_SECOND + more_seconds
        return count_days(self.instance, {day: self.makers[day] for day in days}, seconds)
