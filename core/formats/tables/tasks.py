"""The task table: its rows, then its times, and with the calendar its tasks."""

from collections.abc import Callable

from core.formats.cells import types, words
from core.formats.cells.numbers import CellFault
from core.formats.cells.stamps import Stamp
from core.formats.json_values import quote
from core.formats.sheets.sheet import Cell, trimmed
from core.formats.tables import logs
from core.formats.tables.lengths import read_lengths
from core.formats.tables.moments import Moment
from core.formats.tables.sheet_table import SheetTable
from core.formats.tables.shift_specs import LONGEST_SHIFT
from core.formats.tables.task_times import TaskTimes
from core.formats.tables.time_frame import TimeFrame
from core.formats.tables.values import Spellings, Values
from core.model.cause import Cause
from core.model.clock import DAY, to_seconds
from core.model.limits import MAX_HORIZON
from core.model.parameter import Parameter
from core.model.parts import Task
from core.model.validation import task_faults

Seconds = list[int | None]

WINDOW_MINUTES = Parameter(
    "window_minutes", 0.0, "Start window (min)", "For every task.", high=1440
)
YES = ("yes", "y", "ja", "j", "true", "wahr", "1", "x")
NO = ("no", "n", "nein", "false", "falsch", "0")
NO_SKILL = ("none", "keine", "kein", "ohne", "(none)")
DITTO = ('"', "''", "〃", "„", "”", '-"-', "dto", "dto.", "ditto", "dito")


def read_machines(table: SheetTable, values: Values) -> list[str]:
    """Each row's machine. Without such a column, each joined sheet is named after its own."""
    if "machine" not in table.columns:
        return [values.machine(line.sheet.name or "?") for line in table.lines]
    machines = [name or "?" for name in table.read("machine", values.machine)]
    if not table.diagnostics.exported and any(name.lower() in DITTO for name in set(machines)):
        table.notice(
            Cause.FILLED_DOWN,
            "A ditto mark stands for the machine above it.",
            table.columns["machine"],
        )
        for row in range(1, len(machines)):
            machines[row] = machines[row - 1] if machines[row].lower() in DITTO else machines[row]
    return machines


def read_skills(table: SheetTable, values: Values) -> list[str | None]:
    return table.read("skill", lambda cell: _skill(values, cell), optional=True)


def read_tasks(
    table: SheetTable,
    times: TaskTimes,
    machines: list[str],
    calendar: TimeFrame,
    days: list[int],
    values: Values,
    is_log: bool,
) -> list[Task]:
    earliest = _starts(times.starts, days, calendar)
    durations = _durations(table, times, earliest, days, calendar, values, is_log)
    latest = _latest(table, times, earliest, durations, days, calendar, values)
    person = Spellings("person", table.diagnostics)
    ids = _ids(table, values)
    sequences = table.read("sequence", values.numbers.whole, optional=True)
    labels = table.read("label", values.name, optional=True)
    skills = read_skills(table, values)
    crews = table.read("crew", lambda cell: _crew(values, cell), optional=True)
    with_helper = read_lengths(table, "with_helper", values, optional=True)
    runs = read_lengths(table, "run", values, optional=True)
    occupies = table.read("occupies", _truth, optional=True)
    pinned = table.read("pinned", _optional(values, values.name), optional=True)
    done_by = table.read("done_by", _optional(values, person), optional=True)
    tasks, empty = [], []
    for row, machine in enumerate(machines):
        first, last, length, crew = earliest[row], latest[row], durations[row], crews[row]
        if is_log and length is not None and length <= 0:
            empty.append(row)
            continue
        # What is missing has been reported. Stand-ins let the row's other faults be found too.
        first = (last or 0) if first is None else first
        # The fields go by position, as keywords would slow the reading of a long list.
        task = Task(
            ids[row] or "?",
            machine,
            first,
            first if last is None else last,
            1 if length is None else length,
            sequences[row],
            labels[row],
            skills[row],
            1 if crew is None else crew,
            with_helper[row],
            runs[row] or 0,
            occupies[row] is not False,
            pinned[row],
            done_by[row],
        )
        tasks.append(task)
        sound = 0 <= first <= task.latest < MAX_HORIZON and 0 < task.duration < MAX_HORIZON
        if sound and crew is None and with_helper[row] is None and runs[row] is None:
            continue  # most rows are spared the full check, which the instance makes anyway
        for key, code, clause in task_faults(task, calendar.origin):
            table.fault(row, _source_of(key, table), code, clause)
    logs.pass_over(table, empty, "of no length")
    if is_log:
        logs.doubt_double_bookings(table, tasks)
        return logs.with_overlaps_aside(table, tasks)
    return tasks


def _source_of(key: str, table: SheetTable) -> str:
    """The key of the column that a task's field came from, as a duration may come from an end."""
    others = {"latest": ("window", "latest_finish", "earliest"), "duration": ("end",)}.get(key, ())
    return next((source for source in (key, *others) if source in table.columns), key)


def _ids(table: SheetTable, values: Values) -> list[str | None]:
    if "id" not in table.columns:
        return [f"T{number}" for number in range(1, len(table.lines) + 1)]
    ids = table.read("id", values.name)
    if len(set(ids)) < len(ids) and table.lines[0].sheet is not table.lines[-1].sheet:
        ids = [
            id_ and f"{line.sheet.name} {id_}" for line, id_ in zip(table.lines, ids, strict=True)
        ]
    if len(set(ids)) < len(ids):
        table.refuse_duplicates("id", ids)
    return ids


def _starts(starts: list[Moment | None], days: list[int], calendar: TimeFrame) -> Seconds:
    return [
        calendar.seconds(Stamp(None, start.seconds, start.zone), day)
        if isinstance(start, Stamp)
        else start
        for start, day in zip(starts, days, strict=True)
    ]


def _following(
    times: list[Moment | None], starts: Seconds, days: list[int], calendar: TimeFrame, within: int
) -> Seconds:
    """Times that come after the starts. A bare one is on the next day if that is `within` reach."""
    found: Seconds = []
    for time, start, day in zip(times, starts, days, strict=True):
        if not isinstance(time, Stamp):
            found.append(time)
        elif start is None:
            found.append(None)
        else:
            seconds = calendar.seconds(time, day)
            if time.day is None and seconds < start and seconds + DAY - start < within:
                seconds = calendar.seconds(time, day + 1)
            found.append(seconds)
    return found


def _durations(
    table: SheetTable,
    times: TaskTimes,
    earliest: Seconds,
    days: list[int],
    calendar: TimeFrame,
    values: Values,
    is_log: bool,
) -> Seconds:
    if "end" not in times.by_key:
        return read_lengths(table, "duration", values)
    starts = earliest
    if table.columns["start"] is not table.columns["earliest"]:
        starts = _following(times.by_key["start"], earliest, days, calendar, DAY // 2)
    ends = _following(times.by_key["end"], starts, days, calendar, LONGEST_SHIFT)
    lengths = [None if a is None or b is None else b - a for a, b in zip(starts, ends, strict=True)]
    if is_log and (backwards := sum(length is not None and length < 0 for length in lengths)):
        table.doubt(
            Cause.ENDS_BEFORE_START,
            f"{backwards:,} of the rows end before they start, and are passed over.",
            table.columns.get("end"),
        )
    logs.compare_durations(table, lengths, values)
    return lengths


def _latest(
    table: SheetTable,
    times: TaskTimes,
    earliest: Seconds,
    durations: Seconds,
    days: list[int],
    calendar: TimeFrame,
    values: Values,
) -> Seconds:
    if (text := table.diagnostics.option("window_minutes")) is not None:
        widths: Seconds = [to_seconds(float(WINDOW_MINUTES.parse(text)))] * len(earliest)
    elif "latest" in times.by_key:
        return _following(times.by_key["latest"], earliest, days, calendar, DAY // 2)
    elif "latest_finish" in times.by_key:
        name = quote(table.columns["latest_finish"].name)
        table.notice(
            Cause.INFERRED_COLUMN,
            f"{name} is read as the latest finish, so the latest start is that less the duration.",
            table.columns["latest_finish"],
        )
        ends = _following(times.by_key["latest_finish"], earliest, days, calendar, LONGEST_SHIFT)
        return [
            None if a is None or b is None else a - b for a, b in zip(ends, durations, strict=True)
        ]
    else:
        widths = read_lengths(table, "window", values)
    return [
        None if a is None or b is None else a + b for a, b in zip(earliest, widths, strict=True)
    ]


def _optional(values: Values, read: Callable[[Cell], str]) -> Callable[[Cell], str | None]:
    return lambda cell: (
        None if types.is_placeholder(cell) and not values.diagnostics.exact else read(cell)
    )


def _skill(values: Values, cell: Cell) -> str | None:
    text = trimmed(cell)
    anyone = (
        types.is_placeholder(cell) or text.lower() in NO_SKILL or words.concepts_in(text) == {"all"}
    )
    return None if anyone and not values.diagnostics.exported else values.skill(cell)


def _crew(values: Values, cell: Cell) -> int:
    """The size of a crew, from a cell such as 2 or "2 people"."""
    number, _, noun = trimmed(cell).partition(" ")
    counted = noun and words.concepts_in(noun) <= {"people", "worker", "staff"}
    return values.numbers.whole(number if counted else cell)


def _truth(cell: Cell) -> bool:
    if (text := trimmed(cell).casefold()) not in YES + NO:
        raise CellFault(Cause.NOT_A_CHOICE, f"{quote(cell)} is neither yes nor no.")
    return text in YES
