"""Periods in one cell: "06:00-14:00", "6am to 2pm", "Mo-Fr 6-14 Uhr", "7-11, 16-20"."""

import re
from typing import NamedTuple

from core.formats.cells import dates, words

LONGEST = 20_000

_DATE = r"(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{2,4})[ T,]+"
_TIME = (
    r"(?:\d{1,6}(?:[:.]\d\d?|h\d\d){0,2}(?: ?(?:[ap]\.?m\.?|uhr|[aph])(?![a-z]))?"
    r"|noon|midnight|mittag|mitternacht)"
)
_ZONE = r"(?:Z|(?<=:\d\d:\d\d)[+]\d\d:\d\d)?"
_SPAN = re.compile(
    rf"(?<![\w:.])((?:{_DATE})?{_TIME}{_ZONE})\s{{0,3}}(?:[-\u2010-\u2014−~→]{{1,2}}|\.\.\.?|…|to|till|until|bis)"
    rf"\s{{0,3}}((?:{_DATE})?{_TIME}{_ZONE})(?![\w:])",
    re.IGNORECASE,
)
_WITH_COMMAS = re.compile(r"\d\d?(?:,\d\d?)? ?[-–] ?\d\d?(?:,\d\d?)?(?: ?Uhr)?")
_DAY_RANGE = re.compile(r"([^\W\d_]+)\.? ?(?:[-–]|to|bis) ?([^\W\d_]+)")
_WORKING_DAYS = {
    "weekdays": range(1, 6),
    "wochentags": range(1, 6),
    "weekend": (6, 7),
    "weekends": (6, 7),
    "wochenende": (6, 7),
}


class Span(NamedTuple):
    start: str
    end: str
    before: str
    """The text since the span before it, such as "Early shift" or "Mo-Fr"."""


def spans_in(text: str) -> tuple[list[Span], str]:
    """The spans, and the text after the last."""
    found, position = [], 0
    if len(text) <= LONGEST:
        text = text.replace("\xa0", " ").replace("\u202f", " ").replace("\u2009", " ")
        if _WITH_COMMAS.fullmatch(text):
            text = text.replace(",", ".")
        for span in _SPAN.finditer(text):
            found.append(Span(span[1], span[2], text[position : span.start()]))
            position = span.end()
    return found, text[position:]


def one_span(text: str) -> Span | None:
    """The span, if the text is one span and nothing else."""
    found, after = spans_in(re.sub(r"(?<=:\d\d) ?/ ?(?=\d\d?:)", "-", text[:200]))
    around = words.concepts_in(found[0].before + " " + after) - {"from"} if found else None
    if len(found) != 1 or around or any(c.isdigit() for c in found[0].before + after):
        return None
    return found[0]


def weekdays_in(text: str) -> frozenset[int]:
    """The days that a text such as "Mo-Fr", "Sat, Sun" or "weekdays" names. Monday is 1."""
    days: set[int] = set()
    for first, last in _DAY_RANGE.findall(text[:200]):
        if (a := dates.weekday_named(first)) and (b := dates.weekday_named(last)):
            days.update(dates.weekday(a + step) for step in range((b - a) % 7 + 1))
    for word in re.findall(r"[^\W\d_]+", text[:200]):
        days.update(_WORKING_DAYS.get(word.lower(), ()), filter(None, [dates.weekday_named(word)]))
    return frozenset(days)
