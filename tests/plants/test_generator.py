from collections import Counter
from random import Random
from statistics import fmean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core.formats.samples import DEMOS, demo
from core.model.day import days


def test_the_defaults_give_plants_like_the_example_in_the_thesis():
    plants = [core.generate(seed=seed) for seed in range(40)]
    assert {(len(p.tasks), len(p.machines), p.travel) for p in plants} == {(38, 8, 120)}
    assert {t.latest - t.earliest for t in plants[0].tasks} == {360}
    assert {t.label for t in plants[0].tasks} == {"delivery", "pickup"}
    assert fmean(p.horizon.length for p in plants) == pytest.approx(6 * 3600, rel=0.05)
    assert fmean(sum(w.cost for w in p.workers) for p in plants) == pytest.approx(17_700, rel=0.01)
    busiest = [
        max(d.utilisation for d in days(p, core.solve(p, "per-machine").plan)) for p in plants
    ]
    assert fmean(busiest) == pytest.approx(0.44, abs=0.03)
    assert core.solve(plants[0], "anneal").metrics.workers == 4


def test_larger_plants_need_four_to_eight_workers_and_most_often_six():
    plants = (core.generate(tasks=size, seed=size) for size in range(151, 292))
    needed = Counter(core.solve(plant, "anneal").metrics.workers for plant in plants)
    assert set(needed) <= {4, 5, 6, 7, 8}
    assert needed.most_common(1)[0][0] == 6


choices = {
    "machines": st.integers(1, 12),
    "tasks": st.integers(1, 60),
    "window": st.floats(0, 90),
    "cutting_run": st.floats(0, 30),
    "welding_pickup_sd": st.floats(0, 40),
    "skills": st.integers(0, 6),
    "zones": st.integers(1, 4),
    "speed_spread": st.floats(0, 0.5),
    "shifts": st.integers(1, 3),
    "lunch": st.floats(0, 90),
    "work_share": st.floats(0.01, 1),
}


@settings(max_examples=150)
@given(st.fixed_dictionaries({}, optional=choices), st.integers(0, 999))
def test_one_worker_per_machine_is_always_feasible(parameters, seed):
    plant = core.generate(seed=seed, **parameters)
    assert plant == core.generate(seed=seed, **parameters)
    assert core.solve(plant, "per-machine").metrics.workers == len(plant.machines)


def test_with_the_rules_of_a_floor_per_machine_nearly_always_finds_that_plan():
    """Who lends a hand is found by a short search, which may miss where shifts differ."""
    found = 0
    for seed in range(200):
        random = Random(seed)
        possible = {
            "machines": random.randint(1, 12),
            "window": random.randint(0, 20),
            "skills": 3,
            "zones": 2,
            "speed_spread": 0.2,
            "shifts": 2,
            "lunch": 30,
            "split_shift": random.uniform(0, 120),
            "crew_share": random.uniform(0, 0.3),
            "helper_share": random.random(),
            "pinned_share": random.random(),
            "refills": random.randint(0, 30),
            "run_times": True,
        }
        plant = core.generate(seed=seed, **dict(random.sample(list(possible.items()), 7)))
        metrics = core.solve(plant, "per-machine").metrics
        found += bool(metrics) and metrics.workers == len(plant.machines)
    assert found >= 198


def test_the_shares_of_a_floor_are_met_on_the_same_machines_and_workers():
    shares = {"crew_share": 0.1, "helper_share": 0.2, "pinned_share": 0.05}
    plain = core.generate(tasks=300)
    plant = core.generate(tasks=300, refills=12, run_times=True, split_shift=60, **shares)
    counts = [
        sum(map(has, plant.tasks))
        for has in (
            lambda t: t.crew == 2,
            lambda t: t.with_helper is not None,
            lambda t: t.pinned is not None,
            lambda t: not t.occupies,
            lambda t: t.run > 0,
        )
    ]
    assert counts == [30, 60, 15, 12, 300 - 8]  # a machine's last task has no run
    assert {w.shifts[1].start - w.shifts[0].end for w in plant.workers} == {3600}
    assert [w.cost for w in plant.workers] == [w.cost for w in plain.workers]


def test_a_bad_parameter_is_named():
    with pytest.raises(core.InputError, match='Did you mean "window"'):
        core.generate(widnow=3)
    with pytest.raises(core.InputError, match="tasks must be a whole number from 1 to 50,000"):
        core.generate(tasks=0)


def test_the_demos_are_labelled_and_proven():
    assert all("generated" in demo(name).name for name in DEMOS)
    assert demo("two-shifts").rules == ("skills", "shift", "rests")
    results = [core.solve(demo(name), "anneal") for name in DEMOS]
    assert [(r.status, r.metrics.workers) for r in results] == [("optimal", 4), ("optimal", 8)]


def test_a_mean_cost_under_the_lowest_cost_is_met_or_refused():
    costs = [worker.cost for worker in core.generate(cost=500, machines=40).workers]
    assert sum(costs) / len(costs) == pytest.approx(500, rel=0.02)
    with pytest.raises(core.InputError, match="500, is under the lowest cost, 2,000"):
        core.generate(cost=500, lowest_cost=2000)
    assert {w.cost for w in core.generate(cost=500, cost_sd=0, lowest_cost=0).workers} == {500}
