"""When each worker can work: their shifts and rests, as one period that pauses interrupt."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from core.engine.records import UNLIMITED
from core.model.instance import Instance
from core.model.parts import Period, Rest, Worker


class Pause(NamedTuple):
    """A rest, which must start between `earliest` and `latest`, or the time between two shifts."""

    earliest: int
    latest: int
    duration: int
    off: bool = False
    """The worker is off shift, and comes back to any machine without a walk."""


class Calendar(NamedTuple):
    arrives: int
    """From when the worker is free. It is before `opens` if a rest may start before the shift."""
    opens: int
    """No task starts before this moment, or ends after `closes`."""
    closes: int
    cap: int
    """The most time that the worker may spend on tasks."""
    pauses: tuple[Pause, ...]
    place: str | None = None
    """The machine from which the worker sets out. Without one, the first task needs no walk."""

    def has_room(self, earliest: int, work: int) -> bool:
        """Whether a shift and the cap have room for so much work, if there were no other."""
        start = max(earliest, self.opens, self.arrives)
        for pause in self.pauses:
            if start + work > pause.latest:
                start = max(start, pause.earliest + pause.duration)
        return start + work <= self.closes and work <= self.cap


def calendar_of(instance: Instance, worker: Worker) -> Calendar:
    """The worker's calendar over the whole horizon."""
    shifts = instance.working_periods(worker)
    pauses = pauses_of(worker.rests_in_order, shifts)
    return Calendar(
        arrives=min(shifts[0].start, pauses[0].earliest) if pauses else shifts[0].start,
        opens=shifts[0].start,
        closes=shifts[-1].end,
        cap=UNLIMITED if worker.max_work is None else worker.max_work,
        pauses=pauses,
    )


def pauses_of(rests: Sequence[Rest], shifts: Sequence[Period]) -> tuple[Pause, ...]:
    """The rests and the times between shifts, in order. Each `latest` leaves time for the next."""
    if not rests and len(shifts) < 2:
        return ()
    pauses = [Pause(rest.earliest, rest.latest, rest.duration) for rest in rests]
    pauses += [Pause(a.end, a.end, b.start - a.end, off=True) for a, b in pairwise(shifts)]
    narrowed, latest = [], UNLIMITED
    for pause in sorted(pauses, key=lambda pause: pause.earliest)[::-1]:
        latest = min(pause.latest, latest - pause.duration)
        narrowed.append(pause._replace(latest=latest))
    return tuple(reversed(narrowed))


def earliest_pause_starts(pauses: Iterable[Pause | Rest], free: Iterable[int]) -> Iterator[int]:
    """Each starts once it opens, the last one is over, and the worker is `free` of tasks for it."""
    over = -UNLIMITED
    for pause, moment in zip(pauses, free, strict=False):
        yield (start := max(pause.earliest, over, moment))
        over = start + pause.duration
