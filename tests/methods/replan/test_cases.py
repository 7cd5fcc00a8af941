"""Cases whose answers can be worked out by hand, and the short-handed plants with known answers."""

import json
from dataclasses import replace
from datetime import datetime, time

import pytest

import core
from core import InputError, Instance, Worker
from core.methods.replan import planning, search
from core.model.floor import Machine
from tests.methods.replan.oracle import Story, assert_rules, by_task
from tests.support import DATA, load, period, plan, rest, task

FLOOR = json.loads((DATA / "floor" / "answers.json").read_text("utf-8"))
SHORT = [(name, case) for name in FLOOR if name.startswith("short") for case in FLOOR[name]]
NO_HURRY = 60


def plant(*tasks, workers=("Ann", "Bo"), **more):
    roster = [Worker(w) if isinstance(w, str) else w for w in workers]
    return Instance.build(tasks, workers=roster, travel=0, **{"horizon": period(0, 120), **more})


def starts(answer):
    return {name: (start / 60, *team) for name, (start, team) in by_task(answer.plan).items()}


TWO = plant(task("A", "Saw", 0, 0, 10), task("B", "Saw", 10, 10, 10), task("C", "Press", 12, 12, 5))
LISTS = plan(("A", "Ann", 0), ("B", "Ann", 10), ("C", "Bo", 12))


@pytest.mark.parametrize(("name", "case"), SHORT)
def test_the_least_lateness_is_found_and_proven(name, case):
    instance = core.read(DATA / "floor" / f"{name}.json")
    answer = core.replan(instance, workers=case["workers"], time_limit=NO_HURRY)
    assert_rules(replace(Story.of(instance), crew=set(answer.crew)), answer.plan)
    assert (answer.lateness, answer.left_out, answer.proven) == (case["lateness"], (), True)
    cheapest = sorted(instance.workers, key=lambda worker: worker.cost)[: case["workers"]]
    assert set(answer.crew) == {worker.id for worker in cheapest}


def test_a_poor_plan_is_never_called_the_least_late(monkeypatch):
    """Without the search, only stretches go to the model, and the first plan is not the best."""
    monkeypatch.setattr(search.loops, "anneal", lambda *_: None)
    monkeypatch.setattr(planning, "EFFORT_PER_TASK_TO_PROVE", -1)
    answer = core.replan(core.read(DATA / "floor" / "short-090.json"), workers=3, time_limit=1)
    assert answer.lateness == 49 or (answer.lateness > 49 and not answer.proven)


@pytest.mark.parametrize("path", ["instances/rules-all.json", "floor/rules-together.json"])
def test_if_nothing_happened_no_task_and_no_rest_moves(path):
    instance = core.read(DATA / path)
    old = core.solve(instance, "auto", time_limit=0.5).plan
    for now in (0, 100, 207.5, 10_000):
        answer = core.replan(instance, old, now=now)
        assert set(answer.plan.assignments) == set(old.assignments)
        assert set(answer.plan.rests) == set(old.rests)
        assert (answer.lateness, answer.moved, answer.proven) == (0, (), True)


def test_a_whole_day_under_every_rule_keeps_its_past_and_its_rules():
    instance = load("rules-all")
    first = core.replan(instance, workers=6, time_limit=0.3)
    gone, machine = first.plan.assignments[0].worker, instance.machines[0]
    answer = core.replan(instance, first, now=100, absent=gone, delay={machine: 20}, time_limit=0.3)
    crew = set(first.crew) - {gone}
    story = Story.of(instance).then(first.plan, 6000, crew, {machine: 1200}, {}, [])
    assert_rules(story, answer.plan)


def test_one_who_leaves_ends_the_task_in_hand():
    """Bo does B and then C, 8 late. C first would make B 7 late, which is less."""
    answer = core.replan(TWO, LISTS, now=5, absent="Ann")
    assert starts(answer) == {"A": (0, "Ann"), "C": (12, "Bo"), "B": (17, "Bo")}
    assert (answer.lateness, answer.moved, answer.crew) == (7, ("B",), ("Bo",))


def test_the_dearer_machine_waits_less():
    dear = replace(TWO, waiting_cost=10, layout=(Machine("Saw", waiting_cost=100),))
    answer = core.replan(dear, LISTS, now=5, absent="Ann")
    assert [(row.task, row.minutes) for row in answer.late] == [("C", 8)]


def test_events_add_up_and_lateness_counts_from_the_moved_window():
    first = core.replan(TWO, LISTS, now=5, delay={"Saw": 20})
    second = core.replan(TWO, first, now=6, delay=[("Saw", 1), ("Saw", 2)], add={"Press": 8})
    assert (starts(first)["B"], first.lateness) == ((30, "Ann"), 0)
    assert (starts(second)["B"], starts(second)["Urgent 1"]) == ((33, "Ann"), (6, "Bo"))
    assert [(row.task, row.minutes) for row in second.late] == [("C", 2)]
    assert core.replan(TWO, second, now=7).plan == second.plan


def test_an_overrun_pushes_back_a_fixed_rest_and_outlasts_the_shift():
    ann = Worker("Ann", shift=period(0, 30), max_work=1200, rests=(rest(10, 10, 5),))
    instance = plant(task("A", "Saw", 0, 0, 10), task("B", "Saw", 15, 15, 5), workers=[ann])
    old = plan(("A", "Ann", 0), ("B", "Ann", 15), rests=[("Ann", 10)])
    short = core.replan(instance, old, now=12, overrun={"A": 4})
    assert (short.plan.rests[0].start, starts(short)["B"]) == (14 * 60, (19, "Ann"))
    long = core.replan(instance, short, now=13, overrun={"A": 30})
    assert (long.plan.rests[0].start, long.left_out) == (44 * 60, ("B",))
    assert core.replan(instance, long, now=50, absent="Ann").plan == long.plan


@pytest.mark.parametrize(
    ("needs", "ann", "reason"),
    [
        ({"skill": "weld"}, {"skills": set()}, "Nobody who may serve Saw has the skill weld."),
        ({}, {"machines": {"Press"}}, "Nobody who is there may serve Saw."),
        ({"crew": 2}, {}, "It needs 2 workers, and the crew has 1."),
        ({"pinned": "Bo"}, {}, "It is pinned to Bo, who is not there."),
        ({}, {"shift": period(0, 9)}, "leave no room for it."),
        ({}, {"max_work": 599}, "leave no room for it."),
    ],
)
def test_a_task_that_nobody_can_do_is_left_out_with_the_reason(needs, ann, reason):
    tasks = task("A", "Saw", 0, 0, 10, **needs), task("B", "Press", 0, 0, 1)
    answer = core.replan(plant(*tasks, workers=[Worker("Ann", **ann), "Bo"]), absent="Bo")
    assert (answer.left_out, answer.proven, list(starts(answer))) == (("A",), True, ["B"])
    assert answer.reasons["A"].endswith(reason)


def test_with_everyone_gone_the_rest_is_left_out_until_someone_comes():
    nobody = core.replan(TWO, LISTS, now=0, absent=["Ann", "Bo"])
    assert (nobody.plan.assignments, nobody.left_out) == ((), ("A", "B", "C"))
    assert starts(core.replan(TWO, nobody, now=200, call="Bo")).keys() == {"A", "B", "C"}


@pytest.mark.parametrize(
    ("origin", "hours", "now", "minutes"),
    [
        (time(6), 8, "10:15", 255),
        (time(6), 8, time(10, 15), 255),
        (time(6), 8, "255", 255),
        (time(6), 8, "5:50", -10),
        (time(6), 8, "14:30", 510),
        (time(22), 8, "01:00", 180),
        (None, 8, "1:30", 90),
        (datetime(2026, 3, 2, 6), 48, "2026-03-03 07:00", 1500),
    ],
)
def test_the_time_is_minutes_or_a_clock_time(origin, hours, now, minutes):
    instance = replace(TWO, origin=origin, horizon=period(0, 60 * hours))
    assert core.replan(instance, LISTS, now=now).now == minutes


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"absent": "ann"}, 'not on the roster. Did you mean "Ann"'),
        ({"delay": {"Drill": 5}}, "Drill is not a machine"),
        ({"overrun": {"Z": 5}}, "Z is not a task"),
        ({"add": {"Saw": 0}}, "above 0"),
        ({"delay": {"Saw": "nan"}}, "must be minutes"),
        ({"now": "soon"}, "minutes or a clock time"),
        ({"now": "10:15"}, "no clock times"),
        ({"now": 1e12}, "too far"),
        ({"absent": "Bo", "call": "Bo"}, "both absent and called in"),
        ({"workers": 1}, "cannot be given with a plan"),
        ({"now": 15, "overrun": {"A": 5}}, "later work has begun"),
        ({"plan": plan(("A", "Ann", 0))}, "B is not planned"),
        ({"plan": plan(("A", "Cy", 0))}, "Cy is not a worker"),
    ],
)
def test_a_question_that_makes_no_sense_is_refused(asked, words):
    with pytest.raises(InputError, match=words):
        core.replan(TWO, **{"plan": LISTS, **asked})


def test_time_does_not_run_backwards():
    first = core.replan(TWO, LISTS, now=11, absent="Ann")
    with pytest.raises(InputError, match="made at minute 11"):
        core.replan(TWO, first, now=5)


def test_a_run_without_a_plan_passes_on_its_head_count():
    answer = core.replan(TWO, core.solve(TWO, workers=1))
    assert (len(answer.crew), answer.lateness) == (1, 7)
