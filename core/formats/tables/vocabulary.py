"""The columns that each kind of sheet may have, and the headers that mean them.

A new kind of sheet needs a vocabulary here, an entry in `sheet_roles.py`, and a module to read it.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from core.formats.cells.types import CLOCK, DAY, EMPTY, LENGTH, MOMENT, NUMBER, SPAN, TEXT, UNIT


@dataclass(frozen=True, eq=False)
class Meaning:
    names: str = ""
    """Headers that always mean it, separated by commas, the best first."""
    patterns: str = ""
    """Other headers, by the concepts of their words (see `cells/words.py`), the best first.

    In "late start? time?", the first is needed and the others may be there. "a|b" is either of the
    two, and "*" allows unknown words, as in "StopStartTime".
    """
    types: tuple[str, ...] = ()
    """A pattern counts only above cells that look like this. Empty: above any."""


Vocabulary = Mapping[str, Meaning]

TIMES = (CLOCK, MOMENT, NUMBER, SPAN, LENGTH, DAY)
LENGTHS = (NUMBER, CLOCK, LENGTH)
DAYS = (DAY, MOMENT, NUMBER)
_WHEN = "time? date? task? job? activity? work?"
_WHO = "worker|staff|people"
_NAMED = "id? name? label?"

_EARLIEST = Meaning(
    "earliest, earliest start, earliest start time, ready, ready time, release, release time, "
    "frühester Start, früheste Startzeit, frühester Beginn, frühestens",
    f"early start? from? window? {_WHEN}, window start|from {_WHEN} start? from?, start from "
    f"{_WHEN}",
    TIMES,
)
_LATEST = Meaning(
    "latest, latest start, latest start time, spätester Start, späteste Startzeit, "
    "spätester Beginn, spätestens",
    f"late start? by? to? {_WHEN}, window end|to start? late? {_WHEN}, start by|to {_WHEN}",
    TIMES,
)
_DURATION = Meaning(
    "duration, service time, processing time, Dauer, Bearbeitungszeit",
    "duration time? task? job? activity? work? stop? total? rest?, "
    "time work|task|job|activity|stop|variant work? task? activity?, "
    "work|task|activity unit! work?, duration time? machine? work? stop? *, time, unit!, work",
    LENGTHS,
)
_DATE = Meaning(
    "date, Datum",
    "date early|start early? start? from?, date shift? production? work? task? id?",
    DAYS,
)

TASK_COLUMNS: Vocabulary = {
    "id": Meaning("id, task id, job id, Aufgaben ID, Nr, no, task, job, Aufgabe"),
    "machine": Meaning(
        "machine, Maschine, machine id, machine name, station, resource, Anlage",
        f"machine {_NAMED} work?, workplace {_NAMED} machine?, line {_NAMED} production?, "
        f"equipment {_NAMED} machine? work?, machine workplace|line|equipment {_NAMED}",
    ),
    "earliest": _EARLIEST,
    "latest": _LATEST,
    "duration": _DURATION,
    "window": Meaning(
        "window, window width, time window, Zeitfenster",
        "window time? width? duration?, window from to time?, wait late? time? start?, "
        "early late start? time?",
        (*LENGTHS, SPAN),
    ),
    "latest_finish": Meaning(
        "",
        f"late end|done by? to? {_WHEN}, end|done to {_WHEN} end? done?, end by {_WHEN}, "
        f"done by {_WHEN}",
        (CLOCK, MOMENT, NUMBER, DAY),
    ),
    "start": Meaning(
        "",
        f"start {_WHEN} stop? machine?, from to? {_WHEN}, start end {_WHEN}, time date?, "
        f"start {_WHEN} stop? *",
        TIMES,
    ),
    "end": Meaning(
        "",
        f"end|done {_WHEN} stop? machine?, to {_WHEN}, stop time? date?, early end {_WHEN}, "
        f"end {_WHEN} stop? *",
        (CLOCK, MOMENT, NUMBER, DAY),
    ),
    "date": _DATE,
    "sequence": Meaning("sequence, Reihenfolge"),
    "label": Meaning("label, Bezeichnung"),
    "skill": Meaning("skill, Qualifikation", "skill worker? staff? name?", (TEXT, UNIT, EMPTY)),
    "crew": Meaning(
        "crew, people, workers, operators, Personen",
        f"people count? id? task? per?, {_WHO}|crew count|width id?, staff",
        (NUMBER, TEXT),
    ),
    "with_helper": Meaning("with helper", "helper duration|time", LENGTHS),
    "run": Meaning("run time, Laufzeit, run", "run time|duration|unit! machine?", LENGTHS),
    "occupies": Meaning("occupies, belegt", "occupies machine"),
    "pinned": Meaning("pinned", f"pinned {_WHO}|to"),
    "done_by": Meaning(
        "",
        f"done|end by|from, worker {_NAMED} machine?, staff|people id|name, {_WHO} done",
        (TEXT, NUMBER, UNIT),
    ),
}
TIME_KEYS = ("earliest", "start", "latest", "latest_finish", "end")
"""The columns of the task table that hold points in time."""
_PERSON = f"{_WHO} {_NAMED}, name forename?, forename"
_SHIFT_TIMES = {
    "shift_start": Meaning(
        "shift start, Schichtbeginn, Schichtanfang, start, from, Beginn, von",
        "start|from shift? work? time? date? start? from?",
        (CLOCK, MOMENT, NUMBER, LENGTH),
    ),
    "shift_end": Meaning(
        "shift end, Schichtende, end, to, until, Ende, bis",
        "end|to shift? work? time? date? end? to?",
        (CLOCK, MOMENT, NUMBER, LENGTH),
    ),
    "shift": Meaning(
        "shift, working hours, Schicht, Arbeitszeit, shifts",
        "shift time? name? id? work? from? to?, work time, from to time?, start end time?, time",
        (SPAN, TEXT, UNIT),
    ),
    "date": Meaning("", "date shift? work?", (DAY, TEXT)),
}
WORKER_COLUMNS: Vocabulary = {
    "id": Meaning("id, worker id, worker, name, employee, operator, Mitarbeiter, Nr", _PERSON),
    "cost": Meaning(
        "cost, costs, cost per shift, wage, wages, pay, Kosten, Lohn",
        f"cost per? shift? date? work? {_WHO}?",
        (NUMBER,),
    ),
    "hourly_wage": Meaning(
        "hourly wage, hourly rate, hourly pay, hourly cost, wage per hour, cost per hour, "
        "pay per hour, rate per hour, Stundenlohn, Stundensatz, Lohn pro Stunde, Kosten pro Stunde"
    ),
    "skills": Meaning(
        "skills, skill, qualifications, qualification, Qualifikationen, Qualifikation", "skill"
    ),
    "machines": Meaning("machines, zone, stations, Maschinen", "machine|workplace|zone"),
    "speed": Meaning("speed, Tempo, Geschwindigkeit", "speed work?", (NUMBER,)),
    **_SHIFT_TIMES,
    "max_work": Meaning(
        "max work, maximum work, Höchstarbeitszeit, max Arbeitszeit",
        "late work|unit! time? duration? per? shift? date?",
        LENGTHS,
    ),
    "rest": Meaning("", "rest time? window? from? to?", (SPAN,)),
    "rest_start": Meaning("", "rest start|from time?", (CLOCK,)),
    "rest_end": Meaning("", "rest end|to time?", (CLOCK,)),
    "count": Meaning("", f"count {_WHO}?, people", (NUMBER,)),
}
SHIFT_COLUMNS: Vocabulary = {"id": Meaning("worker, worker id, id, name", _PERSON), **_SHIFT_TIMES}
REST_COLUMNS: Vocabulary = {
    "worker": Meaning(
        "worker, worker id, id, name, employee, operator, Mitarbeiter", f"{_WHO} {_NAMED}"
    ),
    "earliest": Meaning(
        f"{_EARLIEST.names}, from, von",
        "early start? time? rest?, start|from rest? time? window?",
        TIMES,
    ),
    "latest": Meaning(_LATEST.names, "late start? time? rest?", TIMES),
    "end": Meaning("to, until, end, bis, Ende", "end|to late? rest? time? window?", TIMES),
    "span": Meaning("", "time|window|rest time? window? rest?, from to", (SPAN, CLOCK)),
    "duration": Meaning(
        f"{_DURATION.names}, length, minutes, Minuten",
        "duration rest? time?, rest time?, unit!",
        LENGTHS,
    ),
    "shift": Meaning("", "shift name?"),
    "date": _SHIFT_TIMES["date"],
}
WALK_COLUMNS: Vocabulary = {
    "from": Meaning("from, von", "from|start machine? workplace?"),
    "to": Meaning("to, nach", "to|end machine? workplace?"),
    "walk": Meaning(
        "walk, walking time, travel, travel time, time, minutes, Wegzeit, Minuten",
        "walk|duration|distance time? duration? walk?, run time, unit!",
    ),
}
WAITING_COST = Meaning(
    "waiting cost, waiting cost per hour, downtime cost, downtime cost per hour, Wartekosten, "
    "Wartekosten pro Stunde, Stillstandskosten, Stillstandskosten pro Stunde"
)
SETTINGS: Vocabulary = {
    "name": Meaning("name"),
    "origin": Meaning("origin"),
    "horizon_start": Meaning("horizon start, start, Beginn"),
    "horizon_end": Meaning("horizon end, end, Ende"),
    "travel": Meaning("travel, walk, walking time, Wegzeit", "walk time? duration?"),
    "today": Meaning("today, workers today, heute, Mitarbeiter heute"),
    "currency": Meaning("currency, Währung"),
    "shifts_per_year": Meaning("shifts per year, shifts a year, Schichten pro Jahr"),
    "waiting_cost": WAITING_COST,
    "walking_speed": Meaning("walking speed, Gehgeschwindigkeit, Laufgeschwindigkeit"),
    "day": Meaning("day, drawn day, Tag"),
    "assumed": Meaning("assumed"),
    "time_zone": Meaning("time zone, Zeitzone"),
    "exact": Meaning("exact"),
}
