"""The calendar and the working period of a file that has routines."""

from collections.abc import Sequence
from datetime import datetime, time
from zoneinfo import ZoneInfo

from core.formats.cells.stamps import Stamp
from core.formats.tables.diagnostics import Diagnostics
from core.formats.tables.roster import Member
from core.formats.tables.settings import Settings
from core.formats.tables.shift_specs import ShiftSpec
from core.formats.tables.time_frame import TimeFrame, midnight_of
from core.model.clock import DAY, HOUR, MINUTE, since_midnight
from core.model.parts import Period
from core.plants.described import DAY_NUMBER, USUAL_SHIFT

USUAL_START = time(6)


def calendar_without_tasks(
    horizon: ShiftSpec, settings: Settings, diagnostics: Diagnostics
) -> TimeFrame:
    """Minute 0 is the origin, or else the start of the working period, or else 06:00."""
    origin, start = settings.origin(), horizon.start
    if origin is None and isinstance(start, Stamp):
        hours, seconds = divmod(start.seconds % DAY, HOUR)
        origin = midnight_of(start.day, time(hours, *divmod(seconds, MINUTE)))
    elif origin is None and not diagnostics.exported:
        origin = USUAL_START
    calendar = TimeFrame(origin, exact=diagnostics.exact)
    if isinstance(origin, datetime):
        calendar.first_day = origin.toordinal()
        if isinstance(zone := settings.zone(), ZoneInfo):
            calendar.origin, calendar.zone = origin.replace(tzinfo=zone), zone
    elif diagnostics.exported:
        calendar.counts_on = origin is not None
    elif isinstance(start, Stamp) and start.seconds >= since_midnight(origin):
        calendar.day_start = start.seconds % DAY
    return calendar


def working_period(ends: Sequence[int | None], calendar: TimeFrame) -> Period:
    """An end that is not given follows from the usual eight hours."""
    start = USUAL_SHIFT.start if ends[0] is None else ends[0]
    end = start + USUAL_SHIFT.length if ends[1] is None else calendar.after(start, ends[1])
    return Period(start, end)


def period_of_the_shifts(members: Sequence[Member], calendar: TimeFrame) -> Period | None:
    """The span of the roster's daily shifts, or None if they cover the usual eight hours."""
    specs = [spec for member in members for spec in member.specs or ()]
    if not specs or any(member.specs is None for member in members):
        return None
    if not all(calendar.recurs(spec) and None not in spec[:2] for spec in specs):
        return None
    shifts = [calendar.period(spec, USUAL_SHIFT) for spec in specs]
    start, end = min(shift.start for shift in shifts), max(shift.end for shift in shifts)
    return None if start <= USUAL_SHIFT.start and USUAL_SHIFT.end <= end else Period(start, end)


def chosen_day(diagnostics: Diagnostics) -> int | None:
    given = diagnostics.option("day")
    return None if given is None else int(DAY_NUMBER.parse(given))
