"""Type inference: what kind of value a cell or a column holds. It never asks and never fails."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime
from functools import lru_cache
from itertools import islice

from core.formats.cells import dates, spans, words
from core.formats.cells.numbers import CellFault, elapsed, own_unit, spelt_out, tidy
from core.formats.cells.stamps import Stamps
from core.formats.cells.units import SECONDS_PER, unit_of
from core.formats.sheets.sheet import Cell, ErrorValue, FormattedNumber, is_blank

EMPTY, NUMBER, CLOCK, DAY, MOMENT = "empty", "number", "clock", "day", "moment"
"""A moment is a date with a clock time."""
LENGTH, SPAN, UNIT, TEXT = "length", "span", "unit", "text"
SAMPLE = 60
PLACEHOLDERS = {
    "",
    "-",
    "--",
    "–",
    "—",
    "null",
    "\\n",
    "n/a",
    "k.a.",
    "00.00.0000",
    "nat",
    "nan",
    "(blank)",
    "(leer)",
}
"""What people and programs write for "no value"."""

_NUMBER = re.compile(r"[$€£]? ?[+-]?[\d.,]*\d[.,]?(?:[eE][+-]?\d+)? ?(?:[$€£%]|EUR)?", re.ASCII)
_DATED_WITH_OFFSET = re.compile(r"[^:]{8,}:[\d:.]+ ?-(?:0\d|1[01]):[03]0")
_ERROR = re.compile(
    r"#(?:N/A|NV|REF!|BEZUG!|VALUE!|WERT!|DIV/0!|NAME\?|NUM!|ZAHL!|NULL!|SPILL!|ÜBERLAUF!|CALC!"
    r"|KALK!|ERROR!?|FEHLER!?|##+)|(?:Err|Fehler):\d{3}",
    re.IGNORECASE,
)


def is_error(cell: Cell) -> bool:
    """Whether it is a spreadsheet's error, or the text that one leaves in a CSV file."""
    if isinstance(cell, str):
        return ("#" in cell or ":5" in cell) and bool(_ERROR.fullmatch(cell.strip()))
    return isinstance(cell, ErrorValue)


def is_placeholder(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in PLACEHOLDERS


def type_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return _type_of_text(cell[:200].strip())
    if isinstance(cell, FormattedNumber):
        return LENGTH if own_unit(cell) else CLOCK if ":" in cell.text else NUMBER
    if elapsed(cell) is not None:
        return CLOCK
    if isinstance(cell, date):
        return MOMENT if isinstance(cell, datetime) else DAY
    return EMPTY if isinstance(cell, ErrorValue) else TEXT if isinstance(cell, bool) else NUMBER


def type_of_column(cells: Iterable[Cell]) -> str:
    """The most common type among the first cells that are not blank."""
    sample = list(islice((cell for cell in cells if not is_blank(cell)), SAMPLE))
    votes = Counter(map(type_of, sample))
    del votes[EMPTY]
    if votes[DAY] and votes[MOMENT]:
        votes[MOMENT] += votes.pop(DAY)  # a spreadsheet shows midnight as a bare date
    if votes[SPAN] and votes[MOMENT]:
        votes[SPAN] += votes.pop(MOMENT)  # a span that ends at 07:00 looks like an offset
    # Totals and headings put text into a column of any type, so text counts for less.
    return max(votes, key=lambda kind: votes[kind] * (0.6 if kind == TEXT else 1), default=EMPTY)


@lru_cache(maxsize=4096)
def _type_of_text(text: str) -> str:
    if is_placeholder(text) or is_error(text):
        return EMPTY
    if unit_of(text) in SECONDS_PER and text.rstrip(".").isalpha():
        return UNIT
    if not any(c.isdigit() for c in text):
        return DAY if dates.weekday_named(text) and len(words.split(text)) == 1 else TEXT
    if (
        (span := spans.one_span(text))
        and not _DATED_WITH_OFFSET.fullmatch(text)
        and ":" in span.end
    ):
        return SPAN
    for order in ("day-first", "month-first"):
        stamps = Stamps(list, lambda *_, order=order: order, given=True)
        try:
            if (stamp := stamps.stamp(text)) and (
                stamp.day is None or stamp.seconds or ":" in text
            ):
                return CLOCK if stamp.day is None else MOMENT
            named = all(
                dates.is_part_of_a_date(w) or w.isdigit() or words.concepts_in(w) == {"date"}
                for w in words.split(text)
            )
            if named and stamps.day(tidy(text)) is not None:
                return DAY
            break
        except CellFault:
            continue
    if _NUMBER.fullmatch(text):
        return NUMBER
    if spelt_out(text[:60]):
        return LENGTH
    return SPAN if spans.spans_in(text)[0] else TEXT
