"""Whole seconds inside `core`; minutes and clock times for people."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

Origin = time | datetime | None
"""What second 0 is: a clock time, a date and time, or nothing (times are plain minutes).

A date and time may have a `ZoneInfo`. Seconds then count as they pass, also when the clocks change.
"""

MINUTE = 60
HOUR = 60 * MINUTE
DAY = 24 * HOUR


def to_seconds(minutes: float) -> int:
    return round(minutes * MINUTE)


def to_minutes(seconds: float) -> int | float:
    """Minutes that `to_seconds` turns back into the same second; an int where they are whole."""
    return int(seconds // MINUTE) if seconds % MINUTE == 0 else round(seconds / MINUTE, 6)


def zone_name(origin: Origin) -> str | None:
    zone = origin.tzinfo if isinstance(origin, datetime) else None
    return zone.key if isinstance(zone, ZoneInfo) else None


def to_datetime(seconds: int, origin: time | datetime) -> datetime:
    """What the clocks show at `seconds`. An origin without a date lies on 1 January 2000."""
    if isinstance(origin, datetime) and zone_name(origin):
        moment = origin.astimezone(UTC) + timedelta(seconds=seconds)
        return moment.astimezone(origin.tzinfo).replace(tzinfo=None)
    zero = origin if isinstance(origin, datetime) else datetime.combine(date(2000, 1, 1), origin)
    return zero + timedelta(seconds=seconds)


def from_datetime(moment: datetime, origin: datetime) -> int:
    """The inverse of `to_datetime`. A moment's own offset counts only if the origin has a zone."""
    passed = moment.replace(tzinfo=None) - origin.replace(tzinfo=None)
    if zone_name(origin):
        local = moment if moment.tzinfo else moment.replace(tzinfo=origin.tzinfo)
        passed -= (local.utcoffset() or timedelta()) - (origin.utcoffset() or timedelta())
    return round(passed.total_seconds())


def since_midnight(origin: Origin) -> int:
    """The origin's clock time in seconds; 0 without one."""
    return (origin.hour * 60 + origin.minute) * MINUTE + origin.second if origin else 0


def format_minutes(seconds: float) -> str:
    """A length of time as a bare number of minutes: "13.5"."""
    return f"{seconds / MINUTE:.2f}".rstrip("0").rstrip(".")


def format_time(seconds: int, origin: Origin) -> str:
    """A moment as it reads in a sentence: "minute 365", "06:05" or "2026-03-02 06:05:30"."""
    if origin is None:
        return f"minute {format_minutes(seconds)}"
    moment = to_datetime(seconds, origin)
    clock = moment.strftime("%H:%M:%S" if moment.second else "%H:%M")
    return f"{moment.date()} {clock}" if isinstance(origin, datetime) else clock
