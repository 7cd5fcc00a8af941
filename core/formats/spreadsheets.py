"""Writes rows as CSV or as a workbook, such that no text can become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

import xlsxwriter

from core.formats.json_values import quote
from core.model.errors import InputError

Rows = Sequence[Sequence[object]]
"""The first row is the header."""

LONGEST_CELL, LONGEST_SHEET_NAME, WIDEST_COLUMN = 32_767, 31, 60
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def to_csv(rows: Iterable[Sequence[object]], separator: str = ",") -> bytes:
    """UTF-8 with the mark that Excel needs. An apostrophe guards text that looks like a formula."""
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(
        [_csv_cell(cell) for cell in row] for row in rows
    )
    return out.getvalue().encode("utf-8-sig")


def cell_text(cell: object) -> str:
    """A cell as text. The hours of a `timedelta` count on past 24."""
    if not isinstance(cell, timedelta):
        return "" if cell is None else str(cell)
    minutes, seconds = divmod(round(cell.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


def _csv_cell(cell: object) -> str:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell_text(cell)


def to_workbook(
    sheets: Mapping[str, Rows], titles: Mapping[str, str] | None = None, seconds: bool = True
) -> bytes:
    """Each sheet prints one page wide with its header repeated, under its title if it has one."""
    out, clock = io.BytesIO(), "hh:mm:ss" if seconds else "hh:mm"
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        styles = {
            "title": book.add_format({"bold": True, "font_size": 14}),
            "header": book.add_format({"bold": True, "bottom": 1}),
            "text": book.add_format({"num_format": "@"}),
            timedelta: book.add_format({"num_format": "[hh]:mm:ss" if seconds else "[hh]:mm"}),
            datetime: book.add_format({"num_format": f"yyyy-mm-dd {clock}"}),
        }
        taken: set[str] = {"history"}  # Excel keeps that name for itself
        for name, rows in sheets.items():
            _fill(
                book.add_worksheet(_sheet_name(name, taken)), rows, (titles or {}).get(name), styles
            )
    return out.getvalue()


def _fill(sheet: Any, rows: Rows, title: str | None, styles: Mapping[Any, Any]) -> None:
    top = 2 if title else 0
    if title:
        _write_text(sheet, 0, 0, title, styles["title"])
    for number, row in enumerate(rows, top):
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                _write_text(
                    sheet, number, column, cell, styles["header" if number == top else "text"]
                )
            elif isinstance(cell, timedelta):
                sheet.write_number(number, column, cell / timedelta(days=1), styles[timedelta])
            elif isinstance(cell, datetime):
                sheet.write_datetime(number, column, cell, styles[datetime])
            elif cell is not None:
                sheet.write_number(number, column, cell)
    for column in range(len(rows[0])):
        widest = max(len(str(row[column] or "")) for row in rows[:200] if column < len(row))
        sheet.set_column(column, column, min(WIDEST_COLUMN, max(10, widest + 2)))
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(top)
    sheet.fit_to_pages(1, 0)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if _cut(text, LONGEST_CELL) != text:
        raise InputError(f"{quote(text)} is too long for a workbook's cell. Save as JSON instead.")
    if text.startswith("<r>") and text.endswith("</r>"):
        # The writer would pass such a text on as markup. In two runs it stays text.
        sheet.write_rich_string(row, column, text[:1], style, text[1:], style)
    else:
        sheet.write_string(row, column, text, style)


def _sheet_name(wanted: str, taken: set[str]) -> str:
    base = "".join(c if c.isprintable() and c not in "[]:*?/\\'" else "_" for c in wanted).strip()
    name, number = _cut(base, LONGEST_SHEET_NAME) or "Sheet", 1
    while _folded(name) in taken:
        number += 1
        name = f"{_cut(base, LONGEST_SHEET_NAME - 7)} ({number})"
    taken.add(_folded(name))
    return name


def _folded(name: str) -> str:
    """Excel takes sheet names that differ only in case for the same."""
    return name.upper().casefold()


def _cut(text: str, units: int) -> str:
    """Excel counts UTF-16 units, of which an emoji takes two. None is cut in half."""
    if 2 * len(text) <= units:
        return text
    return text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", "ignore")
