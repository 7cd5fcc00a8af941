"""The marks of an xls file, the format of Excel before 2007."""

import io

import xlrd

from core.formats.sheets import number_formats
from core.formats.sheets.sheet import MOST_CELLS, ErrorValue, Marks, too_many_cells


def read_marks(data: bytes) -> dict[str, Marks]:
    """The marks of each sheet, by its name. A file that is too large is refused."""
    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    codes = [
        book.format_map[style.format_key].format_str or ""
        if style.format_key in book.format_map
        else ""
        for style in book.xf_list
    ]
    adding = {n for n, code in enumerate(codes) if number_formats.adds_to_a_number(code)}
    seconds = {n for n, code in enumerate(codes) if number_formats.shows_seconds(code)}
    found, area = {}, 0
    for name in book.sheet_names():
        sheet, marks = book.sheet_by_name(name), Marks()
        marks.hidden_rows.update(row for row, about in sheet.rowinfo_map.items() if about.hidden)
        if (area := area + sum(map(sheet.row_len, range(sheet.nrows)))) > MOST_CELLS:
            raise too_many_cells()
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks.cells[row, column] = ErrorValue(xlrd.error_text_from_code[cell.value])
                elif cell.ctype == xlrd.XL_CELL_DATE:
                    if cell.xf_index in seconds:
                        marks.columns_with_seconds.add(column)
                    if 0.99999 < cell.value < 1:
                        marks.almost_a_day.add((row, column))
                elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in adding:
                    shown = number_formats.shown(cell.value, codes[cell.xf_index])
                    marks.cells[row, column] = shown or cell.value
        found[name] = marks
        book.unload_sheet(name)
    return found
