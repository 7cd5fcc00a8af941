"""Task lists and logs as English and German plants save them. Most spell the same two tasks."""

import json
from datetime import date, datetime, time, timedelta

import pytest

from core import InputError
from core.formats.tables.choices import Question
from core.model.cause import Cause
from tests.formats.spelt import Formatted, doubted, noticed, read, tasks_of, workbook
from tests.support import crewfit

BARE = "Saw 06:00 +10 30; Press 07:30 +10 45"
DATED = "Saw 03-02 06:00 +10 30; Press 03-03 07:30 +10 45"
NEXT_DAY = "Saw 06:00 +10 30; Press 31:30 +10 45"
HEAD = "Machine;Earliest;Latest;Duration"
SAW, PRESS = "Saw;06:00;06:10;30", "Press;07:30;07:40;45"
WAIT = {"window_minutes": "10"}


def lengths(header, first, second, title=""):
    rows = f"Saw;06:00;06:10;{first}\nPress;07:30;07:40;{second}"
    return f"{title}\nMachine;Earliest;Latest;{header}\n{rows}"


def starts(headers, first, second):
    return f"Machine;{headers};Duration\nSaw;{first};30\nPress;{second};45"


def length_cells(header, first, second):
    rows = [["Saw", time(6), time(6, 10), first], ["Press", time(7, 30), time(7, 40), second]]
    return workbook(Plan=[f"Machine|Earliest|Latest|{header}", *rows])


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Dauer (Dezimalstunden)", "0,5", "0,75"),
        ("Dauer in Std.", "0,5", "0,75"),
        ("Dauer [Industrieminuten]", 50, 75),
        ("Vorgabezeit (1/100 h)", 50, 75),
        ("Duration (hours, decimal)", 0.5, 0.75),
        ("Duration / s", 1800, 2700),
        ("DurationSec", 1800, 2700),
        ("duration_ms", 1_800_000, 2_700_000),
        ("Rüstzeit (Sek.)", 1800, 2700),
        ("Duration (planned)", 30, 45),
        ("Dauer (Soll, in Minuten)", 30, 45),
        ("Dauer (Std:Min)", "0:30", "0:45"),
        ("Dauer (min:sek)", "30:00", "45:00"),
        ("Duration (hhmm)", "0030", "0045"),
        ("Duration (h.mm)", "0.30", "0.45"),
        ("Zeit (min)", 30, 45),
        ("Hours", 0.5, 0.75),
        ("Duration", "PT0.5H", "P0DT0H45M0S"),
        ("Dauer", "0,5 Std.", "45 Min."),
        ("Duration", "0h30", "45'"),
        ("Dauer;Einheit", "0,5;STD", "45;MIN"),
        ("Duration;", "1800;s", "0.75;h"),
        ("Dauer;ME", "0,5;Std", "2700;Sek"),
        ("Duration;Size", "30;S", "45;M"),
        ("Duration;Qty;Unit", "30;5;kg", "45;7;m"),
    ],
)
def test_units_in_headers_and_cells(header, first, second):
    assert tasks_of(read(lengths(header, first, second)).instance) == BARE


@pytest.mark.parametrize(
    ("title", "first", "second"),
    [
        ("Alle Zeiten in Sekunden", 1800, 2700),
        ("Week 10 - durations in hours", 0.5, 0.75),
        ("Rüstplan Halle 2 (Dauer in Std.)", 0.5, 0.75),
        ("Einheit:;Sekunden", 1800, 2700),
        ("Week 12, durations in hours for hall 2", 0.5, 0.75),
        ("Plan for the 8 hour shift", 30, 45),
        ("Stundenplan Montage", 30, 45),
        ("Walks in seconds, durations in minutes", 30, 45),
    ],
)
def test_units_in_titles(title, first, second):
    assert tasks_of(read(lengths("Duration", first, second, title)).instance) == BARE


@pytest.mark.parametrize(
    ("headers", "first", "second", "expected"),
    [
        ("Fenster von;Fenster bis", "6:00;6:10", "7:30;7:40", BARE),
        ("Window start;Window end", "6:00;6:10", "7:30;7:40", BARE),
        ("Not before;Not later than", "6:00;6:10", "7:30;7:40", BARE),
        ("Start ab;Start bis", "6:00;6:10", "7:30;7:40", BARE),
        ("Frühester Start;Spätestes Ende", "6:00;6:40", "7:30;8:25", BARE),
        ("Ready;Finish by", "6:00;6:40", "7:30;8:25", BARE),
        ("Frühestens;Spätestens (fertig)", "6:00;6:40", "7:30;8:25", BARE),
        ("Earliest;Done by", "6:00;6:40", "7:30;8:25", BARE),
        ("Start;May wait (min)", "6:00;10", "7:30;10", BARE),
        ("Zeitfenster", "06.00 – 06.10 Uhr", "7:30 bis 7:40", BARE),
        ("Window", "06:00/06:10", "07:30/07:40", BARE),
        ("Earliest;Window;Time zone", "2.3.26 6:00;10;CET", "3.3.26 6:30;10;UTC", DATED),
        (
            "Date;Earliest;Window",
            "2.3.26;420;10",
            "3.3.26;540;10",
            "Saw 03-02 07:00 +10 30; Press 03-03 09:00 +10 45",
        ),
        ("Time window", "6:00 AM - 6:10 AM", "7:30-7:40am", BARE),
        ("Startfenster (hhmm)", "0600-0610", "0730-0740", BARE),
        ("Earliest (HHMM);Latest", "600;610", "730;740", BARE),
        ("Frühestens (Uhr);Spätestens (Uhr)", "6,00;6,10", "7,30;7,40", BARE),
        ("Earliest (local time);Latest (local time)", "6:00;6:10", "7:30;7:40", BARE),
        ("Tag;Earliest;Latest", "Mo;6:00;6:10", "Di;7:30;7:40", NEXT_DAY),
        ("Day;Earliest;Latest", "1;6:00;6:10", "2;7:30;7:40", NEXT_DAY),
        ("Earliest;Latest", "Sun 6:00;Sun 6:10", "Mon 7:30;Mon 7:40", NEXT_DAY),
        ("Day;Earliest;Latest", "2026-03-02;6:00;6:10", "2026-03-03;7:30;7:40", DATED),
        ("Datum;Earliest;Latest", "20260302;6:00;6:10", "20260303;7:30;7:40", DATED),
        ("Date;Earliest;Window", "2026-03-02;360;10", "2026-03-03;450;10", DATED),
        ("Date (MM/DD/YYYY);Earliest;Window", "3/2/2026;6:00;10", "3/3/2026;7:30;10", DATED),
        ("Startdatum;Startzeit;Puffer", "2.3.26;6:00;10", "3.3.26;7:30;10", DATED),
        (
            "Frühester Start (Datum);Frühester Start (Uhrzeit);Zeitfenster",
            "2.3.26;6:00;10",
            "3.3.26;7:30;10",
            DATED,
        ),
        ("Date;Earliest;Date;Latest", "2.3.26;6:00;2.3.26;6:10", "3.3.26;7:30;3.3.26;7:40", DATED),
        ("Earliest;Time;Window", "2.3.26;6:00;10", "3.3.26;7:30;10", DATED),
        ("Earliest;Window", "20260302060000;10", "20260303T073000;10", DATED),
        ("Earliest;Window", "02-MAR-26 06.00.00.000000 AM;10", "3.3.2026 07.30;10", DATED),
        ("Earliest;Window", "Mon Mar 02 06:00:00 CET 2026;10", "3.3.2026 07:30 MEZ;10", DATED),
        ("Earliest;Window", "1772431200;10", "1772523000;10", DATED),
        ("Window", "02.03.2026 06:00-06:10", "03.03.2026 07:30-07:40", DATED),
        ("Earliest;Latest", "30.12.1899 06:00;00.01.1900 06:10", "7:30;7:40", BARE),
        ("Earliest;Latest;Liefertermin", "6:00;6:10;2.3.26", "7:30;7:40;9.3.26", BARE),
    ],
)
def test_starts(headers, first, second, expected):
    assert tasks_of(read(starts(headers, first, second)).instance) == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"{HEAD}\n{SAW}\n{PRESS}\nGesamt;06:00;07:40;75", BARE),
        (f"{HEAD}\nHall 1\n{SAW}\nZwischensumme;;;30\nHall 2\n{PRESS}\n;;;75", BARE),
        (f"{HEAD}\n{SAW}\nSaw Ergebnis;;;30\n{PRESS}\nAnzahl;2;;\nGedruckt am;5.3.2026", BARE),
        (f"{HEAD}\nMontag, 02.03.2026\n{SAW}\nDienstag, 03.03.2026\n{PRESS}", DATED),
        (f"Monday\n{HEAD}\n{SAW}\n\nTuesday\n{HEAD}\n{PRESS}", NEXT_DAY),
        (f"05.03.2026 Task list 1\n{HEAD}\n{SAW}\n05.03.2026 Task list 2\n{HEAD}\n{PRESS}", BARE),
        (f"Date;{HEAD}\n2.3.26;{SAW}\n;{PRESS}", DATED.replace("03-03", "03-02")),
        (
            f"Machine;Start;;Duration\n;earliest;latest;(s)\n{SAW}\n{PRESS}".replace(
                ";30", ";1800"
            ).replace(";45", ";2700"),
            BARE,
        ),
        (f"{HEAD}\n;;;[decimal hours]\nSaw;06:00;06:10;0.5\nPress;07:30;07:40;0.75", BARE),
        (f"| {HEAD} |\n|---|---|---|---|\n| {SAW} |\n| {PRESS} |".replace(";", " | "), BARE),
        (
            "Arbeitsplatz  Frühester Start  Spätester Start  Dauer  Notiz\n-----\n"
            "Saw           06:00            06:10               30\n"
            "Press         07:30            07:40               45  eilig",
            BARE,
        ),
        (
            "<html><table><tr><th>Machine<th>Earliest<th>Latest<th>Duration<tr><td>Saw<td>06:00"
            "<td>06:10<td>30<tr><td>Press<td>07:30<td>07:40<td>45</table>",
            BARE,
        ),
        (
            f"{HEAD}\nSaw;24:00;00:10;30\nPress;23:30;23:40;45",
            "Saw 24:00 +10 30; Press 23:30 +10 45",
        ),
    ],
)
def test_layouts(content, expected):
    assert tasks_of(read(content).instance) == expected


@pytest.mark.parametrize(
    ("header", "first", "second", "choices"),
    [
        ("Duration", Formatted(0.5, '0.00 "h"'), Formatted(2700, '0" s"'), {}),
        ("Duration (mm:ss)", Formatted(time(0, 30), "mm:ss"), Formatted(time(0, 45), "mm:ss"), {}),
        ("Duration (mm:ss)", timedelta(hours=30), timedelta(hours=45), {}),
        ("Duration", timedelta(hours=30), timedelta(hours=45), {"duration_unit": "m:ss"}),
        ("Duration", Formatted(30, "h:mm"), Formatted(45, "h:mm"), {"duration_unit": "minutes"}),
        (
            "Duration (h)",
            Formatted(30, '0 "h"'),
            Formatted(45, '0 "h"'),
            {"duration_unit": "minutes"},
        ),
        ("Duration (min)", time(0, 30), time(0, 45), {}),
        ("Duration", Formatted("=10+20", result=30), Formatted("=45", result=45), {}),
    ],
)
def test_formats_of_cells(header, first, second, choices):
    assert tasks_of(read(length_cells(header, first, second), **choices).instance) == BARE


@pytest.mark.parametrize(
    ("content", "answers", "expected"),
    [
        (lengths("Dauer (AW)", 50, 75), {"duration_unit": "1/100 h"}, BARE),
        (lengths("Duration (man-hours)", 0.5, 0.75), {"duration_unit": "hours"}, BARE),
        (lengths("Dauer (dezimal)", 0.5, 0.75), {"duration_unit": "hours"}, BARE),
        (lengths("Dauer;Einheit", "50;AW", "75;AW"), {"duration_unit": "1/100 h"}, BARE),
        (lengths("Duration", 0.5, 0.75, "Task hours, week 12"), {"duration_unit": "hours"}, BARE),
        (lengths("Duration (min/piece)", 30, 45), {"duration_unit": "minutes"}, BARE),
        (lengths("Duration (0.1 h)", 30, 45), {"duration_unit": "minutes"}, BARE),
        (lengths("Duration", 1800, 2700, "Durations in ticks"), {"duration_unit": "seconds"}, BARE),
        (lengths("Duration", "003000", "004500"), {"duration_unit": "hhmmss"}, BARE),
        (
            length_cells("Duration", timedelta(hours=30), timedelta(hours=45)),
            {"duration_unit": "m:ss"},
            BARE,
        ),
        (starts("Earliest;Latest", "0600;0610", "0730;0740"), {"time_unit": "hhmm"}, BARE),
        (starts("Earliest;Latest (LT2)", "6:00;6:40", "7:30;8:25"), {"latest": "none"}, None),
        (
            starts("Einsatz;Earliest;Window", "2.3.26;6:00;10", "3.3.26;7:30;10"),
            {"date": "Einsatz"},
            DATED,
        ),
        (
            "Gizmo;Start;Dauer (AW)\nSaw;3/2/26 6:00;50\nPress;3/3/26 7:30;75",
            {"machine": "Gizmo", **WAIT, "date_order": "month-first", "duration_unit": "1/100 h"},
            DATED,
        ),
        (
            f"{SAW}\n{PRESS}",
            {"machine": "#1", "earliest": "#2", "latest": "#3", "duration": "#4"},
            BARE,
        ),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, dict) else "",
)
def test_all_that_is_open_is_asked_at_once(content, answers, expected):
    with pytest.raises(Question) as caught:
        read(content)
    assert {question.key for question in (caught.value, *caught.value.further)} == set(answers)
    assert len(caught.value.faults) == len(answers)
    if expected:
        assert tasks_of(read(content, **answers).instance) == expected


@pytest.mark.parametrize(
    "content",
    [
        "asset,StopStartTime,StopEndTime\nSaw,2026-03-02 06:00,2026-03-02 "
        "06:30\nPress,2026-03-03 07:30,2026-03-03 08:15",
        "Arbeitsplatz;Datum;Beginn;Ende;Dauer\nSaw;2.3.26;6:00;6:30;0\nPress;3.3.26;7:30;8:15;45\n;3.3.26;8:00;9:00;60\nSaw;3.3.26;9:00;9:00;0\nSaw;3.3.26;10:00;NULL;",
        "Maschinen-Nr.;Störungsbeginn;Störungsdauer (s)\nSaw;02.03.2026 "
        "06:00;1800\nPress;03.03.2026 07:30;2700",
        "Work Center;Start Date;Start Time;End Date;End "
        "Time\nSaw;2026-03-02;06:00;2026-03-02;06:30\nPress;2026-03-03;07:30;2026-03-03;08:15",
        "EQUIPMENT_ID;started_at;finished_at\nSaw;2026-03-02T06:00:00Z;2026-03-02T06:30:00Z\nPress;2026-03-03T07:30:00Z;2026-03-03T08:15:00Z",
        "Anlage;Tag;Zeit\nSaw;2.3.2026;06:00-06:30\nPress;3.3.2026;07:30-08:15",
        "Anlage;Datum;von;bis\nSaw;2.3.2026;06:00;06:30\nPress;3.3.2026;07:30;08:15",
        workbook(
            Log=[
                "Machine|Actual start|Actual finish",
                ["Saw", datetime(2026, 3, 2, 6), time(6, 30)],
                ["Press", datetime(2026, 3, 3, 7, 30), time(8, 15)],
            ]
        ),
        workbook(
            Log=[
                "Machine|Start||End|",
                "|Date|Time|Date|Time",
                ["Saw", date(2026, 3, 2), time(6), date(2026, 3, 2), time(6, 30)],
                ["Press", date(2026, 3, 3), time(7, 30), date(2026, 3, 3), time(8, 15)],
            ]
        ),
    ],
    ids=range(9),
)
def test_a_log_asks_only_how_long_a_task_may_wait(content):
    with pytest.raises(Question) as caught:
        read(content)
    assert (caught.value.key, caught.value.further) == ("window_minutes", ())
    assert tasks_of(read(content, **WAIT).instance) == DATED


LOG = """Case,Activity,Resource,Start Timestamp,Complete Timestamp,Span,Worker ID,Type
1,Set-up,Saw,2026/03/02 06:00:00.000,2026/03/02 07:00:00.000,000:00,Ann,S
1,Check,Saw,2026/03/02 06:30:00.000,2026/03/02 06:40:00.000,000:10,Bo,S
2,Set-up,Press,2026/03/02 06:50:00.000,2026/03/02 07:10:00.000,000:20,ann,S
2,Run,Press,2026/03/02 07:10:00.000,2026/03/02 12:00:00.000,004:50,Cy,D
3,"Fix, other",Press,2026/03/02 12:00:00.000,2026/03/02 12:10:00.000,000:10,Di,B"""


def test_a_log_with_overlaps_and_people():
    reading = read(LOG, only="Type=S", **WAIT)
    tasks = reading.instance.tasks
    assert [(t.label, t.occupies, t.done_by) for t in tasks] == [
        ("Set-up", True, "Ann"),
        ("Check", False, "Bo"),
        ("Set-up", True, "Ann"),
    ]
    assert reading.instance.head_count_today == 2
    expected = {Cause.FILTERED_ROWS, Cause.CONFLICTING_VALUES, Cause.OVERLAPPING_ROWS}
    assert expected <= set(noticed(reading))
    assert doubted(reading) == [Cause.DOUBLE_BOOKING]


@pytest.mark.parametrize(
    ("choices", "people"),
    [
        ({"only": "type=d, B"}, ["Cy", "Di"]),
        ({"only": ["Type=S", "Resource=Saw"], "skip": "Activity=Check"}, ["Ann"]),
        ({"skip": "Type=S\nActivity=Fix, other"}, ["Cy"]),
    ],
)
def test_only_and_skip(choices, people):
    assert [task.done_by for task in read(LOG, **choices, **WAIT).instance.tasks] == people


@pytest.mark.parametrize(
    ("rule", "words"),
    [("Type=X", 'values are "B", "D" and "S"'), ("Kind=S", "no column"), ("S", "COLUMN=A,B")],
)
def test_a_wrong_choice_of_rows_is_refused(rule, words):
    with pytest.raises(InputError, match=words):
        read(LOG, only=rule, **WAIT)


@pytest.mark.parametrize(
    ("header", "cells", "field", "expected"),
    [
        ("Personen", (2, 1), "crew", [2, 1]),
        ("Anzahl Mitarbeiter", (2, ""), "crew", [2, 1]),
        ("No. of operators", (3, "-"), "crew", [3, 1]),
        ("Operators", ("Ann", "Bo"), "done_by", ["Ann", "Bo"]),
        ("Workers", (4711, 4712), "done_by", ["4711", "4712"]),
        ("Personalnr.", (7, 8), "done_by", ["7", "8"]),
        ("Crew", ("A", "B"), "crew", [1, 1]),
        ("Run", (17, 18), "run", [0, 0]),
        ("Run (s)", (17, 18), "run", [17, 18]),
        ("Maschinenlaufzeit", (2, ""), "run", [120, 0]),
        ("with_helper", (2, ""), "with_helper", [120, None]),
        ("occupies", ("nein", ""), "occupies", [False, True]),
        ("Aufgabe", ("Rüsten", "Rüsten"), "label", ["Rüsten", "Rüsten"]),
        ("Required skill", ("weld", "-"), "skill", ["weld", None]),
    ],
)
def test_the_rules_of_a_floor_in_columns(header, cells, field, expected):
    tasks = read(f"{HEAD};{header}\n{SAW};{cells[0]}\n{PRESS};{cells[1]}").instance.tasks
    assert [getattr(task, field) for task in tasks] == expected


NIGHT = "{};Machine;Earliest;Window;Duration\n2.3.26;Saw;{};0;5\n2.3.26;Saw;{};0;5"


def test_a_date_may_name_the_day_of_the_shift():
    moved = "Saw 03-02 23:00 +0 5; Saw 03-03 01:00 +0 5"
    assert tasks_of(read(NIGHT.format("Datum", "23:00", "1:00")).instance) == moved
    named = read(NIGHT.format("Schichtdatum", "1:00", "23:00")).instance
    assert tasks_of(named).startswith("Saw 03-03 01:00")
    unsure = read(NIGHT.format("Datum", "1:00", "23:00"))
    assert tasks_of(unsure.instance).startswith("Saw 03-02 01:00")
    assert doubted(unsure) == [Cause.DAY_OF_THE_SHIFT]


@pytest.mark.parametrize(
    ("first", "second", "choices"),
    [
        ("2026-10-25T01:30+02:00", "2026-10-25T03:30+01:00", {}),
        ("25.10.2026 01:30 MESZ", "25.10.2026 03:30 MEZ", {}),
        ("2026-10-25 01:30 Europe/Berlin", "2026-10-25 03:30 Europe/Berlin", {}),
        ("2026-10-25 01:30", "2026-10-25 03:30", {"time_zone": "Europe/Berlin"}),
        ("2026-10-24T23:30Z", "2026-10-25T02:30Z", {"time_zone": "Europe/Berlin"}),
    ],
)
def test_the_night_in_which_the_clocks_go_back_is_an_hour_longer(first, second, choices):
    instance = read(starts("Earliest;Window", f"{first};0", f"{second};0"), **choices).instance
    assert tasks_of(instance) == "Saw 10-25 01:30 +0 30; Press 10-25 03:30 +0 45"
    assert instance.tasks[1].earliest - instance.tasks[0].earliest == 3 * 3600


@pytest.mark.parametrize(
    ("content", "code", "advice"),
    [
        (lengths("Duration", 0.02, 0.03), Cause.IMPLAUSIBLE_DURATION, "duration_unit"),
        (lengths("Duration", 1800, 2700), Cause.IMPLAUSIBLE_DURATION, "duration_unit"),
        (lengths("Duration", 0.5, 1.25), Cause.AMBIGUOUS_UNIT, "duration_unit=hours"),
        (starts("Earliest;Latest", "650;655", "700;705"), Cause.AMBIGUOUS_UNIT, "time_unit=hhmm"),
        (
            starts("Earliest;Window", "29.3.26 1:50;0", "29.3.26 3:00;0"),
            Cause.CLOCK_CHANGE,
            "time_zone=Europe/Berlin",
        ),
        (
            f"{HEAD};Status\n{SAW};offen\n{PRESS};storniert",
            Cause.CANCELLED_ROWS,
            "skip=Status=storniert",
        ),
        (f"{HEAD}\n{SAW}\n{SAW}", Cause.REPEATED_ROWS, "crew of 2"),
    ],
)
def test_what_looks_like_a_misreading_is_doubted_with_advice(content, code, advice):
    reading = read(content)
    assert doubted(reading) == [code]
    assert advice in reading.doubts[0]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Starts in hours\n" + starts("Earliest;Latest", "6;6.5", "7.5;8"), [6 * 60, 7.5 * 60]),
        (starts("Earliest;Window", "2.3.26 6:00;0", "Mar 3 2026 7:30;0"), [6 * 60, 31.5 * 60]),
        (starts("Date;Earliest;Window", "2 March;6:00;0", "3.3.;7:30;0"), [6 * 60, 31.5 * 60]),
        (starts("Date;Earliest;Window", "Day 1;6:00;0", "3. Tag;7:30;0"), [6 * 60, 55.5 * 60]),
    ],
)
def test_rarer_ways_to_write_a_start(content, expected):
    assert [task.earliest / 60 for task in read(content).instance.tasks] == expected


def test_a_ditto_mark_repeats_the_machine_above():
    instance = read(f"{HEAD}\n{SAW}\n{PRESS}\ndto.;09:00;09:10;5").instance
    assert [task.machine for task in instance.tasks] == ["Saw", "Press", "Press"]


def test_a_long_list_may_end_in_a_sum_without_a_label():
    rows = "".join(f"Saw;{10 * n};{10 * n};2\n" for n in range(300))
    assert len(read(f"{HEAD}\n{rows};;;600").instance.tasks) == 300


def test_a_plain_list_raises_no_doubt_and_an_idle_option_says_so():
    assert read(f"{HEAD}\n{SAW}\n{PRESS}").notices == ()
    (notice,) = read(f"{HEAD}\n{SAW}\n{PRESS}", time_unit="hours").diagnostics
    assert (notice.code, notice.option) == (Cause.UNUSED_OPTION, "time_unit")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"{HEAD};Skill\n{SAW};#NV", "cell E2 holds the error #NV"),
        (f"{HEAD}\n{SAW}\n#REF!;#REF!;#REF!;#REF!", "cell A3 holds the error"),
        (f"{HEAD}\n{SAW}\nPress,07:30,07:40,45", "Row 3"),
        (length_cells("Duration", 30, Formatted("=1/0", result="#DIV/0!")), "D3 holds the error"),
        (length_cells("Duration", 30, Formatted("=D2", result="")), "D3 has no value"),
        (length_cells("Duration", 30, Formatted("=D2")), "D3 has no value"),
        (lengths("Duration;Unit", "30;min", "45;Stk"), '"Stk" is not a unit of time'),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_broken_cell_is_refused_with_its_address(content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_the_command_line_repeats_only_and_skip_and_names_its_doubts(tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    options = ["window_minutes=0", "skip=Type=D", "skip=Type=B"]
    done = crewfit("solve", tmp_path / "log.csv", "--json", *(f"--read={o}" for o in options))
    # Ann's two set-ups overlap, and Bo's check is over before the second: two at once.
    assert json.loads(done.stdout)["metrics"]["workers"] == 2
    assert "2 rows left out" in done.stderr
    assert "Please check" in done.stderr
