"""The size and the marks of an ods file, in one pass."""

import re
from datetime import timedelta
from xml.parsers import expat

from core.formats.sheets.sheet import (
    MOST_CELLS,
    Cell,
    ErrorValue,
    FormattedNumber,
    Marks,
    too_many_cells,
)
from core.model import limits

_MORE_THAN_A_NUMBER = re.compile(r"^0\d|[A-Za-z]|\d[-:]\d|[.,]\d*[1-9]0+$")
_SUM = re.compile(
    r"(?:SUM|SUBTOTAL|COUNTA?|AVERAGE)\((?:\d+;)?\[\.\$?[A-Z]+\$?(\d+):\.\$?[A-Z]+\$?(\d+)"
)
_PLAIN = {
    "table:style-name",
    "office:value-type",
    "calcext:value-type",
    "office:value",
    "office:date-value",
}
"""Most cells have no other attributes."""
_TIME = re.compile(r"PT(\d{1,7})H(\d\d)M(\d\d(?:\.\d+)?)S")
_ERROR = re.compile(r"#[A-Z/0]{2,8}[!?]?|Err:\d+")


def read_marks(content: bytes) -> dict[str, Marks]:
    """The marks of each sheet, by its name. A file that is too large is refused."""
    scan, parser = _Scan(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.CharacterDataHandler = scan.element, scan.text
    parser.Parse(content, True)
    scan.element("table:table", {})
    return scan.sheets


class _Scan:
    """An ods file can say in a few bytes that a row or a cell repeats a million times."""

    def __init__(self) -> None:
        self.sheets: dict[str, Marks] = {}
        self._marks = Marks()
        self._area = self._width = self._height = self._characters = 0
        self._row = self._column = 0
        """Just past the current row and cell, with all their copies."""
        self._copies = self._row_copies = 1
        self._hidden = False
        self._cell: dict[str, str] = {}
        """The attributes of the current cell, until its text has been met."""
        self._style, self._struck = "", set[str]()

    def element(self, name: str, attributes: dict[str, str]) -> None:
        if name == "text:p":
            return
        if name.endswith("table-cell"):
            copies = attributes.get("table:number-columns-repeated")
            self._copies = max(1, int(copies)) if copies else 1
            self._column += self._copies
            self._cell = attributes
            inside = self._column <= self._width and self._row <= self._height
            if not (inside and _PLAIN.issuperset(attributes)) or self._hidden or self._struck:
                self._begin_cell(attributes)
            elif "office:value" not in attributes:
                self._cell = {}  # the text of a plain word or date shows nothing new
        elif name == "table:table-row":
            self._row_copies = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            self._row, self._column = self._row + self._row_copies, 0
            self._hidden = attributes.get("table:visibility", "visible") != "visible"
        elif name == "table:table":
            self._area += self._width * self._height
            self._row = self._width = self._height = 0
            self._marks = self.sheets.setdefault(attributes.get("table:name", ""), Marks())
        elif name == "text:s":
            self._characters += int(attributes.get("text:c", 1)) * self._copies * self._row_copies
            self.text("")  # which checks the limit
        elif name == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("style:text-line-through-style", "none") != "none":
            self._struck.add(self._style)

    def text(self, text: str) -> None:
        self._characters += len(text) * self._copies * self._row_copies
        if self._characters > limits.MAX_UNPACKED_BYTES:
            raise too_many_cells()
        if not (cell := self._cell) or not text:
            return
        self._cell, kind = {}, cell.get("office:value-type")
        if kind == "float":
            if len(text) < 60 and _MORE_THAN_A_NUMBER.search(text):
                self._replace(FormattedNumber(float(cell.get("office:value", 0)), text))
        elif kind == "time" and (text.count(":") == 2 or self._shows_minutes(cell, text)):
            self._marks.columns_with_seconds.add(self._column - 1)
        if "table:formula" in cell and _ERROR.fullmatch(text):
            self._replace(ErrorValue(text))

    def _begin_cell(self, cell: dict[str, str]) -> None:
        marks, first = self._marks, (self._row - self._row_copies, self._column - self._copies)
        formula, valued = cell.get("table:formula"), "office:value-type" in cell
        if valued or formula:
            if self._column > self._width or self._row > self._height:
                self._width, self._height = max(self._width, self._column), self._row
                if self._area + self._width * self._height > MOST_CELLS:
                    raise too_many_cells()
            if self._hidden and first[0] not in marks.hidden_rows:
                marks.hidden_rows.update(range(first[0], self._row))
            if self._struck and cell.get("table:style-name") in self._struck:
                marks.struck_rows.add(first[0])
        if (long := cell.get("office:time-value")) and (found := _TIME.fullmatch(long)):
            hours, minutes, seconds = map(float, found.groups())
            if hours >= 24:  # the parser leaves these as text
                self._replace(timedelta(hours=hours, minutes=minutes, seconds=seconds))
        if formula:
            if cell.get("calcext:value-type") == "error":
                self._replace(ErrorValue("#ERROR"))
            elif not valued and '""' not in formula:
                self._replace(ErrorValue(""))
            summed = _SUM.search(formula[:1000])
            if summed and str(self._row) not in summed.groups():
                marks.summing_rows.add(first[0])
        if "table:number-rows-spanned" in cell or "table:number-columns-spanned" in cell:
            down, across = (
                int(cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns")
            )
            marks.merged.append((first, (first[0] + down - 1, first[1] + across - 1)))

    @staticmethod
    def _shows_minutes(cell: dict[str, str], text: str) -> bool:
        """Whether a time under an hour is shown as minutes and seconds."""
        value = cell.get("office:time-value", "")
        return text != "00:00" and value.startswith(f"PT00H{text[:2]}M{text[3:5]}")

    def _replace(self, cell: Cell) -> None:
        for row in range(self._row - self._row_copies, self._row):
            for column in range(self._column - self._copies, self._column):
                self._marks.cells[row, column] = cell
