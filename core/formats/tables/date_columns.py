"""Dates and times that stand apart: "Start date" and "Start time", or "Start" and "Time"."""

import re

from core.formats.cells import types
from core.formats.cells.words import plain
from core.formats.sheets.sheet import is_blank, trimmed
from core.formats.tables.headers import matches
from core.formats.tables.sheet_table import Column, SheetTable
from core.formats.tables.vocabulary import TASK_COLUMNS, TIME_KEYS

_TWELVE_HOURS = re.compile(r"(?:0?[1-9]|1[0-2])(?::\d\d){1,2}")


def pair_dates(table: SheetTable) -> dict[str, Column]:
    """The column of dates that belongs to each column of times, by the key of the times."""
    columns, dates = table.columns, {}
    for key in TIME_KEYS:
        days, times = _halves(table, key)
        if days and times:
            for other, column in list(columns.items()):
                if column in days or column is times[0]:
                    del columns[other]
            columns[key], table.candidates[key] = times[0], times
            dates[key] = min(days, key=lambda column: abs(column.index - times[0].index))
            table.also_used.add(dates[key])
    if len(table.tied("date")) + len(dates) > 1:
        # Several columns "Date" each belong to the times on their right.
        for key in filter(columns.__contains__, TIME_KEYS):
            left = table.all[columns[key].index - 1]
            if left in table.candidates.get("date", ()) and left not in dates.values():
                dates.setdefault(key, left)
    table.also_used.update(dates.values())
    if (date := columns.get("date")) in dates.values():
        del columns["date"]
    elif date and not columns.keys() & {"earliest", "start"}:
        timed = date.type == types.MOMENT and not _holds_days(table, date)
        columns["start" if timed else "date"] = columns.pop("date")
    return dates


def join_am_and_pm(table: SheetTable) -> None:
    """A column of AM and PM completes the 12-hour times on its left."""
    for column in table.unused():
        left = table.all[max(0, column.index - 1)]
        if left.type != types.CLOCK or column.type != types.TEXT or "shift" in column.concepts:
            continue
        if not {plain(trimmed(cell)) for cell in table.distinct(column)} <= {"am", "pm"}:
            continue
        lines = []
        for line, clock, half in zip(
            table.lines, table.cells(left), table.cells(column), strict=True
        ):
            cells = list(line.cells)
            if not is_blank(half) and _TWELVE_HOURS.fullmatch(trimmed(clock)):
                cells[left.index] = f"{trimmed(clock)} {trimmed(half)}"
            lines.append(line._replace(cells=cells))
        table.lines = lines
        table.also_used.add(column)


def _halves(table: SheetTable, key: str) -> tuple[list[Column], list[Column]]:
    """The columns that may hold the dates of this key, and those that may hold its clock times."""
    days, times, chosen = [], [], table.columns.get(key)
    for column in table.all:
        meant = column.match.key if column.match else None
        possible = {match.key for match in matches(column.header, TASK_COLUMNS)[:2]}
        if column is not chosen and key not in possible:
            continue
        if _holds_days(table, column):
            if meant in (None, key, "date"):
                days.append(column)
        elif column.type in (types.CLOCK, types.MOMENT, types.NUMBER):
            is_rival = meant == key and key not in table.diagnostics.choices
            if column is chosen or is_rival:
                times.append(column)
    if days and not times:
        beside = table.all[days[0].index + 1 : days[0].index + 2]
        times = [c for c in beside if c.type == types.CLOCK and c.concepts <= {"time"}]
    return days, sorted(times, key=lambda column: column.match.rank if column.match else 0)


def _holds_days(table: SheetTable, column: Column) -> bool:
    if column.type == types.MOMENT:  # a database writes a date with the time 00:00
        texts = map(trimmed, table.cells(column)[: types.SAMPLE])
        return all(
            ":" not in text or re.search(r"[ T](00?:00|12:00:00 AM)", text) for text in texts
        )
    named = "date" in column.concepts and "time" not in column.concepts and not column.words.unit
    return column.type == types.DAY or (named and column.type == types.NUMBER)
