"""The simulator against SimPy, the stress test and the checker, and that it sees no future."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

import core
from benchmarks.simpy_model import WithLists, WithoutLists
from core import Instance, Period, Task, Worker
from core.model.violation import ViolationCode
from core.simulation.duration_factors import draw_factors, log_factor
from core.simulation.samples import Sample
from core.simulation.simulator import Simulator
from core.simulation.zones import best_zones
from tests.strategies import FLOOR_RULES, RULES, random_instance
from tests.support import broken_rules, load, period, rest, task


def plain_plant(seed):
    """With skills, speeds, runs and refills, but no teams or rests. No two tasks are as urgent."""
    random, machines = Random(seed), "ABCDEF"
    tasks = [
        Task(
            f"T{n}",
            random.choice(machines),
            200 * n + random.randint(0, 150),
            200 * n + 600 + random.choice([0, 1000]) + n,
            random.randint(100, 600),
            skill=random.choice([None, None, "set"]),
            **random.choice([{}, {"run": 120}, {"occupies": False}]),
        )
        for n in range(40)
    ]
    workers = [Worker("A", 1), Worker("B", 2, frozenset(), speed=1.25), Worker("C", 3)]
    walks = {a: {b: random.randint(5, 150) for b in machines if b != a} for a in machines}
    travel = random.choice([0, 60, walks])
    return Instance.build(tasks, workers=workers, travel=travel, horizon=Period(0, 20_000))


def by_name(simulator, values):
    return dict(zip(simulator.numbers, values.tolist(), strict=True))


@pytest.mark.parametrize("zoned", [False, True])
def test_every_start_of_a_pool_and_of_zones_is_that_of_a_simpy_model(zoned):
    for seed in range(40):
        instance, crew = plain_plant(seed), [0, 1, 2]
        simulator = Simulator.of(instance)
        factors = draw_factors(1, len(instance.tasks), 0.4, "lognormal", seed)
        zones = best_zones([Sample(simulator, factors)], crew, 0, 0.001) if zoned else None
        state = simulator.new_state(crew, zones.table(simulator) if zoned else None)
        simulator.dispatch(state, factors)
        owners = {machine: "ABC"[slot] for machine, slot in zones.at(0).items()} if zoned else {}
        model = WithoutLists(instance, by_name(simulator, factors[0]), instance.workers, owners)
        assert by_name(simulator, state.tasks["start"]) == pytest.approx(model.run()), seed


def test_lists_are_as_late_as_in_a_simpy_model():
    instance = load("plant-0150")
    simulator, plan = Simulator.of(instance), core.solve(instance, "anneal").plan
    factors = draw_factors(10, len(instance.tasks), 0.3, "lognormal", 0)
    days = [WithLists(instance, by_name(simulator, row), plan).run() for row in factors]
    late = [d for day in days for t in instance.tasks if (d := day[t.id] - t.latest) > 0]
    tally = simulator.follow_lists(range(len(instance.workers)), plan, factors)
    assert (tally.late, tally.lateness) == pytest.approx((len(late), sum(late)))
    assert tally.late > 10


def test_under_any_rules_lists_give_the_figures_of_the_stress_test():
    logarithm, tried = log_factor(0.5), 0
    for seed in range(120):
        instance = random_instance(Random(seed), 8, 5, RULES + FLOOR_RULES)
        if plan := core.solve(instance, "anneal").plan:
            simulator = Simulator.of(instance)
            factors = np.empty((50, len(instance.tasks)))
            for number, item in enumerate(instance.tasks):
                draws = np.random.default_rng([0, number])
                factors[:, simulator.numbers[item.id]] = draws.lognormal(
                    logarithm.mean, logarithm.stdev, 50
                )
            tally = simulator.follow_lists(range(len(instance.workers)), plan, factors)
            trial = core.stress(instance, plan, 0.5, days=50)
            assert 1 - tally.late / tally.tasks == pytest.approx(trial.on_time_tasks), seed
            assert tally.clean_days / 50 == trial.on_time_days, seed
            tried += tally.late > 0
    assert tried > 10


@pytest.mark.parametrize("zoned", [False, True])
def test_no_choice_depends_on_a_task_time_that_is_not_yet_known(zoned):
    """Two days that differ only in when some tasks end are alike until the first of those ends."""
    compared = 0
    for seed in range(200):
        instance = random_instance(Random(seed), 20, 5, RULES + FLOOR_RULES)
        simulator, crew = Simulator.of(instance), range(len(instance.workers))
        factors = draw_factors(2, len(instance.tasks), 0.5, "lognormal", seed)
        zones = best_zones([Sample(simulator, factors)], crew, 0, 0) if zoned else None
        first, second = (simulator.new_state(crew, zones and zones.table(simulator)) for _ in "12")
        simulator.dispatch(first, factors[:1])
        moment = Random(seed).choice(first.tasks["start"].tolist())
        unknown = first.tasks["end"] > moment
        simulator.dispatch(second, np.where(unknown, factors[1:], factors[:1]))
        ends = np.minimum(first.tasks["end"], second.tasks["end"])[unknown]
        before = np.minimum(first.tasks["start"], second.tasks["start"]) < min(ends, default=np.inf)
        seats = np.repeat(before, simulator.problem.largest_teams)
        assert (first.tasks["start"] == second.tasks["start"])[before].all(), seed
        assert (first.seats == second.seats)[seats].all(), seed
        compared += (before & unknown).sum()
    assert compared > 150


ALLOWED = {ViolationCode.TIME_WINDOW, ViolationCode.REST_WINDOW, ViolationCode.SHIFT_END}


def test_a_pool_may_be_late_but_breaks_no_other_rule():
    """With a watchman on shift, nobody stays on before the horizon ends. With one walking time, a
    turn on the way is no short cut.
    """
    whole, watchman = 0, Worker("Watchman", machines=frozenset())
    for seed in range(500):
        instance = random_instance(Random(seed), 8, 5, RULES + FLOOR_RULES)
        instance = replace(instance, workers=(*instance.workers, watchman), travel=seed % 3 * 40)
        plan = Simulator.of(instance).day_of_a_pool(range(len(instance.workers)))
        done = {row.task for row in plan.assignments}
        if tasks := [t for t in instance.tasks if t.id in done]:
            faults = broken_rules(replace(instance, tasks=tasks), plan)
            assert set(faults) <= ALLOWED, seed
            whole += len(tasks) == len(instance.tasks) and not faults
    assert whole > 100


def starts(instance):
    plan = Simulator.of(instance).day_of_a_pool(range(len(instance.workers)))
    return {row.task: row.start / 60 for row in plan.assignments}


def test_one_who_has_walked_ahead_does_not_wait_while_a_ready_task_has_nobody():
    # The worker is at M when Urgent opens at 12, unless Ready calls them away at 10.
    tasks = [
        task("First", "M", 0, 0, 5),
        task("Urgent", "M", 12, 13, 1),
        task("Ready", "N", 10, 60, 5),
    ]
    instance = Instance.build(tasks, workers=[Worker("W")], travel=180)
    assert starts(instance) == {"First": 0, "Ready": 10, "Urgent": 18}


def test_two_teams_do_not_wait_for_each_other():
    tasks = [task(name, name, 0, 30, 10, crew=2) for name in "AB"]
    instance = Instance.build(tasks, workers=[Worker("V"), Worker("W")], travel=60)
    assert sorted(starts(instance).values()) == [0, 11]


def test_a_crew_takes_lunch_in_turn():
    tasks = [task(f"T{n}", "M", 10 * n, 10 * n + 2, 5) for n in range(12)]
    crew = [Worker(name, rests=[rest(30, 70, 30)]) for name in "VW"]
    instance = Instance.build(tasks, workers=crew, horizon=period(0, 120))
    assert starts(instance) == {f"T{n}": 10 * n for n in range(12)}


def test_time_in_which_two_tasks_wait_at_a_machine_is_lost_once():
    tasks = [task("Long", "N", 0, 0, 30), task("A", "M", 10, 10, 5), task("B", "M", 20, 20, 5)]
    instance = Instance.build(tasks, workers=[Worker("W")], travel=0, horizon=period(0, 50))
    [row] = core.staffing(instance, "pool", 1, variation=0)
    assert (row.waiting, row.output) == pytest.approx((20 + 15, 1 - 25 / 100))
