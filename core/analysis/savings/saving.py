"""What central planning saves against today's practice, with one plan or over many days."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean
from typing import Self

from core.analysis.days.summary import DaysSummary
from core.analysis.plant.roster import crew_ids, on_shift
from core.analysis.savings.baseline import Baseline, Groups, todays_crew
from core.model.instance import Instance
from core.model.metrics import tidy_cost
from core.model.parts import Worker
from core.model.plan import Plan


@dataclass(frozen=True)
class Saving:
    """A crew against today's, for one working of the whole horizon. `hours` are those saved."""

    workers: int
    today: int
    hours: float
    cost_today: float
    cost: float
    fewest_today: int | None = None
    """On the quietest day, if today's crew changes from day to day."""

    @classmethod
    def of_plan(cls, instance: Instance, today: Baseline, plan: Plan) -> Self:
        crew = [instance.worker_by_id[name] for name in crew_ids(plan)]
        before: Groups = [(today.workers, today.crew)]
        if today.basis == "given":
            before = todays_crew(instance, today.workers, crew, len(crew))
        totals = _hours_and_costs(instance, before, [(len(crew), crew)])
        hours, cost_today, cost = map(tidy_cost, totals)
        return cls(len(crew), today.workers, hours, cost_today, cost)

    @classmethod
    def of_days(cls, summary: DaysSummary) -> Self | None:
        """From the mean of the days that have a plan. None if the head counts cannot be compared.

        A fixed crew of today is compared with the crew on paper, and a changing one day by day.
        """
        days = [day for day in summary.days if day.workers is not None and day.today]
        if summary.crew is None or summary.round_the_clock or not days:
            return None
        todays, totals = {day.today or 0 for day in days}, []
        for day in days:
            instance, plan = day.instance or summary.whole, day.result and day.result.plan
            size = summary.crew if len(todays) == 1 else day.workers or 0
            crew = (
                [instance.worker_by_id[n] for n in crew_ids(plan)] if plan else on_shift(instance)
            )
            before = todays_crew(instance, day.today or 0, crew, size)
            totals.append(_hours_and_costs(instance, before, [(size, crew)], summary.days_a_round))
        means = map(fmean, zip(*totals, strict=True))
        hours, cost_today, cost = (summary.days_a_round * mean for mean in means)
        fewest = min(todays) if min(todays) < summary.today else None
        return cls(summary.crew, summary.today, hours, cost_today, cost, fewest)

    @property
    def money(self) -> float:
        return tidy_cost(self.cost_today - self.cost)

    @property
    def share(self) -> float:
        return self.money / self.cost_today if self.cost_today else 0


def _hours_and_costs(
    instance: Instance, before: Groups, after: Groups, days: int = 1
) -> tuple[float, float, float]:
    """The hours saved, and the costs before and after. A flat cost is shared by so many `days`."""

    def cost(worker: Worker) -> float:
        return worker.cost / days if worker.hourly_wage is None else worker.cost

    def total(crew: Groups, figure: Callable[[Worker], float]) -> float:
        return math.fsum(count * fmean(map(figure, group)) for count, group in crew if count)

    hours = total(before, instance.hours_of) - total(after, instance.hours_of)
    return hours, total(before, cost), total(after, cost)
