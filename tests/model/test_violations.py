"""Every rule of the checker can be broken, and then names what it concerns in fixed words."""

import pytest

import core
from core import Instance, Worker
from core.model.check import violations
from core.model.violation import Violation
from core.model.violation import ViolationCode as Code
from tests.support import period, plan, rest, task

T, U = ("T", "A", 0), ("U", "B", 30)
"""A valid plan of two tasks on the machine M, until a case changes a rule."""


def case(*rows, rests=(), of_t=None, of_a=None):
    """The instance and the plan. `of_t` and `of_a` are the rules of task T and of worker A."""
    tasks = [task("T", "M", 0, 25, 10, **of_t or {}), task("U", "M", 1, 40, 10)]
    workers = [Worker("A", **of_a or {}), Worker("B", skills=[]), Worker("C", skills=[])]
    return Instance.build(tasks, workers=workers, horizon=period(0, 60)), plan(*rows, rests=rests)


CASES = {
    Violation(Code.UNKNOWN_TASK, "X is not a task of this instance.", task="X"): case(
        T, U, ("X", "A", 50)
    ),
    Violation(Code.UNKNOWN_WORKER, "X is not a worker of this instance.", worker="X"): case(
        T, ("U", "X", 30)
    ),
    Violation(Code.TASK_NOT_PLANNED, "U is not planned.", task="U"): case(T),
    Violation(Code.TASK_PLANNED_TWICE, "U is planned 2 times.", task="U"): case(T, U, U),
    Violation(Code.WORKER_TWICE_ON_TEAM, "T has the same worker twice.", "T", "A"): case(
        T, T, U, of_t={"crew": 2}
    ),
    Violation(Code.TEAM_SIZE, "T has 1 worker and needs 2.", task="T"): case(
        T, U, of_t={"crew": 2}
    ),
    Violation(Code.TEAM_SIZE, "T has 3 workers and needs 1, or 2 with a helper.", task="T"): case(
        T, ("T", "B", 0), ("T", "C", 0), U, of_t={"with_helper": 60}
    ),
    Violation(Code.TEAM_STARTS_APART, "The workers of T do not start together.", task="T"): case(
        T, ("T", "B", 1), U, of_t={"crew": 2}
    ),
    Violation(Code.MACHINE_ORDER, "U starts before T has ended on M.", "U", machine="M"): case(
        T, ("U", "B", 9)
    ),
    Violation(
        Code.RUN_TIME, "U starts before M has run its 20.5 min after T.", "U", machine="M"
    ): case(T, U, of_t={"run": 1230}),
    Violation(Code.TIME_WINDOW, "U starts outside its window.", task="U"): case(T, ("U", "B", 41)),
    Violation(Code.SKILL, "A lacks the skill set for T.", "T", "A"): case(
        T, U, of_t={"skill": "set"}, of_a={"skills": []}
    ),
    Violation(Code.SKILL, "Nobody on the team has the skill set for T.", task="T"): case(
        ("T", "B", 0), ("T", "C", 0), U, of_t={"skill": "set", "crew": 2}
    ),
    Violation(Code.PIN, "T is pinned to C, who does not do it.", "T", "C"): case(
        T, U, of_t={"pinned": "C"}
    ),
    Violation(Code.LATE_ARRIVAL, "A cannot be at T in time.", "T", "A"): case(
        T, U, of_a={"shift": period(1, 60)}
    ),
    Violation(Code.ZONE, "A may not serve M for T.", "T", "A", "M"): case(
        T, U, of_a={"machines": []}
    ),
    Violation(Code.MAX_WORK, "A works longer than max_work.", worker="A"): case(
        T, U, of_a={"max_work": 599}
    ),
    Violation(Code.SHIFT_END, "A ends T after the shift or the horizon.", "T", "A"): case(
        T, U, of_a={"shift": period(0, 9)}
    ),
    Violation(Code.REST_COUNT, "A takes 0 of 1 rests.", worker="A"): case(
        T, U, of_a={"rests": [rest(20, 30, 5)]}
    ),
    Violation(Code.REST_WINDOW, "A starts a rest outside its window.", worker="A"): case(
        T, U, rests=[("A", 31)], of_a={"rests": [rest(20, 30, 5)]}
    ),
    Violation(Code.REST_DURING_TASK, "A rests during T.", "T", "A"): case(
        T, U, rests=[("A", 9)], of_a={"rests": [rest(5, 30, 5)]}
    ),
    Violation(Code.RESTS_OVERLAP, "A takes two rests at once.", worker="A"): case(
        T, U, rests=[("A", 20), ("A", 24)], of_a={"rests": [rest(20, 30, 5), rest(22, 40, 5)]}
    ),
    Violation(Code.REST_WITHOUT_TASK, "C takes a rest but has no task.", worker="C"): case(
        T, U, rests=[("C", 20)]
    ),
}


def test_the_plan_that_the_cases_start_from_is_valid():
    assert violations(*case(T, U)) == []


@pytest.mark.parametrize("expected", CASES, ids=lambda violation: violation.code)
def test_a_violation_has_its_code_its_parties_and_its_sentence(expected):
    assert violations(*CASES[expected]) == [expected]
    assert core.check(*CASES[expected]) == [expected.sentence]


def test_every_code_is_provoked_by_some_plan():
    assert {found.code for one in CASES.values() for found in violations(*one)} == set(Code)
