"""Routines become tasks by fixed formulas and fixed draws."""

import math
from dataclasses import replace

import pytest

import core
from core import InputError, Machine, Store, Worker
from core.analysis.what_if.levers import Levers
from core.formats.instance_json import from_dict, to_dict
from core.model.cause import Cause
from core.plants.described import is_described, lost_at_the_end, on_day
from core.store.database import Database
from tests.support import refused

UNLOAD = {"machine": "IM", "count": 3, "label": "unload", "every": [14, 25], "duration": [2, 4]}
UNLOAD |= {"window": 5}
RELOAD = {"machine": "A", "label": "reload", "run": 12, "duration": 2, "window": 1}


def plant(*routines, end=480, **more):
    return from_dict({"horizon": {"start": 0, "end": end}, "routines": list(routines), **more})


def stop(first, duration=40, window=20, **more):
    times = {"every": 480, "first": first, "duration": duration, "window": window}
    return {"machine": "A", "label": "change", "stops": True, **times, **more}


def windows(instance, label=None):
    return [(t.earliest / 60, t.latest / 60) for t in instance.tasks if label in (None, t.label)]


@pytest.mark.parametrize(
    ("routine", "expected"),
    [
        # The fourth could start at 58 and so end after 60.
        ({"every": 15, "first": 8, "duration": 3, "window": 5}, [(8, 13), (23, 28), (38, 43)]),
        ({"every": 30, "first": -40, "duration": 3, "window": 5}, [(20, 25), (50, 55)]),
        # A cycle is 14 minutes, and each may add 1 of standing.
        (RELOAD | {"first": 5}, [(5, 6), (19, 21), (33, 36), (47, 51)]),
        (RELOAD, [(0, 14), (14, 29), (28, 44)]),
    ],
)
def test_windows(routine, expected):
    assert windows(plant({"machine": "A", **routine}, end=60)) == expected


def test_the_draws_never_change():
    # Stored plants hold only their routines, so other values here would void their stored runs.
    tasks = on_day(plant(UNLOAD), 3).sequences["IM 2"][:2]
    assert [(t.id, t.earliest, t.duration) for t in tasks] == [
        ("IM 2 unload #1", 818, 123),
        ("IM 2 unload #2", 2011, 123),
    ]


def test_ranges_are_drawn_once_for_each_machine_and_phases_for_each_day():
    def times(day):
        own = day.sequences.values()
        return [(b.earliest - a.earliest, a.duration) for a, b, *_ in own]

    first, second = plant(UNLOAD), on_day(plant(UNLOAD), 1)
    assert times(first) == times(second)
    assert len(set(times(first))) == 3
    assert all(840 <= every <= 1500 and 120 <= took <= 240 for every, took in times(first))
    assert windows(first) != windows(second)
    assert windows(plant(RELOAD, UNLOAD), "unload") == windows(first)


def test_the_run_or_the_most_frequent_routine_occupies_the_machine_and_so_do_stops():
    def occupying(*routines):
        return {task.label for task in plant(*routines).tasks if task.occupies}

    check = {"machine": "A", "label": "check", "every": 10, "duration": 1, "window": 5}
    refill = check | {"label": "refill", "every": 120}
    assert occupying(refill, check, stop(180)) == {"check", "change"}
    assert occupying(refill, check, RELOAD) == {"reload"}


def test_a_stop_drops_what_could_overlap_it():
    check = {"machine": "A", "label": "check", "every": 20, "first": 0, "duration": 5, "window": 5}
    # The stop may be under way from 50 to 110, and a check for 10 minutes from when it is due.
    starts = [start for start, _ in windows(plant(check, stop(50), end=150), "check")]
    assert starts == [0, 20, 40, 120, 140]
    cleaning = stop(0, 5, 5, every=60, label="clean")
    assert windows(plant(cleaning, stop(50), end=150), "clean") == [(0, 5), (120, 125)]


def test_a_stop_moves_later_cycles():
    moved = plant(RELOAD | {"first": 5}, stop(30, 10), end=70)
    assert windows(moved, "reload") == [(5, 6), (19, 21), (43, 46), (57, 61)]


def test_a_stop_that_cannot_wait_splits_the_run():
    # The reload ends at 7 and the machine runs for 12 minutes: 3 before the stop, and 9 after.
    first, change, *_ = plant(RELOAD | {"first": 5}, stop(10, 5, 0), end=70).tasks
    assert (first.run, change.label, change.run) == (3 * 60, "change", 9 * 60)


@pytest.mark.parametrize("first", range(100, 114, 2))
@pytest.mark.parametrize("cycle", [RELOAD, RELOAD | {"first": 0, "window": 2}])
def test_a_stop_at_any_point_of_a_cycle_leaves_a_plan(cycle, first):
    instance = plant(cycle, stop(first, 5, 0), end=200)
    assert core.solve(instance, "anneal").metrics.workers == 1


@pytest.mark.parametrize(("run", "service", "walk"), [(3.6, 0.6667, 0.3333), (12, 2, 0.5)])
def test_head_counts_follow_the_man_machine_formula(run, service, walk):
    most = math.floor((service + run) / (service + walk))
    for count, workers in ((most, 1), (most + 1, 2), (2 * most, 2)):
        routine = {"machine": "M", "count": count, "run": run, "duration": service, "window": 0}
        result = core.solve(plant(routine, travel=walk, end=30 * run), "anneal")
        assert (result.status, result.metrics.workers) == ("optimal", workers)


@pytest.mark.parametrize(
    ("routines", "more", "code", "key"),
    [
        ([UNLOAD | {"every": 1}], {}, Cause.LONGER_THAN_INTERVAL, "duration"),
        ([UNLOAD | {"count": 5000, "every": 4}], {}, Cause.PAST_LIMIT, None),
        ([UNLOAD | {"count": 10**9}], {}, Cause.OUT_OF_RANGE, "count"),
        ([UNLOAD | {"every": [25, 14]}], {}, Cause.ENDS_BEFORE_START, "every"),
        ([UNLOAD | {"every": [1, 2, 3]}], {}, Cause.WRONG_TYPE, "every"),
        ([UNLOAD | {"run": 5}], {}, Cause.CONFLICTING_VALUES, "every"),
        ([UNLOAD | {"window": None}], {}, Cause.MISSING_VALUE, "window"),
        ([RELOAD, RELOAD], {}, Cause.SEVERAL_RUN_TIMES, "run"),
        ([stop(470)], {}, Cause.NO_TASKS, None),
        ([UNLOAD], {"machines": {"IM 1": {"x": 0, "y": 0}}}, Cause.MISSING_WALK, "machines"),
        ([RELOAD], {"machines": {"A": {"x": 0}}}, Cause.MISSING_VALUE, "y"),
        ([RELOAD], {"workers": [{"cost": 1, "hourly_wage": 1}]}, Cause.CONFLICTING_VALUES, "cost"),
        ([RELOAD], {"walking_speed": 0}, Cause.OUT_OF_RANGE, "walking_speed"),
        ([RELOAD], {"end": 0}, Cause.ENDS_BEFORE_START, "horizon"),
    ],
)
def test_what_cannot_be_meant_is_refused(routines, more, code, key):
    with refused(code, key=key):
        plant(*routines, **more)


def test_a_refusal_names_the_routine():
    with pytest.raises(InputError, match=r"Routine unload \(entry 1\): the range of every"):
        plant(UNLOAD | {"every": [25, 14]})
    with pytest.raises(InputError, match=r"unload at IM takes .* longer than its interval of 1"):
        plant(UNLOAD | {"every": 1})


def test_walks_follow_the_aisles_and_wages_the_hours():
    places = {f"IM {n}": {"x": 9 * n, "y": 3 * n} for n in (1, 2, 3)}
    late = {"hourly_wage": 31, "shift": {"start": 360, "end": 600}}
    instance = plant(
        UNLOAD, machines=places, walking_speed=1.5, workers=[{"hourly_wage": 31}, late]
    )
    assert instance.walk("IM 1", "IM 3") == (18 + 6) / 1.5
    assert [worker.cost for worker in instance.workers] == [8 * 31, 2 * 31]
    assert plant(UNLOAD, machines=places, travel=1).walk("IM 1", "IM 3") == 60
    priced = replace(instance, waiting_cost=5, layout=[Machine("IM 2", waiting_cost=9)])
    assert priced.waiting_costs == {"IM 1": 5, "IM 2": 9, "IM 3": 5}


def test_the_store_keeps_routines_and_the_day_but_not_routines_that_were_overruled():
    extra = {"machine": "Saw", "earliest": 0, "latest": 5, "duration": 3}
    instance = on_day(plant(UNLOAD, tasks=[extra], name="Hall", currency="€"), 2)
    assert len(to_dict(instance)["tasks"]) == 1
    assert Store().load_instance(Store().save_instance(instance)) == instance
    cut = replace(instance, tasks=instance.tasks[:-1])
    back = Store().load_instance(Store().save_instance(cut))
    assert (back.tasks, back.routines) == (cut.tasks, ())


def test_a_revised_instance_keeps_its_id_and_its_runs_keep_their_instance():
    old = plant(UNLOAD, name="Hall")
    run = Store().save_run(old, core.solve(old, "per-machine"))
    Database().revise_instance(1, new := replace(old, workers=(Worker("A", hourly_wage=9),)))
    assert (Store().load_instance(1), Store().load_run(run)[0]) == (new, old)
    assert Store().query("FROM instances")["id"].tolist() == [1]


def test_levers_change_the_routines():
    slower = Levers(duration=1.5, window=0).apply(plant(RELOAD, end=60))
    assert windows(slower) == [(0, 15), (15, 30), (30, 45)]
    hall = plant(UNLOAD)
    fewer = Levers(machines_off=("IM 2",)).apply(hall)
    assert is_described(fewer)
    assert fewer.tasks == tuple(task for task in hall.tasks if task.machine != "IM 2")
    # No routine can outlast its interval, but its tasks can, and then have no plan.
    assert core.sweep(hall, "duration", [20])[0].status == "infeasible"


def test_lost_cycles_are_told_wherever_their_routine_stands():
    prompt = [RELOAD | {"machine": name, "window": 0} for name in "ABCDE"]
    patient = [RELOAD | {"machine": name, "window": 10} for name in "VWXYZ"]
    assert lost_at_the_end(plant(*prompt)) == []
    (said,) = lost_at_the_end(plant(*prompt, patient[-1]))
    assert "Z" in said
    assert lost_at_the_end(plant(*prompt, *patient))[3:] == ["2 more routines lose tasks too."]
