"""The one calendar of a file, which turns the times of tasks, shifts and rests into seconds."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, time, timedelta, tzinfo

from core.formats.cells import dates
from core.formats.cells.numbers import CellFault
from core.formats.cells.stamps import Stamp
from core.formats.tables.moments import Moment, is_date
from core.formats.tables.shift_specs import ShiftSpec
from core.model import limits
from core.model.cause import Cause
from core.model.clock import DAY, Origin, since_midnight
from core.model.parts import Period


@dataclass
class TimeFrame:
    origin: Origin = None
    first_day: int | None = None
    """The ordinal of the origin's day. None if the tasks name no days."""
    zone: tzinfo | None = None
    """The zone of all times that name none of their own."""
    day_start: int = 0
    """A bare clock time before this belongs to the next day."""
    exact: bool = False
    """Whether times are taken as written, so that none is moved to the next day."""
    counts_on: bool = False
    """Hours count on past 24:00, so a clock time means one moment, and not one each day."""

    def seconds(self, stamp: Stamp, days: int = 0) -> int:
        """The seconds after the origin. A stamp without a day lies `days` after the origin's."""
        if stamp.day is not None and self.first_day is not None:
            days = stamp.day - self.first_day
        seconds = days * DAY + stamp.seconds - since_midnight(self.origin)
        if self.zone is None or abs(seconds) > 2 * limits.MAX_HORIZON:
            return seconds
        zero = (
            self.origin.replace(tzinfo=None)
            if isinstance(self.origin, datetime)
            else datetime(2000, 1, 1)
        )
        try:
            ahead = (stamp.zone or self.zone).utcoffset(zero + timedelta(seconds=seconds))
        except OverflowError:
            return seconds
        return seconds - int(
            ((ahead or timedelta()) - (self.zone.utcoffset(zero) or timedelta())).total_seconds()
        )

    def once(self, moment: Moment) -> int:
        """The seconds of a time that does not recur. A bare clock time is on the first day."""
        if isinstance(moment, int):
            return moment
        if self.origin is None:
            raise CellFault(
                Cause.MIXED_KINDS_OF_TIME, "it is a clock time, but the tasks have plain minutes."
            )
        if moment.day is not None and (
            self.first_day is None or is_date(moment.day) != is_date(self.first_day)
        ):
            raise CellFault(Cause.MIXED_KINDS_OF_TIME, "it has a date, but the tasks have none.")
        return self.seconds(moment, int(moment.seconds < self.day_start))

    def after(self, start: int, end: int) -> int:
        """The end of a period. By the clock, 22:00 to 06:00 ends on the next day."""
        return end + DAY if self.origin and not self.exact and 0 <= start - end < DAY else end

    def recurs(self, spec: ShiftSpec) -> bool:
        """Whether the shift is given by bare clock times, and so holds on every day."""
        times = [moment for moment in spec[:2] if moment is not None]
        bare = all(isinstance(t, Stamp) and t.day is None for t in times) and bool(times)
        return (
            bare
            and self.origin is not None
            and not self.exact
            and not (isinstance(spec.start, Stamp) and spec.start.seconds > DAY)
        )

    def period(self, spec: ShiftSpec, horizon: Period, instant: bool = False) -> Period:
        """The period of a shift that does not recur. An end that is left open is the horizon's.

        Equal start and end mean 24 hours. With `instant` they mean no time, as in a rest's window.
        """
        start = horizon.start if spec.start is None else self.once(spec.start)
        if spec.end is None:
            return Period(start, horizon.end)
        if (
            isinstance(spec.start, Stamp)
            and isinstance(spec.end, Stamp)
            and spec.end.day is None
            and spec.start.day is not None
        ):
            return self._on_day(spec, spec.start.day - (self.first_day or 0), instant)
        end = self.once(spec.end)
        return Period(start, end if instant and end == start else self.after(start, end))

    def periods(self, spec: ShiftSpec, reach: Period, instant: bool = False) -> Iterator[Period]:
        """The periods of a shift that recurs: one for each day on which it touches `reach`."""
        # Days up to 300 are weekdays or numbered days. Those above are dates that lack a year.
        if (
            spec.weekdays
            and len(spec.weekdays) < 7
            and (self.first_day is None or 300 < self.first_day < dates.FIRST_DATE)
        ):
            raise CellFault(
                Cause.MIXED_KINDS_OF_TIME,
                "it holds on certain weekdays, but the tasks have no dates. Give them a date "
                "column.",
            )
        zero = since_midnight(self.origin)
        first = (reach.start + zero) // DAY - 2
        for day in range(
            first, min((reach.end + zero) // DAY + 2, first + limits.MAX_HORIZON_DAYS + 4)
        ):
            if not spec.weekdays or dates.weekday((self.first_day or 1) + day) in spec.weekdays:
                period = self._on_day(spec, day, instant)
                if period.start <= reach.end and (
                    period.end > reach.start or (instant and period.end == reach.start)
                ):
                    yield period

    def _on_day(self, spec: ShiftSpec, day: int, instant: bool) -> Period:
        start = spec.start._replace(day=None) if isinstance(spec.start, Stamp) else Stamp(None, 0)
        end = spec.end if isinstance(spec.end, Stamp) else Stamp(None, DAY)
        overnight = end.seconds < start.seconds or (end.seconds == start.seconds and not instant)
        return Period(self.seconds(start, day), self.seconds(end, day + 1 if overnight else day))


def midnight_of(day: int | None, origin: Origin) -> Origin:
    """The origin of a list that begins on this day, unless the settings give a better one."""
    if isinstance(origin, datetime) or day is None or not is_date(day):
        return origin or time()
    return datetime.combine(datetime.fromordinal(day), origin or time())
