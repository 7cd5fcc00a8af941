import json
from dataclasses import replace
from itertools import pairwise

import pytest

import core
from core import InputError, Instance, Worker
from core.analysis.plan.lateness import Lateness
from core.analysis.staffing.advice import Advice
from core.analysis.staffing.background import Background
from core.analysis.staffing.trials import Owner
from core.formats.samples import demo
from core.model.table import record
from core.wording.lateness import lateness_text
from core.wording.staffing import advice_text, machines_by_worker
from tests.support import DATA, crewfit, load, period, task

DESCRIBED = DATA / "described"


def best(rows):
    return {row.way: row.workers for row in rows if row.recommended}


def test_a_pool_gives_the_outputs_of_the_finite_source_queue():
    queue = core.read(DESCRIBED / "queue-20.json")
    rows = core.staffing(queue, "pool", range(1, 6), distribution="exponential")
    exact = [0.4997, 0.8781, 0.9754, 0.9947, 0.9989]
    assert [row.output for row in rows] == pytest.approx(exact, abs=0.01)
    assert best(rows) == {"pool": 4}
    assert rows[3].total_cost == pytest.approx(4 * 6000 + rows[3].waiting / 60 * 500, abs=0.1)


def test_five_grinders_wait_for_one_worker_in_every_way():
    # The worker's round takes 5 x (0.67 + 0.33) minutes, of which a machine needs 3.6 + 0.67.
    rows = core.staffing(core.read(DESCRIBED / "grinders-5.json"), workers=1, variation=0)
    assert [row.output for row in rows] == pytest.approx([0.853] * 3, abs=0.003)


def never_worse(rows):
    for fewer, more in pairwise(rows):
        if fewer.way == more.way:
            assert more.on_time_tasks >= fewer.on_time_tasks - 0.001, more
            assert more.output >= fewer.output - 0.001, more


@pytest.mark.parametrize("instance", [demo(), load("rules-all")], ids=["demo", "all rules"])
def test_one_more_worker_is_never_worse(instance):
    rows = core.staffing(instance, time_limit=60)
    never_worse(rows)
    assert len(rows) >= 15


@pytest.mark.soak
@pytest.mark.parametrize(
    "path",
    [*DATA.glob("floor/rules-*"), *DATA.glob("instances/rules-*"), *DATA.glob("halls/*-12-*")],
    ids=lambda path: path.name,
)
def test_one_more_worker_is_never_worse_under_any_rules(path):
    never_worse(core.staffing(core.read(path)))


def test_the_smallest_crew_that_meets_the_target_is_found_between_those_first_tried():
    rows = core.staffing(load("plant-0150"), "zones", target=0.99)
    smallest = next(row for row in rows if row.on_time_tasks >= 0.99)
    assert best(rows) == {"zones": smallest.workers}
    assert smallest.workers - 1 in [row.workers for row in rows]


def test_zones_part_the_machines_that_call_at_once():
    tasks = [
        task(f"{m}{n}", m, 60 * n + 30 * (m in "CD"), 60 * n + 30 * (m in "CD"), 10)
        for m in "ABCD"
        for n in range(4)
    ]
    [row] = core.staffing(Instance.build(tasks), "zones", 2)
    owners = {owner.machine: owner.worker for owner in row.owners}
    assert (owners["A"] != owners["B"], owners["C"] != owners["D"], row.waiting) == (True, True, 0)


def test_each_shift_has_its_own_zones_and_an_owner_has_the_skills():
    tasks = [task(f"{m}{n}", m, 100 * n, 100 * n, 10, skill=m) for m in "AB" for n in range(4)]
    crew = [
        Worker(f"{skill}{n}", skills={skill}, shift=period(200 * n, 200 * n + 200))
        for n in range(2)
        for skill in "BA"
    ]
    [row] = core.staffing(instance := Instance.build(tasks, workers=crew), "zones", 4)
    assert row.on_time_tasks == 1
    assert [(who[:2], machines) for who, machines in machines_by_worker(instance, row)] == [
        ("A0", "A"),
        ("A1", "A"),
        ("B0", "B"),
        ("B1", "B"),
    ]


def test_a_task_that_the_crew_cannot_do_is_not_on_time():
    instance = Instance.build([task("Lift", "M", 0, 0, 9, crew=2), task("Next", "M", 30, 30, 9)])
    for row in core.staffing(instance, workers=1):
        assert (row.on_time_tasks, row.lateness.undone, row.recommended) == (0.5, 1, False)


def test_the_advice_names_each_way_and_says_where_no_crew_will_do():
    rows = core.staffing(demo(), workers=[4, 5])
    assert advice_text(Advice(demo(), rows, 0.995, Background(4))) == (
        "4 can do it on paper. With times that vary, take 4 as a pool or 5 with fixed lists. "
        "With fixed machines, even 5 are late too often."
    )


@pytest.mark.parametrize(
    ("lateness", "words"),
    [
        (Lateness(1.2, 2.3), "about 1 late start a shift, by 2 minutes"),
        (Lateness(0.041, 0.3), "about 1 late start in 24 shifts, by under a minute"),
        (Lateness(103.2, 14.6), "about 100 late starts a shift, by 15 minutes"),
        (Lateness(0, 0), "practically no late start"),
        (
            Lateness(3, 1, 2),
            "about 3 late starts a shift, by 1 minute, and about 2 tasks a shift left undone",
        ),
    ],
)
def test_risk_is_told_as_a_person_would(lateness, words):
    assert lateness_text(demo(), lateness) == words


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"way": "poll"}, 'Did you mean "pool"'),
        ({"workers": [0]}, "workers must be a whole number"),
        ({"workers": 9}, "the roster has 8 workers"),
        ({"target": 99.5}, "target must be a number from 0 to 1"),
        ({"distribution": "normal"}, "distribution cannot be"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        core.staffing(demo(), **options)


def test_todays_crew_is_tried_though_the_default_roster_is_smaller():
    instance = replace(Instance.build([task("A", "M", 0, 0, 9)]), today=3)
    assert [row.workers for row in core.staffing(instance, "pool")] == [1, 2, 3]


def test_the_command_prints_what_the_function_returns():
    path = DATA / "instances" / "plant-0038.json"
    run = crewfit("staffing", path, "--workers", "3,4", "--seed", "2", "--time-limit", 60, "--json")
    rows = core.staffing(core.read(path), workers=[3, 4], seed=2, time_limit=60)
    owners = [[record(owner) for owner in row.owners] for row in rows]
    assert json.loads(run.stdout) == [
        record(r) | {"owners": o} for r, o in zip(rows, owners, strict=True)
    ]
    assert list(rows.to_frame()["way"]) == ["plan", "plan", "pool", "pool", "zones", "zones"]


def test_even_shares_of_a_few_tasks_do_not_make_lists_late():
    tasks = [task("A", "M1", 0, 15, 15), task("B", "M2", 5, 20, 30, crew=2)]
    later = (("C", 100, 6), ("D", 140, 45), ("E", 290, 75), ("F", 425, 12))
    tasks += [task(name, name, start, start + 15, length) for name, start, length in later]
    (row,) = core.staffing(core.Instance.build(tasks), "plan", 3)
    assert row.on_time_tasks > 0.999


def test_the_list_of_owners_says_what_an_owner_cannot_do():
    crew = [core.Worker("Ann", skills={"cnc", "weld"}), core.Worker("Bob", skills={"weld"})]
    tasks = [task("S", "Saw", 0, 5, 5, skill="cnc"), task("P", "Press", 0, 5, 5, skill="weld")]
    instance = core.Instance.build(tasks, workers=crew)
    [row] = core.staffing(instance, "zones", 2, variation=0)
    swapped = replace(row, owners=[Owner("Saw", "Bob", None), Owner("Press", "Ann", None)])
    assert machines_by_worker(instance, row) == [("Ann", "Saw"), ("Bob", "Press")]
    assert machines_by_worker(instance, swapped)[1] == (
        "Bob",
        "Saw (a colleague does what needs cnc)",
    )
