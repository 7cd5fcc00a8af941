"""One thing that the reader or the validation has to say about an input, as a value."""

from dataclasses import dataclass
from enum import StrEnum, auto
from typing import NamedTuple, Self

from core.model.cause import Cause


class Severity(StrEnum):
    FAULT = auto()
    """The input cannot be used as it is."""
    QUESTION = auto()
    """The input is ambiguous, and cannot be used until a reading option settles it."""
    DOUBT = auto()
    """The input was read, but there are signs that it means something else."""
    NOTICE = auto()
    """Something was passed over, or was read by a rule that the user should know of."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Place:
    """Where in the input a diagnostic points. What is unknown or does not apply is left empty.

    If one cause concerns several rows, columns or sheets, this is the first of them.

    Attributes:
        sheet: The name of a workbook's sheet.
        row: The number of a row or a line, as the user sees it.
        column: The header of a column, or its number as in "#3" if it has none.
        path: The keys and list indices, from 0, that lead to an object in a JSON document.
        key: The field concerned, by its name in the JSON format or among the reading options.
        task: The id of the task concerned.
        worker: The id of the worker concerned.
        machine: The name of the machine concerned.
    """

    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    path: tuple[str | int, ...] = ()
    key: str | None = None
    task: str | None = None
    worker: str | None = None
    machine: str | None = None


NOWHERE = Place()


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """A fault, a question, a doubt or a notice.

    Attributes:
        severity: Which of the four it is.
        code: The kind of its cause. Programs and tests go by this, and never by the sentence.
        sentence: All that the user is shown, including the place.
        place: Where it points.
        option: The reading option that it is about, or that would settle it, if there is one.
    """

    severity: Severity
    code: Cause
    sentence: str
    place: Place = NOWHERE
    option: str | None = None

    @classmethod
    def fault(
        cls, code: Cause, sentence: str, place: Place = NOWHERE, option: str | None = None
    ) -> Self:
        return cls(Severity.FAULT, code, sentence, place, option)

    @classmethod
    def doubt(
        cls, code: Cause, clause: str, place: Place = NOWHERE, option: str | None = None
    ) -> Self:
        """The `clause` completes the words with which every doubt begins."""
        return cls(Severity.DOUBT, code, f"Please check: {clause}", place, option)

    @classmethod
    def notice(
        cls, code: Cause, sentence: str, place: Place = NOWHERE, option: str | None = None
    ) -> Self:
        return cls(Severity.NOTICE, code, sentence, place, option)


class FieldFault(NamedTuple):
    """A fault in one field of a task, a worker or a routine, whose place only the caller knows.

    The caller puts the place before the `clause`, as in "Row 14: the id is empty."
    """

    key: str
    code: Cause
    clause: str
