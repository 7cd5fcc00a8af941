"""Short tasks, walks of seconds, lunch and specialists; and the two searches that race on them."""

import json
import math
from random import Random

import pytest

import core
from core import Instance, Worker
from core.engine.packing import pack
from core.methods.anneal import minimiser as minimiser
from core.methods.anneal.plans import to_plan
from core.methods.anneal.ruin_and_recreate import RuinAndRecreate
from core.methods.anneal.search import LocalSearch
from core.methods.bounds.quick import impossibility
from core.runtime import cores
from tests.strategies import FLOOR_RULES, RULES, random_instance
from tests.support import DATA, period, task


def known(folder):
    return json.loads((DATA / folder / "answers.json").read_text("utf-8"))


@pytest.mark.parametrize(
    ("folder", "name"),
    [("halls", name) for name in ("hall-12-mixed-1", "hall-24-lunch-2", "hall-24-plain-2")]
    + [("small", name) for name in known("small")],
)
def test_known_optima_are_found_and_proven(folder, name):
    result = core.solve(core.read(DATA / folder / f"{name}.json"), "anneal", time_limit=120)
    assert (result.status, result.metrics.cost) == ("optimal", known(folder)[name]["cost"])


@pytest.mark.parametrize("name", ["hall-24-lunch-1", "hall-24-mixed-2"])
def test_a_race_ends_the_same_on_one_core_and_on_two(name, monkeypatch):
    problem, plans = pack(core.read(DATA / "halls" / f"{name}.json")), []
    for spare in (False, True, True):
        monkeypatch.setattr(minimiser, "has_spare_core", lambda spare=spare: spare)
        search = minimiser.CrewMinimiser(problem, 5, math.inf)
        search.descend(20_000, 3, racing=True)
        search.search.adopt(search.best.routes)
        plans.append(to_plan(search.search))
    assert plans[0] == plans[1] == plans[2]


def test_a_run_among_many_starts_no_threads(monkeypatch):
    monkeypatch.setattr(cores, "usable_cores", lambda: 8)
    with cores.on_one_core():
        assert not cores.has_spare_core()
    assert cores.has_spare_core()


def recreates_validly(seed):
    """Whether ruin and recreate alone placed every task. What it places must keep every rule."""
    instance = random_instance(Random(seed), 9, 8, RULES + FLOOR_RULES)
    if impossibility(problem := pack(instance)):
        return False
    search = LocalSearch(problem, seed, math.inf)
    search.adopt(search.scattered())
    if complete := RuinAndRecreate(search, range(len(problem.workers))).work(3_000):
        assert core.check(instance, to_plan(search)) == [], seed
    return complete


def test_ruin_and_recreate_keeps_every_rule():
    assert sum(map(recreates_validly, range(600))) > 150


@pytest.mark.soak
def test_ruin_and_recreate_keeps_every_rule_on_thousands():
    assert sum(map(recreates_validly, range(600, 30_000))) > 7_000


def test_machines_that_keep_two_workers_fully_busy_are_staggered():
    # Ten machines with 5 minutes of work in a cycle of 50 fill one worker exactly.
    tasks = [
        task(f"M{machine} {cycle}", f"M{machine}", 50 * cycle, 50 * cycle + 50, 5, run=45 * 60)
        for machine in range(20)
        for cycle in range(30)
    ]
    crew = [Worker(f"W{n}") for n in range(5)]
    plant = Instance.build(tasks, workers=crew, horizon=period(0, 1505), travel=0)
    result = core.solve(plant, "anneal", time_limit=120)
    assert (result.status, result.metrics.workers) == ("optimal", 2)
