"""Writes rows as LaTeX tables that fit the page of a standard article, and are never shrunk.

Widths are in em of the tables' small type, so that they hold at 10, 11 and 12 points.
"""

import math
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from core.formats.latex_text import escaped, glyphs, joined, width

PAGE_WIDTH, GAP = 38.5, 1.0
WIDEST_NAMES = 21.0
"""The text columns, which every part of a table repeats, take no more than this together."""
NARROWER_NAMES = (12.0, 8.5)
"""A text column is made as narrow as one of these if the table then has fewer parts."""
WIDEST_TITLE, WIDEST_WORD = 4.5, 12.0
"""The title of a column of figures goes on in a new line after this, unless they are wider."""
LONGEST_FLOAT = 38
"""A table of more lines, with its caption and notes, is a `longtable` that goes on over pages."""


@dataclass(frozen=True)
class _LatexColumn:
    kind: str
    """As the preamble of a `tabular` names it."""
    width: float
    cells: list[str]
    """The title, and then the values."""
    heights: list[int]
    """Of each cell, in lines."""


def to_latex(
    rows: Sequence[Sequence[str]],
    text_columns: int,
    caption: str,
    notes: Sequence[str],
    label: str = "table",
) -> str:
    """The first row is the header. The first `text_columns` are set left, the others right.

    What is too wide for one table goes on in further ones, whose labels end in -2, -3 and so on.
    """
    texts = list(zip(*rows, strict=True))
    names = [_name_columns(texts[:text_columns], w) for w in (WIDEST_NAMES, *NARROWER_NAMES)]
    figures = [
        [_figures(own, stacked) for own in texts[text_columns:]] for stacked in (False, True)
    ]
    parts = min((_parts(*layout) for layout in product(names, figures)), key=len)
    prose = math.ceil((1.6 * width(caption) + width(" ".join(notes))) / PAGE_WIDTH)
    long = max(map(_height, parts)) + prose > LONGEST_FLOAT
    key = "tab:" + re.sub("[^a-z0-9]+", "-", label.lower()).strip("-")
    tables = []
    for number, part in enumerate(parts, 1):
        title = caption if len(parts) == 1 else f"{caption} Part {number} of {len(parts)}."
        below = notes if number == len(parts) else ()
        tables.append(_table(part, title, key if number == 1 else f"{key}-{number}", below, long))
    return "% Needs \\usepackage{booktabs,longtable}\n" + "\n".join(tables)


def _height(columns: list[_LatexColumn]) -> int:
    return sum(map(max, zip(*(column.heights for column in columns), strict=True)))


def _table(
    columns: list[_LatexColumn], caption: str, label: str, notes: Sequence[str], long: bool
) -> str:
    head, *body = (
        " & ".join(row) + r" \\" for row in zip(*(c.cells for c in columns), strict=True)
    )
    top = [r"\toprule", head, r"\midrule"]
    kinds = "@{}" + "".join(column.kind for column in columns) + "@{}"
    small = rf"\footnotesize\setlength{{\tabcolsep}}{{{GAP / 2:g}em}}"
    title = rf"\caption{{{_breakable(caption, 0.7 * PAGE_WIDTH)}}}\label{{{label}}}"
    said = [_breakable(note, PAGE_WIDTH) for note in notes]
    below = [r"\par\smallskip{\raggedright\noindent", *said, r"\par}"] if notes else []
    if long:
        lines = [
            rf"{{{small}\setlength{{\LTcapwidth}}{{\linewidth}}",
            rf"\begin{{longtable}}{{{kinds}}}",
            *(title + r" \\", *top, r"\endfirsthead", *top, r"\endhead"),
            *(r"\bottomrule", r"\endfoot", *body, r"\end{longtable}", *below, "}"),
        ]
    else:
        lines = [
            *(r"\begin{table}[htbp]", r"\centering", title, rf"\smallskip{small}"),
            rf"\begin{{tabular}}{{{kinds}}}",
            *(*top, *body, r"\bottomrule", r"\end{tabular}", *below, r"\end{table}"),
        ]
    return "\n".join(lines) + "\n"


def _parts(names: list[_LatexColumn], figures: list[_LatexColumn]) -> list[list[_LatexColumn]]:
    """As few tables as hold the figures, and of about equal width. Each begins with the names."""
    room = PAGE_WIDTH + GAP - sum(column.width + GAP for column in names)
    parts = _filled(figures, room)
    while room > 0 and len(narrower := _filled(figures, room)) == len(parts):
        parts, room = narrower, room - 1
    return [names + part for part in parts]


def _filled(columns: list[_LatexColumn], room: float) -> list[list[_LatexColumn]]:
    parts: list[list[_LatexColumn]] = [[]]
    for column in columns:
        if parts[-1] and sum(other.width + GAP for other in [*parts[-1], column]) > room:
            parts.append([])
        parts[-1].append(column)
    return parts


def _name_columns(texts: Sequence[Sequence[str]], limit: float) -> list[_LatexColumn]:
    """Those that are wider than `limit`, or too wide together, break their lines."""
    needed = [max(map(width, cells)) for cells in texts]
    while sum(min(own, limit) for own in needed) > WIDEST_NAMES:
        limit -= 0.5
    columns = []
    for cells, own in zip(texts, needed, strict=True):
        if own <= limit:
            columns.append(_LatexColumn("l", own, [*map(escaped, cells)], [1] * len(cells)))
        else:
            # Further lines are indented, so that they do not read as rows of their own.
            broken = [rf"\raggedright\hangindent=1em {_breakable(c, limit - 1)}" for c in cells]
            heights = [math.ceil(1.5 * width(cell) / limit) or 1 for cell in cells]
            columns.append(_LatexColumn(f"p{{{limit:g}em}}", limit, broken, heights))
    return columns


def _figures(texts: Sequence[str], stacked: bool) -> _LatexColumn:
    """`stacked` puts what follows a figure in brackets, such as its interval, under it."""
    title, *values = texts
    cells = [re.split(r" (?=\()", value) if stacked else [value] for value in values]
    widest = max((width(line) for lines in cells for line in lines), default=0)
    cells.insert(0, _title_lines(title, max(widest, WIDEST_TITLE)))
    return _LatexColumn(
        "r",
        max(width(line) for lines in cells for line in lines),
        [_stack(lines, "t" if row else "b") for row, lines in enumerate(cells)],
        [len(lines) for lines in cells],
    )


def _title_lines(title: str, limit: float) -> list[str]:
    """It breaks at spaces and before each step of a method, and within a word only if it must."""
    lines = [""]
    for word in re.split(r"(?=[ +])", title):
        for piece in [word] if width(word) <= WIDEST_WORD else textwrap.wrap(word, 10):
            if lines[-1] and width(lines[-1] + piece) > limit:
                lines.append("")
            lines[-1] = (lines[-1] + piece).lstrip()
    return lines


def _stack(lines: Sequence[str], baseline: str) -> str:
    if len(lines) == 1:
        return escaped(lines[0])
    inner = r"\\".join(map(escaped, lines))
    return rf"\begin{{tabular}}[{baseline}]{{@{{}}r@{{}}}}{inner}\end{{tabular}}"


def _breakable(text: str, limit: float) -> str:
    """A word that is wider than a line may break before + and after _ or /, or else anywhere."""

    def word(whole: str) -> str:
        if width(whole) <= limit:
            return escaped(whole)
        pieces = re.split(r"(?=\+)|(?<=[_/])", whole)
        return r"\allowbreak{}".join(map(piece, filter(None, pieces)))

    def piece(part: str) -> str:
        if width(part) <= limit:
            return escaped(part)
        return r"\allowbreak{}".join(joined([glyph]) for glyph in glyphs(part))

    return " ".join(map(word, text.split(" ")))
