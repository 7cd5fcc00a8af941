from dataclasses import replace

import pytest
from hypothesis import given, settings

import core
from core import InputError, Instance
from core.analysis.what_if.levers import Levers
from core.analysis.what_if.lunch import Lunch
from core.analysis.what_if.one_fewer import delayed
from core.analysis.what_if.sweep import sweep_grid
from core.formats.samples import demo
from core.model.clock import to_seconds
from core.simulation.stress import stress
from core.wording.what_if import levers_text
from tests.strategies import RULES, instances
from tests.support import DATA, load, task


def heads(instance):
    return core.solve(instance, "anneal").metrics.workers


def test_levers_set_windows_and_walks_and_scale_durations():
    instance = Instance.build([task("A", "M1", 0, 6, 10), task("B", "M2", 5, 6, 10)])
    changed = Levers(window=20, travel=0.5, duration=1.5).apply(instance)
    assert changed.tasks == (task("A", "M1", 0, 20, 15), task("B", "M2", 5, 25, 15))
    assert (changed.travel, changed.horizon.end) == (30, 40 * 60)


def test_equal_windows_keep_the_order_on_a_machine():
    instance = Instance.build([task("Second", "M", 0, 30, 5), task("First", "M", 0, 6, 5)])
    assert [t.id for t in Levers(window=10).apply(instance).sequences["M"]] == ["First", "Second"]


def test_machines_off_absences_and_lunch():
    levers = Levers(machines_off=("CUT1",), workers_absent=("W2",), lunch=Lunch(7200, 14_400, 1800))
    changed = levers.apply(demo())
    assert ("CUT1" in changed.machines, "W2" in changed.worker_by_id, changed.rules) == (
        False,
        False,
        ("rests",),
    )
    assert levers_text(levers) == "CUT1 off, W2 absent, 30 min lunch"


@pytest.mark.parametrize("values", [{"window": -1}, {"duration": 0}, {"travel": float("nan")}])
def test_a_lever_out_of_range_is_refused(values):
    with pytest.raises(InputError, match=f"{next(iter(values))} must be a number from"):
        Levers(**values)


def test_a_sweep_marks_impossible_points():
    points = list(sweep_grid(demo(), {"window": [6, 10], "duration": [1, 9]}, 10))
    found = [(point, r.status, r.metrics and r.metrics.workers) for point, r in points]
    assert found == [
        ((6, 1), "optimal", 4),
        ((6, 9), "infeasible", None),
        ((10, 1), "optimal", 3),
        ((10, 9), "infeasible", None),
    ]


@pytest.mark.parametrize("name", ["plant-0038", "plant-0291-seconds", "rules-rests"])
def test_one_fewer_is_confirmed_by_solving_the_changed_instance(name):
    instance = load(name)
    now = heads(instance)
    relief = core.one_fewer(instance, now, time_limit=120)
    assert core.check(relief.instance, relief.plan) == []
    assert heads(relief.instance) == relief.workers == now - 1
    assert relief.proven
    delay, late = to_seconds(relief.delay), {row.task for row in relief.tasks}
    assert heads(delayed(instance, delay - instance.step)) == now
    for spared in late:
        assert heads(delayed(instance, delay, late - {spared})) == now


def test_one_fewer_in_a_sentence():
    instance = Instance.build([task("A", "M1", 0, 0, 10), task("B", "M2", 2, 8, 30)])
    assert (
        core.one_fewer(instance).message
        == "1 worker would do if B could start up to 4 minutes later."
    )
    capped = core.one_fewer(load("rules-max-work"), 6)  # no delay lifts a cap on work
    assert (capped.delay, capped.plan, capped.proven) == (None, None, False)


@settings(max_examples=50)
@given(instances() | instances(rules=RULES))
def test_without_variation_every_task_is_on_time(instance):
    if plan := core.solve(instance).plan:
        trial = stress(instance, plan, 0, days=3)
        assert (trial.on_time_tasks, trial.on_time_days, trial.p95_lateness) == (1, 1, 0)


def test_added_minutes_keep_what_differs_between_windows():
    instance = Instance.build([task("A", "M1", 0, 5, 10), task("B", "M2", 5, 20, 10)])
    for minutes, widths in ((1, [6, 16]), (-10, [0, 5])):
        tasks = Levers(wider=minutes).apply(instance).tasks
        assert [(t.latest - t.earliest) / 60 for t in tasks] == widths
    hall = core.read(DATA / "described" / "moulding-hall.json")
    old = hall.task_by_id
    added = {t.latest - old[t.id].latest for t in Levers(wider=1).apply(hall).tasks}
    assert added == {60}


def test_walks_that_differ_are_scaled_and_not_made_alike():
    places = [core.Machine("M1", 0, 0), core.Machine("M2", 20, 0), core.Machine("M3", 80, 0)]
    placed = Instance.build([task(m.name, m.name, 0, 5, 1) for m in places], layout=places)
    tabled = replace(placed, layout=(), travel={a: dict(row) for a, row in placed.travel.items()})
    for instance in (placed, tabled):
        changed = Levers(walks=1.5).apply(instance)
        assert (changed.walk("M1", "M2"), changed.walk("M1", "M3")) == (30, 120)
