"""Everything that one reading has to tell or to ask.

Neither a fault nor a question stops the reading, so that the user gets all of them at once.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from core.formats.json_values import MOST_FAULTS
from core.formats.tables.choices import Choices, Question
from core.model.errors import InputError

_PLACE = re.compile(r'(Sheet ".*?")?(?:(?:, r|R)ow ([0-9]+))?')


@dataclass
class Diagnostics:
    choices: Choices = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    """What was passed over or taken in a certain way, and by which rule."""
    doubts: list[str] = field(default_factory=list)
    """Signs that the file may mean something else than what was read."""
    questions: dict[str, Question] = field(default_factory=dict)
    exact: bool = False
    """The workbook asks to be taken letter for letter."""
    exported: bool = False
    """Crewfit wrote the workbook, so that an odd name or number in it is meant."""
    _used: set[str] = field(default_factory=set)

    def option(self, key: str) -> str | None:
        """The user's choice. Call it only where the choice has an effect."""
        self._used.add(key)
        return self.choices.get(key)

    def ask(self, key: str, problem: str, answers: Sequence[str] = (), hint: str = "") -> str:
        """The user's choice. Without one, the reading goes on with the first answer for now."""
        if (given := self.option(key)) is not None:
            return given
        question = self.questions.setdefault(key, Question(problem, key, answers, hint))
        return question.answers[0] if question.answers else ""

    def notice(self, sentence: str) -> None:
        if sentence not in self.notices[-50:]:
            self.notices.append(sentence)

    def doubt(self, sentence: str) -> None:
        if (sentence := f"Please check: {sentence}") not in self.doubts:
            self.doubts.append(sentence)

    def fault(self, sentence: str) -> None:
        if len(self.faults) < MOST_FAULTS:
            self.faults.append(sentence)

    def note_idle_options(self) -> None:
        for key in sorted(self.choices.keys() - self._used):
            self.notice(f"The reading option {key}={self.choices[key]} had no effect on this file.")

    def stop_if_open(self) -> None:
        """Questions go first, as a fault may come from an answer that was only tried."""
        if self.questions:
            first, *further = self.questions.values()
            raise Question(first.problem, first.key, first.answers, first.hint, further) from None
        if self.faults:
            sheets: dict[str | None, int] = {}

            def place(fault: str) -> tuple[int, int]:
                sheet, row = found.groups() if (found := _PLACE.match(fault)) else (None, None)
                return sheets.setdefault(sheet, len(sheets)), int(row or 0)

            raise InputError(*sorted(dict.fromkeys(self.faults), key=place))
