"""Levelling and weighted moments, which carry plants with many like workers."""

import math
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import core
from core import Instance
from core.engine.packing import pack
from core.methods.anneal.plans import to_plan
from core.methods.anneal.resource_levelling import ResourceLeveller
from core.methods.anneal.search import LocalSearch
from core.methods.bounds.energetic import EnergeticBound
from core.methods.bounds.quick import impossibility, quick_proof
from tests import brute_force
from tests.strategies import instances
from tests.support import load, task


def weighed(problem, wanted):
    energetic = EnergeticBound(problem)
    energetic.raise_to(wanted, 0, 200, lambda: False)
    return energetic


@settings(max_examples=300)
@given(instances(max_tasks=6), st.sampled_from([None, 45, 60, 200]))
def test_weights_never_claim_more_workers_than_their_tasks_need_on_any_grid(instance, step):
    crew = tuple(core.Worker(f"W{n}", 1) for n in range(len(instance.tasks)))
    problem = pack(replace(instance, workers=crew))
    assume(not impossibility(problem))
    if step:
        problem.__dict__["coarse_step"] = step
    energetic = weighed(problem, len(crew))
    if energetic.heads:
        alone = replace(problem.instance, tasks=tuple(problem.tasks[n] for n in energetic.tasks))
        assert energetic.heads <= brute_force.least_cost(alone)


def test_weights_see_what_overlap_and_capacity_miss():
    # Each of the three is under way at minute 9 or at minute 19, and one worker has only those two.
    crowded = [task(name, name, 0, 19, 10) for name in "ABC"]
    problem = pack(Instance.build([*crowded, task("Z", "A", 200, 200, 1)], travel=0))
    energetic = weighed(problem, 2)
    assert quick_proof(problem).price == 1
    assert (energetic.heads, energetic.tasks) == (2, (0, 1, 2))


def test_a_worker_who_stays_at_the_machine_is_charged_no_walk():
    back_to_back = [task(f"T{n}", "M", 10 * n, 10 * n, 10) for n in range(3)]
    assert weighed(pack(Instance.build(back_to_back, travel=300)), 2).heads == 1


@pytest.mark.parametrize("name", ["plant-0291-overlap", "plant-0291-seconds", "wide-1000"])
def test_levelled_starts_give_valid_routes_for_as_many_workers_as_their_peak(name):
    search = LocalSearch(pack(load(name)), 0, math.inf)
    leveller = ResourceLeveller(search)
    assert leveller.lower_to(leveller.peak - 1, 100)
    search.adopt(leveller.deal(leveller.starts, leveller.crew_for(leveller.starts)))
    assert search.valid
    assert core.check(load(name), to_plan(search)) == []


def test_a_plant_with_hundreds_of_workers_is_proven():
    plant = core.generate(tasks=3_000, machines=800)
    result = core.solve(plant, "anneal", time_limit=120)
    assert result.status == "optimal"
    assert result.metrics.workers > quick_proof(pack(plant)).price > 200
    fewer = core.solve(plant, "anneal", workers=result.metrics.workers - 1, time_limit=120)
    assert fewer.status == "infeasible"


def test_a_fixed_head_count_is_kept_where_the_sum_of_the_work_gives_the_bound():
    busy = [task(f"T{n}", f"M{n}", 0, 50, 10) for n in range(12)]
    result = core.solve(Instance.build(busy, travel=0), "anneal", workers=4)
    assert result.metrics.workers == 4
