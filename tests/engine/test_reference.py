"""The plain scheduler, and the kernels held against it."""

from dataclasses import replace
from random import Random

import pytest

import core
from core import Instance, Worker
from core.engine.reference import earliest_plan
from tests.strategies import FLOOR_RULES, RULES, random_instance
from tests.support import period, plan, rest, task


def starts(found):
    return {(row.task, row.worker): row.start for row in found.assignments}


def test_a_team_waits_for_its_last_member_and_a_machine_for_its_run():
    tasks = [
        task("A", "Saw", 0, 50, 10),
        task("Lift", "Press", 0, 50, 5, crew=2, run=240),
        task("B", "Press", 1, 50, 5),
    ]
    plant = Instance.build(tasks, workers=[Worker("Ann"), Worker("Bo")])
    late = plan(("A", "Ann", 20), ("Lift", "Ann", 35), ("Lift", "Bo", 35), ("B", "Bo", 50))
    early = plan(("A", "Ann", 0), ("Lift", "Ann", 12), ("Lift", "Bo", 12), ("B", "Bo", 21))
    assert earliest_plan(plant, late) == early


def test_the_wait_for_a_rest_is_spent_walking_and_nobody_walks_between_shifts():
    tasks = [task("A", "Saw", 0, 90, 10), task("B", "Press", 0, 90, 10), task("C", "Saw", 1, 90, 9)]
    ann = Worker("Ann", rests=[rest(20, 25, 5)], shifts=[period(0, 35), period(36, 90)])
    plant = Instance.build(tasks, workers=[ann], travel=480)
    late = plan(("A", "Ann", 5), ("B", "Ann", 30), ("C", "Ann", 70), rests=[("Ann", 25)])
    early = plan(("A", "Ann", 0), ("B", "Ann", 25), ("C", "Ann", 36), rests=[("Ann", 20)])
    assert earliest_plan(plant, late) == early


def test_a_rest_goes_ahead_of_a_task_that_would_make_it_miss_its_window():
    plant = Instance.build(
        [task("A", "Saw", 0, 30, 20)], workers=[Worker("Ann", rests=[rest(5, 15, 5)])]
    )
    found = earliest_plan(plant, plan(("A", "Ann", 0), rests=[("Ann", 15)]))
    assert found == plan(("A", "Ann", 10), rests=[("Ann", 5)])


def steadied(plant):
    first = core.solve(plant, "anneal").plan
    found = core.solve(plant, "anneal+steady").plan
    return found if found != first else None  # a plan that it left alone may be CP-SAT's


def replanned(plant):
    answer = core.replan(plant, time_limit=60)
    return None if core.check(plant, answer.plan) else answer.plan  # late, or past the horizon


@pytest.mark.parametrize("planner", [lambda p: core.solve(p, "anneal").plan, steadied, replanned])
def test_the_kernels_start_each_task_when_the_plain_scheduler_does(planner):
    compared = 0
    for seed in range(120):
        plant = random_instance(Random(seed), 7, 4, RULES + FLOOR_RULES)
        wider = [replace(own, latest=own.latest + 600) for own in plant.tasks]
        if found := planner(plant := replace(plant, tasks=wider)):
            again = earliest_plan(plant, found)
            assert (core.check(plant, again), starts(again)) == ([], starts(found)), seed
            compared += 1
    assert compared >= 10
