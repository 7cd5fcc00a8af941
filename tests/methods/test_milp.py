import math

import pytest
from hypothesis import given, settings

import core
from core import Instance, Worker
from core.engine.packing import pack
from core.methods.milp.variables import possible_arcs
from core.methods.solvers import highs
from tests import brute_force
from tests.strategies import RULES, instances
from tests.support import ANSWERS, load, names, task


def exact(instance, method, **settings):
    return core.solve(instance, method, warm_start=False, **{"time_limit": 120} | settings)


@pytest.mark.parametrize("name", names("tiny-"))
@pytest.mark.parametrize(
    ("method", "key"), [("milp-minmax", "max_workload"), ("milp-deviation", "deviation")]
)
def test_the_balance_models_prove_the_known_optima(name, method, key):
    result, answer = exact(load(name), method), ANSWERS[name]
    assert (result.status, result.objective_proven, result.metrics.cost) == (
        "optimal",
        True,
        answer["cost"],
    )
    reached = getattr(result.metrics, key) + result.metrics.max_break
    assert reached == pytest.approx(answer[f"best_{key}_plus_break"], abs=0.01)


@pytest.mark.parametrize("apart", [False, True])
def test_the_basic_model_proves_38_tasks(apart, monkeypatch):
    monkeypatch.setattr(highs, "LARGE", 0 if apart else math.inf)
    result = exact(load("plant-0038"), "milp-cost")
    assert (result.status, result.metrics.cost, result.parameters["warm_start"]) == (
        "optimal",
        8679,
        False,
    )


@settings(max_examples=200)
@given(instances() | instances(rules=[rule for rule in RULES if rule != "rests"]))
def test_the_basic_model_agrees_with_brute_force(instance):
    result, truth = exact(instance, "milp-cost"), brute_force.least_cost(instance)
    assert result.status == ("infeasible" if truth == math.inf else "optimal")
    assert truth == math.inf or result.metrics.cost == pytest.approx(truth)


@settings(max_examples=60)
@given(instances(max_tasks=5) | instances(max_tasks=5, rules=["speed", "shift", "skills"]))
def test_no_search_beats_a_proven_objective(instance):
    def objective(metrics):
        return 0.99 * metrics.cost + 0.005 * (metrics.deviation + metrics.max_break)

    model, search = exact(instance, "milp-deviation"), core.solve(instance)
    if search.plan:
        assert objective(model.metrics) <= objective(search.metrics) + 1e-5
    if search.objective_proven:
        assert objective(search.metrics) <= objective(model.metrics) + 1e-5


def test_arcs_that_cannot_be_used_are_never_made():
    instance = Instance.build(
        [task("A", "M1", 0, 6, 5), task("B", "M2", 1, 7, 5), task("C", "M1", 30, 36, 5)]
    )
    # B can follow A at minute 7, but A cannot follow B at minute 8.
    assert possible_arcs(pack(instance), 0).astype(int).tolist() == [
        [0, 1, 1],
        [0, 0, 1],
        [0, 0, 0],
    ]


def test_a_low_weight_buys_balance_with_a_worker():
    # One worker has a workload of 40 and no break. Two have 20, and breaks of 14 at most.
    tasks = [task(f"T{n}", "AB"[n % 2], 12 * n, 12 * n, 10) for n in range(4)]
    instance = Instance.build(tasks, workers=[Worker("W1", 1), Worker("W2", 1)])
    assert exact(instance, "milp-minmax").metrics.workers == 1
    result = exact(instance, "milp-minmax", cost_weight=0.1)
    assert (result.metrics.workers, result.status, result.objective_proven) == (2, "feasible", True)


def test_a_time_out_proves_nothing():
    result = exact(load("plant-0150"), "milp-deviation", time_limit=1)
    assert (result.status, result.objective_proven) == ("unknown", False)
    assert "time limit" in result.message


def test_with_a_warm_start_a_time_out_still_returns_the_plan():
    result = core.solve(load("plant-0291"), "milp-deviation", time_limit=1.5)
    assert (result.metrics.cost, result.objective_proven) == (8531, False)


def test_a_model_that_is_too_large_is_refused():
    result = core.solve(load("plant-1000"), "milp-cost")
    assert (result.status, result.message.endswith("Use auto.")) == ("unknown", True)
