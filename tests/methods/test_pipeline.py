"""A method's wrong plan or false proof never reaches the user."""

import math

import pytest

import core
from core import Instance, Worker
from core.engine.packing import pack
from core.methods.anneal import CrewMinimiser, to_plan
from core.methods.least_cost import start
from core.methods.stage import Outcome
from tests.support import plan, task

TASKS = [task("A", "Saw", 0, 0, 10), task("B", "Press", 20, 20, 10)]
PLANT = Instance.build(TASKS, workers=[Worker("Ann", 100), Worker("Bo", 100)])
ALONE, APART = plan(("A", "Ann", 0), ("B", "Ann", 20)), plan(("A", "Ann", 0), ("B", "Bo", 20))


@pytest.mark.parametrize(
    ("outcome", "workers", "complaint"),
    [
        (Outcome(plan(("A", "Ann", 0), ("B", "Ann", 21))), None, "an invalid plan"),
        (Outcome(ALONE, cost_bound=101), None, "contradicts its own proof"),
        (Outcome(ALONE, infeasible=True), None, "contradicts its own proof"),
        (Outcome(ALONE), 2, "1 workers instead of 2"),
    ],
)
def test_a_defect_in_a_method_is_raised(outcome, workers, complaint, monkeypatch):
    monkeypatch.setattr(start, "run", lambda *_: outcome)
    with pytest.raises(RuntimeError, match=complaint):
        core.solve(PLANT, "anneal", workers=workers)


def test_the_search_takes_over_a_plan_from_elsewhere_only_if_it_is_cheaper():
    minimiser, prices = CrewMinimiser(pack(PLANT), 0, math.inf), []
    for offered in (APART, ALONE, APART):
        minimiser.offer(offered)
        prices.append(minimiser.price)
    minimiser.search.adopt(minimiser.best.routes)
    assert (prices, to_plan(minimiser.search)) == ([2, 1, 1], ALONE)


def test_a_plan_that_only_the_exact_model_finds_is_returned(monkeypatch):
    for name in ("improve", "descend", "level"):
        monkeypatch.setattr(CrewMinimiser, name, lambda *_, **__: False)
    result = core.solve(PLANT, "anneal")
    assert (result.status, result.plan) == ("optimal", ALONE)
