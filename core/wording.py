"""Counts and lists as they read in a sentence."""

from collections.abc import Sequence

MOST_LISTED = 12


def counted(number: int, noun: str) -> str:
    """ "1 worker", "4 workers"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str], most: int = MOST_LISTED) -> str:
    """ "A, B and C". A long list ends in "and 30 more"."""
    if len(names) > most:
        names = [*names[: most - 2], f"{len(names) - most + 2:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
