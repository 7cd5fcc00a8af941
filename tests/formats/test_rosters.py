"""Rosters as planners write them: nothing in one may be dropped without a word."""

import pytest

from core.formats.reading import load
from core.formats.spreadsheets import to_workbook
from core.model.cause import Cause
from tests.formats.spelt import noticed
from tests.support import period, refused, rest

TASKS = [
    ("machine", "earliest", "latest", "duration", "skill"),
    ("Saw", "06:10", "06:20", 10, "cutting"),
    ("Saw", "21:00", "21:10", 10, None),
]


def book(**sheets):
    return load(to_workbook({"Plan": TASKS, **sheets}))


def said(reading, words):
    return any(words in notice for notice in reading.notices)


@pytest.mark.parametrize("name", ["workers", "Roster", "Staff"])
@pytest.mark.parametrize(
    "rows",
    [
        [
            ("Name", "Wage", "Qualifications", "From", "To"),
            ("Ann", 250, "cutting", "6:00", "14:00"),
        ],
        [("Employee", "Cost", "Skills", "Shift"), ("Ann", 250, "cutting", "06:00 - 14:00")],
        [("id", "cost", "skills", "shift"), ("Ann", 250, "cutting", "6:00 AM to 2:00 PM")],
    ],
)
def test_everyday_names_for_the_roster_and_its_columns(name, rows):
    (worker,) = book(**{name: rows}).instance.workers
    assert (worker.id, worker.cost, worker.skills) == ("Ann", 250, {"cutting"})
    assert worker.shift == period(360, 840)


def test_a_sheet_that_only_sounds_like_a_roster_is_passed_over_with_advice():
    reading = book(Staff=[("Department", "Heads"), ("Sawing", 4)])
    assert [worker.id for worker in reading.instance.workers] == ["W1"]
    assert said(reading, "named workers, rests")
    assert noticed(reading) == [Cause.UNUSED_SHEET, Cause.MISSING_SKILLS]


def test_a_shift_column_of_names_is_reported_and_one_bad_span_is_refused():
    reading = book(workers=[("id", "Shift"), ("Ann", "Early")])
    assert said(reading, 'Sheet "workers": Ignored columns: "Shift". It may have these:')
    with refused(Cause.NOT_A_PERIOD, sheet="workers", row=3, column="Shift"):
        book(workers=[("id", "Shift"), ("Ann", "6:00-14:00"), ("Bo", "Late")])


def test_a_notice_names_each_likely_mistake():
    reading = book(
        workers=[
            ("id", "cost", "skills", "machines"),
            ("Ann", 250, "cutting", "Saw, Sow"),
            ("Bo", None, "cutting/press", None),
        ]
    )
    for words in ('No cost is given for "Bo"', 'skill "cutting/press"', 'machine "Sow"'):
        assert said(reading, words)


def test_a_lunch_for_everyone_goes_to_those_on_shift_and_is_over_by_its_end():
    reading = book(
        workers=[("id", "shift"), ("Ann", "6:00-14:00"), ("Bo", "14:00-22:00")],
        Lunch=[("From", "To", "Minutes"), ("11:00", "13:00", 30)],
    )
    assert [worker.rests for worker in reading.instance.workers] == [(rest(660, 750, 30),), ()]


def test_a_list_with_one_start_time_takes_a_window_for_all():
    data = b"Machine\tStart\tDuration\nSaw\t6:10\t10\n"
    with refused(Cause.MISSING_COLUMN, key="latest"):
        load(data, choices={"earliest": "Start"})
    (task,) = load(data, choices={"earliest": "Start", "window_minutes": "7.5"}).instance.tasks
    assert task.latest - task.earliest == 450
    with refused(Cause.INVALID_OPTION):
        load(data, choices={"earliest": "Start", "window_minutes": "-1"})


def test_a_rest_that_is_over_as_a_shift_begins_is_not_for_that_shift():
    reading = book(
        workers=[("id", "shift"), ("Ann", "6:00-14:00"), ("Bo", "14:00-22:00")],
        Lunch=[("From", "To", "Minutes"), ("12:00", "14:00", 30)],
    )
    assert [worker.rests for worker in reading.instance.workers] == [(rest(720, 810, 30),), ()]
