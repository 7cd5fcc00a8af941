from dataclasses import replace

import pytest

import core
from core import Instance, Metrics, Worker
from core.model.cause import Cause
from core.model.metrics import measure
from core.model.violation import ViolationCode as Code
from tests.support import broken_rules, period, plan, refused, rest, task

TASKS = [
    task("A", "M1", 10, 15, 10),
    task("B", "M2", 20, 60, 5, skill="crane"),
    task("C", "M1", 12, 40, 4),
]
ROWS = {"A": ("W1", 10), "B": ("W1", 22), "C": ("W2", 20)}


def plant(**rules):
    crew = [Worker("W1", 100, **rules), Worker("W2", 50.5), Worker("Spare")]
    return Instance.build(TASKS, workers=crew, horizon=period(0, 70))


def planned(rests=(), **changes):
    return plan(*((name, *row) for name, row in (ROWS | changes).items() if row), rests=rests)


def test_metrics_cover_the_workers_who_have_tasks():
    assert broken_rules(plant(), planned()) == []
    # Workloads are 15 and 4. W2 is idle from minute 24 to the end of the horizon.
    assert measure(plant(), planned()) == Metrics(2, 150.5, 15, 11, 11, 46, 2)


def test_a_break_leaves_out_walking_and_rests():
    instance = replace(plant(rests=(rest(25, 30, 8),)), tasks=tuple(TASKS[:2]))
    day = planned(B=("W1", 60), C=None, rests=[("W1", 25)])
    assert broken_rules(instance, day) == []
    assert measure(instance, day).max_break == 60 - 20 - 2 - 8


@pytest.mark.parametrize(
    ("rules", "changes", "code"),
    [
        ({}, {"C": None}, Code.TASK_NOT_PLANNED),
        ({}, {"C": ("W9", 20)}, Code.UNKNOWN_WORKER),
        ({}, {"A": ("W1", 9)}, Code.TIME_WINDOW),
        ({}, {"C": ("W2", 19)}, Code.MACHINE_ORDER),
        ({}, {"B": ("W1", 21)}, Code.LATE_ARRIVAL),
        ({"skills": frozenset()}, {}, Code.SKILL),
        ({"machines": frozenset({"M1"})}, {}, Code.ZONE),
        ({"speed": 0.9}, {"C": ("W2", 30)}, Code.LATE_ARRIVAL),
        ({"shift": period(11, 70)}, {}, Code.LATE_ARRIVAL),
        ({"shift": period(0, 26)}, {}, Code.SHIFT_END),
        ({"max_work": 14 * 60}, {}, Code.MAX_WORK),
        ({"rests": (rest(30, 40, 5),)}, {}, Code.REST_COUNT),
        ({"rests": (rest(30, 40, 5),)}, {"rests": [("W1", 41)]}, Code.REST_WINDOW),
        ({"rests": (rest(25, 40, 5),)}, {"rests": [("W1", 26)]}, Code.REST_DURING_TASK),
        ({"rests": (rest(20, 40, 2),)}, {"rests": [("W1", 20)]}, Code.LATE_ARRIVAL),
    ],
)
def test_each_rule_is_checked(rules, changes, code):
    assert broken_rules(plant(**rules), planned(**changes)) == [code]


def test_speed_rounds_up_to_the_second_as_it_was_typed():
    times = [Worker("W", speed=0.7).time_for(core.Task("T", "M", 0, 0, n)) for n in (21, 22)]
    assert times == [30, 32]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"tasks": ()}, Cause.NO_TASKS),
        ({"tasks": (TASKS[0], TASKS[0])}, Cause.DUPLICATE_ID),
        ({"travel": {"M1": {}}}, Cause.MISSING_WALK),
        ({"workers": (Worker("W", speed=0),)}, Cause.OUT_OF_RANGE),
        ({"workers": (Worker("W", rests=(rest(60, 69, 5),)),)}, Cause.REST_OUTSIDE_SHIFT),
    ],
)
def test_a_malformed_instance_cannot_be_made(changes, code):
    with refused(code):
        replace(plant(), **changes)
