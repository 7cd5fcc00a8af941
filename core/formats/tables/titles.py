"""What titles and remarks say about units, as in "All durations in seconds"."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from core.formats.cells import units, words

_CLAUSE = re.compile(r"[;,\n|]|\.\s|\s[-–]\s|\b(?:and|und)\b|(?<=[)\]])")
_BEFORE_A_UNIT = re.compile(r"(?i)\b(?:in|are|is|sind)\b|[(\[=:]")
_SUBJECTS = {
    "walk": {"walk", "distance"},
    "rest": {"rest"},
    "window": {"window", "wait"},
    "duration": {"duration"},
    "start": {"start", "early", "late"},
    "shift": {"shift"},
}
MOST_TITLES = 200


class Statement(NamedTuple):
    text: str
    unit: str | None
    """None if it is unknown, or it is unclear what it is the unit of."""


def unit_stated(titles: Iterable[str], subject: str, alone: bool = False) -> Statement | None:
    """What the titles say of the subject, or else of all times.

    `alone` means that the sheet has no other numbers that a unit could belong to.
    """
    found: dict[bool, list[Statement]] = {True: [], False: []}
    for title in list(dict.fromkeys(titles))[:MOST_TITLES]:
        for about, unit in _statements(title, alone):
            named = {name for name, concepts in _SUBJECTS.items() if about & concepts}
            if not named and {"work", "time"} <= about:
                named = {"duration"}
            general = about <= {"all", "time", "unit", "variant", "task"} or "time" in about
            if subject in named or not named or alone:
                clear = subject in named or general or alone or unit == "minutes"
                found[subject in named].append(Statement(title, unit if clear else None))
    if not (best := found[True] or found[False]):
        return None
    return best[0] if len({unit for _, unit in best}) == 1 else best[0]._replace(unit=None)


def _statements(title: str, alone: bool) -> Iterator[tuple[frozenset[str], str | None]]:
    """The concepts of each subject, and its unit."""
    waiting: frozenset[str] = frozenset()  # "Starts and durations in hours" has two clauses
    for clause in _CLAUSE.split(title[:300]):
        rest, phrases = units.take_phrases(clause)
        subject, *after = _BEFORE_A_UNIT.split(rest)
        about, tail = words.concepts_in(subject), words.split(after[-1]) if after else []
        if len(after) > 1 and words.concepts_in(after[-2]):  # "Hall 2 (durations in hours)"
            about = words.concepts_in(after[-2])
        if alone and not after:
            tail = [word for word in words.split(rest) if len(word) > 2 or word.isdigit()]
        named = _units_among(tail)
        if len(tail) == 1 and len(tail[0]) == 1 and tail[0].isupper():
            continue  # as in "Line (S)"
        counts = any(word.isdigit() for word in tail)
        if (phrases and not any(c.isdigit() for c in rest)) or named:
            yield about | waiting, (phrases or named)[0]
            waiting = frozenset()
        elif _mentions_a_unit(rest, about):
            yield about, None
        elif len(tail) == 1 and not counts and re.search(r"(?i)\bin\s+\S+\s*$", rest):
            if about & {"time", "duration"} and words.UNKNOWN in words.concepts_of(tail[0]):
                yield about, None
        else:
            waiting = (
                about
                if about <= {c for own in _SUBJECTS.values() for c in own} | {"time"}
                else frozenset()
            )


def _units_among(found: list[str]) -> list[str]:
    """After a number, as in "8 h shift", a unit is that number's alone."""
    return [
        unit
        for before, word in pairwise(["", *found])
        if (unit := units.unit_of(word))
        and not before.isdigit()
        and word.lower() not in ("day", "tag")
    ]


def _mentions_a_unit(clause: str, about: frozenset[str]) -> bool:
    """As "Task hours" does, without saying that anything is in hours."""
    named = _units_among([word for word in words.split(clause) if len(word) > 2 or word.isdigit()])
    return bool(set(named) & {"hours", "seconds"} and about & {"task", "duration", "time", "all"})
