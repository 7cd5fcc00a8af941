from dataclasses import replace

import pytest

import core
from core import InputError, Instance, Metrics, Worker
from core.model.metrics import measure
from tests.support import period, plan, rest, task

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
    assert core.check(plant(), planned()) == []
    # Workloads are 15 and 4. W2 is idle from minute 24 to the end of the horizon.
    assert measure(plant(), planned()) == Metrics(2, 150.5, 15, 11, 11, 46, 2)


def test_a_break_leaves_out_walking_and_rests():
    instance = replace(plant(rests=(rest(25, 30, 8),)), tasks=tuple(TASKS[:2]))
    day = planned(B=("W1", 60), C=None, rests=[("W1", 25)])
    assert core.check(instance, day) == []
    assert measure(instance, day).max_break == 60 - 20 - 2 - 8


@pytest.mark.parametrize(
    ("rules", "changes", "fault"),
    [
        ({}, {"C": None}, "C is not planned."),
        ({}, {"C": ("W9", 20)}, "W9 is not a worker of this instance."),
        ({}, {"A": ("W1", 9)}, "A starts outside its window."),
        ({}, {"C": ("W2", 19)}, "C starts before A has ended on M1."),
        ({}, {"B": ("W1", 21)}, "W1 cannot be at B in time."),
        ({"skills": frozenset()}, {}, "W1 lacks the skill crane for B."),
        ({"machines": frozenset({"M1"})}, {}, "W1 may not serve M2 for B."),
        ({"speed": 0.9}, {"C": ("W2", 30)}, "W1 cannot be at B in time."),
        ({"shift": period(11, 70)}, {}, "W1 cannot be at A in time."),
        ({"shift": period(0, 26)}, {}, "W1 ends B after the shift or the horizon."),
        ({"max_work": 14 * 60}, {}, "W1 works longer than max_work."),
        ({"rests": (rest(30, 40, 5),)}, {}, "W1 takes 0 of 1 rests."),
        (
            {"rests": (rest(30, 40, 5),)},
            {"rests": [("W1", 41)]},
            "W1 starts a rest outside its window.",
        ),
        ({"rests": (rest(25, 40, 5),)}, {"rests": [("W1", 26)]}, "W1 rests during B."),
        ({"rests": (rest(20, 40, 2),)}, {"rests": [("W1", 20)]}, "W1 cannot be at B in time."),
    ],
)
def test_each_rule_is_checked(rules, changes, fault):
    assert core.check(plant(**rules), planned(**changes)) == [fault]


def test_speed_rounds_up_to_the_second_as_it_was_typed():
    times = [Worker("W", speed=0.7).time_for(core.Task("T", "M", 0, 0, n)) for n in (21, 22)]
    assert times == [30, 32]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tasks": ()}, "no tasks"),
        ({"tasks": (TASKS[0], TASKS[0])}, "Duplicate task id A"),
        ({"travel": {"M1": {}}}, "between M1 and M2 is missing"),
        ({"workers": (Worker("W", speed=0),)}, "speed 0"),
        ({"workers": (Worker("W", rests=(rest(60, 69, 5),)),)}, "inside the shift"),
    ],
)
def test_a_malformed_instance_cannot_be_made(changes, words):
    with pytest.raises(InputError, match=words):
        replace(plant(), **changes)
