"""Columns and rows whose meaning shows only beside their neighbours."""

import pytest

from core import InputError
from core.model.cause import Cause
from tests.formats.spelt import doubted, read, roster_of, tasks_of, workbook
from tests.support import refused

TASKS = "Machine|Earliest|Window|Duration\nSaw|08:00|10|20\nSaw|17:00|10|20"
TWO_SHIFTS = "Ann 06:00-14:00; Bo 14:00-22:00"


def timed(header, cells, **choices):
    return read(f"Machine;Earliest;Window;{header}\nSaw;08:00;10;{cells}", **choices)


def staffed(rows):
    return read(workbook(tasks=TASKS, workers=rows))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Rüststunden", "2"),
        ("Zeitbedarf (Arbeitsstunden)", "2"),
        ("Dauer;ME", "2;H"),
        ("Duration;Time UOM", "2;HUR"),
        ("Duration (100ths of an hour)", "200"),
    ],
)
def test_ways_to_say_two_hours(header, cells):
    assert tasks_of(timed(header, cells).instance) == "Saw 08:00 +10 120"


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Dauer Std;Min", "1;30"),
        ("Duration (h);Duration (min)", "1;30"),
        ("Hours;Minutes", "1;30"),
        ("Hours;Duration", "1;30"),
        ("Duration;Minutes", "1;30"),
    ],
)
def test_hours_beside_minutes_are_one_question(header, cells):
    with refused(Cause.TIME_IN_PARTS) as asked:
        timed(header, cells)
    assert len(asked.value.faults) == 1
    assert tasks_of(timed(header, cells, time_parts="add").instance) == "Saw 08:00 +10 90"


def test_parts_may_be_blank_or_totalled_but_not_broken():
    rows = "1;;30\nSaw;12:00;10;;45;\nSaw;14:00;10;0;40;0\nTotal;;;1;85;30"
    plant = timed("Dauer (Std);Min;Sek", rows, time_parts="add").instance
    assert [task.duration for task in plant.tasks] == [3630, 2700, 2400]
    with pytest.raises(InputError, match="cell E3 holds the error"):
        timed("Dauer Std;Min", "1;30\nSaw;12:00;10;1;#N/A", time_parts="add")
    with refused(Cause.NOT_A_NUMBER, row=3, column="Dauer Std"):
        timed("Dauer Std;Min", "1;30\nSaw;12:00;10;n/a;5", time_parts="add")


def test_a_chosen_part_is_read_alone_with_a_doubt():
    reading = timed("Hours;Minutes", "1;30", duration="Minutes")
    assert tasks_of(reading.instance) == "Saw 08:00 +10 30"
    assert doubted(reading) == [Cause.TIME_IN_PARTS]
    assert tasks_of(timed("Dauer Std;Min", "1;30", time_parts="apart").instance).endswith(" 60")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Dauer Std;Min", "1,5;90"),
        ("Dauer Std;Min", "2;120"),
        ("Dauer Std;Min", "2;0"),
        ("Duration;Minutes", "20;20"),
        ("Machine hours;Duration", "7;20"),
    ],
)
def test_copies_and_other_figures_are_no_parts(header, cells):
    assert not timed(header, cells).doubts


def test_a_minimum_is_no_minutes():
    plant = read("Machine;Earliest;Latest;Duration;Min;Max\nSaw;08:00;08:10;20;15;30").instance
    assert tasks_of(plant) == "Saw 08:00 +10 20"


@pytest.mark.parametrize(
    "text",
    [
        "Machine;Start hour;Start minute;Window;Duration\nSaw;8;30;10;20",
        "Maschine;Beginn Std;Min;Fenster;Dauer\nSaw;8;30;10;20",
        "Machine;Earliest (h);Min;Latest (h);Min;Duration\nSaw;8;30;8;40;20",
        "Machine;Start hour;Start minute;End hour;End minute;Window\nSaw;8;30;8;50;10",
        "Machine;Earliest (h);Min;Latest (h);Min;Duration\nSaw;8;30;8;40;20\nSaw;9;0;9;0;5",
    ],
)
def test_clock_times_have_parts_too(text):
    with refused(Cause.TIME_IN_PARTS):
        read(text)
    assert tasks_of(read(text, time_parts="add").instance).startswith("Saw 08:30 +10 20")


def test_full_hours_are_joined_along_with_the_other_times():
    text = "Machine;Start hour;Start minute;End hour;End minute;Window\nSaw;8;8;9;0;10"
    assert tasks_of(read(text, time_parts="add").instance) == "Saw 08:08 +10 52"


def test_routines_and_rests_have_parts_too():
    routines = "Machine;Every (h);Min;Duration;Window\nSaw;1;30;5;10"
    assert read(routines, time_parts="add").instance.routines[0].every == 5400
    book = workbook(tasks=TASKS, rests="Earliest|Latest|Duration (h)|Min\n11:00|12:00|1|15")
    assert read(book, time_parts="add").instance.workers[0].rests[0].duration == 4500


def test_units_that_may_be_meant_are_not_dropped_without_a_word():
    assert doubted(timed("Dauer;X", "2;H")) == [Cause.UNUSED_COLUMN]
    with refused(Cause.AMBIGUOUS_UNIT, key="duration"):
        timed("Dauer (Einheiten)", "3")


def test_a_few_seconds_are_taken_for_days_only_beside_clock_times():
    plain = read("machine,earliest,latest,duration\nSaw,0,5,0.167")
    assert plain.instance.tasks[0].duration == 10
    with refused(Cause.AMBIGUOUS_UNIT, key="duration"):
        timed("Duration", "0.1667")


def test_hours_of_machines_or_staff_are_neither_machines_nor_a_crew():
    text = "Asset;Machine hours;Staff hours;Earliest;Window;Duration\nSaw;3;2;08:00;10;20"
    (task,) = read(text).instance.tasks
    assert (task.machine, task.crew) == ("Saw", 1)


def test_a_latest_time_that_includes_the_work_is_asked_about():
    with refused(Cause.AMBIGUOUS_COLUMN, key="latest"):
        read("Machine;Earliest;Latest (incl. duration);Duration\nSaw;08:00;08:30;20")


@pytest.mark.parametrize(
    ("header", "first", "second", "hours_apart"),
    [
        ("KW;Tag;Earliest", "10;Mo;08:00", "11;Mo;08:00", 7 * 24),
        ("Jahr;Monat;Tag;Earliest", "2026;1;2;08:00", "2026;2;2;08:00", 31 * 24),
        ("Earliest;AM/PM", "8:00;AM", "8:00;PM", 12),
    ],
)
def test_a_time_in_several_columns(header, first, second, hours_apart):
    text = f"{header};Machine;Window;Duration\n{first};Saw;0;5\n{second};Saw;0;5"
    a, b = read(text).instance.tasks
    assert b.earliest - a.earliest == hours_apart * 3600


def test_days_of_several_months_need_their_year():
    with refused(Cause.AMBIGUOUS_DAY):
        read("Month;Day;Machine;Earliest;Window;Duration\n1;2;A;8:00;0;5\n2;2;A;8:00;0;5")


def test_a_log_with_an_unknown_second_time_is_asked_for_its_end():
    log = "Station;Time in;Time out\nSaw;2026-03-02 08:00;2026-03-02 08:30"
    with pytest.raises(InputError, match="end=HEADER"):
        read(log, window_minutes="5")
    assert tasks_of(read(log, window_minutes="5", end="Time out").instance).endswith("+5 30")


@pytest.mark.parametrize(
    "rows",
    [
        "Name|Shift\nAnn|6-2\nBo|2-10",
        "Name|From|To\nAnn|6|2\nBo|2|10",
        "Name|Hours\nAnn|0600-1400\nBo|1400-2200",
        "Name|Einsatz\nAnn|6-14 Uhr\nBo|14-22 Uhr",
        "Name|In|Out\nAnn|06:00|14:00\nBo|14:00|22:00",
        "Name|Arbeitsbeginn|Feierabend\nAnn|06:00|14:00\nBo|14:00|22:00",
        "Name|Shift\nAnn|6-14\nBo|14-22\n2 Mitarbeiter\nErstellt von Meier",
        "Name|Cost|Shift\nAnn|1|6-14\nBo|1|14-22\nHeadcount|2",
    ],
)
def test_an_early_and_a_late_shift(rows):
    assert roster_of(staffed(rows).instance) == TWO_SHIFTS


def test_shifts_follow_one_another_only_on_a_twelve_hour_clock():
    around = staffed("Name|Shift\nAnn|6-2\nBo|2-10\nCy|10-6")
    assert roster_of(around.instance) == f"{TWO_SHIFTS}; Cy 22:00-30:00"
    baker = staffed("Name|Shift\nAnn|6-14\nBo|2-10")
    assert roster_of(baker.instance) == "Ann 06:00-14:00; Bo 02:00-10:00"


@pytest.mark.parametrize("times", ["start,end", "earliest,latest,duration"])
def test_a_week_column_moves_every_time_of_its_row(times):
    duration = ",10" * ("duration" in times)
    rows = [f"A,{w},{d} 06:00,{d} 06:10{duration}" for w in (10, 11) for d in ("Mon", "Tue")]
    choices = {} if duration else {"window_minutes": 10}
    reading = read("\n".join([f"machine,week,{times}", *rows]), **choices)
    tasks = reading.instance.tasks
    assert [(t.earliest - tasks[0].earliest) / 86_400 for t in tasks] == [0, 1, 7, 8]
    assert {(t.latest - t.earliest, t.duration) for t in tasks} == {(600, 600)}
