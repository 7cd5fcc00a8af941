"""The times of the task table as they are written, before the calendar gives them their seconds."""

from collections import Counter
from dataclasses import dataclass
from datetime import tzinfo
from functools import partial

from core.formats.cells import spans, types, zones
from core.formats.cells.numbers import CellFault
from core.formats.cells.stamps import Stamp
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, as_text
from core.formats.tables import moments, time_units
from core.formats.tables.moments import Moment
from core.formats.tables.sheet_table import Column, SheetTable
from core.formats.tables.shift_specs import span_times
from core.formats.tables.task_columns import TableStructure
from core.formats.tables.task_days import read_days, weeks_in_order
from core.formats.tables.values import Values
from core.formats.tables.vocabulary import TIME_KEYS
from core.model.cause import Cause

MINUTES, CLOCK_TIME, DATED = "a number of minutes", "a clock time", "a date and time"
"""The kinds of time, in the words of a fault."""


@dataclass
class TaskTimes:
    by_key: dict[str, list[Moment | None]]
    day_column: Column | None = None
    days_apart: bool = False
    """Whether a row has one date for all its times, which may then be the day of the shift."""

    @property
    def starts(self) -> list[Moment | None]:
        return self.by_key["earliest"]


def read_times(
    table: SheetTable, structure: TableStructure, values: Values, days_wanted: bool
) -> TaskTimes:
    """With `days_wanted`, other sheets have dates or clock times."""
    orders = (column.words.date_order for column in table.all)
    values.stamps.stated_order = next(filter(None, orders), None)
    day_column = structure.dates.get("earliest") or table.columns.get("date")
    times = _as_written(table, values, days_wanted)
    _add_zones(table, times)
    plain = not any(isinstance(start, Stamp) for start in times["earliest"])
    if (days := read_days(table, day_column, times["earliest"], values, days_wanted)) is not None:
        for key in times:
            own: list[int | None] = [None] * len(days)
            if table.columns.get(key) is table.columns["earliest"]:
                own = days
            elif key in structure.dates:
                own = table.read(structure.dates[key], partial(moments.day, values), optional=True)
            times[key] = [_on(time, day, plain) for time, day in zip(times[key], own, strict=True)]
    elif plain:
        table.columns.pop("date", None)
    _one_kind(table, times)
    _order_weekdays(table, times)
    apart = days is not None and structure.dates.keys() <= {"earliest", "start"}
    return TaskTimes(times, day_column, apart)


def _as_written(table: SheetTable, values: Values, clocks: bool) -> dict[str, list[Moment | None]]:
    """A span in one cell gives two times: the window, or in a log the start and the end."""
    columns = {key: table.columns[key] for key in TIME_KEYS if key in table.columns}
    single = [column for column in dict.fromkeys(columns.values()) if column.type != types.SPAN]
    read = dict(zip(single, time_units.read_starts(table, single, values, clocks), strict=True))
    times = {key: read[column] for key, column in columns.items() if column in read}
    for key in ("earliest", "window"):
        if (column := table.columns.get(key)) and column.type == types.SPAN:
            pairs = table.read(column, partial(_span, values, column))
            times["earliest"] = [pair and pair[0] for pair in pairs]
            if happened := column is columns.get("start"):
                times["start"] = times["earliest"]
            times.setdefault("end" if happened else "latest", [pair and pair[1] for pair in pairs])
    return times


def _add_zones(table: SheetTable, times: dict[str, list[Moment | None]]) -> None:
    """From the header of each time, or from a column of zones."""
    of_rows: list[tzinfo | None] = [None] * len(table.lines)
    for column in table.unused():
        if column.concepts == {"time", "zone"} or column.header.lower() in ("tz", "utc offset"):
            of_rows = table.read(column, _zone, optional=True)
            table.also_used.add(column)
    for key, own in times.items():
        stated = table.columns.get(key, table.columns["earliest"]).words.zone
        if stated or any(of_rows):
            times[key] = [
                time._replace(zone=time.zone or stated or zone) if isinstance(time, Stamp) else time
                for time, zone in zip(own, of_rows, strict=True)
            ]


def _zone(cell: Cell) -> tzinfo:
    if (zone := zones.zone_of(as_text(cell).strip())) is None:
        raise CellFault(
            Cause.UNKNOWN_TIME_ZONE, f"{quote(cell)} is not a time zone such as Europe/Berlin."
        )
    return zone


def _span(values: Values, column: Column, cell: Cell) -> tuple[Moment, Moment]:
    if not (span := spans.one_span(as_text(cell))):
        raise CellFault(
            Cause.NOT_A_PERIOD, f"{quote(cell)} is not a span of time such as 06:00-06:10."
        )
    digits = (
        span.start.isdigit() and span.end.isdigit() and not span.start.startswith("0")
    ) or span.start == "0"
    if digits:
        unit = values.diagnostics.option("time_unit") or column.words.unit
        return moments.moment(values, unit, span.start), moments.moment(values, unit, span.end)
    return span_times(span, values)


def _on(time: Moment | None, day: int | None, plain: bool) -> Moment | None:
    if isinstance(time, int):
        return Stamp(day, time) if plain else time
    return Stamp(day, time.seconds, time.zone) if time and time.day is None else time


def _order_weekdays(table: SheetTable, times: dict[str, list[Moment | None]]) -> None:
    """In "Sun 22:00" to "Mon 06:00", the Monday is the one after."""
    named = [start.day if isinstance(start, Stamp) else None for start in times["earliest"]]
    if not 0 < max(day or 0 for day in named) <= 7:
        return
    days = weeks_in_order(table, named)
    for key, own in list(times.items()):
        times[key] = [
            time._replace(day=day + (time.day - day) % 7)
            if isinstance(time, Stamp) and time.day and day
            else time
            for time, day in zip(own, days, strict=True)
        ]


def _one_kind(table: SheetTable, times: dict[str, list[Moment | None]]) -> None:
    """A value of another kind than most starts is a fault. A bare end may follow a dated start."""
    kinds = Counter(map(_kind, times["earliest"]))
    del kinds[None]
    usual = kinds.most_common(1)[0][0] if kinds else MINUTES
    for key, values in times.items():
        allowed = {None, usual}
        if usual == DATED and key not in ("earliest", "start"):
            allowed.add(CLOCK_TIME)
        if set(map(_kind, values)) <= allowed:
            continue
        cells = table.cells(key) or table.cells("earliest")
        for row, value in enumerate(values):
            if (kind := _kind(value)) not in allowed:
                clause = f"{quote(cells[row])} is {kind}, but most starts are {usual}."
                table.fault(row, key, Cause.MIXED_KINDS_OF_TIME, clause)
                values[row] = None


def _kind(value: Moment | None) -> str | None:
    if value is None:
        return None
    if isinstance(value, int):
        return MINUTES
    return CLOCK_TIME if value.day is None else DATED
