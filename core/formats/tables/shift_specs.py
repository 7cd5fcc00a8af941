"""Shift specifications: the hours of a shift as written, before the calendar places them."""

import re
from typing import NamedTuple

from core.formats.cells import spans
from core.formats.cells.numbers import CellFault
from core.formats.cells.stamps import Stamp
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, trimmed
from core.formats.tables import moments
from core.formats.tables.moments import Moment
from core.formats.tables.values import Values
from core.model.cause import Cause
from core.model.clock import DAY, HOUR, MINUTE

NOON = 12 * HOUR
LONGEST_SHIFT = 16 * HOUR
EARLIEST_SHIFT = 5 * HOUR

_HALF = re.compile(r"(?i) ?([ap])\.?m?\.?$")
_PARTS = re.compile(r"(?i)(\d{1,2})(?:[:.h](\d\d)|\.(5))? ?(?:uhr|h)?|(\d\d?)(\d\d) ?(?:uhr|h)?")


class ShiftSpec(NamedTuple):
    """The hours of a shift as they are written. An end that is None is left open.

    The period of a rest and the working period are written alike, and use this too.
    """

    start: Moment | None
    end: Moment | None
    weekdays: frozenset[int] = frozenset()
    """The days of the week on which it holds, where Monday is 1. If empty, it holds on all."""

    def on(self, days: int | frozenset[int] | None) -> "ShiftSpec":
        """The same hours on one day, given by its ordinal, or on a set of weekdays."""
        if isinstance(days, frozenset):
            return self._replace(weekdays=days or self.weekdays)
        if days is None or not isinstance(self.start, Stamp) or self.start.day is not None:
            return self
        return self._replace(start=self.start._replace(day=days))

    def undated(self) -> "ShiftSpec":
        start, end = (t._replace(day=None) if isinstance(t, Stamp) else t for t in self[:2])
        return self._replace(start=start, end=end)


def specs_in(text: str, values: Values) -> list[ShiftSpec]:
    """Each span in "Mo-Fr 06:00-14:00, Sa 6-12", with the weekdays that stand before it."""
    found, after = spans.spans_in(text)
    specs, weekdays = [], spans.weekdays_in(after) if len(found) == 1 else frozenset[int]()
    for span in found:
        weekdays = spans.weekdays_in(span.before) or weekdays
        if not values.by_the_clock and span.start.isdigit() and span.end.isdigit():
            specs.append(ShiftSpec(int(span.start) * MINUTE, int(span.end) * MINUTE, weekdays))
        else:
            specs.append(ShiftSpec(*span_times(span, values), weekdays))
    return specs


def days_in(cell: Cell, values: Values) -> int | frozenset[int]:
    """A date, or weekdays such as "Mo-Fr"."""
    text = trimmed(cell)
    if not any(map(str.isdigit, text)) and (weekdays := spans.weekdays_in(text)):
        return weekdays
    return (
        frozenset()
        if text.lower() in ("daily", "täglich", "all", "alle")
        else moments.day(values, cell)
    )


def span_times(span: spans.Span, values: Values) -> tuple[Stamp, Stamp]:
    """In "1-9pm" both are after noon, in "9-5" and "6-2pm" only the end is."""
    start, end = _clock(span.start, values), _clock(span.end, values)
    if _HALF.search(span.end) and not _HALF.search(span.start) and start.seconds < NOON:
        if (end.seconds - start.seconds) % DAY > NOON:  # as written, it would last over 12 hours
            start = start._replace(seconds=start.seconds + NOON)
    elif not _HALF.search(span.end) and not span.end.startswith("0") and end.day is None:
        end = afternoon(start, end)
    return start, end


def afternoon(start: Stamp, end: Stamp) -> Stamp:
    """The end, moved by 12 hours if the shift would else be too long: "9-5" ends at 17:00."""
    too_long = (end.seconds - start.seconds) % DAY > LONGEST_SHIFT
    if too_long and 0 < end.seconds < start.seconds <= NOON + HOUR:
        return end._replace(seconds=end.seconds + NOON)
    return end


def moved_to_the_afternoon(specs: set[ShiftSpec]) -> dict[ShiftSpec, ShiftSpec]:
    """The shifts that must be 12 hours later to follow one another, each with its later form.

    Among "6-2", "2-10" and "10-6", the second begins at 14:00 and the third at 22:00.
    """
    clocks = {
        spec: (spec.start, spec.end)
        for spec in specs
        if isinstance(spec.start, Stamp) and isinstance(spec.end, Stamp)
    }
    starts = {start.seconds for start, _ in clocks.values()}
    ends = {end.seconds for _, end in clocks.values() if end.seconds > NOON}
    moved, evenings = {}, set()
    for spec, (start, end) in sorted(clocks.items(), key=lambda item: item[1][0].seconds):
        first, last = start.seconds + NOON, (end.seconds + NOON) % DAY
        is_late = start.seconds < EARLIEST_SHIFT and first in ends
        if is_late or (first in evenings and last in starts):
            moved[spec] = spec._replace(
                start=start._replace(seconds=first), end=end._replace(seconds=last)
            )
            evenings.add(last)
    return moved


def _clock(text: str, values: Values) -> Stamp:
    if parts := _PARTS.fullmatch(text):
        hours = int(parts[1] or parts[4])
        minutes = 30 if parts[3] else int(parts[2] or parts[5] or 0)  # 6.5 is half past six
        if minutes < 60 and hours <= 48:
            return Stamp(None, hours * HOUR + minutes * 60)
    if (stamp := values.stamps.stamp(_HALF.sub(r" \1m", text))) is None:
        raise CellFault(Cause.NOT_A_TIME, f"{quote(text)} is not a clock time.")
    return stamp
