"""Column headers in English and German, in any case, spacing or punctuation, with their units."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

Vocabulary = Mapping[str, str]
"""For each column, its accepted headers, separated by commas, the best first."""

_WINDOW = {
    "earliest": "earliest, earliest start, earliest start time, ready, ready time, release, "
    "release time, frühester Start, früheste Startzeit, frühester Beginn, frühestens",
    "latest": "latest, latest start, latest start time, spätester Start, späteste Startzeit, "
    "spätester Beginn, spätestens",
    "duration": "duration, service time, processing time, Dauer, Bearbeitungszeit",
}
TASK_COLUMNS: Vocabulary = {
    "id": "id, task id, job id, Aufgaben ID, Nr, no, task, job, Aufgabe",
    "machine": "machine, Maschine, machine id, machine name, station, resource, Anlage, line",
    **_WINDOW,
    "window": "window, window width, time window, Zeitfenster",
    "date": "date, Datum",
    "sequence": "sequence, Reihenfolge",
    "label": "label, Bezeichnung",
    "skill": "skill, Qualifikation",
}
WORKER_COLUMNS: Vocabulary = {
    "id": "id, worker id, worker, name, employee, operator, Mitarbeiter, Nr",
    "cost": "cost, costs, cost per shift, wage, wages, pay, Kosten, Lohn",
    "skills": "skills, skill, qualifications, qualification, Qualifikationen, Qualifikation",
    "machines": "machines, zone, stations, Maschinen",
    "speed": "speed, Tempo, Geschwindigkeit",
    "shift_start": "shift start, Schichtbeginn, Schichtanfang, start, from, Beginn, von",
    "shift_end": "shift end, Schichtende, end, to, until, Ende, bis",
    "shift": "shift, working hours, Schicht, Arbeitszeit",
    "max_work": "max work, maximum work, Höchstarbeitszeit, max Arbeitszeit",
}
REST_COLUMNS: Vocabulary = {
    "worker": "worker, worker id, id, name, employee, operator, Mitarbeiter",
    "earliest": f"{_WINDOW['earliest']}, from, von",
    "latest": _WINDOW["latest"],
    "end": "to, until, end, bis, Ende",
    "duration": f"{_WINDOW['duration']}, length, minutes, Minuten",
}
WALK_COLUMNS: Vocabulary = {
    "from": "from, von",
    "to": "to, nach",
    "walk": "walk, walking time, travel, travel time, time, minutes, Wegzeit, Minuten",
}
SETTINGS: Vocabulary = {
    "name": "name",
    "origin": "origin",
    "horizon_start": "horizon start, start, Beginn",
    "horizon_end": "horizon end, end, Ende",
    "travel": "travel, walk, walking time, Wegzeit",
    "exact": "exact",
}
SHEETS: Vocabulary = {
    "tasks": "tasks, Aufgaben",
    "workers": "workers, Mitarbeiter",
    "rests": "rests, Pausen",
    "travel": "travel, travel times, walks, walking times, Wegzeiten",
    "settings": "settings, Einstellungen",
}
LIKELY_SHEETS: Vocabulary = {
    "workers": "roster, staff, crew, team, employees, operators, people, personnel, Personal",
    "rests": "breaks, lunch, Pause",
}
"""Sheets of these names count only if their headers fit too."""
UNITS: Vocabulary = {
    "minutes": "min, mins, minute, minutes, Minuten, m",
    "seconds": "s, sec, secs, second, seconds, Sek, Sekunden",
    "hours": "h, hr, hrs, hour, hours, Std, Stunden",
    "days": "d, day, days, Tage",
    "milliseconds": "ms",
    "h:mm": "hmm, hhmm, hmmss, hhmmss, Uhr, Uhrzeit",
    "m:ss": "mss, mmss, minsec, minsek",
}
SECONDS_PER = {"milliseconds": 0.001, "seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400}
LONGEST_HEADER = 80

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")


@dataclass(frozen=True, slots=True)
class Header:
    key: str
    rank: int
    unit: str | None = None


def recognise(text: str, vocabulary: Vocabulary) -> Header | None:
    if len(text) > LONGEST_HEADER:
        return None
    known, name, unit = _index(tuple(vocabulary.items())), *split_unit(text)
    if found := known.get(_plain(text)):
        return found
    found = known.get(_plain(name))
    return found and Header(found.key, found.rank, unit)


def split_unit(text: str) -> tuple[str, str | None]:
    """The header without its remarks in brackets and its unit, and the unit."""
    units = [unit_of(re.sub(r"(?i)^\s*in\s", "", remark)) for remark in _BRACKETS.findall(text)]
    words = re.findall(
        r"[^\W_]+(?::[^\W_]+)*", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _BRACKETS.sub(" ", text))
    )
    if len(words) > 1 and unit_of(words[-1]):
        units.append(unit_of(words.pop()))
        words = words[:-1] if words[-1].lower() == "in" else words
    return " ".join(words), next(filter(None, units), None)


def unit_of(text: str) -> str | None:
    found = _index(tuple(UNITS.items())).get(_plain(text[:LONGEST_HEADER]))
    return found.key if found else None


def _plain(text: str) -> str:
    """Letters and digits only. "Spätester", "spaetester" and "spatester" come out the same."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if c.isalnum())
    return re.sub(r"(?<=[aou])e", "", letters)


@lru_cache
def _index(vocabulary: tuple[tuple[str, str], ...]) -> dict[str, Header]:
    return {
        _plain(name): Header(key, rank)
        for key, names in vocabulary
        for rank, name in enumerate(names.split(","))
    }
