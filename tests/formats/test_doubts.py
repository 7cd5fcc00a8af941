"""Files that can be read, but more likely mean something else."""

import pytest

from core.formats.reading import load
from core.formats.spreadsheets import to_workbook
from core.model.cause import Cause
from tests.formats.spelt import doubted, read, workbook


def log(header, *cells, **options):
    rows = [f"M{n};06:00;06:20;{cell}" for n, cell in enumerate(cells)]
    text = "\n".join([f"Machine;Start;End;{header}", *rows])
    return load(text.encode(), "", {"window_minutes": 5, **options})


@pytest.mark.parametrize("header", ["State", "Reason", "Zustand"])
def test_a_running_machine_may_need_nobody(header):
    (doubt,) = log(header, "Setup", "Running", "Leerlauf").doubts
    advice = doubt.partition('"skip=')[2].removesuffix('".')
    mended = log(header, "Setup", "Running", "Leerlauf", skip=advice)
    assert (len(mended.instance.tasks), mended.doubts) == (1, ())


def test_two_people_in_one_cell_are_not_a_third():
    reading = log("Operator", "Roe, A / Doe, B", "Poe, C")
    assert reading.instance.head_count_today == 3
    assert doubted(reading) == [Cause.MORE_PEOPLE_THAN_CREW]


def test_a_tolerance_either_way_is_said_to_be_read_one_way():
    text = "Machine,Start,Tolerance (± min),Duration\nSaw,06:00,10,5"
    assert doubted(read(text, window_unit="minutes")) == [Cause.ONE_SIDED_WINDOW]


def test_a_rate_in_money_per_hour_is_a_wage():
    tasks = [("machine", "earliest", "latest", "duration"), ("Saw", 0, 5, 10)]
    book = to_workbook({"tasks": tasks, "workers": [("name", "Rate (£/hr)"), ("Ann", 18)]})
    assert load(book).instance.workers[0].hourly_wage == 18


def test_a_roster_is_doubted_beside_routines_too():
    routines, workers = "Machine|Every|Duration|Window\nSaw|20|3|5", "Worker|Speed\nAnn|1\nBo|9"
    assert doubted(read(workbook(routines=routines, workers=workers))) == [Cause.IMPLAUSIBLE_SPEED]
