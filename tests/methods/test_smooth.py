from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core import Instance, Worker
from core.engine.packing import pack
from core.methods.bounds.balance import break_by_counting, breaks_are_impossible, least_deviation
from core.model.metrics import measure
from tests.strategies import RULES, instances
from tests.support import ANSWERS, load, names, period, plan, task


def objective(result):
    return result.metrics.deviation + result.metrics.max_break


@pytest.mark.parametrize("name", [*names("plant-0"), *names("tiny-")])
def test_auto_comes_within_five_percent_of_the_known_balance(name):
    answer, result = ANSWERS[name], core.solve(load(name), time_limit=120)
    known = answer.get("best_deviation_plus_break")
    known = known or answer["known_deviation"] + answer["known_max_break"]
    assert result.metrics.cost == answer["cost"]
    assert objective(result) <= 1.05 * known
    if result.objective_proven:
        assert objective(result) <= known + 0.01


def test_the_weights_choose_between_balance_and_breaks():
    even = core.solve(load("rules-zones"), break_weight=0).metrics
    busy = core.solve(load("rules-zones"), deviation_weight=0).metrics
    assert even.deviation < busy.deviation
    assert busy.max_break < even.max_break


def test_needless_walking_is_removed():
    tasks = [task(f"{m}{n}", m, 20 * n, 20 * n, 18) for m in "AB" for n in range(6)]
    assert core.solve(Instance.build(tasks), break_weight=0).metrics.walking == 0


@settings(max_examples=60)
@given(instances() | instances(rules=RULES))
def test_smoothing_keeps_the_cost_and_never_makes_things_worse(instance):
    rough, smooth = core.solve(instance, "anneal"), core.solve(instance, "auto")
    assert smooth.status == rough.status
    if rough.plan:
        assert smooth.metrics.cost == rough.metrics.cost
        assert objective(smooth) <= objective(rough) + 1e-5
        assert all(row.start % instance.step == 0 for row in smooth.plan.assignments)


@st.composite
def narrow_instances(draw):
    def job(number):
        earliest = draw(st.integers(0, 40))
        window, duration = draw(st.integers(0, 2)), draw(st.integers(1, 14))
        return task(
            f"T{number}", draw(st.sampled_from("ABCD")), earliest, earliest + window, duration
        )

    tasks = [job(number) for number in range(draw(st.integers(2, 5)))]
    return Instance.build(tasks, workers=[Worker("0"), Worker("1")], horizon=period(0, 56))


def all_plans_of_two_workers(instance):
    tasks = instance.tasks
    for owners in product("0", *["01"] * (len(tasks) - 1)):
        for starts in product(*(range(t.earliest // 60, t.latest // 60 + 1) for t in tasks)):
            candidate = plan(*zip((t.id for t in tasks), owners, starts, strict=True))
            if "1" in owners and not core.check(instance, candidate):
                yield measure(instance, candidate)


@settings(max_examples=60)
@given(narrow_instances(), st.integers(0, 4), st.integers(0, 20))
def test_no_plan_beats_the_bounds_on_deviation_and_breaks(instance, centre, radius):
    if not (truth := list(all_plans_of_two_workers(instance))):
        return
    problem, shortest = pack(instance), 60 * min(metrics.max_break for metrics in truth)
    assert least_deviation(problem, 2) <= 60 * min(metrics.deviation for metrics in truth)
    assert break_by_counting(problem, 2) <= shortest
    moment = int(problem.windows[0][centre % problem.size])
    assert not breaks_are_impossible(problem, 2, shortest, (moment, moment + 60 * radius), 1e18)
    assert shortest == 0 or breaks_are_impossible(problem, 2, shortest - 60, (0, 3600), 1e18)
    best = min(metrics.deviation + metrics.max_break for metrics in truth)
    assert objective(core.solve(instance, workers=2)) == best
