"""Tables in HTML and in Excel's XML of 2003, which many systems export under the ending .xls."""

import re
from html.parser import HTMLParser

from core.formats.sheets.sheet import (
    MOST_CELLS,
    MOST_ROWS,
    Cell,
    Marks,
    Sheet,
    too_many_cells,
    too_many_rows,
)
from core.model.cause import Cause
from core.model.errors import refusal

WIDEST = 16_384

_OPENING = re.compile(r"\s*<(?:\?xml|!doctype html|html|table|meta|head|body|style|div)", re.I)


def is_markup(text: str) -> bool:
    return bool(_OPENING.match(text[:1000]))


def read_sheets(text: str) -> list[Sheet]:
    tables = _TableParser()
    try:
        tables.feed(text)
    except AssertionError:  # how the parser reports an unknown declaration
        tables.sheets.clear()
    for sheet in tables.sheets:
        sheet.rows[:] = [(n, cells) for n, cells in sheet.rows if "".join(map(str, cells)).strip()]
    if not any(sheet.rows for sheet in tables.sheets):
        raise refusal(
            Cause.WRONG_KIND_OF_FILE,
            "The file is HTML or XML, but holds no table. Save it as xlsx or CSV.",
        )
    return tables.sheets


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self._name, self._size, self._column = "", 0, 0
        self._text: list[str] | None = None
        """What has been met of the open cell."""
        self._down, self._across = 1, 1
        self._spanning: dict[int, tuple[int, Cell]] = {}
        """By column, the last row and the value of a cell that is merged downwards."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name.removeprefix("ss:"): value or "" for name, value in attrs}

        def number(name: str, default: int) -> int:
            text = given.get(name, "")
            return min(int(text), MOST_ROWS) if text.isdecimal() and len(text) < 9 else default

        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self._close_cell()
        if tag == "worksheet":
            self._name = given.get("name", "")
        elif tag == "table":
            name = self._name or f"Table {len(self.sheets) + 1}"
            self.sheets.append(Sheet(name, [], marks=Marks()))
            self._spanning = {}
        elif tag in ("tr", "row") and self.sheets:
            self._begin_row(hidden=given.get("hidden") == "1")
        elif tag in ("td", "th", "cell") and self.sheets and self.sheets[-1].rows:
            row = len(self.sheets[-1].rows)
            while self._spanning.get(self._column, (0, ""))[0] >= row:
                self._column += 1
            self._column = max(self._column, number("index", 0) - 1)
            self._down = number("rowspan", number("mergedown", 0) + 1)
            self._across = max(1, number("colspan", number("mergeacross", 0) + 1))
            self._text = []
        elif tag == "br":
            self.handle_data("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "cell", "tr", "row", "table"):
            self._close_cell()

    def handle_data(self, data: str) -> None:
        if self._text is not None:
            self._text.append(data)

    def _begin_row(self, hidden: bool) -> None:
        sheet, self._column = self.sheets[-1], 0
        if len(sheet.rows) >= MOST_ROWS:
            raise too_many_rows()
        if hidden:
            sheet.marks.hidden_rows.add(len(sheet.rows))
        sheet.rows.append((row := len(sheet.rows) + 1, []))
        self._spanning = {c: span for c, span in self._spanning.items() if span[0] >= row}
        for column, (_, cell) in self._spanning.items():
            self._put(column, cell)

    def _close_cell(self) -> None:
        if self._text is not None:
            cell, self._text = "".join(self._text).strip(), None
            self._put(self._column, cell)
            if self._down > 1:
                self._spanning[self._column] = len(self.sheets[-1].rows) + self._down - 1, cell
            self._column += self._across

    def _put(self, column: int, cell: Cell) -> None:
        cells = self.sheets[-1].rows[-1][1]
        self._size += max(1, column + 1 - len(cells))
        if self._size > MOST_CELLS or column >= WIDEST:
            raise too_many_cells()
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = cell
