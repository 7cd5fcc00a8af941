"""Errors whose text is written for the user, and is shown without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

from core.model.cause import Cause
from core.model.diagnostic import NOWHERE, Diagnostic, Place

MOST_FAULTS_SHOWN = 50


class CrewfitError(Exception):
    """This is the base of every error that Crewfit raises on purpose.

    Its text is written for the user, and can be shown without a traceback.
    """


class InputError(CrewfitError, ValueError):
    """An input error says that a file, an instance or an argument cannot be used.

    It is also a `ValueError`. Its text has a line for each of the first 50 faults.

    Args:
        *faults: For each cause, a sentence, or a diagnostic that holds one.

    Attributes:
        faults: All the sentences, as a tuple. Each says what is wrong, and where.
        diagnostics: The same faults as values, each with a `code`, a `place` and its `sentence`.
            They are internal, and may change.
    """

    def __init__(self, *faults: str | Diagnostic) -> None:
        self.diagnostics = tuple(
            fault if isinstance(fault, Diagnostic) else Diagnostic.fault(Cause.UNSPECIFIED, fault)
            for fault in faults
        )
        self.faults = tuple(diagnostic.sentence for diagnostic in self.diagnostics)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        lines = list(self.faults[:MOST_FAULTS_SHOWN])
        if hidden := len(self.faults) - len(lines):
            lines.append(f"... and {hidden:,} more.")
        return "\n".join(lines)


class StoreError(CrewfitError):
    """A store error says that the database cannot be used.

    It may be locked, read-only, damaged, on a full disk, or from a newer release. The text says
    which, and what to do.
    """


def refusal(
    code: Cause, sentence: str, place: Place = NOWHERE, option: str | None = None
) -> InputError:
    """The error for a single fault that ends the reading at once."""
    return InputError(Diagnostic.fault(code, sentence, place, option))


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence to append to an error about `word`: the nearest known word, or all of them."""
    choices = list(known)
    if nearest := get_close_matches(word[:100].lower(), choices, n=1):
        return f'Did you mean "{nearest[0]}"?'
    return f"Choose from: {', '.join(choices)}."
