"""Fixed starts and scarce skills, on plants that are built around a known crew."""

import math
from dataclasses import replace
from random import Random

import pytest

import core
from core.engine.packing import pack
from core.methods.anneal.belief_propagation import can_propagate_beliefs
from core.methods.anneal.minimiser import CrewMinimiser
from core.methods.anneal.plans import to_plan
from core.methods.bounds.quick import impossibility
from tests.strategies import FLOOR_RULES, RULES, random_instance
from tests.support import task


def planted(crew, spare, seed, skill_share=0.2, usual=100, travel=0):
    """So many workers can do it, each busy for six sevenths of a day."""
    random, tasks, own = Random(seed), [], []
    for _ in range(crew):
        own.append(names := set())
        start = random.randrange(10)
        while start < 1400:
            length = 1 + round(random.triangular(usual - 100, usual + 100))
            names.add(name := f"T{len(tasks)}")
            tasks.append(task(name, name, start, start, length, skill=name))
            start += length + travel + random.randrange(usual // 3)
    skills = [
        frozenset(names | {item.id for item in tasks if random.random() < skill_share})
        for names in own + [set()] * spare
    ]
    random.shuffle(skills)
    workers = [core.Worker(f"W{number}", 1, known) for number, known in enumerate(skills)]
    return core.Instance.build(tasks, workers=workers, travel=60 * travel)


def by_beliefs(instance, price, moves=500_000):
    minimiser = CrewMinimiser(pack(instance), 0, math.inf)
    minimiser.propagate_beliefs(price, moves)
    if minimiser.best:
        assert core.check(instance, to_plan(minimiser.search)) == []
    return minimiser.price


def found_by_beliefs(skill_share, count):
    """Of the first so many plants, every other one with walks."""
    plants = (planted(30, 5, seed, skill_share, travel=3 * (seed % 2)) for seed in range(count))
    return sum(by_beliefs(plant, 30) <= 30 for plant in plants)


def test_beliefs_find_the_planted_crew():
    assert found_by_beliefs(0.25, 6) == 6


@pytest.mark.soak
@pytest.mark.parametrize(("skill_share", "least"), [(0.25, 90), (0.2, 35)])
def test_beliefs_find_fewer_planted_crews_as_skills_get_scarcer(skill_share, least):
    assert found_by_beliefs(skill_share, 100) >= least


def test_beliefs_keep_to_the_budget_where_pay_differs():
    plant = planted(12, 0, 0, skill_share=0.3)
    dear = [replace(worker, id=f"Dear {worker.id}", cost=3) for worker in plant.workers]
    assert by_beliefs(replace(plant, workers=(*dear, *plant.workers)), 12) == 12


@pytest.mark.parametrize("price", [0, 5, 25])
def test_too_small_a_budget_gives_no_plan(price):
    assert by_beliefs(planted(30, 5, 0), price) == math.inf


def test_a_long_day_of_many_tasks_does_not_overflow():
    tasks = [
        task(f"{n}{side}", side, 5 * n, 5 * n, 5, skill=side) for n in range(1500) for side in "AB"
    ]
    workers = [core.Worker(name, 1, frozenset(name)) for name in ("A", "B", "AB")]
    assert by_beliefs(core.Instance.build(tasks, workers=workers, travel=0), 2, 1_000_000) == 2


def test_under_any_other_rules_beliefs_give_a_valid_plan_or_none():
    prices = []
    for seed in range(400):
        plant = random_instance(Random(seed), max_tasks=8, max_workers=5, rules=RULES + FLOOR_RULES)
        tasks = tuple(replace(item, latest=item.earliest) for item in plant.tasks)
        problem = pack(plant := replace(plant, tasks=tasks))
        if can_propagate_beliefs(problem) and not impossibility(problem):
            prices.append(by_beliefs(plant, sum(worker.cost for worker in plant.workers), 2_000))
    assert sum(price < math.inf for price in prices) >= 10
