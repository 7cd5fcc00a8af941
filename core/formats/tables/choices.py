"""What the user can tell the reader, and how the reader asks."""

from collections.abc import Mapping, Sequence

from core.formats.tables.vocabulary import TASK_COLUMNS
from core.model.errors import InputError, suggest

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
    """The file is ambiguous. Read it again with one of `answers` as the choice `key`.

    `further` are the file's other open questions. `hint` shows an answer that is not from a list.
    """

    def __init__(
        self,
        problem: str,
        key: str,
        answers: Sequence[str] = (),
        hint: str = "",
        further: Sequence["Question"] = (),
    ) -> None:
        self.problem, self.key, self.answers = problem, key, tuple(answers or FIXED.get(key, ()))
        self.hint, self.further = hint, tuple(further)
        example = " or ".join(f"{key}={answer}" for answer in self.answers[:7])
        hint = hint or (
            example if key not in TASK_COLUMNS or "none" in self.answers else f"{key}=HEADER"
        )
        own = f"{problem} Say which with the reading option {hint}."
        super().__init__(own, *(question.faults[0] for question in further))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Question, (self.problem, self.key, self.answers, self.hint, self.further)


def checked(choices: Mapping[str, Choice]) -> Choices:
    found = {}
    for key, value in choices.items():
        if key not in FIXED and key not in FREE:
            raise InputError(f'Unknown reading option "{key}". {suggest(key, [*FIXED, *FREE])}')
        if key in REPEATABLE and isinstance(value, list | tuple):
            value = "\n".join(map(str, value))
        if isinstance(value, int | float) and not isinstance(value, bool):
            value = str(value)
        if not isinstance(value, str):
            raise InputError(f"The reading option {key} must be text or a number.")
        if key in FIXED and value not in FIXED[key]:
            raise InputError(f'{key} cannot be "{value}". Choose from: {", ".join(FIXED[key])}.')
        found[key] = value
    return found
