"""Workbooks as sheets. Their size is checked before the parser allocates anything.

The parser gives values only. It takes an error for an empty cell, and knows nothing of hidden rows
or number formats. So `xlsx`, `ods` and `xls` each find these marks in their kind of file.
"""

import io
import zipfile
from datetime import time, timedelta

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from core.formats.sheets import ods, xlsx
from core.formats.sheets.sheet import MOST_CELLS, Cell, Marks, Sheet, is_blank, too_many_cells
from core.model import limits
from core.model.cause import Cause
from core.model.errors import InputError, refusal

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLD_EXCEL))


def read_sheets(data: bytes) -> list[Sheet]:
    """The workbook's sheets, the visible ones first."""
    try:
        marks = _read_marks(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [
            _sheet(
                book.get_sheet_by_name(about.name),
                marks.get(about.name) or Marks(),
                about.visible != SheetVisibleEnum.Visible,
            )
            for about in book.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        ]
        return sorted(sheets, key=lambda sheet: sheet.hidden)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the parser is written in Rust, whose panics are no Exception
        raise refusal(
            Cause.DAMAGED_WORKBOOK,
            "The workbook is damaged, has a password, or is no workbook. Save it again as xlsx.",
        ) from None


def _read_marks(data: bytes) -> dict[str, Marks]:
    if data.startswith(OLD_EXCEL):
        from core.formats.sheets import xls

        return xls.read_marks(data)
    archive, parts = zipfile.ZipFile(io.BytesIO(data)), dict[str, bytes]()
    if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        limit = limits.MAX_UNPACKED_BYTES // 2**20
        raise refusal(
            Cause.PAST_LIMIT, f"The workbook unpacks to more than the limit of {limit} MB."
        )
    for part in archive.infolist():
        with archive.open(part) as stream:
            # A part that lies about its size fails its CRC.
            parts[part.filename] = parts.get(part.filename, b"") + stream.read(part.file_size)
    marks = ods.read_marks(parts.pop("content.xml")) if "content.xml" in parts else {}
    xlsx.check_size(parts)
    return marks | xlsx.read_marks(parts)


def _sheet(source: CalamineSheet, marks: Marks, hidden: bool) -> Sheet:
    """The parser's sheet with the marks applied. All its rows have one width."""
    corners = [*marks.cells, *filter(None, (source.start, source.end))]
    if not corners:
        return Sheet(source.name, [])
    left, right = min(c for _, c in corners), max(c for _, c in corners)
    height = max(row for row, _ in corners) + 1
    if height * (right + 1) > 2 * MOST_CELLS:
        raise too_many_cells()
    cells: list[list[Cell]] = source.to_python(skip_empty_area=False) if source.start else []  # type: ignore[assignment]
    cells += [[] for _ in range(height - len(cells))]
    for line in cells:
        line.extend([""] * (right + 1 - len(line)))
    for (row, column), cell in marks.cells.items():
        cells[row][column] = cell
    for row, column in marks.almost_a_day:
        if 0 <= row < height and column <= right and cells[row][column] == time():
            cells[row][column] = timedelta(days=1)
    marks.merged += source.merged_cell_ranges or ()
    _fill_merged(cells, marks)
    rows = [
        (number, line[left:] if left else line)
        for number, line in enumerate(cells, 1)
        if not all(map(is_blank, line))
    ]
    return Sheet(source.name, rows, hidden=hidden, marks=marks, left=left)


def _fill_merged(cells: list[list[Cell]], marks: Marks) -> None:
    """A machine's name is often merged down over its tasks."""
    work = 0
    for (first, column), (last, _) in marks.merged:
        if first < len(cells) and column < len(cells[0]):
            below = cells[first + 1 : last + 1]
            if (work := work + len(below)) > MOST_CELLS:
                raise too_many_cells()
            for line in below:
                line[column] = cells[first][column]
