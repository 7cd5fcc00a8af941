"""Each cause that the reader knows is provoked by some file, and has the right severity."""

import json

import pytest

from core import InputError
from core.formats.reading import file_bytes
from core.model.cause import Cause
from tests.formats.spelt import diagnostics_of, workbook
from tests.support import refused

HEAD, SAW = "Machine;Earliest;Latest;Duration", "Saw;06:00;06:10;30"
DAY = "Machine|Earliest|Window|Duration\nSaw|08:00|10|20\nPress|17:00|10|20"
TWO_DAYS = "Machine|Earliest|Window|Duration\nSaw|2.3.2026 08:00|10|20\nSaw|4.3.2026 17:00|10|20"
ROUTINES = "Machine|Every|Duration|Window\nSaw|20|3|5"
TASK = {"machine": "M", "earliest": 0, "latest": 5, "duration": 3}
ROUTINE = {"machine": "M", "every": 20, "duration": 3, "window": 5}


def tasks(*rows, head=HEAD, **options):
    return "\n".join([head, *rows]), options


def with_column(header, *cells, **options):
    rows = (f"M{number};06:00;06:10;30;{cell}" for number, cell in enumerate(cells))
    return tasks(*rows, head=f"{HEAD};{header}", **options)


def log(*rows, head="Machine;Start;End;Worker"):
    return tasks(*rows, head=head, window_minutes="5")


def routine(header, cell):
    return tasks(f"Saw;{cell};3;5", head=f"Machine;{header};Duration;Window")


def book(prepare=None, options=None, **sheets):
    return workbook(prepare, **{"Plan": DAY, **sheets}), options or {}


def document(**keys):
    return json.dumps({"tasks": [TASK], **keys}), {}


def worker(**keys):
    return document(horizon={"start": 0, "end": 60}, workers=[keys])


def rest(start, duration):
    return {"earliest": start, "latest": start, "duration": duration}


FAULTS = [
    (Cause.EMPTY_FILE, (" ", {})),
    (Cause.WRONG_KIND_OF_FILE, ('{"assignments": []}', {})),
    (Cause.WRONG_KIND_OF_FILE, ("<html><p>Please log in", {})),
    (Cause.WRONG_KIND_OF_FILE, (b"GIF89a\x00\x01 and so on", {})),
    (Cause.DAMAGED_JSON, ('{"tasks": [', {})),
    (Cause.DAMAGED_JSON, ('{"today": ' + "9" * 5000 + "}", {})),
    (Cause.DAMAGED_WORKBOOK, (b"PK\x03\x04 and no more", {})),
    (Cause.UNCLOSED_QUOTE, tasks('"Saw;06:00;06:10;30')),
    (Cause.UNCLOSED_QUOTE, tasks(SAW, '"' + "x" * 140_000)),
    (Cause.WRONG_ENCODING, ("Säge".encode("cp1252"), {"encoding": "utf-8"})),
    (Cause.PAST_LIMIT, document(workers=[{}] * 5001)),
    (Cause.PAST_LIMIT, ("<table><tr><td>1</table>" * 401, {})),
    (Cause.PAST_LIMIT, document(routines=[ROUTINE | {"count": 5000}] * 11)),
    (Cause.UNKNOWN_OPTION, tasks(SAW, colour="red")),
    (Cause.INVALID_OPTION, tasks(SAW, decimal="dot")),
    (Cause.INVALID_OPTION, tasks(SAW, sheet=None)),
    (Cause.INVALID_OPTION, tasks(SAW, day_starts="25:61")),
    (Cause.INVALID_OPTION, book(options={"time_zone": "Mars"}, Plan=TWO_DAYS)),
    (Cause.MISSING_COLUMN, book(workers="Cost|Speed\n200|1")),
    (Cause.ROW_TOO_LONG, tasks(f"{SAW};5")),
    (Cause.MISSING_VALUE, tasks("Saw;06:00;;30")),
    (Cause.MISSING_VALUE, with_column("Unit", "min", "")),
    (Cause.ERROR_VALUE, tasks("Saw;06:00;06:10;#N/A")),
    (Cause.ERROR_VALUE, book(travel="|Saw|Press\nSaw|0|#REF!\nPress|1|0")),
    (Cause.WRONG_TYPE, document(today="four")),
    (Cause.INVALID_TEXT, document(name="\ud800")),
    (Cause.NOT_A_NUMBER, tasks("Saw;06:00;06:10;long")),
    (Cause.NOT_A_TIME, tasks("Saw;06:00;06:70;30")),
    (Cause.NOT_A_TIME, book(settings="origin|soon")),
    (Cause.NOT_A_DATE, with_column("Date", "31.2.2026")),
    (Cause.NOT_A_DATE, with_column("Year;Month;Day", "2026;1;30", "2026;2;30")),
    (Cause.NOT_A_PERIOD, book(workers="Name|Break\nAnn|12:00-12:30\nBo|later")),
    (Cause.NOT_A_CHOICE, with_column("Occupies", "perhaps")),
    (Cause.OUT_OF_RANGE, with_column("Crew size", "0")),
    (Cause.OUT_OF_RANGE, book(travel="|Saw|Press\nSaw|0|-1")),
    (Cause.ENDS_BEFORE_START, worker(shift={"start": 9, "end": 9})),
    (Cause.CONFLICTING_VALUES, book(workers="Name|Cost|Hourly wage\nAnn|200|25")),
    (Cause.CONFLICTING_VALUES, book(travel="From|To|Walk\nSaw|Press|1\nSaw|Press|2")),
    (Cause.UNKNOWN_KEY, book(settings="name|Hall\ncolour|red")),
    (Cause.DUPLICATE_KEY, ('{"tasks": [], "tasks": []}', {})),
    (Cause.DUPLICATE_ID, with_column("id", "A", "A")),
    (Cause.UNKNOWN_UNIT, book(machines="Machine|x (yd)|y\nSaw|0|0\nPress|1|1")),
    (Cause.UNKNOWN_UNIT, book(settings="waiting cost per day|9")),
    (Cause.AMBIGUOUS_DAY, with_column("Month;Day", "1;2", "2;2")),
    (Cause.MIXED_KINDS_OF_TIME, book(settings="start|2.3.2026 06:00")),
    (Cause.MIXED_KINDS_OF_TIME, book(workers="Name|Shift\nAnn|Mo-Fr 6-22")),
    (Cause.UNKNOWN_TIME_ZONE, book(settings="time zone|Mars")),
    (Cause.NO_TASKS, tasks()),
    (Cause.NO_TASKS, tasks(SAW, skip="Machine=Saw")),
    (Cause.MISSING_WALK, book(travel="|Saw|Mill\nSaw|0|1")),
    (Cause.NO_WORKERS, document(workers=[])),
    (Cause.UNKNOWN_WORKER, with_column("Pinned", "Nemo")),
    (Cause.UNKNOWN_WORKER, book(workers="Name\nAnn", shifts="Worker|Start|End\nBo|6:00|22:00")),
    (Cause.UNKNOWN_WORKER, book(workers="Name\nAnn", rests="Worker|From|To\nBo|9:00|9:30")),
    (Cause.REST_OUTSIDE_SHIFT, worker(rests=[rest(50, 30)])),
    (Cause.OVERLAPPING_RESTS, worker(rests=[rest(10, 20), rest(20, 5)])),
    (Cause.AMBIGUOUS_FREQUENCY, routine("Every", "daily")),
    (Cause.LONGER_THAN_INTERVAL, routine("Every", "2")),
    (Cause.SEVERAL_RUN_TIMES, document(routines=[ROUTINE | {"every": None, "run": 9}] * 2)),
]
QUESTIONS = [
    (Cause.INVALID_OPTION, book(options={"sheet": "Hall 9"})),
    (Cause.AMBIGUOUS_SHEET, book(Hall=DAY)),
    (Cause.AMBIGUOUS_SHEET, book(Plan=ROUTINES, Hall=ROUTINES)),
    (Cause.MISSING_COLUMN, tasks("06:00;06:10;30", head="Earliest;Latest;Duration")),
    (Cause.AMBIGUOUS_COLUMN, with_column("Duration", "20")),
    (Cause.AMBIGUOUS_COLUMN, log("Saw;06:00;06:20;2", head="Machine;Start;End;Mitarbeiter")),
    (Cause.TIME_IN_PARTS, tasks("Saw;06:00;0;1;30", head="Machine;Earliest;Window;Hours;Minutes")),
    (Cause.POSSIBLE_HEADING, book(workers="Name|Cost\nWelders\nAnn|1\nDrivers\nBo|1")),
    (Cause.AMBIGUOUS_DECIMAL_MARK, tasks("Saw;06:00;06:10;1.200")),
    (Cause.AMBIGUOUS_UNIT, tasks("Saw;06:00;06:10;13:30")),
    (Cause.AMBIGUOUS_UNIT, book(settings="travel|1:30")),
    (Cause.UNKNOWN_UNIT, with_column("Einheit", "AW")),
    (Cause.AMBIGUOUS_DATE_ORDER, with_column("Date", "1/2/2026")),
    (Cause.MISSING_WINDOW, tasks("Saw;06:00;06:20", head="Machine;Start;End")),
    (Cause.MISSING_SHIFT_HOURS, book(workers="Name|Shift\nAnn|Early\nBo|Late")),
]
DOUBTS = [
    (Cause.UNUSED_SHEET, book(workers="Name\nAnn", Hall="Name|Cost\nBo|200")),
    (Cause.UNUSED_SHEET, book(Hall="Machine|Every|Takes\nSaw|20|3")),
    (Cause.UNUSED_SHEET, book(tasks=DAY)),
    (Cause.UNUSED_SHEET, book(options={"sheet": "all"}, Hall=DAY.replace("Window", "Latest"))),
    (Cause.HIDDEN_SHEET, book(lambda _, roster: roster.hide(), workers="Name\nAnn")),
    (Cause.UNUSED_COLUMN, with_column("Setup time", "5")),
    (Cause.POSSIBLE_TOTAL, book(workers="Name|Cost|Shift\nA|1|6-22\nB|1|6-22\nC|2|6-22")),
    (Cause.HIDDEN_ROWS, book(lambda sheet: sheet.set_row(2, options={"hidden": True}))),
    (Cause.REPEATED_ROWS, tasks(SAW, SAW)),
    (Cause.CANCELLED_ROWS, with_column("Status", "open", "cancelled")),
    (Cause.UNATTENDED_ROWS, with_column("State", "Setup", "Running")),
    (Cause.ENDS_BEFORE_START, log("Saw;06:00;06:20;A", "Saw;08:00;07:00;A")),
    (Cause.AMBIGUOUS_UNIT, log("Saw;06:00;120", head="Machine;Start;Duration")),
    (
        Cause.DAY_OF_THE_SHIFT,
        tasks("2.3.26;A;23:00;23:00;5", "2.3.26;A;1:00;1:00;5", head=f"Date;{HEAD}"),
    ),
    (Cause.DATES_WITHOUT_TIMES, tasks("Saw;2.3.2026;3.3.2026;30")),
    (Cause.CLOCK_CHANGE, tasks("Saw;29.3.26 1:50;29.3.26 1:50;30")),
    (
        Cause.ONE_SIDED_WINDOW,
        tasks(SAW, head="Machine;Start;Window (±);Duration", window_unit="minutes"),
    ),
    (Cause.IMPLAUSIBLE_DURATION, tasks("Saw;06:00;06:10;1800")),
    (Cause.DOUBLE_BOOKING, log("Saw;06:00;06:20;Ann", "Press;06:10;06:30;Ann")),
    (Cause.MORE_PEOPLE_THAN_CREW, log("Saw;06:00;06:20;Ann + Bo")),
    (Cause.IMPLAUSIBLE_WALK, book(settings="travel|45")),
    (Cause.MACHINE_WITHOUT_TASKS, document(machines={"Mill": {"waiting_cost": 9}})),
    (Cause.IMPLAUSIBLE_SPEED, book(workers="Name|Speed\nAnn|9")),
    (Cause.IMPLAUSIBLE_MAX_WORK, book(workers="Name|Max work (min)\nAnn|15")),
    (Cause.IMPLAUSIBLE_MAX_WORK, book(Plan=TWO_DAYS, workers="Name|Max work (h)\nAnn|8")),
    (Cause.MISSING_SHIFT_HOURS, book(workers="Name|Shift\nAnn|Early")),
    (Cause.UNCOVERED_TASKS, book(workers="Name|Shift\nAnn|6-14")),
    (Cause.IMPLAUSIBLE_REST, book(rests="From|To|Duration\n12:00|13:00|0.5")),
    (Cause.REST_OUTSIDE_SHIFT, book(workers="Name|Shift|Break\nAnn|6-14|15:00-15:30")),
    (Cause.MACHINE_BESIDE_GROUP, document(routines=[ROUTINE, ROUTINE | {"count": 2}])),
    (Cause.ROUTINE_WITHOUT_TASKS, document(routines=[ROUTINE | {"label": "oil", "first": 479}])),
    (Cause.FEW_CYCLES, routine("Run time", "2")),
]
NOTICES = [
    (Cause.GUESSED_ENCODING, (f"{HEAD}\nSäge;06:00;06:10;30".encode("cp1252"), {})),
    (Cause.UNUSED_OPTION, tasks(SAW, time_unit="hours")),
    (Cause.INVALID_OPTION, tasks(SAW, skip="Machine=Mill")),
    (
        Cause.JOINED_SHEETS,
        book(options={"sheet": "all"}, Hall="Machine|Earliest|Window|Duration\nMill|9:00|0|5"),
    ),
    (Cause.UNUSED_COLUMN, with_column("Colour", "red")),
    (Cause.INFERRED_COLUMN, tasks("Saw;06:00;06:40;30", head="Machine;Ready;Finish by;Duration")),
    (Cause.IGNORED_ROWS, tasks(SAW, "Total;;;30")),
    (Cause.FILTERED_ROWS, with_column("Type", "S", "D", only="Type=S")),
    (Cause.INCOMPLETE_ROWS, log("Saw;06:00;06:20;A", "Saw;07:00;07:00;A")),
    (Cause.OVERLAPPING_ROWS, log("Saw;06:00;06:20;A", "Saw;06:10;06:30;B")),
    (Cause.FILLED_DOWN, tasks(SAW, "ditto;07:00;07:10;5")),
    (Cause.OTHER_SPELLING, tasks(SAW, "SAW;07:00;07:10;5")),
    (Cause.INFERRED_UNIT, with_column("Unit", "sec")),
    (Cause.INFERRED_DAY, tasks("Monday", SAW, "Tuesday", SAW)),
    (Cause.PAST_MIDNIGHT, tasks("Saw;23:00;23:10;5", "Saw;01:00;01:10;5")),
    (Cause.TWELVE_HOUR_CLOCK, book(workers="Name|Shift\nAnn|6-2\nBo|2-10")),
    (Cause.INFERRED_TIME_ZONE, with_column("Date;Time zone", "2.3.26;CET", "2.3.26;EST")),
    (Cause.DEFAULT_HORIZON, routine("Every", "20")),
    (Cause.DEFAULT_COST, book(workers="Name\nAnn")),
    (Cause.MISSING_SKILLS, with_column("Skill", "weld")),
    (Cause.UNUSED_SKILL, book(workers="Name|Skills\nAnn|weld")),
    (Cause.WORKER_OFF, book(workers="Name|Shift\nAnn|6-22\nBo|sick")),
    (Cause.REST_OUTSIDE_TASKS, book(rests="From|To\n20:00|20:30")),
]
BY_SEVERITY = {"fault": FAULTS, "question": QUESTIONS, "doubt": DOUBTS, "notice": NOTICES}
CASES = [(severity, *case) for severity, cases in BY_SEVERITY.items() for case in cases]


@pytest.mark.parametrize(("severity", "code", "file"), CASES, ids=[f"{s}-{c}" for s, c, _ in CASES])
def test_a_file_gives_its_cause(severity, code, file):
    content, options = file
    found = [(one.severity, one.code) for one in diagnostics_of(content, **options)]
    assert (severity, code) in found


def test_the_causes_that_no_content_can_give(tmp_path):
    with refused(Cause.UNREADABLE_FILE):
        file_bytes(tmp_path / "missing.csv")
    assert InputError("No code.").diagnostics[0].code is Cause.UNSPECIFIED


def test_no_cause_is_left_untried():
    tried = {code for _, code, _ in CASES} | {Cause.UNREADABLE_FILE, Cause.UNSPECIFIED}
    assert tried == set(Cause)
