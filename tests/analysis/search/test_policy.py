from dataclasses import replace

import core
from core import Instance
from core.analysis.search import policy
from core.analysis.search.solution_pool import SolutionPool
from tests.support import task

PLANT = Instance.build([task("A", "Saw", 0, 5, 20), task("B", "Press", 30, 45, 20)])


def test_a_handed_out_plan_stays_until_the_crew_or_the_variation_differs():
    cheapest = core.solve(PLANT, "anneal")
    given = replace(
        cheapest, seed=7, status="feasible", cost_bound=None, parameters={"variation": 0.2}
    )
    stays = policy.still_in_force(given, cheapest, 0.2)
    assert (stays.seed, stays.status, stays.cost_bound) == (7, "optimal", 2000)
    assert policy.still_in_force(given, cheapest, 0.3) is None
    assert policy.still_in_force(core.solve(PLANT, "per-machine"), cheapest, 0.2) is None


def test_stored_runs_are_read_only_where_the_search_has_no_proof():
    proven, weak = core.solve(PLANT, "anneal"), core.solve(PLANT, "per-machine")
    for found, unread in ((proven, [proven]), (weak, [])):
        stored = iter([proven])
        best = policy.cheapest_known(SolutionPool(), "key", PLANT, lambda f=found: f, stored)
        assert (best.metrics.workers, list(stored)) == (1, unread)


def test_each_longer_search_has_a_new_seed_and_no_less_time():
    runs = [policy.longer_search(PLANT, tries) for tries in range(4)]
    assert [run.seed for run in runs] == [1, 2, 3, 4]
    assert [run.parameters["time_limit"] for run in runs] == [10, 30, 90, 90]
