"""From sheets to an instance."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time, timedelta
from typing import TypeVar

from core.formats.cells.numbers import CellFault, Numbers
from core.formats.json_values import quote
from core.formats.tables import headers
from core.formats.tables.choices import Choices, Question
from core.formats.tables.roster import read_rests, read_workers, roster_notices
from core.formats.tables.sheet import Cell, Log, Sheet, as_text, is_blank
from core.formats.tables.stamps import Stamps
from core.formats.tables.table import Column, Table, header_score
from core.formats.tables.tasks import Spellings, read_tasks
from core.formats.tables.timeline import Timeline
from core.formats.tables.walks import read_walks
from core.model.clock import DAY, Origin
from core.model.errors import InputError, suggest
from core.model.instance import (
    DEFAULT_TRAVEL,
    Instance,
    Period,
    Travel,
    default_horizon,
    default_roster,
)
from core.model.phrases import listed
from core.model.validation import travel_faults

Value = TypeVar("Value")

NEEDED_HEADERS = 4


def assemble(
    sheets: list[Sheet], name: str, choices: Choices, log: Log
) -> tuple[Instance, dict[str, Column]]:
    """The instance, and the columns that its tasks were read from."""
    task_sheet, extras = _sort_out([sheet for sheet in sheets if sheet.rows], choices, log)
    settings = _Settings(extras.get("settings"), log)
    exact = settings.get("exact", as_text) == "yes"
    table = Table(task_sheet, headers.TASK_COLUMNS, log, choices)
    cells = table.cells("earliest", "latest", "window", "duration", "date")
    others = [cell for sheet in extras.values() for _, row in sheet.rows for cell in row]
    numbers = Numbers(cells + others, choices.get("decimal"), task_sheet.separator)
    stamps = Stamps(cells, choices.get("date_order"))
    timeline = Timeline(
        numbers, stamps, settings.get("origin", lambda c: _origin(stamps, c)), exact
    )
    machine, skill = Spellings("machine", log, exact), Spellings("skill", log, exact)

    tasks = tuple(read_tasks(table, timeline, machine, skill, choices))
    if not tasks:
        raise InputError("There are no tasks.")
    fitted = default_horizon(tasks)
    start, end = (settings.get(key, timeline.moment) for key in ("horizon_start", "horizon_end"))
    start = fitted.start if start is None else start
    horizon = Period(start, fitted.end if end is None else timeline.after(start, end))

    workers = list(default_roster(tasks))
    if sheet := extras.get("workers"):
        roster = Table(sheet, headers.WORKER_COLUMNS, log, {})
        workers = read_workers(roster, timeline, horizon, machine, skill) or workers
    if not exact:
        log.notices += roster_notices(tasks, workers)
    if sheet := extras.get("rests"):
        rests = read_rests(Table(sheet, headers.REST_COLUMNS, log, {}), timeline, workers)
        workers = [replace(worker, rests=tuple(rests[worker.id])) for worker in workers]

    unit = settings.units.get("travel") or "minutes"
    walk = settings.get("travel", lambda cell: numbers.seconds(cell, unit))
    travel: Travel = DEFAULT_TRAVEL if walk is None else walk
    if sheet := extras.get("travel"):
        travel = read_walks(sheet, numbers, machine, log, exact)
        travel = (
            travel if any(travel.values()) or exact else DEFAULT_TRAVEL if walk is None else walk
        )
        machines = [name for name in dict.fromkeys(task.machine for task in tasks) if name != "?"]
        for fault in travel_faults(travel, machines):
            log.fault(f"Sheet {quote(sheet.name)}: {fault}")
    log.stop_if_faulty()
    name = settings.get("name", as_text) or ("" if exact else name)
    return Instance(tasks, tuple(workers), horizon, travel, name, timeline.origin), table.columns


def _sort_out(sheets: list[Sheet], choices: Choices, log: Log) -> tuple[Sheet, dict[str, Sheet]]:
    """The sheet of tasks, and the others by what they hold."""
    roles = {s.name: h.key for s in sheets if (h := headers.recognise(s.name, headers.SHEETS))}
    for sheet in sheets:
        if (role := _likely_role(sheet)) and role not in roles.values():
            roles[sheet.name] = role
    candidates = [s for s in sheets if roles.get(s.name, "tasks") == "tasks"] or sheets
    if not candidates:
        raise InputError("The file is empty.")
    if "sheet" in choices:
        candidates = [s for s in sheets if s.name.casefold() == choices["sheet"].casefold()]
        if not candidates:
            problem = f"There is no sheet {quote(choices['sheet'])}."
            raise Question(problem, "sheet", [sheet.name for sheet in sheets])

    def merit(sheet: Sheet) -> tuple[int, bool, int]:
        score = min(NEEDED_HEADERS, header_score(sheet, headers.TASK_COLUMNS)[0])
        return score, sheet.name in roles, 0 if score else len(sheet.rows)

    chosen = max(candidates, key=merit)
    extras = {
        roles[s.name]: s
        for s in sheets
        if s is not chosen and roles.get(s.name, "tasks") != "tasks"
    }
    if ignored := [quote(s.name) for s in sheets if s is not chosen and s not in extras.values()]:
        log.notices.append(
            f"The tasks are on the sheet {quote(chosen.name)}. Ignored: {listed(ignored)}. "
            "Other sheets are read if they are named workers, rests, travel or settings."
        )
    return chosen, extras


def _likely_role(sheet: Sheet) -> str | None:
    if not (named := headers.recognise(sheet.name, headers.LIKELY_SHEETS)):
        return None
    if header_score(sheet, headers.TASK_COLUMNS)[0] >= NEEDED_HEADERS and named.key == "workers":
        return None
    vocabulary = headers.WORKER_COLUMNS if named.key == "workers" else headers.REST_COLUMNS
    score, position = header_score(sheet, vocabulary)
    keys = {
        h.key for c in sheet.rows[position][1] if (h := headers.recognise(as_text(c), vocabulary))
    }
    return named.key if score > 1 and keys & {"id", "duration"} else None


class _Settings:
    """The sheet `settings`: a key and its value in each row."""

    def __init__(self, sheet: Sheet | None, log: Log) -> None:
        self._log = log
        self._cells: dict[str, tuple[str, Cell]] = {}
        self.units: dict[str, str | None] = {}
        for position, (number, (key, *values)) in enumerate(sheet.rows if sheet else ()):
            place = f"Sheet {quote(sheet.name if sheet else '')}, row {number}"
            if header := headers.recognise(as_text(key), headers.SETTINGS):
                self._cells[header.key] = f"{place}, {as_text(key)}", values[0] if values else ""
                self.units[header.key] = header.unit
            elif position and not all(map(is_blank, values)):
                log.fault(
                    f"{place}: unknown setting {quote(key)}. "
                    + suggest(as_text(key), headers.SETTINGS)
                )

    def get(self, key: str, parse: Callable[[Cell], Value]) -> Value | None:
        place, cell = self._cells.get(key, ("", ""))
        try:
            return None if is_blank(cell) else parse(cell)
        except CellFault as fault:
            self._log.fault(f"{place}: {fault}")
            return None


def _origin(stamps: Stamps, cell: Cell) -> Origin:
    if (stamp := stamps.stamp(cell)) is None or not 0 <= stamp.seconds < DAY:
        raise CellFault(f"{quote(cell)} is not a clock time, or a date with a time.")
    moment = datetime.fromordinal(stamp.day or 1) + timedelta(seconds=stamp.seconds)
    return moment if stamp.day else time(moment.hour, moment.minute, moment.second)
