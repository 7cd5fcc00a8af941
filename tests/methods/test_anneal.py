import math
import random
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import core
from core import Instance, Period, Worker
from core.engine.packing import pack
from core.methods.heuristics import per_machine, random_start
from core.methods.least_cost import start as least_cost
from core.methods.least_cost.components import components
from core.methods.stage import Context
from tests import brute_force
from tests.strategies import FLOOR_RULES, RULES, instances
from tests.support import ANSWERS, load, names, period, rest, task


def anneal(instance, **settings):
    return core.solve(instance, "anneal", **settings)


def cost_of(result):
    return result.metrics.cost if result.metrics else math.inf


def only(instance, ids):
    return replace(instance, tasks=tuple(t for t in instance.tasks if t.id in ids))


@pytest.mark.parametrize("name", names("edge-"))
def test_edge_cases_give_their_answers(name):
    answer, result = dict(ANSWERS[name]), core.solve(load(name))
    if answer.pop("infeasible", False):
        assert (result.status, sorted(result.bottleneck)) == ("infeasible", answer["bottleneck"])
        assert all(task in result.message for task in answer["bottleneck"])
    else:
        assert result.status == "optimal"
        assert {key: getattr(result.metrics, key) for key in answer} == answer


@pytest.mark.parametrize(
    "name", [*names("plant-"), *names("wide-"), *sorted(set(names("rules-")) - {"rules-all"})]
)
def test_known_optima_are_found_and_proven(name):
    result = anneal(load(name), time_limit=120)
    assert (result.status, result.metrics.cost) == ("optimal", ANSWERS[name]["cost"])


@pytest.mark.parametrize("seed", [0, 1])
def test_all_rules_at_once_get_their_optimal_cost_in_three_rounds(seed, monkeypatch):
    monkeypatch.setattr(least_cost, "EFFORTS", least_cost.EFFORTS[:3])
    assert anneal(load("rules-all"), seed=seed).metrics.cost == ANSWERS["rules-all"]["cost"]


@pytest.mark.parametrize("name", ["plant-0038", "plant-0291-layout", "wide-0291-hard"])
def test_the_bottleneck_needs_the_whole_crew_and_every_one_of_its_tasks(name):
    instance, heads = load(name), ANSWERS[name]["workers"]
    bottleneck = set(anneal(instance).bottleneck)
    assert anneal(only(instance, bottleneck)).cost_bound == ANSWERS[name]["cost"]
    for left_out in sorted(bottleneck):
        assert anneal(only(instance, bottleneck - {left_out})).metrics.workers < heads


def test_a_crowded_moment_explains_the_crew_where_the_sum_of_the_work_would_too():
    # One worker can do any two of the three, and the day holds more than one worker's hours.
    peak = [task(name, name, 0, 19, 10) for name in "ABC"]
    later = [task(f"T{n}", f"M{n}", 30, 90, 9) for n in range(8)]
    result = anneal(Instance.build(peak + later, travel=0))
    assert (result.metrics.workers, result.bottleneck) == (2, ("A", "B", "C"))


def agrees_with_brute_force(instance, heads=None):
    truth, result = brute_force.least_cost(instance, heads), anneal(instance, workers=heads)
    assert cost_of(result) == pytest.approx(truth)
    assert (result.status == "infeasible") == (truth == math.inf)
    if result.plan:
        assert result.cost_bound == pytest.approx(brute_force.least_cost(instance))
    if result.bottleneck and heads is None and isinstance(instance.travel, int):
        assert brute_force.least_cost(only(instance, result.bottleneck)) == pytest.approx(truth)


@settings(max_examples=200)
@given(instances(max_tasks=7))
def test_cost_bound_and_status_agree_with_brute_force(instance):
    agrees_with_brute_force(instance)


@settings(max_examples=250)
@given(instances(rules=RULES))
def test_mixed_rules_agree_with_brute_force(instance):
    agrees_with_brute_force(instance)


@settings(max_examples=250)
@given(instances(rules=FLOOR_RULES) | instances(rules=RULES + FLOOR_RULES))
def test_the_rules_of_a_floor_agree_with_brute_force(instance):
    agrees_with_brute_force(instance)


@settings(max_examples=150)
@given(
    instances(max_tasks=5) | instances(max_tasks=5, rules=RULES + FLOOR_RULES), st.integers(1, 3)
)
def test_a_fixed_head_count_agrees_with_brute_force(instance, heads):
    agrees_with_brute_force(instance, heads)


@settings(max_examples=100)
@given(instances(max_tasks=6), st.integers(10, 35), st.booleans())
def test_shifts_that_do_not_overlap_agree_with_brute_force(instance, change, on_time):
    moment, end = instance.horizon.end * change // 60, instance.horizon.end
    shifts = [Period(0, moment), Period(moment, end)] * 2
    tasks = [replace(t, latest=t.earliest) if on_time else t for t in instance.tasks]
    tasks = [t for t in tasks if t.latest >= moment or t.earliest + t.duration <= moment]
    assume(tasks)
    crew = [Worker(f"W{n}", 2000 + n, shift=shift) for n, shift in enumerate(shifts)]
    agrees_with_brute_force(replace(instance, tasks=tuple(tasks), workers=tuple(crew)))


def test_each_shift_of_a_large_plant_gets_its_own_proof():
    result = anneal(core.generate(tasks=3_000, machines=160, shifts=2), time_limit=120)
    assert (result.status, result.message.count("For the work of")) == ("optimal", 2)


def test_tasks_that_hold_each_other_up_stay_in_one_section():
    crew = [Worker("Cutter", skills={"cut"}), Worker("Welder", skills={"weld"})]
    weld = task("B", "M", 10, 30, 5, skill="weld")
    for latest, count in ((5, 2), (6, 0)):
        plant = Instance.build([task("A", "M", 0, latest, 5, skill="cut"), weld], workers=crew)
        assert len(components(pack(plant))) == count


@given(instances() | instances(rules=RULES), st.integers(0, 99))
def test_a_spare_worker_a_wider_window_or_reordered_rows_never_raise_the_cost(instance, seed):
    chance, cost = random.Random(seed), cost_of(anneal(instance))
    # Numbering the tasks keeps the machine order, which windows and rows would otherwise set.
    tasks = [replace(t, sequence=n) for s in instance.sequences.values() for n, t in enumerate(s)]
    wider = [replace(t, latest=t.latest + chance.choice([0, 60, 300])) for t in tasks]
    spare = (*instance.workers, Worker("Spare", chance.choice([500, 2005, 9000])))
    assert cost_of(anneal(replace(instance, workers=spare))) <= cost
    assert cost_of(anneal(replace(instance, tasks=tuple(wider)))) <= cost
    chance.shuffle(tasks)
    reordered = replace(instance, tasks=tuple(tasks), workers=instance.workers[::-1])
    assert cost_of(anneal(reordered)) == cost


@pytest.mark.parametrize("name", ["plant-0150", "rules-shifts"])
def test_the_seed_fixes_the_plan(name):
    assert core.solve(load(name), seed=3).plan == core.solve(load(name), seed=3).plan


def test_a_head_count_below_the_minimum_is_refused_with_the_bottleneck():
    result = core.solve(load("plant-0038"), workers=3)
    assert (result.status, len(result.bottleneck)) == ("infeasible", 4)
    assert "cannot be done with 3 workers" in result.message


def test_a_head_count_above_the_minimum_is_kept_and_not_called_optimal():
    result = core.solve(load("plant-0038"), workers=6)
    assert (result.status, result.metrics.workers, result.cost_bound) == ("feasible", 6, 8679)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"skills": frozenset()}, "Nobody has the skill crane, which T17 needs."),
        ({"shift": period(0, 50)}, "Nobody with the skill crane is on shift for T17."),
        ({"machines": frozenset()}, "Nobody with the skill crane may serve M, where T17 is."),
        ({"max_work": 60}, "longer than max_work allows"),
        ({"rests": (rest(58, 62, 30),)}, "rests"),
    ],
)
def test_an_explanation_names_the_rule(rules, message):
    crew = [Worker("W1", **rules), Worker("W2", skills=frozenset())]
    job = task("T17", "M", 60, 65, 10, skill="crane")
    result = anneal(Instance.build([job], workers=crew, horizon=period(0, 200)))
    assert (result.status, result.bottleneck) == ("infeasible", ("T17",))
    assert message in result.message


def test_a_search_that_is_cut_short_never_says_infeasible():
    instance = load("wide-1000")  # it needs 11 workers, which the quick bounds do not show
    outcome = least_cost.run(replace(instance, workers=instance.workers[:10]), Context(0, 0))
    assert (outcome.plan, outcome.infeasible) == (None, False)
    assert outcome.cost_bound is not None


@pytest.mark.parametrize("start", [per_machine, random_start])
def test_a_start_without_a_plan_may_use_the_time_kept_for_its_steps(start):
    plant, parameters = load("plant-1000"), {"random_attempts": 9}
    walks = {a: {b: 120 for b in plant.machines if b != a} for a in plant.machines}
    instance = replace(plant, travel=walks)  # with one walk for all, a first plan takes no time
    assert start.run(instance, Context(0, 0, parameters)).plan is None
    assert start.run(instance, Context(0, 0, parameters, reserve=1e12)).plan


def test_a_first_plan_is_finished_though_the_time_is_up():
    plant = core.generate(tasks=12_000, machines=300, skills=3)
    assert core.check(plant, least_cost.run(plant, Context(0, 0)).plan) == []
