"""What a header may mean in a vocabulary, and how well."""

from functools import lru_cache
from typing import NamedTuple

from core.formats.cells.wording import Wording, wording
from core.formats.cells.words import UNKNOWN, plain
from core.formats.sheets.sheet import Cell
from core.formats.tables.vocabulary import Meaning, Vocabulary

LONGEST_HEADER = 120
BY_PATTERN = 100
"""Ranks from here on come from a pattern, and lower ones from a name."""
HARMLESS = frozenset(
    {"variant", "time", "date", "duration", "task", "unit", "work", "start", "per", "worker"}
)
"""In a remark, these concepts change neither a column's meaning nor its unit."""


class Match(NamedTuple):
    key: str
    rank: float
    """The lower, the better."""
    understood: bool
    """Whether every remark is accounted for."""


def matches(text: str, vocabulary: Vocabulary) -> tuple[Match, ...]:
    """The meanings of a header, the best first. A remark counts, as in "Latest (finish)"."""
    if len(text) > LONGEST_HEADER or not any(map(str.isalpha, text)):
        return ()
    return _matches(text, tuple(vocabulary.items()))


def keys_in(cells: list[Cell], vocabulary: Vocabulary) -> set[str]:
    """The columns that a row would name, if it were the header."""
    found = (matches(cell, vocabulary) for cell in cells if isinstance(cell, str))
    return {own[0].key for own in found if own}


@lru_cache(maxsize=8192)
def _matches(text: str, vocabulary: tuple[tuple[str, Meaning], ...]) -> tuple[Match, ...]:
    words = wording(text)
    if _is_hourly_pay(text, words) and "hourly_wage" in dict(vocabulary):
        return (Match("hourly_wage", 0, True),)  # "Wage (€/h)" is no cost for the whole horizon
    named = [
        Match(key, rank, True)
        for key, meaning in vocabulary
        if (rank := _names(meaning).get(plain(text), _names(meaning).get(plain(words.name))))
        is not None
    ]
    in_full = _by_patterns(
        words.concepts | words.remarks, words, vocabulary, loose=not words.remarks
    )
    if (
        words.remarks - {"variant"}
        and (not named or words.remarks - (HARMLESS - {"start"}))
        and in_full
    ):
        same = [match for match in named if match.key in {other.key for other in in_full}]
        return tuple(same or in_full)
    found = named or _by_patterns(words.concepts, words, vocabulary, loose=True)
    return tuple(match._replace(understood=words.remarks <= HARMLESS) for match in found)


def _is_hourly_pay(text: str, words: Wording) -> bool:
    """Whether it reads like "Wage (€/h)". "Cost (8 h)" does not, nor does pay for a shift."""
    hourly = "hours" in (words.per, words.unit) and not any(map(str.isdigit, text))
    paid = "cost" in words.concepts or (words.priced and plain(words.name) in ("rate", "satz"))
    return hourly and paid and "shift" not in words.concepts | words.remarks


@lru_cache(maxsize=256)
def _names(meaning: Meaning) -> dict[str, int]:
    return {plain(name): rank for rank, name in enumerate(meaning.names.split(",")) if name}


def _by_patterns(
    concepts: frozenset[str],
    words: Wording,
    vocabulary: tuple[tuple[str, Meaning], ...],
    loose: bool,
) -> list[Match]:
    if words.per and words.per != "days":
        return []  # a rate, such as a wage per hour, is none of the columns
    found = []
    for key, meaning in vocabulary:
        for rank, pattern in enumerate(filter(None, meaning.patterns.split(","))):
            if _fits(concepts, pattern, words.unit is not None, loose):
                # "Start" goes before "Planned start".
                penalty = 0.5 if "variant" in concepts else 0.0
                found.append(Match(key, BY_PATTERN + rank + penalty, understood=True))
                break
    return sorted(found, key=lambda match: match.rank)


def _fits(concepts: frozenset[str], pattern: str, has_unit: bool, loose: bool) -> bool:
    """In a pattern, "unit!" stands for a unit such as min."""
    present, allowed = concepts | ({"unit!"} if has_unit else set()), {"variant", "unit!"}
    for term in pattern.split():
        choices = {UNKNOWN} if term == "*" else set(term.rstrip("?").split("|"))
        if term[-1] not in "?*" and not choices & present:
            return False
        allowed |= choices if loose or term != "*" else set()
    return present <= allowed
