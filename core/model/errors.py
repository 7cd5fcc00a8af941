"""Errors whose text is written for the user, and is shown without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

MOST_FAULTS_SHOWN = 50


class CrewfitError(Exception):
    """Base of every error that Crewfit raises on purpose."""


class InputError(CrewfitError, ValueError):
    """A file, instance or setting that cannot be used. `faults` has one sentence for each cause."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        lines = list(self.faults[:MOST_FAULTS_SHOWN])
        if hidden := len(self.faults) - len(lines):
            lines.append(f"... and {hidden:,} more.")
        return "\n".join(lines)


class StoreError(CrewfitError):
    """The database is locked, damaged or from a newer release."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence to append to an error about `word`: the nearest known word, or all of them."""
    choices = list(known)
    if nearest := get_close_matches(word[:100].lower(), choices, n=1):
        return f'Did you mean "{nearest[0]}"?'
    return f"Choose from: {', '.join(choices)}."
