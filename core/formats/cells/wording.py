"""A header or a title taken apart, with nothing dropped: concepts, unit, zone, and what is left."""

import re
from dataclasses import dataclass
from datetime import tzinfo
from functools import lru_cache

from core.formats.cells import units, words, zones

LONGEST = 200

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_DATE_FORMAT = re.compile(
    r"(?i)(?<![a-z])(?:(?:dd?|tt?)[./-]mm?[./-][yj]{2,4}|(mm?)[./-]dd?[./-]y{2,4}"
    r"|[yj]{4}[./-]?mm[./-]?(?:dd|tt))"
)
_ZONE = re.compile(rf"(?<![\w:])(?!Z\b|[+-])({zones.ZONE})(?!\w)")
_CURRENCY = re.compile(r"[$€£¥]|\b(?:EUR|USD|CHF|GBP|Euro)\b", re.IGNORECASE)
_SINCE = re.compile(
    r"(?i)\b(?:since|from|after|ab|seit|nach) (?:\d\d?:\d\d|\w+ ?(?:start|beginn)?)\s*$"
)
_ENDS_IN_A_UNIT = re.compile(r"(?i)(.{3,}?)(stunden|std|minuten|sekunden|hours|minutes|seconds)")
_MEASURED = {"duration", "work", "run", "wait", "rest", "walk", "variant", "late"}


@dataclass(frozen=True, slots=True)
class Wording:
    name: str
    """The text without its remarks in brackets and without its unit."""
    concepts: frozenset[str]
    """The concepts of the name."""
    remarks: frozenset[str] = frozenset()
    """The concepts of what stands in brackets."""
    unit: str | None = None
    unclear: bool = False
    """It names two units, a multiple of one, or just "decimal"."""
    per: str | None = None
    """The unit in "cost per hour"."""
    zone: tzinfo | None = None
    date_order: str | None = None
    priced: bool = False
    """It names a currency."""


@lru_cache(maxsize=4096)
def wording(text: str) -> Wording:
    text = text[:LONGEST]
    zone = next(filter(None, map(zones.zone_of, _ZONE.findall(text))), None)
    order = None
    if (layout := _DATE_FORMAT.search(text)) and layout[0][0].lower() not in "yj":
        order = "month-first" if layout[1] else "day-first"
    priced = bool(_CURRENCY.search(text))
    text = _CURRENCY.sub(" ", _DATE_FORMAT.sub(" ", _ZONE.sub(" ", text)))
    text, found = units.take_phrases(text)
    name = _Part(_BRACKETS.sub(" ", text), is_name=True, priced=priced)
    remarks = [_Part(remark, is_name=False, priced=priced) for remark in _BRACKETS.findall(text)]
    parts = [name, *remarks]
    found += [unit for part in parts for unit in part.units]
    distinct = set(found) - {"hours"} if "h:mm" in found else set(found)
    only_decimal = not found and bool(re.search("(?i)de[cz]imal", text))
    return Wording(
        name=" ".join(name.words),
        concepts=frozenset(name.concepts),
        remarks=frozenset(concept for remark in remarks for concept in remark.concepts),
        unit=found[0] if found else None,
        unclear=len(distinct) > 1 or any(part.multiple for part in parts) or only_decimal,
        per=next((part.per for part in parts if part.per), None),
        zone=zone,
        date_order=order,
        priced=priced,
    )


class _Part:
    """The name of a header, or one of its remarks."""

    def __init__(self, text: str, is_name: bool, priced: bool) -> None:
        self.words: list[str] = []
        self.units: list[str] = []
        self.per: str | None = None
        if (since := _SINCE.search(text)) and any(
            map(units.unit_of, text[: since.start()].split())
        ):
            text = text[: since.start()]  # "minutes since midnight" are minutes
        found = [part for word in words.split(text) for part in _unit_apart(word)]
        for position, word in enumerate(found):
            unit = units.unit_of(word)
            after_per = position and words.concepts_of(found[position - 1]) == ("per",)
            if unit and (after_per or priced or (self.units and "/" in text)):
                self.per = unit
                self.words = self.words[:-1] if after_per else self.words
            elif unit and not (is_name and _is_no_unit(word, position, len(found))):
                self.units.append(unit)
                if self.words and self.words[-1].lower() == "in":
                    self.words.pop()
            else:
                self.words.append(word)
        self.concepts = {
            concept
            for word in self.words
            if not word.isdigit()
            for concept in (("early",) if word.lower() == "min" else words.concepts_of(word))
        }
        if self.words and words.concepts_of(self.words[-1])[-1:] == ("window",):
            self.concepts.discard("start")  # a start window is a window, unlike a window's start
        footnote = len(text.strip()) == 1
        counts = any(word.isdigit() for word in self.words) and not is_name and not footnote
        self.multiple = counts or "±" in text or "+/-" in text


def _unit_apart(word: str) -> tuple[str, ...]:
    """A compound such as "Rüstminuten" says both what is measured and in which unit."""
    found = _ENDS_IN_A_UNIT.fullmatch(word)
    measured = set(words.concepts_of(found[1])) if found else set()
    return found.groups() if found and measured and measured <= _MEASURED else (word,)


def _is_no_unit(word: str, position: int, length: int) -> bool:
    """Whether a word that can be a unit means something else here, among `length` words.

    "Day" heads a column of dates, "Min. start" is the earliest start, and "M-Nr" is a machine.
    """
    names_a_date = ("day", "tag", "days", "tage") if length == 1 else ("day", "tag")
    is_first_of_several = position == 0 and length > 1
    is_abbreviation = len(word) == 1 or word.lower() == "min"
    return words.plain(word) in names_a_date or (is_first_of_several and is_abbreviation)
