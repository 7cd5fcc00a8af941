"""`anneal` and `smooth` under teams, run times, pins and several shifts."""

import json
import math
from random import Random

import pytest

import core
from core import Instance, Worker
from tests import brute_force
from tests.strategies import FLOOR_RULES, RULES, random_instance, with_awkward_costs
from tests.support import DATA, period, task

FLOOR = DATA / "floor"
ANSWERS = json.loads((FLOOR / "answers.json").read_text("utf-8"))


@pytest.mark.parametrize("name", [name for name in ANSWERS if name.startswith("rules-")])
def test_known_optima_are_found_and_proven(name):
    result = core.solve(core.read(FLOOR / f"{name}.json"), time_limit=120)
    assert (result.status, result.metrics.cost) == ("optimal", ANSWERS[name]["cost"])


def agrees_with_brute_force(seed, method):
    """`solve` itself refuses an invalid plan, and a bound above the plan's cost."""
    random = Random(seed)
    rules = FLOOR_RULES if seed % 3 == 0 else RULES + FLOOR_RULES
    instance = random_instance(random, max_tasks=7, max_workers=5, rules=rules)
    heads = random.choice([None, None, None, 2, 3, 4])
    if seed % 4 == 1:
        instance = with_awkward_costs(random, instance)
    truth = brute_force.least_cost(instance, heads)
    result = core.solve(instance, method, seed=seed, workers=heads)
    assert (result.status == "infeasible") == (truth == math.inf), seed
    if truth < math.inf:
        assert result.metrics.cost == pytest.approx(truth), seed
        assert result.cost_bound == pytest.approx(brute_force.least_cost(instance), abs=7e-7), seed


def test_old_and_new_rules_together_agree_with_brute_force():
    for seed in range(300):
        agrees_with_brute_force(seed, "auto" if seed % 10 == 0 else "anneal")


@pytest.mark.soak
@pytest.mark.parametrize("thousand", range(1, 21))
def test_twenty_thousand_instances_agree_with_brute_force(thousand):
    for seed in range(1000 * thousand, 1000 * (thousand + 1)):
        agrees_with_brute_force(seed, "auto" if seed % 5 == 0 else "anneal")


def test_a_helper_is_called_where_that_saves_a_third_worker():
    # Alone, A runs into both B and C. With a helper it is over before they begin.
    tasks = [task("A", "M1", 0, 0, 30, with_helper=600), *(task(n, n, 12, 12, 5) for n in "BC")]
    result = core.solve(Instance.build(tasks))
    assert (result.status, result.metrics.workers) == ("optimal", 2)
    assert sum(row.task == "A" for row in result.plan.assignments) == 2


def test_a_team_is_held_back_to_shorten_the_breaks():
    instance = Instance.build([task("A", "M", 0, 50, 10, crew=2)], horizon=period(0, 60))
    assert core.solve(instance).metrics.max_break == 25


def test_each_shift_gets_work_so_that_none_is_one_long_break():
    split = Worker("W", shifts=[period(0, 40), period(100, 140)])
    tasks = [task("A", "M1", 0, 30, 10), task("B", "M2", 100, 130, 10)]
    instance = Instance.build(tasks, workers=[split], horizon=period(0, 140))
    assert core.solve(instance).metrics.max_break == 15


def test_no_bound_charges_a_walk_that_the_change_of_shifts_spares():
    tasks = [task("A", "M1", 0, 0, 10), task("B", "M2", 11, 11, 10)]
    crew = [Worker(name, 1, shifts=[period(0, 10), period(11, 21)]) for name in "VW"]
    assert core.solve(Instance.build(tasks, workers=crew, travel=300)).metrics.workers == 1


EARLY = {"shift": period(0, 50)}


@pytest.mark.parametrize(
    ("rules", "third", "message"),
    [
        ({"crew": 3}, EARLY, "The mould change (T) needs 3 people, and only 2 are on shift."),
        ({"crew": 4}, {}, "The mould change (T) needs 4 people, and only 3 are on the roster."),
        ({"crew": 3}, {"machines": set()}, "needs 3 people, and only 2 may serve M."),
        ({"crew": 3}, {"max_work": 60}, "only 2 can do it within max_work."),
        ({"pinned": "C"}, EARLY, "T is pinned to C, who is not on shift for the whole of it."),
        ({"pinned": "C", "skill": "x"}, {"skills": set()}, "pinned to C, who lacks the skill x."),
    ],
)
def test_a_team_that_cannot_be_had_is_explained(rules, third, message):
    change = task("T", "M", 60, 65, 10, label="mould change", **rules)
    crew = [Worker("A"), Worker("B"), Worker("C", **third)]
    result = core.solve(Instance.build([change], workers=crew, horizon=period(0, 100)))
    assert (result.status, result.bottleneck) == ("infeasible", ("T",))
    assert result.message.endswith(message)


def test_a_run_that_outlasts_the_next_window_is_named():
    result = core.solve(
        Instance.build([task("A", "M", 0, 5, 5, run=1200), task("B", "M", 9, 24, 5)])
    )
    assert (result.status, "with its run times" in result.message) == ("infeasible", True)
