"""What the user can tell the reader, and how the reader asks."""

from collections.abc import Mapping, Sequence

from core.formats.tables.vocabulary import TASK_COLUMNS
from core.model.cause import Cause
from core.model.diagnostic import NOWHERE, Diagnostic, Place, Severity
from core.model.errors import InputError, refusal, suggest

LENGTH_UNITS: tuple[str, ...] = (
    "minutes",
    "seconds",
    "hours",
    "days",
    "h:mm",
    "m:ss",
    "h.mm",
    "hhmm",
    "hhmmss",
)
LENGTH_UNITS += ("1/100 h", "1/100 min", "milliseconds", "tmu")
TIME_UNITS = ("minutes", "seconds", "hours", "days", "h.mm", "hhmm", "hhmmss")
FIXED: dict[str, tuple[str, ...]] = {
    "date_order": ("day-first", "month-first"),
    "decimal": ("point", "comma"),
    "time_unit": TIME_UNITS,
    "duration_unit": LENGTH_UNITS,
    **{
        f"{key}_unit": LENGTH_UNITS
        for key in ("window", "every", "first", "run", "with_helper", "rest", "max_work")
    },
    "shift_unit": TIME_UNITS,
    "travel_unit": (*LENGTH_UNITS, "metres"),
    "hidden": ("keep", "skip"),
    "bare_names": ("headings", "workers"),
    "time_parts": ("add", "apart"),
    "sheets_are": ("days", "one-day"),
}
REPEATABLE = ("only", "skip", "shifts")
"""The values of an option that is given several times stand on a line each."""
FREE: tuple[str, ...] = (
    "sheet",
    "encoding",
    "day_starts",
    "window_minutes",
    "time_zone",
    *REPEATABLE,
)
FREE += ("workers_sheet", "rests_sheet", "travel_sheet", *TASK_COLUMNS)
FREE += ("day", "every", "count", "first", "stops")
"""A column's key takes its header, its number as "#3", or "none"."""

Choice = str | float | Sequence[str]
Choices = Mapping[str, str]


class Question(InputError):
    """The file is ambiguous, and must be read again with an answer for the reading option `key`.

    Its `faults` and `diagnostics` hold this question, and then the `further` ones.

    Attributes:
        code: The kind of ambiguity.
        key: The reading option that answers it.
        problem: What is open, in a sentence that names no option. A page shows it with a control.
        answers: The answers to offer, the likeliest first.
        hint: How to give an answer that is not one of those.
        place: Where in the file it arose.
        further: The file's other open questions.
    """

    def __init__(
        self,
        code: Cause,
        key: str,
        problem: str,
        answers: Sequence[str] = (),
        hint: str = "",
        place: Place = NOWHERE,
        further: Sequence["Question"] = (),
    ) -> None:
        self.code, self.key, self.problem = code, key, problem
        self.answers = tuple(answers or FIXED.get(key, ()))
        self.hint, self.place, self.further = hint, place, tuple(further)
        sentence = f"{problem} Say which with the reading option {hint or self._example()}."
        own = Diagnostic(Severity.QUESTION, code, sentence, place, option=key)
        super().__init__(own, *(question.diagnostics[0] for question in further))

    def followed_by(self, further: Sequence["Question"]) -> "Question":
        return Question(
            self.code, self.key, self.problem, self.answers, self.hint, self.place, further
        )

    def _example(self) -> str:
        if self.key in TASK_COLUMNS and "none" not in self.answers:
            return f"{self.key}=HEADER"
        return " or ".join(f"{self.key}={answer}" for answer in self.answers[:7])

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        own = self.code, self.key, self.problem, self.answers, self.hint, self.place
        return Question, (*own, self.further)


def checked(choices: Mapping[str, Choice]) -> Choices:
    found = {}
    for key, value in choices.items():
        if key not in FIXED and key not in FREE:
            raise refusal(
                Cause.UNKNOWN_OPTION,
                f'Unknown reading option "{key}". {suggest(key, [*FIXED, *FREE])}',
                option=key,
            )
        if key in REPEATABLE and isinstance(value, list | tuple):
            value = "\n".join(map(str, value))
        if isinstance(value, int | float) and not isinstance(value, bool):
            value = str(value)
        if not isinstance(value, str):
            raise refusal(
                Cause.INVALID_OPTION,
                f"The reading option {key} must be text or a number.",
                option=key,
            )
        if key in FIXED and value not in FIXED[key]:
            raise refusal(
                Cause.INVALID_OPTION,
                f'{key} cannot be "{value}". Choose from: {", ".join(FIXED[key])}.',
                option=key,
            )
        found[key] = value
    return found
