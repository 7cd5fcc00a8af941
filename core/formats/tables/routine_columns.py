"""The columns of a table of routines and of one of machines, and the headers that mean them."""

from core.formats.cells.types import NUMBER
from core.formats.cells.wording import wording
from core.formats.cells.words import plain
from core.formats.sheets.sheet import Sheet
from core.formats.tables.header_row import find_header
from core.formats.tables.vocabulary import TASK_COLUMNS, WAITING_COST, Meaning, Vocabulary

_RATES = ", ".join(
    f"{name} {per} {period}"
    for names, pers, periods in (
        (
            ("frequency", "times", "how often", "occurrences", "visits"),
            "per a /",
            "shift hour h day",
        ),
        (("Häufigkeit", "Frequenz", "wie oft", "mal"), "pro je /", "Schicht Stunde Std h Tag"),
    )
    for name in names
    for per in pers.split()
    for period in periods.split()
)

# Unlike a task's, these columns may hold ranges, which look like text.
ROUTINE_COLUMNS: Vocabulary = {
    "machine": Meaning(
        f"{TASK_COLUMNS['machine'].names}, machines, Maschinen, machine type, Maschinentyp, "
        "machine group, Maschinengruppe",
        TASK_COLUMNS["machine"].patterns,
    ),
    "count": Meaning(
        "count, how many, number of machines, machine count, no of machines, quantity, qty, "
        "Anzahl, Anzahl Maschinen, Anzahl der Maschinen, Maschinenanzahl, Maschinenzahl",
        "count machine?",
        (NUMBER,),
    ),
    "label": Meaning(
        "label, task, routine, activity, job, what, operation, description, Bezeichnung, Aufgabe, "
        "Tätigkeit, Vorgang, Arbeitsgang, Was, Beschreibung",
        "task|activity|job name? label?",
    ),
    "every": Meaning(
        "every, interval, how often, repeats every, repeat every, due every, time between, "
        "recurs every, alle, Intervall, wie oft, Abstand, Zeitabstand, Takt, Taktzeit, Turnus, "
        f"Rhythmus, Wiederholung alle, fällig alle, frequency, Häufigkeit, Frequenz, {_RATES}"
    ),
    "run": Meaning(
        "run, run time, runs, runs for, or runs, running time, machine time, machine runs, "
        "Laufzeit, Maschinenlaufzeit, Maschinenzeit, läuft",
        TASK_COLUMNS["run"].patterns,
    ),
    "duration": Meaning(
        f"{TASK_COLUMNS['duration'].names}, takes, how long, task time, dauert, Zeitbedarf, "
        "time per task, time each, time per visit, Zeit pro Vorgang, Zeit je Vorgang",
        TASK_COLUMNS["duration"].patterns,
    ),
    "window": Meaning(
        f"{TASK_COLUMNS['window'].names}, may wait, can wait, may stand, max wait, tolerance, "
        "darf warten, kann warten, darf stehen, Wartezeit, max Wartezeit, Toleranz",
        "window time? width? duration? start?, wait late? time? start?",
    ),
    "first": Meaning(
        "first, first due, first at, first time, first due at, erstmals, zuerst, erstmals fällig, "
        "erste Fälligkeit, erstmalig, erster Termin, first start, start, Beginn, erster Start"
    ),
    "stops": Meaning(
        "stops, stops machine, stops the machine, machine stops, stop, stoppt, stoppt Maschine, "
        "Maschine steht, Stillstand, Maschinenstopp, Maschinenstillstand"
    ),
    "crew": TASK_COLUMNS["crew"],
    "with_helper": Meaning("with helper, mit Helfer", TASK_COLUMNS["with_helper"].patterns),
    "skill": TASK_COLUMNS["skill"],
}
MACHINE_COLUMNS: Vocabulary = {
    "machine": Meaning(f"{TASK_COLUMNS['machine'].names}, name, id"),
    "x": Meaning("x, x position, position x, x Koordinate"),
    "y": Meaning("y, y position, position y, y Koordinate"),
    "waiting_cost": WAITING_COST,
}
_PLAINLY_RECURRING = {plain(name) for name in ("every", "alle", "how often", "wie oft")}
_STARTS = {"earliest", "latest", "start", "end", "latest_finish"}


def holds_routines(sheet: Sheet) -> bool:
    """Whether it has a header such as "every", or a run time, and no time at which tasks start."""
    header = find_header(sheet, ROUTINE_COLUMNS)
    if not header.keys & {"every", "run"} or len(header.keys) < 2:
        return False
    starts = find_header(sheet, TASK_COLUMNS).keys & _STARTS
    if "stops" in header.keys and "start" not in starts:  # "Stop" is then no log's end
        starts -= {"end"}
    # A log may have a column "Takt" or "Interval", but under "every" a start is the first one.
    plainly = any(plain(wording(text).name) in _PLAINLY_RECURRING for text in header.texts)
    return not starts or (plainly and starts == {"start"})


def holds_machines(sheet: Sheet) -> bool:
    keys = find_header(sheet, MACHINE_COLUMNS).keys
    return "machine" in keys and ({"x", "y"} <= keys or "waiting_cost" in keys)
