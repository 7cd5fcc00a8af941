"""An answer is never worse than a plan that is known, and claims no more than is proven."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import core
from core import Instance, Result, Worker
from core.analysis.plan.head_count import fewest_possible
from core.analysis.savings.baseline import baseline
from core.analysis.search.solution_pool import CARRIED_OVER, SolutionPool
from core.analysis.what_if.levers import Levers
from core.analysis.what_if.lunch import Lunch
from core.formats.samples import demo
from core.methods.warm_start import adapt_plan
from core.plants.described import described
from core.wording.proof import what_is_known
from core.wording.savings import headline
from core.wording.what_if import headline_of_change
from tests.strategies import RULES, instances
from tests.support import plan, task

NOTHING = Result("auto", 0, "unknown", 0, "The search found no plan.")


def crew(found):
    return {row.worker for row in found.assignments}


@pytest.fixture(scope="module")
def best():
    return core.solve(demo(), "anneal")


def after(levers, known_result, found=None):
    """The answer if the search on the changed plant finds only one worker per machine."""
    pool, changed = SolutionPool(), levers.apply(demo())
    pool.add("before", demo(), known_result)
    answer = pool.add("after", changed, found or core.solve(changed, "per-machine"))
    assert core.check(changed, answer.plan) == []
    return changed, answer


def test_an_absent_worker_whom_the_plan_does_not_use_changes_nothing(best):
    spare = next(w.id for w in demo().workers if w.id not in crew(best.plan))
    changed, answer = after(Levers(workers_absent=(spare,)), best, NOTHING)
    assert (answer.status, answer.metrics.cost) == ("optimal", best.metrics.cost)
    assert headline_of_change(changed, best, answer).endswith("still needs 4 workers.")
    assert "no plan" not in answer.message


def test_another_stands_in_for_an_absent_worker(best):
    changed, answer = after(Levers(workers_absent=(min(crew(best.plan)),)), best, NOTHING)
    assert answer.metrics.cost == sum(sorted(w.cost for w in changed.workers)[:4])


@pytest.mark.parametrize(
    "levers",
    [Levers(wider=1), Levers(travel=1), Levers(duration=0.9), Levers(machines_off=("CUT1",))],
)
def test_easing_never_costs_a_worker_and_takes_over_no_proof(levers, best):
    changed, answer = after(levers, best)
    assert (answer.metrics.workers, answer.status, answer.cost_bound) == (4, "feasible", None)
    assert (
        headline_of_change(changed, best, answer)
        == "With these changes, 4 workers can still do it."
    )


@settings(max_examples=60)
@given(
    instances(rules=RULES),
    st.sampled_from(
        [Levers(wider=3), Levers(duration=0.7), Levers(walks=0.5), Levers(own_lunch=0)]
    ),
)
def test_a_plan_is_adapt_plan_to_any_eased_plant(instance, levers):
    if (result := core.solve(instance, "anneal")).plan:
        eased = levers.apply(instance)
        assert adapt_plan(instance, result.plan, eased, result.metrics.cost + 1)


def test_a_plan_is_timed_anew_for_longer_tasks_and_a_lunch():
    instance = Instance.build([task("A", "M1", 0, 0, 10), task("B", "M2", 12, 40, 10)])
    lists = plan(("A", "W1", 0), ("B", "W1", 12))
    changed = Levers(duration=1.5, lunch=Lunch(900, 2100, 1200)).apply(instance)
    # A ends at 15, lunch at 35, and the walk takes 2.
    expected = plan(("A", "W1", 0), ("B", "W1", 37), rests=[("W1", 15)])
    assert adapt_plan(instance, lists, changed, 9999) == expected
    assert adapt_plan(instance, lists, Levers(duration=4).apply(instance), 9999) is None


def test_an_earlier_answer_learns_from_a_later_one(best):
    pool, eased = SolutionPool(), Levers(window=7).apply(demo())
    assert pool.add((7,), eased, core.solve(eased, "per-machine")).metrics.workers == 8
    pool.add((6,), demo(), best)
    assert pool.best((7,)).metrics.workers == 4


def test_needs_is_said_only_with_a_proof(best):
    three = sum(sorted(w.cost for w in demo().workers)[:3])
    open_ = replace(best, status="feasible", cost_bound=three)
    assert what_is_known(demo(), open_) == "4 workers can do it. 3 might do too, but 2 cannot."
    assert headline_of_change(demo(), None, open_) == "As it is, 4 workers can do it."
    five = core.solve(demo(), "anneal", workers=5)
    assert "the best plan found has 5 workers instead of 4" in headline_of_change(
        demo(), best, five
    )


def test_the_cheapest_crew_is_not_called_the_smallest_if_a_dearer_one_could_be():
    tasks = [task("A", "M1", 0, 0, 5), task("B", "M2", 20, 20, 5)]
    roster = [Worker("Ann", 100, machines={"M1"}), Worker("Bo", 100, machines={"M2"})]
    instance = Instance.build(tasks, workers=[*roster, Worker("Cy", 500)])
    result = core.solve(instance, "anneal")
    assert (result.status, result.metrics.workers) == ("optimal", 2)
    assert core.check(instance, plan(("A", "Cy", 0), ("B", "Cy", 20))) == []
    assert fewest_possible(instance, result) == 1
    for text in (
        headline_of_change(instance, None, result),
        headline(instance, baseline(instance), result),
    ):
        assert "cheapest crew has 2 workers" in text


def test_a_task_that_quicker_routines_add_at_the_end_of_the_day_is_fitted_in():
    routines = [core.Routine(name, 600, 600, every=3000, first=0) for name in ("Saw", "Mill")]
    instance = described(routines, horizon=core.Period(0, 7100), travel=0)
    quicker = Levers(duration=0.8).apply(instance)
    assert (len(instance.tasks), len(quicker.tasks)) == (4, 6)
    found = adapt_plan(instance, core.solve(instance, "anneal").plan, quicker, 2001)
    assert (core.check(quicker, found), len(crew(found))) == ([], 1)


def test_a_plan_from_elsewhere_is_taken_if_it_is_cheaper(best):
    pool = SolutionPool()
    pool.add("demo", demo(), core.solve(demo(), "per-machine"))
    pool.add_plan("demo", demo(), best.plan)
    assert pool.best("demo").metrics == best.metrics
    assert pool.best("demo").message.endswith(CARRIED_OVER)


def test_the_answer_that_was_asked_for_longest_ago_is_forgotten(monkeypatch):
    monkeypatch.setattr("core.analysis.search.solution_pool.MOST_KEPT", 2)
    pool = SolutionPool()
    for key in "ABAC":
        pool.add(key, demo(), NOTHING)
    assert [key for key in "ABC" if pool.best(key)] == ["A", "C"]
