"""The sheets `workers` and `rests`."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from core.formats.cells.numbers import CellFault
from core.formats.json_values import quote
from core.formats.tables.sheet import Cell, as_text
from core.formats.tables.table import Table
from core.formats.tables.tasks import Spellings, length_reader, trimmed
from core.formats.tables.timeline import Timeline
from core.model import limits
from core.model.errors import InputError
from core.model.instance import DEFAULT_COST, Period, Rest, Task, Worker
from core.model.phrases import listed
from core.model.validation import worker_faults

NOTHING = "(none)"
"""An empty list of skills or machines. An empty cell means all of them."""

_CLOCK = r"\d{1,2}:\d\d(?::\d\d)?(?: ?[AP]M)?"
_SPAN = re.compile(rf"({_CLOCK}) ?(?:[-\u2013\u2014]|to|bis) ?({_CLOCK})(?: Uhr)?", re.IGNORECASE)


def read_workers(
    table: Table, timeline: Timeline, horizon: Period, machine: Spellings, skill: Spellings
) -> list[Worker]:
    if "id" not in table.columns:
        raise InputError(f'Sheet {quote(table.sheet.name)}: the column "id" is missing.')
    if len(table.rows) > limits.MAX_MACHINES:
        limit = f"The limit is {limits.MAX_WORKERS:,} workers."
        raise InputError(f"There are {len(table.rows):,} workers. {limit}")

    def number(cell: Cell) -> float:
        value = timeline.numbers.number(cell)
        return int(value) if value.is_integer() else value

    ids = table.read("id", as_text if timeline.exact else trimmed)
    table.refuse_duplicates("id", ids)
    costs, speeds = table.read("cost", number, True), table.read("speed", number, True)
    skills = table.read("skills", _list_reader(skill, timeline.exact), True)
    zones = table.read("machines", _list_reader(machine, timeline.exact), True)
    caps = table.read("max_work", length_reader(table, "max_work", timeline.numbers, {}), True)
    workers = []
    for row, (start, end) in enumerate(_shifts(table, timeline)):
        shift = None
        if start is not None or end is not None:
            start = horizon.start if start is None else start
            shift = Period(start, horizon.end if end is None else timeline.after(start, end))
        cost, speed = costs[row], speeds[row]
        cost, speed = DEFAULT_COST if cost is None else cost, 1 if speed is None else speed
        worker = Worker(ids[row] or "?", cost, skills[row], zones[row], speed, shift, caps[row])
        for key, clause in worker_faults(worker, horizon, timeline.origin):
            table.fault(
                row, "shift_end" if key == "shift" and key not in table.columns else key, clause
            )
        workers.append(worker)
    if unpaid := [quote(w.id) for w, cost in zip(workers, costs, strict=True) if cost is None]:
        table.log.notices.append(
            f"No cost is given for {listed(unpaid)}, so it is {DEFAULT_COST:,}."
        )
    table.note_unused_columns()
    return workers


def roster_notices(tasks: Sequence[Task], workers: Sequence[Worker]) -> Iterator[str]:
    """What is allowed, but more likely a slip."""
    needed = {task.skill for task in tasks if task.skill}
    if needed and all(worker.skills is None for worker in workers):
        yield "Tasks need skills, but no worker's skills are given, so anyone may do any task."
    if idle := {skill for worker in workers for skill in worker.skills or ()} - needed:
        yield f"No task needs the skill {listed([quote(name) for name in sorted(idle)])}."
    zones = {machine for worker in workers for machine in worker.machines or ()}
    if unknown := zones - {task.machine for task in tasks}:
        yield f"No task is on the workers' machine {listed([quote(n) for n in sorted(unknown)])}."


def _shifts(table: Table, timeline: Timeline) -> list[tuple[int | None, int | None]]:
    """From two columns, or from one that reads like 06:00-14:00."""

    def span(cell: Cell) -> tuple[int, int]:
        if not (found := _SPAN.fullmatch(as_text(cell).strip())):
            raise CellFault(f"{quote(cell)} is not a shift such as 06:00-14:00.")
        return timeline.moment(found[1]), timeline.moment(found[2])

    apart = [key for key in ("shift_start", "shift_end") if key in table.columns]
    if not apart and any(_SPAN.fullmatch(as_text(c).strip()) for c in table.cells("shift")):
        return [times or (None, None) for times in table.read("shift", span, True)]
    table.columns.pop("shift", None)
    starts, ends = (_moments(table, timeline, key, True) for key in ("shift_start", "shift_end"))
    return list(zip(starts, ends, strict=True))


def _moments(
    table: Table, timeline: Timeline, key: str, optional: bool = False
) -> list[int | None]:
    return table.read(key, lambda cell: timeline.moment(cell, table.unit(key)), optional)


def read_rests(table: Table, timeline: Timeline, workers: list[Worker]) -> dict[str, list[Rest]]:
    """Each worker's rests. A row without a worker is for everyone who is on shift then."""
    last_key = "end" if "end" in table.columns and "latest" not in table.columns else "latest"
    if missing := [key for key in ("earliest", last_key, "duration") if key not in table.columns]:
        raise InputError(f'Sheet {quote(table.sheet.name)}: the column "{missing[0]}" is missing.')
    everyone = dict.fromkeys(worker.id for worker in workers)
    names = table.read("worker", as_text if timeline.exact else trimmed, True)
    earliest, latest = _moments(table, timeline, "earliest"), _moments(table, timeline, last_key)
    if last_key == "end":
        header = quote(table.columns["end"].header)
        table.log.notices.append(f"{header} is read as the time by which a rest is over.")
    lengths = table.read("duration", length_reader(table, "duration", timeline.numbers, {}))
    rests = defaultdict(list)
    for row, (name, first, last, length) in enumerate(
        zip(names, earliest, latest, lengths, strict=True)
    ):
        if name is not None and name not in everyone:
            table.fault(row, "worker", f"{quote(name)} is not one of the workers.")
        elif first is not None and last is not None and length is not None:
            rest = Rest(first, last - length if last_key == "end" else last, length)
            for worker in _on_shift(workers, first, rest.latest) if name is None else [name]:
                rests[worker].append(rest)
    table.note_unused_columns()
    return rests


def _on_shift(workers: list[Worker], first: int, last: int) -> list[str]:
    """If that is nobody, it is all of them, so that the rest is refused and not dropped."""
    present = [w for w in workers if not w.shift or (w.shift.start <= last and first < w.shift.end)]
    return [worker.id for worker in present or workers]


def join_names(names: frozenset[str]) -> str:
    """A list of names in one cell. Names that could be misread stand in quotation marks."""

    def shown(name: str) -> str:
        plain = name == name.strip() and name.isprintable() and not set(name) & set(',;"')
        return name if plain and name not in ("", NOTHING) else '"' + name.replace('"', '""') + '"'

    return ", ".join(map(shown, sorted(names))) or NOTHING


def _list_reader(spelling: Spellings, exact: bool) -> Callable[[Cell], frozenset[str]]:
    def read(cell: Cell) -> frozenset[str]:
        if (text := as_text(cell).strip()) == NOTHING:
            return frozenset()
        separator = ";" if ";" in text and '"' not in text else ","
        lines = csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True
        )
        return frozenset(spelling(name) for line in lines for name in line if exact or name.strip())

    return read
