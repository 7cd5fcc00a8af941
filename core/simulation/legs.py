"""A plan as the ways that its workers go, from task to task."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.model.day import Day, Visit, days
from core.model.instance import Instance
from core.model.parts import Rest
from core.model.plan import Plan


@dataclass(frozen=True, slots=True)
class Leg:
    """A task, with the walk and the rests that lie between it and the worker's previous one."""

    worker: str
    visit: Visit
    rests: tuple[Rest, ...]
    opens: float
    """For the first task of a shift, to which the worker comes without a walk, the shift's start.
    For any other, minus infinity."""

    @property
    def delay(self) -> int:
        return self.visit.before.walking + sum(rest.duration for rest in self.rests)

    @property
    def rested(self) -> float:
        """The soonest that the rests can be over. Waiting for one to open is spent walking."""
        free = float("-inf")
        for rest in self.rests:
            free = max(free, rest.earliest) + rest.duration
        return free


def approaches(instance: Instance, plan: Plan) -> list[list[Leg]]:
    """For each task, in order of the starts, the legs of its team."""
    found: dict[str, list[Leg]] = {}
    legs = (leg for day in days(instance, plan) for leg in _legs(day))
    for leg in sorted(legs, key=lambda leg: leg.visit.start):
        found.setdefault(leg.visit.task.id, []).append(leg)
    return list(found.values())


def _legs(day: Day) -> Iterator[Leg]:
    rests = list(zip(day.worker.rests_in_order, day.rests, strict=False))
    shift_starts = {period.start for period in day.periods}
    for visit in day.visits:
        before = visit.before
        due = tuple(rule for rule, taken in rests if before.start <= taken.start < before.end)
        opens = before.start if before.start in shift_starts else float("-inf")
        yield Leg(day.worker.id, visit, due, opens)
