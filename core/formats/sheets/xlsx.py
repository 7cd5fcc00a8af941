"""The size and the marks of an xlsx file.

The sheets are searched with patterns, as a second full parse would double the time of reading.
"""

import posixpath
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from html import unescape

from core.formats.sheets import number_formats
from core.formats.sheets.sheet import (
    MOST_CELLS,
    ErrorValue,
    FormattedNumber,
    Marks,
    Position,
    too_many_cells,
)

MOST_CHARACTERS = 2_000_000_000
LONGEST_CELL = 9_000
"""In bytes of XML. A formula has at most 8,192 characters."""
MOST_STYLES = 70_000
"""Excel itself allows 65,490."""

_PREFIX = rb"(?:\w{1,20}:)?"
_FILLED = re.compile(
    rb"""<(?:\w{1,20}:)?c\s[^<>]{0,200}?\br=["']([A-Za-z]+)(\d+)["'][^<>]{0,200}(?<!/)>"""
)
_FILLED_AS_USUAL = re.compile(rb'<c r="([A-Za-z]+)(\d+)"[^<>]{0,200}(?<!/)>')
_UNUSUAL = re.compile(rb'<c(?! r=")\s')
_FAR_ROW = re.compile(rb"""row\s[^<>]{0,200}?\br=["'](\d{8,})""")
_ATTRIBUTE = re.compile(rb"""(\w{1,30})=(?:"([^"]*)"|'([^']*)')""")
_VALUE = re.compile(rb"<%bv>([^<]{0,100})<" % _PREFIX)
_END = rb"(?:</f>|</x:f>|<f/>|<f [^<>]{0,200}/>)"
_FORMULA_END = re.compile(_END)
_WITHOUT_VALUE = re.compile(_END + rb"(?!\s*<%bv[^<>/]{0,30}>[^<])" % _PREFIX)
_CALCULATED = re.compile(_END + rb"\s*<%bv>(?!0?<)" % _PREFIX)
_ERROR = re.compile(rb"""t=["']e["'](?=[^<>]{0,200}(?<!/)>)""")
_HIDDEN = re.compile(rb"""hidden=["'](?:1|true)["']""")
_ALMOST_MIDNIGHT = re.compile(rb"v>0\.99999")
_SUM = re.compile(
    rb"(?:SUM|SUBTOTAL|COUNTA?|AVERAGE)\((?:\d+,)?\$?[A-Z]+\$?(\d+):\$?[A-Z]+\$?(\d+)\)"
)
_ADDRESS = re.compile(rb' r="([A-Z]{1,3})(\d{1,7})"')


def check_size(parts: Mapping[str, bytes]) -> None:
    area = filled = longest = 0
    for name, content in parts.items():
        if "sharedstrings" in name.lower():
            longest = max(map(len, content.split(b"si>")))
        elif cells := (_FILLED_AS_USUAL if _is_usual(content) else _FILLED).findall(content):
            width = max(_column(letters.decode()) + 1 for letters in {c for c, _ in cells})
            area += width * max(int(row[:12]) for row in {row for _, row in cells})
            filled += len(cells)
        if _FAR_ROW.search(content):
            area += MOST_CELLS
    if area > MOST_CELLS or filled * longest > MOST_CHARACTERS:
        raise too_many_cells()


def _is_usual(content: bytes) -> bool:
    """Whether every cell begins with its address, so that a quicker pattern finds them all."""
    return not _UNUSUAL.search(content) and not any(
        b":c" + bytes([space]) in content for space in b" \t\r\n"
    )


def read_marks(parts: Mapping[str, bytes]) -> dict[str, Marks]:
    """The marks of each sheet, by its name."""
    book, styles = parts.get("xl/workbook.xml", b""), _Styles(parts.get("xl/styles.xml", b""))
    links = _elements(parts.get("xl/_rels/workbook.xml.rels", b""), b"Relationship")
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    to_calculate = any(e.get("fullCalcOnLoad") in ("1", "true") for e in _elements(book, b"calcPr"))
    by_path: dict[str, Marks] = {}
    found = {}
    for sheet in _elements(book, b"sheet"):
        if (path := paths.get(sheet.get("id"), "")) not in by_path:
            by_path[path] = _marks(parts.get(path, b""), styles, to_calculate)
        found[sheet.get("name", "")] = by_path[path]
    return found


class _Styles:
    """The styles that matter, by their numbers."""

    def __init__(self, content: bytes) -> None:
        codes = {str(number): code for number, code in number_formats.BUILT_IN.items()}
        for entry in _elements(_section(content, b"numFmts"), b"numFmt"):
            codes[entry.get("numFmtId", "")] = entry.get("formatCode", "")
        fonts = re.split(rb"<%bfont[\s>/]" % _PREFIX, _section(content, b"fonts"))[1:]
        strike = re.compile(rb"""strike\s*(?:/|val=["'](?:1|true))""")
        struck = {str(number) for number, font in enumerate(fonts) if strike.search(font)}
        self.adding: dict[str, str] = {}
        self.with_seconds: set[str] = set()
        self.struck: set[str] = set()
        styles = _elements(_section(content, b"cellXfs"), b"xf")
        for number, style in zip(map(str, range(MOST_STYLES)), styles, strict=False):
            code = codes.get(style.get("numFmtId", ""), "")
            if number_formats.adds_to_a_number(code):
                self.adding[number] = code
            elif number_formats.shows_seconds(code):
                self.with_seconds.add(number)
            if style.get("fontId") in struck:
                self.struck.add(number)


def _marks(content: bytes, styles: _Styles, to_calculate: bool) -> Marks:
    marks = Marks()
    for found in _HIDDEN.finditer(content):
        tag, attributes, _ = _element_at(content, found.start())
        if tag == b"row" and attributes.get("r", "").isdecimal():
            marks.hidden_rows.add(int(attributes["r"][:9]) - 1)
    marks.almost_a_day.update(place for place, _, _ in _cells_with(_ALMOST_MIDNIGHT, content))
    _mark_styles(content, styles, marks)
    if b"f>" in content or b"f/>" in content:
        _mark_formulas(content, to_calculate, marks)
    has_errors = b'"e"' in content or b"'e'" in content
    for place, _, found in _cells_with(_ERROR, content) if has_errors else ():
        value = _VALUE.search(content[found.end() : found.end() + LONGEST_CELL].partition(b"c>")[0])
        marks.cells[place] = ErrorValue(value[1].decode(errors="replace") if value else "#ERROR")
    return marks


def _mark_styles(content: bytes, styles: _Styles, marks: Marks) -> None:
    def cells_in(numbers: Iterable[str]) -> list[tuple[bytes, ...]]:
        """Column, row, style, type and value of the filled cells that have one of these styles."""
        if not (wanted := {number.encode() for number in numbers}):
            return []
        style = b"|".join(wanted) if len(wanted) < 20 else rb"\d{1,6}"
        cell = rb' r="([A-Z]{1,3})(\d{1,7})"(?: t="n")? s="(%b)"(?: t="(\w+)")?[^<>/]{0,99}>'
        value = rb"(?:<%bf[^<>]{0,200}(?:/>|>[^<]{0,9000}</%bf>))?(?:<%bv>([^<]{0,40}))?"
        found = re.findall(cell % style + value % (_PREFIX, _PREFIX, _PREFIX), content)
        return [groups for groups in found if groups[2] in wanted]

    @cache
    def shown(value: bytes, style: bytes) -> FormattedNumber | None:
        return number_formats.shown(float(value), styles.adding[style.decode()])

    for column, row, style, kind, value in cells_in(styles.adding):
        if value and kind in (b"", b"n") and (cell := shown(value, style)) and int(row):
            marks.cells[int(row) - 1, _column(column.decode())] = cell
    marks.struck_rows.update(int(row) - 1 for _, row, *_ in cells_in(styles.struck))
    if styles.with_seconds:
        # The top of a column shows its format.
        pairs = set(re.findall(rb' r="([A-Z]{1,3})\d{1,7}" s="(\d{1,6})"', content[:500_000]))
        columns = (letters for letters, style in pairs if style.decode() in styles.with_seconds)
        marks.columns_with_seconds.update(_column(letters.decode()) for letters in columns)


def _mark_formulas(content: bytes, to_calculate: bool, marks: Marks) -> None:
    # Programs that cannot calculate write 0 for every formula, and ask Excel to do it on loading.
    all_zero = to_calculate and not _CALCULATED.search(content)
    empty = (b"<v></v>", b":f>", b"<f/>")
    all_valued = content.count(b"<f") == content.count(b"</f><v>") and not any(
        map(content.__contains__, empty)
    )
    pattern = _FORMULA_END if all_zero else _WITHOUT_VALUE
    for place, tag, _ in _cells_with(pattern, b"" if all_valued and not all_zero else content):
        if b'"str"' not in tag and b'"inlineStr"' not in tag:
            marks.cells[place] = ErrorValue("")
    if any(word in content for word in (b"SUM(", b"SUBTOTAL(", b"COUNT", b"AVERAGE(")):
        for (row, _), _, summed in _cells_with(_SUM, content):
            if int(summed[1][:9]) != row + 1 != int(summed[2][:9]):
                marks.summing_rows.add(row)


def _cells_with(
    pattern: re.Pattern[bytes], content: bytes
) -> Iterator[tuple[Position, bytes, re.Match[bytes]]]:
    """The place and the opening tag of each cell in which the pattern is found."""
    for found in pattern.finditer(content):
        start = content.rfind(b' r="', max(0, found.start() - LONGEST_CELL), found.end() + 4)
        tag = content[max(0, start) : start + 200].partition(b">")[0]
        if (address := _ADDRESS.match(tag)) and int(address[2]):
            yield (int(address[2]) - 1, _column(address[1].decode())), tag, found


def _element_at(content: bytes, position: int) -> tuple[bytes, dict[str, str], int]:
    """The name, the attributes and the end of the tag that begins last before the position."""
    start = content.rfind(b"<", max(0, position - 400), position + 1)
    end = content.find(b">", start, start + 400) + 1 if start >= 0 else 0
    name, _, rest = content[start + 1 : end].partition(b" ")
    return name.rpartition(b":")[2], _attributes(rest), end


def _section(content: bytes, name: bytes) -> bytes:
    return content[content.find(name) : content.rfind(name)]


def _elements(content: bytes, name: bytes) -> Iterator[dict[str, str]]:
    for found in re.finditer(rb"<%b%b\s([^<]{0,2000})" % (_PREFIX, name), content):
        yield {key: unescape(value) for key, value in _attributes(found[1]).items()}


def _attributes(tag: bytes) -> dict[str, str]:
    return {k.decode(): (a or b).decode(errors="replace") for k, a, b in _ATTRIBUTE.findall(tag)}


def _column(letters: str) -> int:
    return sum((ord(c) - 64) * 26**place for place, c in enumerate(letters.upper()[:7][::-1])) - 1
