"""Each bound on its own, against an exact solver. One false proof is worse than any gap."""

import math
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from core import Instance, Worker
from core.engine.packing import pack
from core.methods.bounds import exact, route_network
from core.methods.bounds.clique import conflict_clique
from core.methods.bounds.crews import cheapest_meeting
from core.methods.bounds.cutting_planes import CuttingPlanes
from core.methods.bounds.energetic import EnergeticBound
from core.methods.bounds.quick import impossibility, quick_proof
from core.methods.bounds.shifts import heads_for_each_shift
from tests import brute_force
from tests.strategies import FLOOR_RULES, RULES, random_instance, with_awkward_costs
from tests.support import period, rest, task


def by_dual_prices(problem):
    cuts = CuttingPlanes(problem, range(problem.size), None)
    cuts.tighten(2 * 10**7, math.inf, lambda: False)
    return cuts.proof


def claims(problem):
    """The price that each bound proves, by its name."""
    found = {"quick": quick_proof(problem).price}
    if impossibility(problem):
        return found
    found["prizes"] = by_dual_prices(problem).price
    if problem.interchangeable:
        energetic = EnergeticBound(problem)
        energetic.raise_to(len(problem.workers) + 1, 0, 100, lambda: False)
        found["energetic"] = (
            energetic.heads if energetic.heads <= len(problem.workers) else math.inf
        )
    else:
        found["conflict_clique"] = conflict_clique(problem, math.inf).price
        if needs := list(heads_for_each_shift(problem)):
            found["shifts"] = cheapest_meeting(problem, needs, None, math.inf)[0].price
    return found


def cost_of(problem, price):
    return problem.cost_of(price) if price < math.inf else price


def drawn(seed, max_tasks, max_workers):
    """Every other instance has like workers, as some bounds are only for them."""
    random = Random(seed)
    instance = random_instance(random, max_tasks, max_workers, RULES + FLOOR_RULES)
    if seed % 2:
        crew = [replace(instance.workers[0], id=w.id, cost=w.cost) for w in instance.workers]
        tasks = [replace(task, pinned=None) for task in instance.tasks]
        instance = replace(instance, workers=crew, tasks=tasks)
    return pack(with_awkward_costs(random, instance) if seed % 4 == 2 else instance)


def by_the_model(problem):
    if impossibility(problem):
        return math.inf
    return cost_of(problem, exact.cheapest_crew(problem, (0, math.inf), None, 60, 1e9).price)


def hold_against_brute_force(seeds, monkeypatch):
    for seed in seeds:
        problem = drawn(seed, 7, 5)
        truth = brute_force.least_cost(problem.instance)
        assert by_the_model(problem) == pytest.approx(truth, rel=0, abs=5e-7), seed
        monkeypatch.setattr(route_network, "CELLS", [[1], [1, 11], [1, 45]][seed % 3])
        monkeypatch.setattr(
            route_network, "HARMLESS", math.inf
        )  # the longest cell, however it rounds
        for name, price in claims(problem).items():
            assert cost_of(problem, price) <= truth + 1e-6, (seed, name)


def test_no_bound_exceeds_the_optimum(monkeypatch):
    hold_against_brute_force(range(120), monkeypatch)


@pytest.mark.soak
@pytest.mark.parametrize("thousand", range(1, 7))
def test_no_bound_exceeds_the_optimum_on_thousands(thousand, monkeypatch):
    hold_against_brute_force(range(1000 * thousand, 1000 * (thousand + 1)), monkeypatch)


@pytest.mark.soak
@pytest.mark.parametrize("thousand", range(3))
def test_no_bound_exceeds_the_exact_model_on_up_to_24_tasks(thousand):
    for seed in range(1000 * thousand, 1000 * (thousand + 1)):
        problem = drawn(seed, 24, 10)
        truth = by_the_model(problem)
        for name, price in claims(problem).items():
            assert cost_of(problem, price) <= truth + 1e-6, (seed, name)


def test_prizes_count_lunch():
    # One task is under way at every moment, so whoever is at lunch needs a second worker.
    tasks = [task(f"T{n}", "M", 10 * n, 10 * n, 10) for n in range(12)]
    crew = [Worker(f"W{n}", rests=[rest(20, 70, 30)]) for n in range(3)]
    problem = pack(Instance.build(tasks, workers=crew, horizon=period(0, 140)))
    assert (quick_proof(problem).price, by_dual_prices(problem).price) == (2, 2)
    lighter = problem.part(range(1, 11))  # now the hours would do, but not their times
    assert (quick_proof(lighter).price, by_dual_prices(lighter).price) == (1, 2)


def test_a_mixed_crew_is_priced_with_its_specialist():
    tasks = [task("Set", "A", 0, 0, 10, skill="set"), task("B", "B", 0, 0, 10)]
    crew = [Worker("Setter", 300), *(Worker(f"W{n}", 200, frozenset()) for n in range(3))]
    problem = pack(Instance.build(tasks, workers=crew))
    assert (quick_proof(problem).price, by_dual_prices(problem).price) == (400, 500)


def test_each_shift_needs_its_own_heads():
    # Two early tasks at once, three late ones, and one at the change that either shift can do.
    tasks = [task(f"E{n}", f"E{n}", 10, 10, 5) for n in range(2)]
    tasks += [task(f"L{n}", f"L{n}", 90, 90, 5) for n in range(3)] + [task("X", "X", 50, 50, 5)]
    shifts = [period(0, 60), period(45, 100)] * 3
    crew = [Worker(f"W{n}", 1, shift=shift) for n, shift in enumerate(shifts)]
    problem = pack(Instance.build(tasks, workers=crew))
    proof, _ = cheapest_meeting(problem, list(heads_for_each_shift(problem)), None, math.inf)
    assert (quick_proof(problem).price, proof.price) == (3, 5)


def test_the_soft_best_route_has_the_visits_as_its_gradient():
    problem = drawn(7, 12, 3)
    network, size = route_network.RouteNetwork.of(problem, 0, 10**6), 2 * problem.size
    # DualPrices this high overflow a float unless the sums keep their own powers.
    prizes, allowed = np.random.default_rng(0).uniform(300, 303, size), np.ones(size, np.bool_)
    value, visits = network.soft_best(prizes, allowed)
    nudged = [network.soft_best(prizes + 1e-5 * step, allowed)[0] for step in np.eye(size)]
    assert visits.sum() > 1
    assert (np.array(nudged) - value) / 1e-5 == pytest.approx(visits, abs=1e-3)
