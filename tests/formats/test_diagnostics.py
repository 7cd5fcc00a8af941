"""A diagnostic says where it points as values, beside the sentence that the user sees."""

import json
import pickle

import pytest

from core import InputError, Instance, Task, Worker
from core.formats.tables.choices import Question
from core.model.cause import Cause
from core.model.diagnostic import Diagnostic, Place, Severity
from tests.formats.spelt import diagnostics_of, read, workbook

HEAD = "Machine|Earliest|Window|Dauer"
TASK = {"machine": "M", "earliest": 0, "latest": 5, "duration": 3}


def places(content):
    return [(found.code, found.place) for found in diagnostics_of(content)]


def test_a_fault_in_a_cell_has_its_sheet_row_and_column():
    assert diagnostics_of(workbook(Plan=f"Week 10\n\n{HEAD}\nSaw|8:00|5|long")) == (
        Diagnostic(
            Severity.FAULT,
            Cause.NOT_A_NUMBER,
            'Sheet "Plan", row 4, column "Dauer": "long" is not a number.',
            Place(sheet="Plan", row=4, column="Dauer", key="duration"),
        ),
    )


@pytest.mark.parametrize("name", ["Plan", 'The "A" hall'])
def test_faults_come_sheet_by_sheet_and_row_by_row(name):
    sheets = {
        name: f"{HEAD}\nSaw|8:00|5|long\nSaw|9:61|5|5\nSaw|10:00|wide|5",
        "workers": "Name|Cost|Speed\nAnn|1|fast\nBo|dear|1",
    }
    found = [(place.sheet, place.row) for _, place in places(workbook(**sheets))]
    assert found == [(name, 2), (name, 3), (name, 4), ("workers", 2), ("workers", 3)]


def test_a_fault_in_json_has_the_path_to_its_object():
    rests = [{"earliest": 0, "latest": 0, "duration": 1}, {"earliest": 0, "latest": 0}]
    document = {"tasks": [TASK, TASK | {"crew": "two"}], "workers": [{"rests": rests}]}
    assert places(json.dumps(document)) == [
        (Cause.WRONG_TYPE, Place(path=("tasks", 1), key="crew")),
        (Cause.MISSING_VALUE, Place(path=("workers", 0, "rests", 1), key="duration")),
    ]


def test_a_fault_of_an_instance_names_its_task_or_worker():
    with pytest.raises(InputError) as caught:
        Instance.build([Task("T", "M", 60, 0, 120)], workers=[Worker("Ann", speed=0)])
    assert [(fault.code, fault.place) for fault in caught.value.diagnostics] == [
        (Cause.ENDS_BEFORE_START, Place(task="T", key="latest")),
        (Cause.OUT_OF_RANGE, Place(worker="Ann", key="speed")),
    ]


@pytest.mark.parametrize("name", ["T1", "Task 1"])
def test_a_worker_who_cannot_be_read_is_not_also_reported_as_missing(name):
    tasks = [TASK | {"id": name, "pinned": "Ann"}, TASK | {"id": "T2", "duration": 0}]
    document = {"tasks": tasks, "workers": [{"id": "Ann", "cost": "dear"}]}
    assert places(json.dumps(document)) == [
        (Cause.WRONG_TYPE, Place(path=("workers", 0), key="cost")),
        (Cause.OUT_OF_RANGE, Place(task="T2", key="duration")),
    ]


def test_a_doubt_names_its_column_and_the_option_that_settles_it():
    reading = read("Machine;Earliest;Window;Duration;Status\nSaw;8:00;5;5;cancelled")
    notice, doubt = reading.diagnostics
    assert (doubt.place, doubt.option) == (Place(column="Status"), "skip")
    assert reading.notices == (notice.sentence, doubt.sentence)
    assert reading.doubts == (doubt.sentence,)


@pytest.mark.parametrize(
    ("row", "kind", "options"),
    [
        ("Saw;1/2/2026 8:00;5;13:30", Question, ["date_order", "duration_unit"]),
        ("Saw;8:00;wide;long", InputError, [None, None]),
    ],
)
def test_an_error_keeps_its_values_on_the_way_to_another_process(row, kind, options):
    with pytest.raises(kind) as caught:
        read(f"Machine;Earliest;Window;Duration\n{row}")
    sent, received = caught.value, pickle.loads(pickle.dumps(caught.value))
    assert [found.option for found in sent.diagnostics] == options
    assert sent.faults == sent.args == tuple(found.sentence for found in sent.diagnostics)
    assert (type(received), received.diagnostics) == (kind, sent.diagnostics)
