"""What the user can tell the reader, and how the reader asks."""

from collections.abc import Mapping, Sequence

from core.formats.tables.headers import TASK_COLUMNS
from core.model.errors import InputError, suggest

FIXED = {
    "date_order": ("day-first", "month-first"),
    "decimal": ("point", "comma"),
    "time_unit": ("minutes", "seconds", "hours", "days", "h.mm"),
    "duration_unit": ("minutes", "seconds", "hours", "days", "h:mm", "m:ss"),
}
FREE = ("sheet", "encoding", "day_starts", "window_minutes", *TASK_COLUMNS)
"""A column's key takes its header, its number as "#3", or "none"."""

Choices = Mapping[str, str]


class Question(InputError):
    """The file is ambiguous. Read it again with one of `answers` as the choice `key`."""

    def __init__(self, problem: str, key: str, answers: Sequence[str] = ()) -> None:
        self.problem, self.key, self.answers = problem, key, tuple(answers or FIXED.get(key, ()))
        example = " or ".join(f"{key}={answer}" for answer in self.answers[:6])
        hint = f"{key}=HEADER" if key in TASK_COLUMNS else example
        if key == "latest":
            hint += ", or, if tasks have just one start time, window_minutes=N"
        super().__init__(f"{problem} Say which with the reading option {hint}.")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Question, (self.problem, self.key, self.answers)


def checked(choices: Choices) -> Choices:
    for key, value in choices.items():
        if key not in FIXED and key not in FREE:
            raise InputError(f'Unknown reading option "{key}". {suggest(key, [*FIXED, *FREE])}')
        if not isinstance(value, str):
            raise InputError(f"The reading option {key} must be text.")
        if key in FIXED and value not in FIXED[key]:
            raise InputError(f'{key} cannot be "{value}". Choose from: {", ".join(FIXED[key])}.')
    return choices
