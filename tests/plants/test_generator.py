from collections import Counter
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


@settings(max_examples=300)
@given(st.fixed_dictionaries({}, optional=choices), st.integers(0, 999))
def test_one_worker_per_machine_is_always_feasible(parameters, seed):
    plant = core.generate(seed=seed, **parameters)
    assert plant == core.generate(seed=seed, **parameters)
    assert core.solve(plant, "per-machine").metrics.workers == len(plant.machines)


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
