import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core import InputError, Instance, Worker
from core.jobs.study import HEURISTICS
from core.methods import registry
from core.methods.heuristics import balance, insertion
from core.methods.pipeline import settings as method_settings
from core.methods.stage import Context, Outcome
from tests import brute_force
from tests.strategies import RULES, instances
from tests.support import load, period, plan, task

CREW = [Worker("W1", 2000), Worker("W2", 2100), Worker("W3", 2200), Worker("W4", 2300)]


def plant(*tasks, workers=CREW, end=100):
    return Instance.build(tasks, workers=workers, horizon=period(0, end))


def rows(found):
    return {row.task: (row.worker, row.start / 60) for row in found.assignments}


def step(module, instance, start, **parameters):
    context = Context(0, math.inf, method_settings("random+insertion+balance", parameters))
    result = module.run(instance, Outcome(start), context).plan
    assert core.check(instance, result) == []
    return rows(result)


def test_per_machine_gives_each_machine_to_one_of_the_cheapest_workers():
    instance = plant(
        task("A", "M1", 0, 6, 10),
        task("B", "M2", 3, 9, 5),
        task("C", "M1", 4, 20, 5),
        workers=CREW[::-1],
    )
    found = rows(core.solve(instance, "per-machine").plan)
    assert found == {"A": ("W1", 0), "B": ("W2", 3), "C": ("W1", 10)}


def test_per_machine_moves_a_worker_on_to_make_room_for_a_less_skilled_one():
    crew = [Worker("Both", 1), Worker("Plain", 2, skills=frozenset()), Worker("Dear", 9)]
    instance = plant(
        task("A", "M1", 0, 0, 5), task("B", "M2", 0, 0, 5, skill="crane"), workers=crew
    )
    assert rows(core.solve(instance, "per-machine").plan) == {"A": ("Plain", 0), "B": ("Both", 0)}


def test_random_appends_to_the_cheapest_worker_who_can_arrive_by_the_latest_start():
    # S is {A, B}, and C joins only when S is empty. If A is drawn first, W1 reaches B at minute 12,
    # in time. If B is, W1 is past A's window, so W2 is hired. W1 can do C either way.
    instance = plant(
        task("A", "M1", 0, 6, 10), task("B", "M2", 7, 13, 5), task("C", "M1", 30, 36, 5)
    )
    seen = [rows(core.solve(instance, "random", seed=seed).plan) for seed in range(20)]
    a_first = {"A": ("W1", 0), "B": ("W1", 12), "C": ("W1", 30)}
    b_first = {"A": ("W2", 0), "B": ("W1", 7), "C": ("W1", 30)}
    assert all(found in (a_first, b_first) for found in seen)
    assert a_first in seen
    assert b_first in seen


def test_random_lets_a_task_into_s_that_is_earlier_than_one_already_there():
    # After A, its successor B is earlier than Z and joins S at once. Only so can one worker do all.
    instance = plant(
        task("A", "M1", 0, 0, 5), task("B", "M1", 10, 10, 5), task("Z", "M2", 50, 50, 5)
    )
    assert 1 in {core.solve(instance, "random", seed=seed).metrics.workers for seed in range(20)}


THREE = plant(
    task("A", "M1", 0, 0, 10),
    task("B", "M2", 0, 0, 14),
    task("X", "M3", 11, 17, 5),
    task("C", "M2", 20, 26, 5),
)
THREE_PLAN = plan(("A", "W1", 0), ("B", "W2", 0), ("C", "W2", 20), ("X", "W3", 11))


def test_insertion_takes_the_place_with_the_smallest_gap_and_pushes_what_follows():
    # W3 is dearest. X fits after A (gap 17 - 12 = 5) and after B (17 - 16 = 1). The latter moves C
    # to 16 + 5 + 2. Then neither W2 nor W1 can go, as A and B start together.
    found = step(insertion, THREE, THREE_PLAN)
    assert found == {"A": ("W1", 0), "B": ("W2", 0), "X": ("W2", 16), "C": ("W2", 23)}


def test_insertion_may_begin_with_the_worker_who_has_the_fewest_tasks():
    # One iteration tries W1 only, whose A fits before X on W3.
    found = step(insertion, THREE, THREE_PLAN, remove="fewest-tasks", insertion_iterations=1)
    assert found == {"A": ("W3", 0), "X": ("W3", 12), "B": ("W2", 0), "C": ("W2", 20)}


def test_insertion_may_stop_at_the_first_worker_who_cannot_be_removed():
    # W3 is dearest, and alone has the skill for C. W2's B fits W1.
    crew = [Worker("W1", 1, skills=frozenset()), Worker("W2", 2, skills=frozenset()), CREW[2]]
    own = task("A", "M1", 0, 0, 5), task("B", "M2", 20, 20, 5), task("C", "M3", 0, 0, 30, skill="x")
    instance = plant(*own, workers=crew)
    start = plan(("A", "W1", 0), ("B", "W2", 20), ("C", "W3", 0))
    assert step(insertion, instance, start)["B"] == ("W1", 20)
    assert step(insertion, instance, start, stop_at_failure=True) == rows(start)
    assert "W3" not in str(step(insertion, THREE, THREE_PLAN, stop_at_failure=True))


def test_insertion_changes_nothing_unless_all_tasks_of_the_worker_can_move():
    instance = plant(
        task("A", "M1", 0, 0, 5), task("B", "M2", 20, 20, 5), task("C", "M1", 20, 20, 5)
    )
    start = plan(("A", "W2", 0), ("C", "W2", 20), ("B", "W1", 20))
    assert step(insertion, instance, start) == rows(start)


def test_balance_tries_the_least_busy_worker_and_then_the_second():
    # W1 has 30 minutes, W2 has 6 and W3 has 4. W3 is busy during A, so A goes to W2.
    own = [task(name, "M1", 20 * n, 20 * n, 10) for n, name in enumerate("ABC")]
    instance = plant(*own, task("D", "M2", 60, 60, 6), task("E", "M3", 0, 0, 4))
    start = plan(*((t.id, "W1", t.earliest / 60) for t in own), ("D", "W2", 60), ("E", "W3", 0))
    once = step(balance, instance, start, balance_iterations=1)
    assert [once[name][0] for name in "ABC"] == ["W2", "W1", "W1"]
    # W1, at 20, is still the busiest. B fits W3, and then no move brings anyone below 16.
    assert [step(balance, instance, start)[name][0] for name in "ABC"] == ["W2", "W3", "W1"]


@pytest.mark.parametrize(("end", "owner"), [(42, "W1"), (60, "W2")])
def test_balance_opens_no_break_longer_than_that_of_the_taker(end, owner):
    # Without B, W1 would wait 18 minutes. W2's longest break would be 12, or end - 32 if longer.
    own = [task("A", "M1", 0, 0, 12), task("B", "M1", 16, 16, 10), task("C", "M1", 30, 30, 12)]
    instance = plant(*own, task("D", "M2", 0, 0, 2), task("E", "M2", 30, 30, 2), end=end)
    start = plan(*((t.id, "W1", t.earliest / 60) for t in own), ("D", "W2", 0), ("E", "W2", 30))
    assert step(balance, instance, start)["B"][0] == owner


@pytest.mark.parametrize("method", HEURISTICS)
def test_the_pipelines_keep_the_machine_order_where_windows_overlap(method):
    instance = load("plant-0291-overlap")
    assert core.check(instance, core.solve(instance, method).plan) == []


@pytest.mark.parametrize("start", registry.STARTS)
@settings(max_examples=50)
@given(
    instance=instances(max_tasks=5) | instances(max_tasks=5, rules=RULES),
    steps=st.lists(st.sampled_from(list(registry.STEPS)), max_size=3),
    remove=st.sampled_from(["most-expensive", "fewest-tasks"]),
)
def test_every_combination_passes_the_checker_and_claims_nothing_false(
    start, instance, steps, remove
):
    result = core.solve(
        instance, "+".join([start, *steps]), remove=remove, warm_start=len(steps) % 2
    )
    truth = brute_force.least_cost(instance)
    assert (result.cost_bound or 0) <= truth
    if result.plan:
        assert core.check(instance, result.plan) == []
        assert result.status != "optimal" or result.metrics.cost == pytest.approx(truth)
    else:
        assert result.message
        assert result.status == "unknown" or truth == math.inf


@pytest.mark.parametrize("method", ["random", "milp-cost", "auto+insertion", "per-machine+balance"])
def test_a_rule_that_cannot_be_honoured_is_declined_by_name(method):
    result = core.solve(load("rules-rests"), method)
    assert (result.status, result.plan) == ("unknown", None)
    assert "cannot honour rests" in result.message


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ("aneal", 'Did you mean "anneal"'),
        ("smooth", "needs a start"),
        ("random+auto", "Unknown step"),
    ],
)
def test_a_wrong_method_is_explained(method, words):
    with pytest.raises(InputError, match=words):
        core.solve(THREE, method)
