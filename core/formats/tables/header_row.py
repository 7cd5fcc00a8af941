"""Where a sheet's table begins: titles, then a header of one or two rows, then the data."""

from itertools import zip_longest
from typing import NamedTuple

from core.formats.cells import types
from core.formats.cells.wording import wording
from core.formats.cells.words import UNKNOWN
from core.formats.sheets.sheet import Cell, Sheet, as_text, is_blank
from core.formats.tables.headers import keys_in
from core.formats.tables.vocabulary import Vocabulary

HEADER_ROWS, HEADER_COLUMNS = 50, 500
"""How far the header is looked for."""


class HeaderRow(NamedTuple):
    texts: list[str]
    first: int
    """Its position among the sheet's rows."""
    stop: int
    """The position of the first row of data."""
    keys: set[str]


def find_header(sheet: Sheet, vocabulary: Vocabulary) -> HeaderRow:
    """The row with the most known headers, or if no row has any, the first wide row."""
    top = [cells[:HEADER_COLUMNS] for _, cells in sheet.rows[: HEADER_ROWS + 1]]
    filled = [sum(not is_blank(cell) for cell in cells) for cells in top]
    widest = max(filled, default=0)

    def score(position: int) -> tuple[int, bool]:
        known = len(keys_in(top[position], vocabulary))
        counts = (known > 1 or filled[position] == widest) and not _holds_data(top[position], known)
        return known if counts else 0, filled[position] > widest / 2

    if not top:
        return HeaderRow([], 0, 0, set())
    best = max(range(min(len(top), HEADER_ROWS)), key=score)
    if not score(best)[0] and _holds_data(top[best], 0):
        return HeaderRow([""] * len(top[best]), best, best, set())
    texts = [" ".join(as_text(cell).split()) for cell in top[best]]
    found = HeaderRow(texts, best, best + 1, keys_in(top[best], vocabulary))
    for upper in (best, best - 1):
        if upper >= 0 and upper + 1 < len(top) and _continues(top[upper + 1], top[upper]):
            only_units = upper == best and _only_units(top[upper + 1])
            joined = _joined(top[upper], top[upper + 1], spread=not only_units)
            keys = keys_in(list(joined), vocabulary)
            parts = upper == best and any(is_blank(c) for c in top[upper][: len(joined)])
            if (
                only_units
                or len(keys) > len(found.keys)
                or (parts and keys >= found.keys and _all_known(top[upper + 1]))
            ):
                return HeaderRow(joined, upper, upper + 2, keys)
    return found


def _holds_data(cells: list[Cell], known: int) -> bool:
    """Whether a row with `known` headers is rather data. Dates are no sign: they head rosters."""
    values = (types.NUMBER, types.CLOCK, types.MOMENT, types.SPAN)
    return known < 3 and sum(types.type_of(cell) in values for cell in cells[:30]) > max(
        known - 1, 1
    )


def _continues(lower: list[Cell], upper: list[Cell]) -> bool:
    texts = all(types.type_of(cell) in (types.TEXT, types.UNIT, types.EMPTY) for cell in lower)
    return texts and lower != upper and sum(not is_blank(cell) for cell in upper) > 1


def _only_units(cells: list[Cell]) -> bool:
    """Whether each cell is a unit, or a remark in brackets."""
    texts = [text for cell in cells if (text := as_text(cell).strip(" -–"))]
    return all(text[0] in "([" or not wording(text).name for text in texts)


def _all_known(cells: list[Cell]) -> bool:
    texts = [as_text(cell) for cell in cells if not is_blank(cell)]
    return len(texts) > 1 and not any(UNKNOWN in wording(text).concepts for text in texts)


def _joined(upper: list[Cell], lower: list[Cell], spread: bool) -> list[str]:
    """With `spread`, a header above several columns counts for each of them."""
    joined, group = [], ""
    for above, below in zip_longest(map(as_text, upper), map(as_text, lower), fillvalue=""):
        below = below.strip(" -–")
        group = above if above.strip() or not spread or not below else group
        if not spread and below and below[0] not in "([":
            below = f"({below})"
        joined.append(" ".join((group if below == group else f"{group} {below}").split()))
    return joined
