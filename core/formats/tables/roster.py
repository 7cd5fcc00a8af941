"""The sheets `workers` and `rests`."""

import csv
import io
from collections import defaultdict
from collections.abc import Callable

from core import limits
from core.errors import InputError
from core.formats.json_values import quote
from core.formats.tables.sheet import Cell, as_text
from core.formats.tables.table import Table
from core.formats.tables.tasks import Spellings, length_reader, trimmed
from core.formats.tables.timeline import Timeline
from core.instance import DEFAULT_COST, Period, Rest, Worker
from core.validation import worker_faults

NOTHING = "(none)"
"""An empty list of skills or machines. An empty cell means all of them."""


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

    def moments(key: str) -> list[int | None]:
        return table.read(key, lambda cell: timeline.moment(cell, table.unit(key)), True)

    ids = table.read("id", as_text if timeline.exact else trimmed)
    table.refuse_duplicates("id", ids)
    costs, speeds = table.read("cost", number, True), table.read("speed", number, True)
    skills = table.read("skills", _list_reader(skill, timeline.exact), True)
    zones = table.read("machines", _list_reader(machine, timeline.exact), True)
    caps = table.read("max_work", length_reader(table, "max_work", timeline.numbers, {}), True)
    workers = []
    for row, (start, end) in enumerate(
        zip(moments("shift_start"), moments("shift_end"), strict=True)
    ):
        shift = None
        if start is not None or end is not None:
            start = horizon.start if start is None else start
            shift = Period(start, horizon.end if end is None else timeline.after(start, end))
        cost, speed = costs[row], speeds[row]
        cost, speed = DEFAULT_COST if cost is None else cost, 1 if speed is None else speed
        worker = Worker(ids[row] or "?", cost, skills[row], zones[row], speed, shift, caps[row])
        for key, clause in worker_faults(worker, horizon, timeline.origin):
            table.fault(row, "shift_end" if key == "shift" else key, clause)
        workers.append(worker)
    table.note_unused_columns()
    return workers


def read_rests(table: Table, timeline: Timeline, workers: list[Worker]) -> dict[str, list[Rest]]:
    """Each worker's rests. A row without a worker is for everyone."""
    if missing := [key for key in ("earliest", "latest", "duration") if key not in table.columns]:
        raise InputError(f'Sheet {quote(table.sheet.name)}: the column "{missing[0]}" is missing.')
    everyone = dict.fromkeys(worker.id for worker in workers)
    names = table.read("worker", as_text if timeline.exact else trimmed, True)
    earliest = table.read("earliest", lambda cell: timeline.moment(cell, table.unit("earliest")))
    latest = table.read("latest", lambda cell: timeline.moment(cell, table.unit("latest")))
    lengths = table.read("duration", length_reader(table, "duration", timeline.numbers, {}))
    rests = defaultdict(list)
    for row, (name, first, last, length) in enumerate(
        zip(names, earliest, latest, lengths, strict=True)
    ):
        if name is not None and name not in everyone:
            table.fault(row, "worker", f"{quote(name)} is not one of the workers.")
        elif first is not None and last is not None and length is not None:
            for worker in everyone if name is None else [name]:
                rests[worker].append(Rest(first, last, length))
    return rests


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
