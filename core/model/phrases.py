"""Counts and lists as they read in a sentence."""

from collections.abc import Collection, Sequence

from core.model.clock import MINUTE
from core.model.instance import Instance
from core.model.rules import RULES

MOST_LISTED = 12


def counted(number: float, noun: str) -> str:
    """As in "1 worker", "4 workers" and "7.5 hours". Round a fraction first."""
    return f"{number:,.15g} {noun}{'' if number == 1 else 's'}"


def in_minutes(seconds: float) -> str:
    """A length of time, as in "1 minute" and "13.5 minutes"."""
    return counted(round(seconds / MINUTE, 2), "minute")


def listed(names: Sequence[str], most: int = MOST_LISTED) -> str:
    """As in "A, B and C". A long list ends in "and 30 more"."""
    if len(names) > most:
        names = [*names[: most - 2], f"{len(names) - most + 2:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def rule_names(instance: Instance, *first: str) -> str:
    """The rules in force, after any other limits: "start windows, skills and rests"."""
    return listed([*first, *dict.fromkeys(RULES[key].name for key in instance.rules)])


def unsupported(instance: Instance, supports: Collection[str]) -> str:
    """The rules in force that are not among those supported, in words and by key. Or nothing."""
    names = [(RULES[key].name, key) for key in instance.rules if key not in supports]
    return listed([key if name == key else f"{name} ({key})" for name, key in names])
