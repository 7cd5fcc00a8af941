"""The figures that most files lack, and that the user is asked for."""

from dataclasses import dataclass, replace
from typing import Self

from core.model.clock import to_minutes, to_seconds
from core.model.instance import Instance, default_travel
from core.model.parts import DEFAULT_COST


@dataclass(frozen=True)
class Terms:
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
        before = Terms.of(instance)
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
