"""Workbooks as sheets. Their size is checked before the parser allocates anything."""

import io
import re
import zipfile
from dataclasses import dataclass
from xml.parsers import expat

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from core.formats.tables.sheet import Cell, Sheet, is_blank
from core.model import limits
from core.model.errors import InputError

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
MOST_CELLS = 10_000_000
"""In the rectangles that the sheets' filled cells span. The parser keeps them all."""
MOST_CHARACTERS = 2_000_000_000

_CELL = re.compile(
    rb"""<(?:\w{1,20}:)?c\s[^<>]{0,200}?\br=["']([A-Za-z]+)(\d+)["'][^<>]{0,200}(?<!/)>"""
)
_FAR_ROW = re.compile(rb"""row\s[^<>]{0,200}?\br=["'](\d{8,})""")


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLD_EXCEL))


def read_sheets(data: bytes) -> list[Sheet]:
    try:
        if data.startswith(ZIP):
            _check_size(zipfile.ZipFile(io.BytesIO(data)))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
        sheets.sort(key=lambda about: about.visible != SheetVisibleEnum.Visible)
        return [_sheet(book.get_sheet_by_name(about.name)) for about in sheets]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the parser is written in Rust, whose panics are no Exception
        raise InputError(
            "The workbook is damaged, has a password, or is no workbook. Save it again as xlsx."
        ) from None


def _sheet(source: CalamineSheet) -> Sheet:
    if source.start is None:
        return Sheet(source.name, [])
    top, left = source.start
    cells: list[list[Cell]] = source.to_python(skip_empty_area=True)
    # A machine's name is often merged down over its tasks.
    for (first, column), (last, _) in source.merged_cell_ranges or ():
        if first >= top and 0 <= column - left < len(cells[0]):
            for row in cells[first - top + 1 : last - top + 1]:
                row[column - left] = cells[first - top][column - left]
    rows = [(n, row) for n, row in enumerate(cells, top + 1) if not all(map(is_blank, row))]
    return Sheet(source.name, rows)


def _check_size(archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        limit = limits.MAX_UNPACKED_BYTES // 2**20
        raise InputError(f"The workbook unpacks to more than the limit of {limit} MB.")
    area = filled = longest = 0
    for part in archive.infolist():
        with archive.open(part) as stream:
            content = stream.read(part.file_size)  # a part that lies about its size fails its CRC
        if part.filename == "content.xml":
            area += _OpenDocumentArea().measure(content)
        elif "sharedstrings" in part.filename.lower():
            longest = max(map(len, content.split(b"si>")))
        elif cells := _CELL.findall(content):
            width = max(map(_column_number, {letters for letters, _ in cells}))
            area += width * max(int(row[:12]) for row in {row for _, row in cells})
            filled += len(cells)
        area += MOST_CELLS * bool(_FAR_ROW.search(content))
    if area > MOST_CELLS or filled * longest > MOST_CHARACTERS:
        raise _too_many_cells()


def _too_many_cells() -> InputError:
    return InputError(
        f"The workbook is past the limit of {MOST_CELLS:,} cells, or of the text in them. "
        "Delete stray cells far outside the table."
    )


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[:7][::-1]))


@dataclass
class _OpenDocumentArea:
    """An ods file can say in a few bytes that a row or a cell repeats a million times."""

    area: int = 0
    row: int = 0
    column: int = 0
    width: int = 0
    height: int = 0
    copies: int = 1
    row_copies: int = 1
    characters: int = 0

    def measure(self, content: bytes) -> int:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.CharacterDataHandler = self._element, self._text
        parser.Parse(content, True)
        return self.area + self.width * self.height

    def _element(self, name: str, attributes: dict[str, str]) -> None:
        if name.endswith("table-cell"):
            self.copies = int(attributes.get("table:number-columns-repeated", 1))
            self.column += self.copies
            if "office:value-type" in attributes:
                self.width, self.height = max(self.width, self.column), self.row
        elif name == "table:table-row":
            self.row_copies = int(attributes.get("table:number-rows-repeated", 1))
            self.row, self.column = self.row + self.row_copies, 0
        elif name == "table:table":
            self.area += self.width * self.height
            self.row = self.width = self.height = 0
        elif name == "text:s":
            self._count(int(attributes.get("text:c", 1)))

    def _text(self, text: str) -> None:
        self._count(len(text))

    def _count(self, characters: int) -> None:
        self.characters += characters * self.copies * self.row_copies
        if self.characters > limits.MAX_UNPACKED_BYTES:
            raise _too_many_cells()
