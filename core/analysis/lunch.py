"""One rest for the whole roster: "everyone takes 30 minutes between 11:00 and 13:00"."""

from dataclasses import dataclass, replace

from core.model.clock import DAY, format_minutes
from core.model.errors import InputError
from core.model.instance import Instance, Period, Rest, Worker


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
                f"A lunch rest of {format_minutes(self.duration)} minutes does not fit into "
                f"{format_minutes(max(0, self.end - self.start))} minutes. "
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
    if not any(lunch.rests_within(instance.working_period(w)) for w in instance.workers):
        raise InputError("Nobody is on shift for long enough to take lunch in that period.")

    def fed(worker: Worker) -> Worker:
        new = lunch.rests_within(instance.working_period(worker))
        kept = [old for old in worker.rests if not any(_may_overlap(old, rest) for rest in new)]
        return replace(worker, rests=tuple(sorted(kept + new, key=lambda rest: rest.earliest)))

    return replace(instance, workers=tuple(map(fed, instance.workers)))


def _may_overlap(a: Rest, b: Rest) -> bool:
    return a.earliest < b.latest + b.duration and b.earliest < a.latest + a.duration
