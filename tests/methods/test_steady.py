"""The step `steady`, judged by the stress test, which shares none of its arithmetic."""

import math
from dataclasses import replace
from itertools import product
from random import Random

import pytest

import core
from core import Instance, Worker
from core.analysis.plan.lateness import Lateness
from core.engine.packing import pack
from core.formats.samples import demo
from core.methods.stage import Context, Outcome
from core.methods.steady import step
from core.model.metrics import measure
from core.simulation.simulator import Simulator
from tests.strategies import FLOOR_RULES, RULES, random_instance
from tests.support import load, period, plan, rest, task


def late_starts(instance, result, variation=0.2):
    return Lateness.of(core.stress(instance, result, variation)).starts


@pytest.mark.parametrize(
    ("name", "workers", "prototype"),
    [(None, 4, 0.28), (None, 5, 0.04), ("plant-0150", 5, 0.61), ("plant-0291-layout", 6, 1.02)],
)
def test_it_is_as_punctual_as_a_slower_annealer(name, workers, prototype):
    instance = load(name) if name else demo()
    result = core.solve(instance, "auto+steady", workers=workers, time_limit=120)
    assert late_starts(instance, result) <= 1.1 * prototype
    assert result.metrics.spread <= 0.05 * instance.horizon.length / 60


def keeps_its_promises(seed):
    """It starts from a pool's day, on those of the random tasks that the pool does in time."""
    instance = random_instance(Random(seed), 16, 6, RULES + FLOOR_RULES if seed % 4 else ())
    while core.check(
        instance, before := Simulator.of(instance).day_of_a_pool(range(len(instance.workers)))
    ):
        starts = {row.task: row.start for row in before.assignments}
        tasks = [t for t in instance.tasks if starts.get(t.id, math.inf) <= t.latest]
        if not (tasks := tasks[: len(instance.tasks) - 1]):
            return False
        instance = replace(instance, tasks=tasks)
    context = Context(seed, math.inf, {"variation": 0.3})
    after = step.run(instance, Outcome(before), context).plan
    assert core.check(instance, after) == [], seed
    crew = {row.worker for row in before.assignments}
    assert {row.worker for row in after.assignments} == crew, seed
    shift = min(instance.hours_of(instance.worker_by_id[name]) for name in crew) * 60
    allowed = max(measure(instance, before).spread, 0.05 * shift)
    assert measure(instance, after).spread <= allowed + 1e-6, seed
    return after != before


def test_under_any_rules_it_keeps_the_rules_the_crew_and_the_spread(monkeypatch):
    monkeypatch.setattr(step, "EFFORT_PER_TASK", 500)
    assert sum(map(keeps_its_promises, range(120))) > 30


@pytest.mark.soak
@pytest.mark.parametrize("thousand", range(1, 6))
def test_five_thousand_instances_keep_the_rules_the_crew_and_the_spread(thousand):
    assert sum(map(keeps_its_promises, range(1000 * thousand, 1000 * (thousand + 1)))) > 250


def test_on_a_small_plant_no_plan_is_more_punctual():
    opens = zip("ABCDEF", (0, 3, 11, 16, 22, 27), strict=True)
    tasks = [task(name, name, start, start + 4, 10) for name, start in opens]
    instance = Instance.build(tasks, workers=[Worker("V"), Worker("W")], travel=60)

    def valid_plans():
        for owners in product("VW", repeat=len(tasks)):
            free, rows = {"V": -1, "W": -1}, []
            for item, owner in zip(tasks, owners, strict=True):
                rows.append((item.id, owner, max(item.earliest / 60, free[owner] + 1)))
                free[owner] = rows[-1][2] + 10
            if not core.check(instance, plan(*rows)):
                yield plan(*rows)

    least = min(late_starts(instance, candidate) for candidate in valid_plans())
    assert late_starts(instance, core.solve(instance, "auto+steady")) == pytest.approx(least)


def test_a_helper_is_called_where_that_makes_room_for_the_next_task():
    # Alone, A ends just as B must start. With a helper there are ten minutes to spare.
    tasks = [task("A", "M", 0, 0, 20, with_helper=600), task("B", "M", 20, 20, 5)]
    instance = Instance.build([*tasks, task("C", "N", 60, 60, 5)])
    given = plan(("A", "W1", 0), ("B", "W1", 20), ("C", "W2", 60))
    found = step.steadied(pack(instance), given, [0, 1], 0.2, None, 0, math.inf)
    assert sum(row.task == "A" for row in found.assignments) == 2


def test_a_rest_moves_to_where_it_delays_nothing():
    tasks = [task("A", "M", 0, 0, 10), task("B", "M", 20, 20, 10), task("C", "M", 90, 90, 10)]
    instance = Instance.build(
        tasks, workers=[Worker("W", rests=[rest(10, 60, 10)])], horizon=period(0, 100)
    )
    given = plan(("A", "W", 0), ("B", "W", 20), ("C", "W", 90), rests=[("W", 10)])
    found = step.steadied(pack(instance), given, [0], 0.2, None, 0, math.inf)
    assert late_starts(instance, found) < 0.01 < 0.4 < late_starts(instance, given)


def test_a_seed_fixes_the_plan_and_no_variation_leaves_it_alone():
    first, second = (core.solve(demo(), "auto+steady", seed=3).plan for _ in range(2))
    assert first == second != core.solve(demo(), seed=3).plan
    assert core.solve(demo(), "auto+steady", variation=0).plan == core.solve(demo()).plan
