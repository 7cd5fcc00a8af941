"""Time zones: by their names, and from the offsets that a file shows."""

import re
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

ABBREVIATIONS = {
    **dict.fromkeys(("Z", "UTC", "GMT", "WET"), 0),
    **dict.fromkeys(("CET", "MEZ", "BST", "WEST"), 1),
    **dict.fromkeys(("CEST", "MESZ", "EET", "OEZ"), 2),
    **{"EEST": 3, "OESZ": 3, "JST": 9, "AEST": 10, "AEDT": 11},
    **{"EDT": -4, "EST": -5, "CDT": -5, "CST": -6, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8},
}
"""Hours ahead of UTC."""
USUAL = (
    *("Europe/Berlin", "Europe/London", "Europe/Helsinki", "Australia/Sydney"),
    *("America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles"),
)
"""Of the zones that change their clocks alike, these are named first."""
ZONE = (
    r"(?:UTC|GMT) ?[+-]\d\d?(?::?\d\d)?|[+-]\d\d(?::?\d\d)?|"
    rf"{'|'.join(sorted(ABBREVIATIONS, reverse=True))}|"
    r"(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific|US|Etc)/[A-Za-z_/-]+"
)

_OFFSET = re.compile(r"(?:UTC|GMT)? ?([+-])(\d\d?):?(\d\d)?", re.IGNORECASE | re.ASCII)


@cache
def _names() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() if "/" in name}


def zone_of(text: str) -> tzinfo | None:
    """For "Europe/Berlin", "CEST" or "+02:00". None if there is no such zone."""
    if (hours := ABBREVIATIONS.get(text.upper())) is not None:
        return timezone(timedelta(hours=hours))
    if found := _OFFSET.fullmatch(text):
        offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        return timezone(-offset if found[1] == "-" else offset) if not offset.days else None
    return ZoneInfo(name) if (name := _names().get(text.lower())) else None


def zone_that_fits(moments: Iterable[datetime]) -> ZoneInfo | None:
    """A zone whose clocks show all these moments with the offsets that they have."""
    by_day = {(moment.date(), moment.hour // 2, moment.utcoffset()): moment for moment in moments}

    def candidates() -> Iterator[str]:
        yield from USUAL
        yield from sorted(_names().values())

    try:
        for zone in map(ZoneInfo, candidates()):
            if all(m.astimezone(zone).utcoffset() == m.utcoffset() for m in by_day.values()):
                return zone
    except OverflowError:
        pass
    return None


def is_utc(zone: tzinfo | None) -> bool:
    return zone == UTC
