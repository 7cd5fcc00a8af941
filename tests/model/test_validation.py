"""Each value that makes an instance malformed is refused with its cause and its field."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from core import InputError, Instance, Machine, Period, Routine, Task, Worker
from core.model.cause import Cause
from core.model.routine import routine_faults
from tests.support import period, refused, rest, task

TASK = task("T", "M", 0, 5, 10)
PLANT = Instance.build([TASK], horizon=period(0, 100))
FAR = 10**12
"""Seconds past any time that is allowed."""


@pytest.mark.parametrize(
    ("key", "value", "code"),
    [
        ("id", " ", Cause.MISSING_VALUE),
        ("machine", "", Cause.MISSING_VALUE),
        ("skill", "", Cause.MISSING_VALUE),
        ("pinned", " ", Cause.MISSING_VALUE),
        ("earliest", -FAR, Cause.OUT_OF_RANGE),
        ("latest", FAR, Cause.OUT_OF_RANGE),
        ("latest", -1, Cause.ENDS_BEFORE_START),
        ("duration", FAR, Cause.PAST_LIMIT),
        ("duration", -FAR, Cause.OUT_OF_RANGE),
    ],
)
def test_a_task(key, value, code):
    with refused(code, key=key):
        replace(PLANT, tasks=[replace(TASK, **{key: value})])


@pytest.mark.parametrize(
    ("key", "value", "code"),
    [
        ("id", "", Cause.MISSING_VALUE),
        ("cost", -1, Cause.OUT_OF_RANGE),
        ("hourly_wage", -1, Cause.OUT_OF_RANGE),
        ("max_work", -1, Cause.OUT_OF_RANGE),
        ("shift", Period(0, FAR), Cause.OUT_OF_RANGE),
        ("rests", [rest(9, 5, 1)], Cause.ENDS_BEFORE_START),
    ],
)
def test_a_worker(key, value, code):
    with refused(code, key=key):
        replace(PLANT, workers=[replace(Worker("W"), **{key: value})])


@pytest.mark.parametrize(
    ("changes", "code", "place"),
    [
        ({"today": 0}, Cause.OUT_OF_RANGE, {"key": "today"}),
        ({"shifts_per_year": 0}, Cause.OUT_OF_RANGE, {"key": "shifts_per_year"}),
        ({"waiting_cost": -1}, Cause.OUT_OF_RANGE, {"key": "waiting_cost"}),
        ({"currency": "Norwegian kroner"}, Cause.INVALID_TEXT, {"key": "currency"}),
        ({"travel": -1}, Cause.OUT_OF_RANGE, {"key": "travel"}),
        ({"travel": {"M": {"N": -1}}}, Cause.OUT_OF_RANGE, {"key": "travel", "machine": "M"}),
        ({"horizon": period(9, 9)}, Cause.ENDS_BEFORE_START, {"key": "horizon"}),
        ({"layout": [Machine("M", 0, 10**6)]}, Cause.OUT_OF_RANGE, {"machine": "M", "key": "y"}),
        ({"layout": [Machine("M", waiting_cost=-1)]}, Cause.OUT_OF_RANGE, {"machine": "M"}),
        ({"layout": [Machine("M")] * 2}, Cause.DUPLICATE_ID, {"machine": "M"}),
        ({"layout": [Machine(str(n)) for n in range(5001)]}, Cause.PAST_LIMIT, {}),
        ({"workers": [Worker(str(n)) for n in range(2001)]}, Cause.PAST_LIMIT, {}),
        ({"tasks": [TASK, replace(TASK, id="U", sequence=1)]}, Cause.MISSING_VALUE, {"task": "T"}),
        ({"origin": datetime(9999, 12, 31, 23, 59)}, Cause.OUT_OF_RANGE, {"task": "T"}),
    ],
)
def test_the_instance_as_a_whole(changes, code, place):
    with refused(code, **place):
        replace(PLANT, **changes)


@pytest.mark.parametrize(
    ("key", "value", "code"),
    [
        ("machine", " ", Cause.MISSING_VALUE),
        ("skill", "", Cause.MISSING_VALUE),
        ("stops", True, Cause.CONFLICTING_VALUES),
        ("first", FAR, Cause.OUT_OF_RANGE),
        ("crew", 0, Cause.OUT_OF_RANGE),
    ],
)
def test_a_routine(key, value, code):
    routine = replace(Routine("M", 60, 60, run=600), **{key: value})
    assert [fault[:2] for fault in routine_faults(routine)] == [(key, code)]


def test_types_are_converted_only_where_nothing_is_lost():
    assert Task("T", "M", 0, 0, 1, occupies=np.False_).occupies is False
    with refused(Cause.WRONG_TYPE, key="every"):
        Routine("M", 60, 60, every=(1.5, 2))


def test_an_error_shows_50_faults_and_holds_them_all():
    error = InputError(*(f"Fault {number}." for number in range(1, 54)))
    assert str(error).splitlines()[-2:] == ["Fault 50.", "... and 3 more."]
    assert len(error.faults) == 53
