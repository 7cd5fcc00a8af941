"""An instance as rows: for a workbook, for CSV and for the editor's grids."""

from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, time, timedelta
from typing import cast

from core.formats.cells.numbers import LAST_YEAR_OF_TIMES
from core.formats.instance_json import format_origin
from core.formats.spreadsheets import Rows
from core.formats.tables.assemble import assemble
from core.formats.tables.choices import Choices
from core.formats.tables.roster import join_names
from core.formats.tables.sheet import Cell, Log, Sheet
from core.model.clock import Origin, since_midnight, to_datetime, to_minutes
from core.model.errors import InputError
from core.model.instance import DEFAULT_TRAVEL, Instance, Worker, default_horizon, default_roster

Moment = Callable[[int], float | timedelta | datetime]

TASK_HEADER = (
    "id",
    "machine",
    "earliest",
    "latest",
    "duration (min)",
    "sequence",
    "label",
    "skill",
)
WORKER_HEADER = (
    "id",
    "cost",
    "skills",
    "machines",
    "speed",
    "shift start",
    "shift end",
    "max work (min)",
)
REST_HEADER = ("worker", "earliest", "latest", "duration (min)")
NEEDED_TASK_COLUMNS = 5


def moment_writer(origin: Origin, times: Iterable[int]) -> Moment:
    """Clock times or dates, if there is an origin and a spreadsheet can show them."""
    first = min(times)
    if isinstance(origin, datetime) and to_datetime(first, origin).year > LAST_YEAR_OF_TIMES:
        return lambda seconds: to_datetime(seconds, origin)
    if isinstance(origin, time) and (zero := since_midnight(origin)) + first >= 0:
        return lambda seconds: timedelta(seconds=zero + seconds)
    return to_minutes


def to_sheets(instance: Instance) -> dict[str, Rows]:
    """They read back as the same instance. Only where that needs it do they forbid all leniency."""
    sheets = _sheets(instance)
    try:
        same = from_sheets(sheets, "unnamed") == instance
    except InputError:
        same = False
    if not same:
        note = "Names are taken letter for letter, and hours count on past 24:00"
        sheets["settings"] = [*sheets["settings"], ("exact", "yes", note)]
    return sheets


def from_sheets(
    sheets: Mapping[str, Rows], name: str = "", choices: Choices | None = None
) -> Instance:
    """Faults count the rows below the header from 1."""
    read = []
    for title, rows in sheets.items():
        cells = ([cast(Cell, "" if cell is None else cell) for cell in row] for row in rows)
        read.append(Sheet(title, [(n, row) for n, row in enumerate(cells) if set(row) - {""}]))
    return assemble(read, name, choices or {}, Log())[0]


def _sheets(instance: Instance) -> dict[str, Rows]:
    horizon, travel = instance.horizon, instance.travel
    times = [horizon.start, *(task.earliest for task in instance.tasks)]
    times += [worker.shift.start for worker in instance.workers if worker.shift]
    at = moment_writer(instance.origin, times)
    unit = " (min)" if at is to_minutes else ""
    sheets: dict[str, Rows] = {
        "tasks": [
            [key + unit * (key in ("earliest", "latest")) for key in TASK_HEADER],
            *(
                (
                    t.id,
                    t.machine,
                    at(t.earliest),
                    at(t.latest),
                    to_minutes(t.duration),
                    t.sequence,
                    t.label,
                    t.skill,
                )
                for t in instance.tasks
            ),
        ],
        "workers": [WORKER_HEADER, *(_worker_row(worker, at) for worker in instance.workers)],
        "rests": [
            REST_HEADER,
            *(
                (worker.id, at(rest.earliest), at(rest.latest), to_minutes(rest.duration))
                for worker in instance.workers
                for rest in worker.rests
            ),
        ],
    }
    if not isinstance(travel, int):
        targets = list(
            dict.fromkeys([*instance.machines, *(b for row in travel.values() for b in row)])
        )
        sheets["travel"] = [
            ("from / to (min)", *targets),
            *(
                (origin, *(to_minutes(row[b]) if b in row else None for b in targets))
                for origin, row in travel.items()
            ),
        ]
    sheets["settings"] = [
        ("setting", "value", "meaning"),
        ("name", instance.name, None),
        ("origin", format_origin(instance.origin), "The clock time, or date and time, of minute 0"),
        ("horizon start", at(horizon.start), "The working period. Empty: fit it to the tasks"),
        ("horizon end", at(horizon.end), None),
        (
            "travel (min)",
            to_minutes(travel) if isinstance(travel, int) else None,
            "Between any two machines",
        ),
    ]
    return sheets


def task_rows(instance: Instance) -> Rows:
    """The tasks alone, without the optional columns that are empty."""
    header, *rows = _sheets(instance)["tasks"]
    kept = [
        index
        for index in range(len(header))
        if index < NEEDED_TASK_COLUMNS or any(row[index] is not None for row in rows)
    ]
    return [[row[index] for index in kept] for row in (header, *rows)]


def lost_in_csv(instance: Instance) -> list[str]:
    """What a table of tasks cannot hold."""
    differs = {
        "workers": instance.workers != default_roster(instance.tasks),
        "walking times": instance.travel != DEFAULT_TRAVEL,
        "horizon": instance.horizon != default_horizon(instance.tasks),
    }
    return [part for part, lost in differs.items() if lost]


def _worker_row(worker: Worker, at: Moment) -> tuple[object, ...]:
    return (
        worker.id,
        _exactly(worker.cost),
        None if worker.skills is None else join_names(worker.skills),
        None if worker.machines is None else join_names(worker.machines),
        _exactly(worker.speed),
        worker.shift and at(worker.shift.start),
        worker.shift and at(worker.shift.end),
        None if worker.max_work is None else to_minutes(worker.max_work),
    )


def _exactly(number: float) -> float | str:
    """A workbook keeps 16 digits. The rare number that needs 17 is written as text."""
    return number if float(f"{number:.16g}") == number else repr(number)
