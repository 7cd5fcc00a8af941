"""The day of each task whose start names none: from a column, a heading, a title or its sheet."""

from datetime import date
from functools import partial
from itertools import groupby, pairwise

from core.formats.cells import dates, types
from core.formats.cells.stamps import Stamp
from core.formats.json_values import quote
from core.formats.tables import moments
from core.formats.tables.diagnostics import in_words
from core.formats.tables.moments import Moment
from core.formats.tables.sheet_table import Column, SheetTable
from core.formats.tables.values import Values
from core.model.cause import Cause
from core.model.clock import DAY


def read_days(
    table: SheetTable,
    column: Column | None,
    starts: list[Moment | None],
    values: Values,
    wanted: bool,
) -> list[int | None] | None:
    """The ordinal of each row's day, or None if the starts need no days added to them.

    One day for all rows is mostly left out. With `wanted` it is kept, because the shifts or rests
    on another sheet have to be placed by it.
    """
    if all(
        start is None or (isinstance(start, Stamp) and start.day is not None) for start in starts
    ):
        return None
    plain = not any(isinstance(start, Stamp) for start in starts)
    column = column or _unnamed_column(table)
    if column is not None and not (
        plain and column.type not in (types.DAY, types.MOMENT, types.NUMBER, types.EMPTY)
    ):
        days = _in_their_months(table, _filled_down(table, column, values), values)
    else:
        column, days = None, _from_headings(table, starts)
    known = {day for day in days if day is not None}
    if not known or _count_on(starts, days):
        return None
    if (
        len(known) == 1
        and (moments.is_date(min(known)) or _weeks(table) is None)
        and not wanted
        and (plain or column is None or not moments.is_date(min(known)))
    ):
        return None
    if column is None:
        table.notice(
            Cause.INFERRED_DAY,
            "Each task is on the day that its heading, its title or its sheet names.",
        )
        for position in (p for p, day in enumerate(days) if day is None):
            table.fault(
                position,
                "",
                Cause.MISSING_VALUE,
                "no heading gives its day, as for the other rows.",
            )
    elif plain:
        table.notice(
            Cause.INFERRED_DAY,
            f"The starts count from midnight of the day under {quote(column.name)}.",
            column,
        )
    if len({moments.is_date(day) for day in known}) > 1:
        table.diagnostics.fault(
            Cause.MIXED_KINDS_OF_TIME,
            f"{in_words(table.header_place())}: some days are dates and others are not. "
            "Give dates for all.",
            table.header_place(),
        )
        return None
    return weeks_in_order(table, days) if max(known) <= 7 else days


def _unnamed_column(table: SheetTable) -> Column | None:
    """Different dates under a header that is not known could change the answer."""
    if "date" in table.diagnostics.choices:
        return None
    for column in table.unused():
        if (
            column.type == types.DAY
            and "aside" not in column.concepts
            and len(table.distinct(column)) > 1
        ):
            if column.index > table.columns["earliest"].index + 1 and "date" not in column.concepts:
                table.doubt(
                    Cause.UNUSED_COLUMN,
                    f"the days under {quote(column.name)} are not read. If they are those of "
                    f"the tasks, use the reading option date={table.answer_for(column)}.",
                    column,
                    option="date",
                )
                continue
            problem = (
                f"The column {quote(column.name)} holds different days, which may be those of the "
                "tasks."
            )
            table.ask(
                Cause.AMBIGUOUS_COLUMN,
                "date",
                problem,
                [table.answer_for(column), "none"],
                column=column,
            )
            return column
    return None


def _filled_down(table: SheetTable, column: Column, values: Values) -> list[int | None]:
    """A date is often written only in the first row of its day."""
    days = table.read(column, partial(moments.day, values), optional=True)
    blanks = [p for p, cell in enumerate(table.cells(column)) if types.is_placeholder(cell)]
    for position in blanks:
        if position and days[position - 1] is not None:
            days[position] = days[position - 1]
        elif len(blanks) < len(days):
            table.fault(position, column, Cause.MISSING_VALUE, "the value is missing.")
    if 0 < len(blanks) < len(days):
        table.notice(
            Cause.FILLED_DOWN,
            f"An empty cell under {quote(column.name)} takes the day above it.",
            column,
        )
    return days


def _in_their_months(table: SheetTable, days: list[int | None], values: Values) -> list[int | None]:
    """Numbers of days become dates if the rows have different months in a column of their own."""
    month, year = (
        next((c for c in table.unused() if c.concepts - {"id"} == {part}), None)
        for part in ("month", "year")
    )
    if month is None or len(table.distinct(month)) < 2 or any(map(moments.is_date, days)):
        return days
    table.also_used.update(filter(None, (month, year)))
    if year is None or month.type != types.NUMBER:
        table.diagnostics.fault(
            Cause.AMBIGUOUS_DAY,
            f"{in_words(table.header_place())}: the days lie in several months. Give whole "
            "dates, or the year and the number of the month in a column each.",
            table.header_place(),
        )
        return days
    years, months = (table.read(column, values.numbers.whole) for column in (year, month))
    found: list[int | None] = [None] * len(days)
    for row, (y, m, d) in enumerate(zip(years, months, days, strict=True)):
        if y is not None and m is not None and d is not None:
            try:
                found[row] = date(dates.full_year(y), m, d).toordinal()
            except (ValueError, OverflowError):
                table.fault(row, month, Cause.NOT_A_DATE, f"{y}-{m}-{d} is not a date.")
    return found


def _from_headings(table: SheetTable, starts: list[Moment | None]) -> list[int | None]:
    days = [line.day for line in table.lines]
    sheets = list(dict.fromkeys(line.sheet.name for line in table.lines))
    if len(sheets) == 1 or len(set(days)) > 1:
        return days
    # Sheets for the same machines at the same hours are more likely days than halls.
    reach: dict[tuple[object, str], list[int]] = {}
    for line, machine, start in zip(table.lines, table.cells("machine"), starts, strict=False):
        if start is not None:
            reach.setdefault((machine, line.sheet.name), []).append(
                start if isinstance(start, int) else start.seconds
            )
    spans = sorted((str(machine), min(times), max(times)) for (machine, _), times in reach.items())
    if "sheets_are" in table.diagnostics.choices or any(
        a[0] == b[0] and b[1] <= a[2] for a, b in pairwise(spans)
    ):
        problem = "The sheets have the same machines at the same hours, and may be different days."
        if table.ask(Cause.AMBIGUOUS_DAY, "sheets_are", problem) == "days":
            # Numbered from 8, since the days 1 to 7 would be taken for weekdays.
            return [sheets.index(line.sheet.name) + 8 for line in table.lines]
    return days


def _count_on(starts: list[Moment | None], days: list[int | None]) -> bool:
    """Whether the starts already hold their days, as minute 1920 does on the second."""
    pairs = [
        (s if isinstance(s, int) else s.seconds, d)
        for s, d in zip(starts, days, strict=True)
        if s is not None and d is not None
    ]
    if len({day for _, day in pairs}) < 2:
        return False
    times = [seconds for seconds, _ in pairs]
    zeros = [seconds - day * DAY for seconds, day in pairs]
    last = max(times)
    return last >= DAY and last - min(times) >= DAY * 0.75 and max(zeros) - min(zeros) < DAY


def _weeks(table: SheetTable) -> Column | None:
    return next(
        (c for c in table.unused() if "week" in c.concepts and len(table.distinct(c)) > 1), None
    )


def weeks_in_order(table: SheetTable, days: list[int | None]) -> list[int | None]:
    """A list from Friday to Monday, or over two weeks, goes on into the next week."""
    if (weeks := _weeks(table)) is not None:
        table.also_used.add(weeks)
        order = {cell: n for n, cell in enumerate(dict.fromkeys(table.cells(weeks)))}
        return [
            day and day + 7 * order[cell]
            for day, cell in zip(days, table.cells(weeks), strict=True)
        ]
    runs = [day for day, _ in groupby(days) if day]
    steps_back = sum(b < a for a, b in pairwise(runs))
    if len(set(runs)) == len(runs) and steps_back == 1 and runs[-1] < runs[0]:
        return [day and dates.weekday(day) + (7 if day < runs[0] else 0) for day in days]
    return days
