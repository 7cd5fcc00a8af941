"""The thesis's heuristics under teams, helpers, run times, refills, pins and several shifts."""

from dataclasses import replace
from random import Random

import pytest

import core
from core import Instance, Worker
from core.analysis.savings.baseline import baseline
from core.model.day import teams
from tests import brute_force
from tests.strategies import FLOOR_RULES, RULES, random_instance
from tests.support import DATA, period, rest, task

CREW = [Worker(f"W{n}", 2000 + n) for n in range(1, 6)]


def plant(*tasks, workers=CREW, travel=120):
    return Instance.build(tasks, workers=workers, horizon=period(0, 200), travel=travel)


def solved(instance, method="per-machine"):
    """For each task, its team and its start in minutes."""
    plan = core.solve(instance, method).plan
    starts = {row.task: row.start / 60 for row in plan.assignments}
    return {
        name: ("+".join(sorted(w.id for w in team)), starts[name])
        for name, team in teams(instance, plan).items()
    }


def test_the_idle_neighbour_is_borrowed_and_nobody_is_hired():
    found = solved(
        plant(
            task("Mould", "M1", 10, 10, 20, crew=2),
            task("Busy", "M2", 15, 60, 5),
            task("Done", "M3", 0, 0, 8),
        )
    )
    assert found == {"Mould": ("W1+W3", 10), "Busy": ("W2", 15), "Done": ("W3", 0)}


def test_of_two_idle_neighbours_the_nearer_comes():
    walks = {"M1": {"M2": 300, "M3": 60}, "M2": {"M3": 60}}
    tasks = (
        task("Mould", "M1", 20, 20, 9, crew=2),
        task("B", "M2", 0, 0, 5),
        task("C", "M3", 0, 0, 5),
    )
    assert solved(plant(*tasks, travel=walks))["Mould"] == ("W1+W3", 20)


def test_a_neighbour_puts_off_a_task_and_its_machine_runs_that_much_later():
    found = solved(
        plant(
            task("Mould", "M1", 10, 10, 20, crew=2),
            task("B", "M2", 15, 40, 5, run=30 * 60),
            task("C", "M2", 50, 90, 5),
        )
    )
    assert (found["B"], found["C"]) == (("W2", 10 + 20 + 2), ("W2", 32 + 5 + 30))


@pytest.mark.parametrize(("latest", "who"), [(9, ("W2", 7)), (30, ("W1", 20))])
def test_a_refill_is_the_keepers_unless_it_collides_with_their_task(latest, who):
    refill = task("Refill", "M1", 5, latest, 3, occupies=False)
    assert (
        solved(plant(task("A", "M1", 0, 0, 20), task("B", "M2", 0, 0, 5), refill))["Refill"] == who
    )


@pytest.mark.parametrize(("latest", "team"), [(30, "W1"), (29, "W1+W2")])
def test_a_helper_comes_only_if_the_keeper_is_too_slow_alone(latest, team):
    tasks = task("A", "M1", 0, 0, 30, with_helper=600), task("B", "M1", 12, latest, 5)
    assert solved(plant(*tasks, task("C", "M2", 90, 90, 5)))["A"][0] == team


def test_a_pinned_worker_keeps_a_machine_and_walks_to_their_other_pin():
    tasks = task("A", "M1", 0, 0, 5, pinned="W5"), task("B", "M2", 0, 9, 5, pinned="W5")
    found = solved(plant(*tasks, task("C", "M2", 10, 30, 5)))
    assert found == {"A": ("W5", 0), "B": ("W5", 7), "C": ("W1", 12)}


def test_a_pinned_specialist_who_can_keep_no_machine_comes_in_addition():
    crew = [Worker("W1"), Worker("Setter", shift=period(50, 70))]
    tasks = task("A", "M", 0, 0, 5), task("Set", "M", 50, 50, 5, pinned="Setter")
    result = core.solve(plant(*tasks, workers=crew), "per-machine")
    assert (result.metrics.workers, "bring in Setter" in result.message) == (2, True)


def test_a_dearer_keeper_is_chosen_for_a_skill_that_a_team_needs():
    crew = [Worker("W1", 1, frozenset()), Worker("W2", 2, frozenset()), Worker("Setter", 9)]
    tasks = task("Mould", "M1", 20, 20, 9, crew=2, skill="set"), task("B", "M2", 0, 0, 5)
    assert solved(plant(*tasks, workers=crew))["Mould"][0] == "Setter+W1"


def test_a_keeper_rests_while_the_machine_runs_and_waits_for_the_next_shift():
    keeper = Worker("W", shifts=(period(0, 45), period(60, 99)), rests=(rest(0, 20, 20),))
    tasks = (
        task("A", "M", 0, 0, 10, run=20 * 60),
        task("B", "M", 0, 30, 10),
        task("C", "M", 1, 70, 10),
    )
    assert solved(plant(*tasks, workers=[keeper])) == {
        "A": ("W", 0),
        "B": ("W", 30),
        "C": ("W", 60),
    }


def test_a_machine_with_only_refills_has_a_keeper_too():
    instance = plant(task("A", "M1", 0, 0, 5), task("Refill", "Silo", 0, 0, 5, occupies=False))
    for method in ("per-machine", "random+insertion+balance"):
        assert core.solve(instance, method).metrics.workers == 2


def test_where_nobody_can_be_borrowed_the_default_roster_does_not_inflate_the_baseline():
    tasks = [task(f"T{n}", f"M{n}", 0, 0, 10, crew=2) for n in range(3)]
    today = baseline(instance := Instance.build(tasks))
    assert (len(instance.workers), today.workers, today.basis, today.plan) == (6, 3, "fewest", None)
    assert "takes 2 people, and no neighbour is free" in today.message
    assert baseline(Instance.build(tasks[:1])).workers == 2  # one machine, but a team of two
    assert baseline(plant(*tasks)).basis == "roster"


@pytest.mark.parametrize("file", sorted((DATA / "floor").glob("rules-*")), ids=lambda f: f.stem)
def test_each_example_has_a_plan_with_one_worker_per_machine(file):
    instance = core.read(file)
    assert core.solve(instance, "per-machine").metrics.workers == len(instance.machines)


def test_random_keeps_a_pinned_worker_free_for_their_task():
    # W1 is cheapest, but after A could not be at B. One attempt must do, whichever is drawn first.
    instance = plant(task("A", "M1", 0, 0, 30), task("B", "M2", 10, 10, 5, pinned="W1"))
    for seed in range(8):
        assert core.solve(instance, "random", seed=seed, random_attempts=1).metrics.workers == 2


@pytest.mark.parametrize(("latest", "workers"), [(26, 2), (27, 1)])
def test_insertion_pushes_a_task_past_its_machines_run(latest, workers):
    # After A, the one worker starts B at 12 and ends at 17. The run of 10 puts C at 27.
    tasks = (
        task("A", "M1", 0, 0, 10),
        task("B", "M2", 0, 20, 5, run=10 * 60),
        task("C", "M2", 1, latest, 5),
    )
    assert core.solve(plant(*tasks), "per-machine+insertion").metrics.workers == workers


@pytest.mark.parametrize("method", ["random", "per-machine+insertion", "per-machine+balance"])
@pytest.mark.parametrize("name", ["crew", "helper", "shifts"])
def test_the_other_rules_are_declined_by_name(method, name):
    result = core.solve(core.read(DATA / "floor" / f"rules-{name}.json"), method)
    assert result.plan is None
    assert name in result.message.partition("cannot honour")[2]


@pytest.mark.parametrize("count", [500, pytest.param(20_000, marks=pytest.mark.soak)])
@pytest.mark.parametrize(
    ("method", "rules"),
    [
        ("per-machine", FLOOR_RULES),
        ("per-machine", FLOOR_RULES + RULES),
        ("random+insertion+balance", ("run", "occupies", "pinned", *RULES[:-1])),
        ("per-machine+insertion+balance", ("run", "occupies", "pinned")),
    ],
)
def test_plans_are_valid_and_on_time_when_nothing_varies(method, rules, count):
    planned = 0
    for seed in range(count):
        instance = random_instance(Random(seed), 7, 5, rules)
        result = core.solve(instance, method, random_attempts=5)
        assert result.plan or (result.status, bool(result.message)) == ("unknown", True)
        if result.plan:
            planned += 1
            assert core.check(instance, result.plan) == []
            assert core.stress(instance, result, 0, days=1).on_time_tasks == 1
    assert planned > count / 5


def test_on_one_machine_the_keepers_day_is_found_whenever_there_is_one():
    outcomes = set()
    for seed in range(400):
        instance = random_instance(Random(seed), 4, 1, ("run", "shifts", "rests", "speed"))
        instance = replace(instance, tasks=[replace(t, machine="A") for t in instance.tasks])
        exists = brute_force.least_cost(instance) < float("inf")
        assert bool(core.solve(instance, "per-machine").plan) == exists, seed
        outcomes.add(exists)
    assert outcomes == {True, False}
