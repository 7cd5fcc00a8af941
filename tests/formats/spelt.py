"""Small files for the tests of the reader, and a reading in one line."""

import io
from datetime import date, datetime, time, timedelta

import xlsxwriter

from core import InputError
from core.formats.reading import load
from core.model.clock import format_minutes, format_time
from core.model.diagnostic import Severity


class Formatted:
    """A value or a formula with its format. `result` is what the formula last gave."""

    def __init__(self, value, code="General", result=0, **style):
        self.value, self.style, self.result = value, {"num_format": code, **style}, result


def workbook(prepare=None, **sheets):
    """A sheet is a list of rows, or text with a bar between cells, where numbers become numbers."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name.replace("_", " "))
            for row, cells in enumerate(_rows(rows)):
                for column, cell in enumerate(cells):
                    _write(book, sheet, row, column, cell)
        if prepare:
            prepare(*book.worksheets())
    return out.getvalue()


def _rows(rows):
    def value(text):
        is_number = text.replace(".", "", 1).isdigit() and not (
            text[0] == "0" and text[1:2].isdigit()
        )
        return float(text) if is_number else text or None

    if isinstance(rows, str):
        rows = rows.split("\n")
    return [list(map(value, row.split("|"))) if isinstance(row, str) else row for row in rows]


def _write(book, sheet, row, column, cell):
    codes = {datetime: "dd.mm.yyyy hh:mm", date: "dd.mm.yyyy", time: "hh:mm", timedelta: "[h]:mm"}
    if type(cell) in codes:
        cell = Formatted(cell, codes[type(cell)])
    if not isinstance(cell, Formatted):
        sheet.write(row, column, cell)
    elif str(cell.value).startswith("="):
        sheet.write_formula(row, column, cell.value, book.add_format(cell.style), cell.result)
    else:
        sheet.write(row, column, cell.value, book.add_format(cell.style))


def read(content, **choices):
    return load(content if isinstance(content, bytes) else content.encode(), "plant", choices)


def diagnostics_of(content, **choices):
    """The faults or the questions if the file is refused, and else its notices and doubts."""
    try:
        return read(content, **choices).diagnostics
    except InputError as error:
        return error.diagnostics


def doubted(reading):
    """The codes of the doubts."""
    return [found.code for found in reading.diagnostics if found.severity is Severity.DOUBT]


def noticed(reading):
    """The codes of the notices that are not doubts."""
    return [found.code for found in reading.diagnostics if found.severity is Severity.NOTICE]


def at(instance, seconds):
    """Dates lose their year, and hours count on past 24."""
    if instance.origin is None:
        return format_minutes(seconds)
    if isinstance(instance.origin, datetime):
        return format_time(seconds, instance.origin)[5:]
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}"


def tasks_of(instance):
    """Machine, earliest start, +window and minutes of each task."""
    return "; ".join(
        f"{t.machine} {at(instance, t.earliest)} +{format_minutes(t.latest - t.earliest)} "
        f"{format_minutes(t.duration)}"
        for t in instance.tasks
    )


def roster_of(instance):
    """Each worker with their shifts, and with each rest as ~earliest+window/minutes."""

    def worker(w):
        shifts = [f"{at(instance, s.start)}-{at(instance, s.end)}" for s in w.joined_shifts]
        rests = [
            f"~{at(instance, r.earliest)}+{(r.latest - r.earliest) // 60}/{r.duration // 60}"
            for r in w.rests_in_order
        ]
        return " ".join([w.id, *shifts, *rests])

    return "; ".join(map(worker, instance.workers))
