"""The task table."""

import unicodedata
from collections.abc import Callable

from core.formats.cells.numbers import CellFault, Numbers, colon_parts
from core.formats.json_values import quote
from core.formats.tables.choices import Choices, Question
from core.formats.tables.sheet import Cell, Log, as_text
from core.formats.tables.table import Table
from core.formats.tables.timeline import Timeline
from core.model import limits
from core.model.clock import to_seconds
from core.model.errors import InputError
from core.model.instance import Task
from core.model.parameter import Parameter
from core.model.validation import task_faults

MOST_HOURS_UNASKED = 2
"""A column of lengths such as 0:13 and 1:30 is taken as hours and minutes. 13:30 is asked about."""
WINDOW_MINUTES = Parameter("window_minutes", 0.0, "Start window (min)", "For every task.", 0, 1440)


class Spellings:
    """Names that differ only in case or spaces are one name: the first that was met."""

    def __init__(self, kind: str, log: Log, exact: bool) -> None:
        self._kind, self._log, self._exact = kind, log, exact
        self._names: dict[str, str] = {}
        self._seen: dict[str, str] = {}

    def __call__(self, cell: Cell) -> str:
        text = as_text(cell)
        if self._exact:
            return text
        if text not in self._seen:
            name = unicodedata.normalize("NFC", trimmed(text).replace("\xa0", " "))
            self._seen[text] = self._names.setdefault("".join(name.casefold().split()), name)
            if self._seen[text] != name:
                self._log.notices.append(
                    f"{quote(text)} is read as the {self._kind} {quote(self._seen[text])}."
                )
        return self._seen[text]


def trimmed(cell: Cell) -> str:
    return as_text(cell).strip().strip("\u200b\ufeff").strip()


def read_tasks(
    table: Table, timeline: Timeline, machine: Spellings, skill: Spellings, choices: Choices
) -> list[Task]:
    table.require("machine")
    table.require("earliest")
    if (width := _width_for_all(choices)) is None:
        table.require("latest", "window")
    else:
        table.columns = {k: c for k, c in table.columns.items() if k not in ("latest", "window")}
    table.require("duration")
    if "latest" in table.columns:
        table.columns.pop("window", None)
    if len(table.rows) > limits.MAX_TASKS:
        raise InputError(
            f"There are {len(table.rows):,} tasks. The limit is {limits.MAX_TASKS:,} tasks."
        )
    name, numbers = as_text if timeline.exact else trimmed, timeline.numbers
    ids = table.read("id", name)
    if "id" not in table.columns:
        ids = [f"T{number}" for number in range(1, len(ids) + 1)]
    table.refuse_duplicates("id", ids)
    machines = table.read("machine", machine)
    earliest, latest = timeline.read_windows(table, [m or "" for m in machines], choices)
    if "latest" not in table.columns:
        widths: list[int | None] = [width] * len(earliest)
        if width is None:
            widths = table.read("window", length_reader(table, "window", numbers, choices))
        latest = [
            None if a is None or b is None else a + b for a, b in zip(earliest, widths, strict=True)
        ]
    durations = table.read("duration", length_reader(table, "duration", numbers, choices))
    sequences = table.read("sequence", lambda cell: _whole(numbers, cell), optional=True)
    labels, skills = table.read("label", name, True), table.read("skill", skill, True)

    tasks = []
    for row, (task_id, where, first, last, duration) in enumerate(
        zip(ids, machines, earliest, latest, durations, strict=True)
    ):
        # What is missing has been reported. Stand-ins let the row's other faults be found too.
        first = (last or 0) if first is None else first
        window = first, first if last is None else last, 1 if duration is None else duration
        task = Task(task_id or "?", where or "?", *window, sequences[row], labels[row], skills[row])
        for key, clause in task_faults(task, timeline.origin):
            table.fault(
                row, "window" if key == "latest" and "window" in table.columns else key, clause
            )
        tasks.append(task)
    table.note_unused_columns()
    return tasks


def _width_for_all(choices: Choices) -> int | None:
    if (text := choices.get("window_minutes")) is None:
        return None
    return to_seconds(float(WINDOW_MINUTES.parse(text)))


def length_reader(
    table: Table, key: str, numbers: Numbers, choices: Choices
) -> Callable[[Cell], int]:
    """The reader of a column of lengths of time, once it is settled what "13:30" means there."""
    unit = choices.get("duration_unit") if key != "max_work" else None
    unit = unit or table.unit(key)
    texts = {
        cell.strip() for cell in table.cells(key) if isinstance(cell, str) and cell.count(":") == 1
    }
    pairs = {text: parts for text in texts if (parts := colon_parts(text))}
    if pairs and unit not in ("h:mm", "m:ss", "hours") and key != "max_work":
        example = max(pairs, key=lambda text: pairs[text][:2])
        if pairs[example][0] > MOST_HOURS_UNASKED:
            problem = (
                f"The {key} {quote(example)} may be hours and minutes, or minutes and seconds."
            )
            raise Question(problem, "duration_unit", ("h:mm", "m:ss"))
        table.log.notices.append(f"A {key} such as {example} is read as hours and minutes.")
    return lambda cell: numbers.seconds(cell, unit or "minutes")


def _whole(numbers: Numbers, cell: Cell) -> int:
    if not (value := numbers.number(cell)).is_integer():
        raise CellFault(f"{quote(cell)} is not a whole number.")
    return int(value)
