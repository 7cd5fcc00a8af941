"""One rest for the whole roster: "everyone takes 30 minutes between 11:00 and 13:00"."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

from core.model.clock import DAY
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.parts import Period, Rest, Worker, may_overlap
from core.model.phrases import in_minutes


@dataclass(frozen=True, slots=True)
class Lunch:
    """A rest that begins and ends between `start` and `end`, and recurs every 24 hours."""

    start: int
    end: int
    duration: int

    def __post_init__(self) -> None:
        if self.duration <= 0:
            raise InputError("A lunch rest must last longer than 0 minutes.")
        if self.end - self.start < self.duration:
            raise InputError(
                f"A lunch rest of {in_minutes(self.duration)} does not fit into "
                f"{in_minutes(max(0, self.end - self.start))}. "
                "Shorten it, or allow a longer period."
            )
        if self.end - self.start > DAY:
            raise InputError("The period for a lunch rest may be at most 24 hours long.")

    def rests_within(self, period: Period) -> list[Rest]:
        """One rest for each day on which the period has room for it."""
        rests = []
        first = (period.start - self.end) // DAY * DAY
        for offset in range(first, period.end - self.start, DAY):
            earliest = max(self.start + offset, period.start)
            latest = min(self.end + offset, period.end) - self.duration
            if earliest <= latest:
                rests.append(Rest(earliest, latest, self.duration))
        return rests


def with_lunch(instance: Instance, lunch: Lunch) -> Instance:
    """Give the lunch to everyone whose shift has room for it, in place of rests at that time."""
    if not any(_lunches(instance, worker, lunch) for worker in instance.workers):
        raise InputError("Nobody is on shift for long enough to take lunch in that period.")

    def with_own(worker: Worker) -> Worker:
        new = _lunches(instance, worker, lunch)
        others = [old for old in worker.rests if not any(may_overlap(old, rest) for rest in new)]
        return replace(worker, rests=tuple(sorted(others + new, key=lambda rest: rest.earliest)))

    return replace(instance, workers=tuple(map(with_own, instance.workers)))


def own_lunches(worker: Worker) -> list[Rest]:
    """The worker's longest rests. Shorter ones are no lunch."""
    longest = max((rest.duration for rest in worker.rests), default=0)
    return [rest for rest in worker.rests_in_order if rest.duration == longest]


def with_lunch_length(instance: Instance, seconds: int) -> Instance:
    """Everyone's own lunch takes this long. It may start as before, as far as the shift allows.

    With 0, nobody takes lunch.
    """

    def resized(worker: Worker, rest: Rest) -> Rest:
        shifts = worker.joined_shifts or (instance.horizon,)
        end = next((s.end for s in shifts if s.end > rest.earliest), shifts[-1].end)
        latest = min(rest.latest, end - seconds)
        return Rest(min(rest.earliest, latest), latest, seconds)

    def changed(worker: Worker) -> Worker:
        own = own_lunches(worker)
        rests = (resized(worker, rest) if rest in own else rest for rest in worker.rests)
        return replace(worker, rests=tuple(rest for rest in rests if rest.duration))

    return replace(instance, workers=tuple(map(changed, instance.workers)))


def common_lunch(instance: Instance) -> Lunch | None:
    """The `Lunch` that describes the lunches which the workers have, if a single one does."""
    if not (own := [rests[0] for rests in map(own_lunches, instance.workers) if rests]):
        return None
    first = min(own, key=lambda rest: (rest.earliest - rest.latest, rest.earliest))
    with suppress(InputError):
        lunch = Lunch(first.earliest, first.latest + first.duration, first.duration)
        if all(own_lunches(w) == _lunches(instance, w, lunch) for w in instance.workers):
            return lunch
    return None


def _lunches(instance: Instance, worker: Worker, lunch: Lunch) -> list[Rest]:
    """At most one a day, in the shift that leaves most choice of when to take it.

    Whoever is between two shifts for as long as a lunch within its period needs none that day.
    """

    def day(rest: Rest) -> int:
        return (rest.earliest - lunch.start) // DAY

    periods = instance.working_periods(worker)
    between = [Period(first.end, second.start) for first, second in pairwise(periods)]
    free = {day(rest) for period in between for rest in lunch.rests_within(period)}
    possible = [rest for period in periods for rest in lunch.rests_within(period)]
    possible.sort(key=lambda rest: rest.latest - rest.earliest)
    return list({day(rest): rest for rest in possible if day(rest) not in free}.values())
