"""Teams, running machines, pins and several shifts, in the model and the checker."""

from dataclasses import replace

import pytest

from core import Instance, Worker
from core.model.cause import Cause
from core.model.day import days
from core.model.metrics import measure
from core.model.violation import ViolationCode as Code
from tests.support import broken_rules, period, plan, refused, rest, task

CREW = [Worker("A", 1, speed=2), Worker("B", 1, skills=frozenset()), Worker("C", 1, skills=[])]


def plant(*tasks, workers=CREW):
    return Instance.build(tasks, workers=workers, horizon=period(0, 100))


@pytest.mark.parametrize(
    ("rules", "rows", "code"),
    [
        ({"crew": 2}, ["A"], Code.TEAM_SIZE),
        ({"crew": 2}, ["A", "A"], Code.WORKER_TWICE_ON_TEAM),
        ({"with_helper": 60}, "ABC", Code.TEAM_SIZE),
        ({}, "AB", Code.TASK_PLANNED_TWICE),
        ({"crew": 2, "skill": "set"}, "BC", Code.SKILL),
        ({"crew": 2, "pinned": "C"}, "AB", Code.PIN),
        ({"crew": 2, "skill": "set", "pinned": "C"}, "AC", None),
        ({"with_helper": 60, "skill": "set", "pinned": "C"}, "AC", None),
    ],
)
def test_a_team_is_checked_as_a_whole(rules, rows, code):
    codes = broken_rules(
        plant(task("T", "M", 0, 5, 10, **rules)), plan(*(("T", name, 0) for name in rows))
    )
    assert codes == ([code] if code else [])


def test_a_team_starts_together():
    codes = broken_rules(plant(task("T", "M", 0, 5, 9, crew=2)), plan(("T", "A", 0), ("T", "B", 1)))
    assert codes == [Code.TEAM_STARTS_APART]


@pytest.mark.parametrize(
    ("rules", "team", "minutes"),
    [({}, "A", 5), ({"crew": 2}, "AB", 10), ({"with_helper": 180}, "AB", 3)],
)
def test_only_a_worker_alone_has_their_own_speed(rules, team, minutes):
    instance = plant(task("T", "M", 0, 0, 10, **rules))
    crew = days(instance, plan(*(("T", name, 0) for name in team)))
    assert [day.workload for day in crew] == [60 * minutes] * len(team)


def test_a_machine_runs_between_its_tasks_and_is_refilled_meanwhile():
    instance = plant(
        task("Load", "M", 0, 0, 10, run=1200),
        task("Refill", "M", 1, 1, 3, occupies=False),
        task("Unload", "M", 0, 50, 5),
    )
    rows = ("Load", "B", 0), ("Refill", "C", 1)
    assert broken_rules(instance, plan(*rows, ("Unload", "B", 30))) == []
    assert broken_rules(instance, plan(*rows, ("Unload", "B", 29))) == [Code.RUN_TIME]


SPLIT = Worker("W", shifts=[period(41, 100), period(0, 20), period(20, 40)])
TWO = Instance.build(
    [task("A", "M1", 0, 90, 10), task("B", "M2", 0, 90, 10)],
    workers=[SPLIT],
    horizon=period(0, 70),
    travel=300,
)


def test_nobody_walks_between_shifts_and_that_time_is_no_break():
    assert TWO.working_periods(SPLIT) == (period(0, 40), period(41, 70))
    day = plan(("A", "W", 30), ("B", "W", 41))
    assert broken_rules(TWO, day) == []
    metrics = measure(TWO, day)
    assert (metrics.walking, metrics.max_break) == (0, 30)


def test_a_shift_without_a_task_is_one_long_break():
    assert measure(TWO, plan(("A", "W", 0), ("B", "W", 15))).max_break == 29


@pytest.mark.parametrize(
    ("start", "code"),
    [(31, Code.SHIFT_END), (40, Code.LATE_ARRIVAL)],
)
def test_a_task_lies_inside_one_shift(start, code):
    assert broken_rules(TWO, plan(("A", "W", start), ("B", "W", 60))) == [code]


@pytest.mark.parametrize(
    ("rules", "code", "key"),
    [
        ({"crew": 0}, Cause.OUT_OF_RANGE, "crew"),
        ({"crew": 1.5}, Cause.WRONG_TYPE, "crew"),
        ({"with_helper": 0}, Cause.OUT_OF_RANGE, "with_helper"),
        ({"run": -1}, Cause.OUT_OF_RANGE, "run"),
        ({"run": 60, "occupies": False}, Cause.CONFLICTING_VALUES, "run"),
        ({"occupies": "no"}, Cause.WRONG_TYPE, "occupies"),
        ({"pinned": "Nemo"}, Cause.UNKNOWN_WORKER, "pinned"),
    ],
)
def test_a_malformed_task_is_refused(rules, code, key):
    with refused(code, key=key):
        plant(task("T", "M", 0, 5, 10, **rules))


@pytest.mark.parametrize(
    ("changes", "code", "key"),
    [
        ({"shift": period(0, 9)}, Cause.CONFLICTING_VALUES, "shifts"),
        ({"shifts": ()}, Cause.OUT_OF_RANGE, "shifts"),
        ({"shifts": [period(9, 9)]}, Cause.ENDS_BEFORE_START, "shifts"),
        ({"rests": [rest(35, 38, 5)]}, Cause.REST_OUTSIDE_SHIFT, "rests"),
    ],
)
def test_malformed_shifts_are_refused(changes, code, key):
    with refused(code, worker="W", key=key):
        replace(TWO, workers=[replace(SPLIT, **changes)])


def test_the_default_roster_lets_each_machine_keep_its_own_team():
    tasks = [
        task("Change", "M1", 0, 0, 30, crew=2, with_helper=600),
        task("Refill", "M1", 0, 5, 5, occupies=False),
        task("Clean", "M1", 9, 9, 5, occupies=False),  # it may overlap the refill
        task("Sweep", "M1", 60, 60, 5, occupies=False),
        task("Load", "M2", 0, 0, 5),
    ]
    assert len(Instance.build(tasks).workers) == 3 + 2 + 1
    assert len(Instance.build(tasks[-1:]).workers) == 1
