"""Small parts of sentences, beside those of `core.model.phrases`."""

import math
from collections.abc import Sequence

from core.model.clock import to_seconds
from core.model.phrases import counted


def sentences(*parts: str) -> str:
    """The parts that are not empty, one after the other."""
    return " ".join(filter(None, parts))


def is_or_are(count: int) -> str:
    return "is" if count == 1 else "are"


def either(choices: Sequence[str]) -> str:
    """As in "A, B or C"."""
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def minutes_text(minutes: float) -> str:
    """As a person would say it: "40 seconds", "1 minute", "2.5 minutes", "16 minutes"."""
    if minutes < 1:
        return counted(to_seconds(minutes), "second")
    return counted(round(minutes, 1 if minutes < 10 else None), "minute")


def format_share(share: float) -> str:
    """A percentage that reads "100%" or "0%" only if it is exactly that."""
    if 0 < share < 0.01:
        return "under 1%"
    if 0.99 < share < 1:
        return f"{math.floor(share * 1000) / 1000:.1%}"
    return f"{share:.0%}"
