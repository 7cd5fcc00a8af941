"""What is written reads back with the same answer and the same assumptions."""

import json
from random import Random

import pytest

import core
from core.analysis.plant.working_days import day_makers
from core.analysis.what_if.levers import Levers
from core.formats.grids import from_grids, to_grids
from core.formats.reading import load
from core.formats.writing import INSTANCE_FORMS
from core.store.database import Database
from core.store.records import instance_record
from tests.laws.plants import all_that_is_said, document, read
from tests.support import DATA


def drawn(seed):
    """A plant as it was read, or as a page makes it of one: one day of it, or after a lever."""
    random = Random(seed)
    days = random.choice([1, 1, 2])
    instance = read(document(random, days=days))
    if days > 1 and random.random() < 0.5:
        return next(iter(day_makers(instance).values()))()
    if random.random() < 0.3:
        return Levers(wider=40, machines_off=instance.machines[:1]).apply(instance)
    return instance


def through(ending):
    return lambda instance: load(INSTANCE_FORMS[ending](instance), f"file{ending}").instance


def through_the_grids(instance):
    return from_grids(to_grids(instance))


@pytest.mark.parametrize(
    ("way", "count"), [(through(".json"), 300), (through(".xlsx"), 80), (through_the_grids, 40)]
)
def test_a_plant_reads_back_from_a_file_also_a_second_time(way, count):
    for seed in range(count):
        instance = drawn(seed)
        back = way(instance)
        assert all_that_is_said(back) == all_that_is_said(instance), seed
        assert all_that_is_said(through(".json")(back)) == all_that_is_said(instance), seed


def test_a_plant_reads_back_from_the_store():
    database, plants = Database(), [drawn(seed) for seed in range(120)]
    back = database.load_instances(database.save_instances(plants, ""))
    assert [*map(all_that_is_said, back)] == [*map(all_that_is_said, plants)]


def test_plans_and_replans_read_back_with_their_plants(tmp_path):
    store, tried = core.Store(), 0
    for seed in range(8):
        instance = drawn(seed)
        if not (result := core.solve(instance, "anneal", time_limit=2)).plan:
            continue
        tried += 1
        replan = core.replan(instance, result, delay={instance.machines[0]: 5}, time_limit=0.1)
        core.write(instance, tmp_path / "result.json", result)
        core.write(instance, tmp_path / "replan.json", replan)
        assert core.read_plan(tmp_path / "result.json") == result
        assert core.read_plan(tmp_path / "replan.json") == replan
        for written, (plant, back) in (
            (result, store.load_run(store.save_run(instance, result))),
            (result, Database().load_handout(Database().hand_out(instance, result))),
            (replan, store.load_replan(store.save_replan(instance, replan))),
        ):
            assert (all_that_is_said(plant), back) == (all_that_is_said(instance), written), seed
    assert tried > 5


@pytest.mark.parametrize("ending", [".json", ".xlsx"])
def test_a_roster_without_wages_gains_no_money(ending):
    back = through(ending)(core.read(DATA / "faults" / "roster-without-wages.xlsx"))
    assert (back.has_costs, back.has_walks, back.has_horizon) == (False, False, False)


def test_plants_that_differ_only_in_what_was_given_are_stored_apart():
    plant = {"tasks": [{"id": "T", "machine": "Saw", "earliest": 0, "latest": 5, "duration": 5}]}
    store = core.Store()
    numbers = [store.save_instance(read(plant | more)) for more in ({}, {"travel": 2}, {})]
    assert [store.load_instance(number).has_walks for number in numbers] == [False, True, False]
    assert numbers[0] == numbers[2]


def test_a_mark_changes_the_digest_only_where_it_changes_a_cost():
    def digests(worker):
        tasks = [{"id": "T", "machine": "Saw", "earliest": 60, "latest": 65, "duration": 5}]
        plant = {"tasks": tasks, "workers": [{"id": "W", **worker}], "today": 2}
        given = plant | {"horizon": {"start": 60, "end": 70}}
        return {instance_record(read(each), "")["digest"] for each in (plant, given)}

    shift = {"shift": {"start": 0, "end": 480}}
    workers = {"cost": 200, **shift}, {"hourly_wage": 30}, {"hourly_wage": 30, **shift}
    assert [len(digests(worker)) for worker in workers] == [1, 1, 2]


def test_a_period_that_was_not_given_follows_tasks_that_are_added_to_the_file():
    instance = core.read(DATA / "faults" / "roster-without-wages.xlsx")
    plant = json.loads(INSTANCE_FORMS[".json"](instance))
    early = instance.horizon.start / 60 - 40
    plant["tasks"].append(
        {"id": "X", "machine": "Mill", "earliest": early, "latest": early, "duration": 5}
    )
    assert core.solve(read(plant), "anneal").status == "optimal"
