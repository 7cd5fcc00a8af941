"""The plant parameters that most files lack, and that the user is asked for."""

from dataclasses import dataclass, replace
from typing import Self

from core.analysis.plant.working_days import day_count
from core.model import limits
from core.model.clock import to_minutes, to_seconds
from core.model.instance import Instance, default_travel
from core.model.parameter import Parameter
from core.model.parts import DEFAULT_COST

SHIFTS_PER_YEAR = Parameter(
    "shifts_per_year",
    220,
    "Shifts a year",
    "How often a year this task list is worked. One shift on every working day is about 220.",
    1,
    limits.MAX_SHIFTS_PER_YEAR,
)


def rounds_a_year(instance: Instance) -> int:
    """How often a year the task list is worked. By default, one of five days is worked 44 times."""
    usual = max(1, round(int(SHIFTS_PER_YEAR.default) / day_count(instance)))
    return instance.shifts_per_year or usual


@dataclass(frozen=True)
class PlantParameters:
    """None is a figure that is not given, or that differs between workers or machines."""

    today: int | None = None
    hourly_wage: float | None = None
    currency: str = ""
    walk: float | None = None
    """Minutes between any two machines."""
    shifts_per_year: int | None = None

    @classmethod
    def of(cls, instance: Instance) -> Self:
        wages, travel = {worker.hourly_wage for worker in instance.workers}, instance.travel
        return cls(
            instance.today,
            wages.pop() if len(wages) == 1 else None,
            instance.currency or "",
            to_minutes(travel) if isinstance(travel, int) and instance.has_walks else None,
            instance.shifts_per_year,
        )

    def apply(self, instance: Instance) -> Instance:
        """Only figures that differ from the instance's own change it."""
        before = PlantParameters.of(instance)
        workers, travel, stated = instance.workers, instance.travel, instance.stated
        if self.hourly_wage != before.hourly_wage:
            paid = (replace(w, cost=DEFAULT_COST, hourly_wage=self.hourly_wage) for w in workers)
            workers, stated = tuple(paid), stated - {"cost"}
        if self.walk is not None:
            travel, stated = to_seconds(self.walk), stated | {"travel"}
        elif before.walk is not None:
            travel = default_travel(instance.layout, instance.walking_speed)
            stated -= {"travel"}
        return replace(
            instance,
            workers=workers,
            travel=travel,
            today=self.today,
            currency=self.currency.strip() or None,
            shifts_per_year=self.shifts_per_year,
            stated=stated,
        )
