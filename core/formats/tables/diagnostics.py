"""Collects the diagnostics of one reading, and holds the options that answer its questions.

Neither a fault nor a question stops the reading, so that the user gets all of them at once.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from core.formats.json_values import MOST_FAULTS, quote
from core.formats.tables.choices import Choices, Question
from core.model.cause import Cause
from core.model.diagnostic import NOWHERE, Diagnostic, Place, Severity
from core.model.errors import InputError

REMEMBERED_NOTICES = 50
"""A notice is dropped if it repeats one of so many before it."""


@dataclass
class Diagnostics:
    """The state of one reading that all its steps share.

    Attributes:
        choices: The reading options that the user gave.
        exact: Whether the workbook asks to be taken letter for letter.
        exported: Whether Crewfit wrote the workbook, so that an odd name or number in it is meant.
        faults: The first `MOST_FAULTS` faults.
        questions: The open questions, by the reading option that answers each.
        doubts: The doubts, each once.
        notices: The notices.
    """

    choices: Choices = field(default_factory=dict)
    exact: bool = False
    exported: bool = False
    faults: list[Diagnostic] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    doubts: list[Diagnostic] = field(default_factory=list)
    notices: list[Diagnostic] = field(default_factory=list)
    _used_options: set[str] = field(default_factory=set)
    _doubted: set[str] = field(default_factory=set)
    _lately_noticed: deque[str] = field(default_factory=lambda: deque(maxlen=REMEMBERED_NOTICES))

    @property
    def has_most_faults(self) -> bool:
        """Whether further faults would be dropped, so that they need not be worded."""
        return len(self.faults) >= MOST_FAULTS

    def option(self, key: str) -> str | None:
        """The user's choice, which then counts as used. Call it only where it has an effect."""
        self._used_options.add(key)
        return self.choices.get(key)

    def ask(
        self,
        code: Cause,
        key: str,
        problem: str,
        answers: Sequence[str] = (),
        hint: str = "",
        place: Place = NOWHERE,
    ) -> str:
        """The user's choice for the option `key`, or else a question and a provisional answer.

        The reading goes on with the first of the `answers`, so that it finds further questions.
        """
        if (given := self.option(key)) is not None:
            return given
        self.leave_open(Question(code, key, problem, answers, hint, place))
        possible = self.questions[key].answers
        return possible[0] if possible else ""

    def leave_open(self, question: Question) -> None:
        """Record a question, even if the user has given its option. The first for each is kept."""
        self.questions.setdefault(question.key, question)

    def fault(self, code: Cause, sentence: str, place: Place = NOWHERE) -> None:
        self.add(Diagnostic.fault(code, sentence, place))

    def doubt(
        self, code: Cause, clause: str, place: Place = NOWHERE, option: str | None = None
    ) -> None:
        self.add(Diagnostic.doubt(code, clause, place, option))

    def notice(
        self, code: Cause, sentence: str, place: Place = NOWHERE, option: str | None = None
    ) -> None:
        self.add(Diagnostic.notice(code, sentence, place, option))

    def add(self, diagnostic: Diagnostic) -> None:
        """Record a fault, a doubt or a notice."""
        severity, sentence = diagnostic.severity, diagnostic.sentence
        if severity is Severity.FAULT and not self.has_most_faults:
            self.faults.append(diagnostic)
        elif severity is Severity.DOUBT and sentence not in self._doubted:
            self.doubts.append(diagnostic)
            self._doubted.add(sentence)
        elif severity is Severity.NOTICE and sentence not in self._lately_noticed:
            self.notices.append(diagnostic)
            self._lately_noticed.append(sentence)

    def extend(self, diagnostics: Iterable[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            self.add(diagnostic)

    def note_unused_options(self) -> None:
        for key in sorted(self.choices.keys() - self._used_options):
            sentence = f"The reading option {key}={self.choices[key]} had no effect on this file."
            self.notice(Cause.UNUSED_OPTION, sentence, option=key)

    def stop_if_open(self) -> None:
        """Raise the open questions, or else the faults.

        Questions go first, because a fault may only come from a provisional answer.
        """
        if self.questions:
            first, *further = self.questions.values()
            raise first.followed_by(further) from None
        if self.faults:
            raise InputError(*_by_place(self.faults))


def in_words(place: Place) -> str:
    """A place in a table as a sentence begins with it: 'Sheet "Plan", row 3, column "Start"'."""
    parts = []
    if place.sheet is not None:
        parts.append(f"sheet {quote(place.sheet)}")
    if place.row is not None:
        parts.append(f"row {place.row}")
    if place.column is not None:
        parts.append(f"column {quote(place.column)}")
    text = ", ".join(parts)
    return text[:1].upper() + text[1:]


def _by_place(faults: Sequence[Diagnostic]) -> list[Diagnostic]:
    """Each sentence once, by sheet and row. Sheets come in the order of their first faults."""
    distinct: dict[str, Diagnostic] = {}
    sheets: dict[str | None, int] = {}
    for fault in faults:
        distinct.setdefault(fault.sentence, fault)
        sheets.setdefault(fault.place.sheet, len(sheets))
    return sorted(distinct.values(), key=lambda f: (sheets[f.place.sheet], f.place.row or 0))
