"""Settles a file's calendar from its tasks and shifts together: days, midnight and time zone."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta, tzinfo
from zoneinfo import ZoneInfo

from core.formats.cells import zones
from core.formats.cells.numbers import CellFault, tidy
from core.formats.cells.stamps import Stamp
from core.formats.cells.wording import wording
from core.formats.json_values import quote
from core.formats.tables import midnight
from core.formats.tables.moments import is_date
from core.formats.tables.settings import Settings
from core.formats.tables.sheet_table import SheetTable
from core.formats.tables.shift_specs import ShiftSpec
from core.formats.tables.task_times import TaskTimes
from core.formats.tables.time_frame import TimeFrame, midnight_of
from core.formats.tables.values import Values
from core.model.cause import Cause
from core.model.clock import DAY, HOUR, format_time
from core.model.errors import refusal


def settle_calendar(
    table: SheetTable,
    times: TaskTimes,
    machines: Sequence[str],
    specs: Sequence[ShiftSpec],
    settings: Settings,
    values: Values,
) -> tuple[TimeFrame, list[int]]:
    """The calendar, and for each row how many days after the origin its start lies."""
    diagnostics, origin = table.diagnostics, settings.origin()
    calendar = TimeFrame(origin, exact=diagnostics.exact)
    calendar.counts_on = diagnostics.exported and isinstance(origin, time)
    calendar.first_day = origin.toordinal() if isinstance(origin, datetime) else None
    rows = [row for row, start in enumerate(times.starts) if isinstance(start, Stamp)]
    stamps = [start for start in times.starts if isinstance(start, Stamp)]
    clocks, own = [stamp.seconds for stamp in stamps], [machines[row] for row in rows]
    shifts = [
        (spec.start.seconds % DAY, spec.end.seconds % DAY)
        for spec in specs
        if isinstance(spec.start, Stamp) and isinstance(spec.end, Stamp)
    ]
    days: list[int] = []
    if stamps and stamps[0].day is not None:
        days = [stamp.day or 0 for stamp in stamps]
        calendar.origin = midnight_of(min(days), origin)
        calendar.first_day = (
            calendar.origin.toordinal()
            if isinstance(calendar.origin, datetime) and is_date(days[0])
            else min(days)
        )
        start = (
            _start_of_dated_days(table, times, clocks, days, own, shifts, values)
            if times.days_apart
            else 0
        )
        days = [
            day - calendar.first_day + (1 if clock < start else 0)
            for day, clock in zip(days, clocks, strict=True)
        ]
    elif stamps:
        calendar.origin = origin or time()
        days = _days_of_bare_clocks(table, calendar, clocks, own, shifts, values)
    _settle_zone(calendar, table, times, specs, settings)
    found = [0] * len(times.starts)
    for row, day in zip(rows, days, strict=True):
        found[row] = day
    return calendar, found


def _days_of_bare_clocks(
    table: SheetTable,
    calendar: TimeFrame,
    clocks: list[int],
    machines: list[str],
    shifts: list[tuple[int, int]],
    values: Values,
) -> list[int]:
    start = _chosen_start(values)
    if start is None:
        as_written = calendar.exact or (calendar.counts_on and max(clocks) >= DAY)
        start = (
            0
            if as_written
            else midnight.day_start(
                clocks, machines, None if table.diagnostics.exported else shifts
            )
        )
    calendar.day_start = start or 0
    days = (
        midnight.count_days(clocks) if start is None else [int(clock < start) for clock in clocks]
    )
    if any(days) and not all(days):
        opens = min(clock for clock, day in zip(clocks, days, strict=True) if not day)
        table.notice(
            Cause.PAST_MIDNIGHT,
            f"The times begin at {format_time(opens, time())} and run on past midnight.",
            table.columns.get("earliest"),
            option="day_starts",
        )
    return days


def _start_of_dated_days(
    table: SheetTable,
    times: TaskTimes,
    clocks: list[int],
    days: list[int],
    machines: list[str],
    shifts: list[tuple[int, int]],
    values: Values,
) -> int:
    """The clock time before which a row belongs to the day after its date, or 0 if none does.

    A date may name the day of the shift, so that 02:00 under it is on the next calendar day.
    """
    if (chosen := _chosen_start(values)) is not None:
        return chosen
    found = midnight.shift_day_start(clocks, days, machines, shifts)
    named = bool(times.day_column and times.day_column.concepts & {"shift", "production"})
    night = midnight.night_start(clocks, shifts)
    if not found and named and night:
        found = night, True
    elif not found and named and min(clocks) < 5 * HOUR:
        found = 6 * HOUR, False
    if found is None:
        # By the calendar, a list of nights would begin with an evening and end with a morning.
        starts = list(zip(days, clocks, strict=True))
        (_, first_clock), (_, last_clock) = min(starts), max(starts)
        if night and first_clock < night < last_clock:
            table.doubt(
                Cause.DAY_OF_THE_SHIFT,
                "times after midnight are read on the date in their row. If the date is that "
                f"of the shift, use the reading option day_starts={format_time(night, time())}.",
                times.day_column,
                option="day_starts",
            )
        return 0
    start, sure = found
    clock = format_time(start - start % 60, time())
    if not sure and not (named and night):
        problem = "Rows of one date run on past midnight, so the date may be the day of the shift."
        hint = (
            f"day_starts={clock} if earlier times belong to the next date, or else day_starts=00:00"
        )
        table.ask(
            Cause.DAY_OF_THE_SHIFT,
            "day_starts",
            problem,
            (clock, "00:00"),
            hint,
            column=times.day_column,
        )
    else:
        source = quote(times.day_column.name) if times.day_column else "the date"
        sentence = (
            f"{source} is read as the day of the shift, so times from midnight to {clock} are on "
            "the next day. If they are not, use the reading option day_starts=00:00."
        )
        report = table.notice if named else table.doubt
        report(Cause.DAY_OF_THE_SHIFT, sentence, times.day_column, "day_starts")
    return start


def _chosen_start(values: Values) -> int | None:
    if (text := values.diagnostics.option("day_starts")) is None:
        return None
    try:
        stamp = values.stamps.stamp(tidy(text))
    except CellFault:
        stamp = None
    if stamp is None or stamp.day is not None:
        raise refusal(
            Cause.INVALID_OPTION,
            f"day_starts must be a clock time such as 22:00, not {quote(text)}.",
            option="day_starts",
        )
    return stamp.seconds


def _settle_zone(
    calendar: TimeFrame,
    table: SheetTable,
    times: TaskTimes,
    specs: Sequence[ShiftSpec],
    settings: Settings,
) -> None:
    """The plant's zone is the one that is named, or else the one that the file's offsets fit."""
    if calendar.origin is None:
        return
    diagnostics, origin = table.diagnostics, calendar.origin
    others = [moment for spec in specs for moment in spec[:2] if isinstance(moment, Stamp)]
    stamps = [s for own in times.by_key.values() for s in own if isinstance(s, Stamp) and s.zone]
    zone = settings.zone()
    name = diagnostics.option("time_zone") if isinstance(origin, datetime) else None
    if name is not None and (zone := zones.zone_of(name)) is None:
        raise refusal(
            Cause.INVALID_OPTION,
            f"time_zone must be a name such as Europe/Berlin, not {quote(name)}.",
            option="time_zone",
        )
    titled = next(filter(None, (wording(title).zone for title in table.titles[:200])), None)
    if zone is None:
        zone = (titled if not stamps else None) or _zone_shown(stamps, others, table)
        if zones.is_utc(zone) and any(stamp.zone is None for stamp in others):
            table.doubt(
                Cause.INFERRED_TIME_ZONE,
                "the tasks are in UTC, and the shifts and rests are read in UTC too. If they "
                "are in local time, use a reading option such as time_zone=Europe/Berlin.",
                option="time_zone",
            )
    elif titled:
        for key, own in times.by_key.items():
            times.by_key[key] = [
                s._replace(zone=s.zone or titled) if isinstance(s, Stamp) else s for s in own
            ]
    calendar.zone = zone
    if isinstance(zone, ZoneInfo) and isinstance(origin, datetime):
        calendar.origin = origin.replace(tzinfo=zone)


def _zone_shown(of_tasks: list[Stamp], others: list[Stamp], table: SheetTable) -> tzinfo | None:
    stamps = [*of_tasks, *(stamp for stamp in others if stamp.zone)]
    shown = list(dict.fromkeys(stamp.zone for stamp in stamps))
    if named := [zone for zone in shown if isinstance(zone, ZoneInfo)]:
        return named[0]
    if len(shown) < 2:
        return shown[0] if shown else None
    by_hour = {
        (s.day, s.seconds // 3600, s.zone): s
        for s in stamps
        if s.day and is_date(s.day) and s.seconds < DAY
    }
    moments = [
        datetime.fromordinal(s.day or 1).replace(tzinfo=s.zone) + timedelta(seconds=s.seconds)
        for s in by_hour.values()
    ]
    if moments and (zone := zones.zone_that_fits(moments)):
        table.notice(
            Cause.INFERRED_TIME_ZONE,
            f"The clocks change within the list. Times are shown as in {zone.key}.",
            option="time_zone",
        )
        return zone
    first = min(of_tasks or stamps, key=lambda stamp: (stamp.day or 0, stamp.seconds)).zone
    table.notice(
        Cause.INFERRED_TIME_ZONE,
        f"The times are in different zones. They are shown in {first}, which shifts are read "
        "in too.",
        option="time_zone",
    )
    return first
