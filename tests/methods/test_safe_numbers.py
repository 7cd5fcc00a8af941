"""Proofs where numbers are vast or nearly tied, which is where solvers go wrong."""

import math
from dataclasses import replace
from itertools import combinations
from random import Random

import numpy as np
import pytest

import core
from core import Instance, Worker
from core.engine.packing import pack
from core.methods.bounds import exact
from core.methods.bounds.crews import Requirement, cheapest_meeting
from core.methods.bounds.quick import impossibility
from core.model.metrics import tidy_cost
from tests import brute_force
from tests.strategies import awkward_costs, skilled_plant, with_awkward_costs
from tests.support import DATA, task

LARGE_PRICES = core.read(DATA / "faults" / "large-prices.json")


def some_or_thousands(count, thousands):
    """A short seeded share for every run of the tests, and the rest for the soak."""
    soak = [range(1000 * n, 1000 * (n + 1)) for n in range(1, thousands + 1)]
    cases = [range(count), *(pytest.param(seeds, marks=pytest.mark.soak) for seeds in soak)]
    return pytest.mark.parametrize("seeds", cases, ids=str)


def least_cost(instance):
    cost = brute_force.least_cost(instance)
    return cost if cost == math.inf else tidy_cost(cost)


def by_the_exact_model(problem, below):
    return round(exact.cheapest_crew(problem, (0, below), None, 60, 1e9).price, 6)


def test_the_exact_model_finds_the_cheaper_crew_among_large_prices():
    assert by_the_exact_model(pack(LARGE_PRICES), 96_504.47) == 65_943.333333
    result = core.solve(LARGE_PRICES)
    assert (result.status, result.cost_bound) == ("optimal", 65_943.333333)


@some_or_thousands(30, 3)
def test_the_exact_model_is_right_to_the_millionth(seeds):
    for seed in seeds:
        random = Random(seed)
        plant = skilled_plant(random) if seed % 4 == 1 else with_awkward_costs(random, LARGE_PRICES)
        problem = pack(plant)
        if not impossibility(problem) and not problem.interchangeable:
            truth = least_cost(problem.instance)
            for below in (truth * random.uniform(1, 2), truth + 1e-6, truth):
                assert by_the_exact_model(problem, below) == truth, seed


@some_or_thousands(10, 1)
@pytest.mark.parametrize("method", ["anneal", "milp-cost"])
def test_a_method_proves_the_cheapest_crew_to_the_millionth(method, seeds):
    for seed in seeds:
        instance = skilled_plant(Random(seed))
        result = core.solve(instance, method, warm_start=seed % 3 == 0, time_limit=120)
        if (truth := least_cost(instance)) == math.inf:
            assert result.status == "infeasible", seed
        else:
            assert (result.status, result.cost_bound) == ("optimal", truth), seed


@some_or_thousands(5, 1)
def test_large_prices_do_not_drown_the_balance(seeds):
    """The same crew is the cheapest at small prices, where the best balance is easily found."""
    for seed in seeds:
        random = Random(seed)
        plant = skilled_plant(random)
        small = [replace(w, cost=random.randint(2, 5) * 1000) for w in plant.workers[:6]]
        large = [replace(w, cost=w.cost * 100_000.000333) for w in small]
        method = random.choice(["milp-minmax", "milp-deviation"])
        goal = "max_workload" if method == "milp-minmax" else "deviation"
        plants = (replace(plant, tasks=plant.tasks[:5], workers=crew) for crew in (small, large))
        cheap, dear = (core.solve(p, method, warm_start=False, time_limit=120) for p in plants)
        assert (dear.status, dear.objective_proven) == (cheap.status, cheap.objective_proven), seed
        if cheap.plan:
            sums = [getattr(r.metrics, goal) + r.metrics.max_break for r in (cheap, dear)]
            assert (dear.status, sums[1]) == ("optimal", pytest.approx(sums[0], abs=1e-3)), seed


def nearly_tied_requirements(random, count):
    """Each is met or missed by a hair by several crews."""
    for _ in range(random.randint(1, 4)):
        share = random.randint(2**22, 2**26)
        supply = [share * random.randint(0, 3) + random.randint(0, 20) for _ in range(count)]
        demand = sum(random.sample(supply, random.randint(1, 4))) + random.randint(0, 2)
        yield Requirement(np.array(supply, np.int64), max(1, demand), (0,))


@some_or_thousands(60, 5)
def test_the_cheapest_crew_that_meets_nearly_tied_requirements_is_found(seeds):
    for seed in seeds:
        random = Random(seed)
        costs = awkward_costs(random, random.randint(4, 9))
        if seed % 2:
            costs = [random.randint(900, 2300) for _ in costs]
        crew = [Worker(f"W{n}", cost, speed=1 + n % 7 / 10) for n, cost in enumerate(costs)]
        problem = pack(Instance.build([task("T", "M", 0, 0, 5)], workers=crew))
        profiles, prices = problem.workers["profile"], problem.workers["price"]
        needs = list(nearly_tied_requirements(random, len(problem.profiles)))
        heads = random.choice([None, None, 3])
        sizes = [heads] if heads else range(1, len(crew) + 1)
        crews = (list(some) for size in sizes for some in combinations(range(len(crew)), size))
        able = (c for c in crews if all(n.supply[profiles[c]].sum() >= n.demand for n in needs))
        truth = min((math.fsum(prices[some]) for some in able), default=math.inf)
        proof, _ = cheapest_meeting(problem, needs, heads, math.inf)
        assert round(proof.price, 6) == round(truth, 6), seed
