"""Plans that went to the floor are kept whole, and found again for their own plant alone."""

import gzip
from dataclasses import replace

import duckdb
import pytest

import core
from core import Store, StoreError
from core.plants.described import on_day
from core.store import plant_handouts, records
from core.store.database import Database
from tests.methods.replan.test_cases import LISTS, TWO
from tests.support import DATA

PLANT = replace(TWO, name="Hall")
RESULT = core.Result("anneal", 0, "feasible", 0, plan=LISTS)


@pytest.fixture(scope="module")
def answer():
    return core.replan(PLANT, LISTS, now=5, absent="Ann")


def keys(instance, mark):
    database = Database()
    plans, record = plant_handouts.all_plans(database), records.instance_record(instance, "")
    return [plan.key for plan in plant_handouts.of_plant(database, plans, mark, lambda: record)]


def test_the_same_again_is_stored_once_and_becomes_the_latest(answer):
    database = Database()
    assert database.hand_out(PLANT, RESULT, "1") == 1
    assert [database.hand_out(PLANT, answer, "1") for _ in range(2)] == [1, 1]
    assert keys(PLANT, "1") == ["replan-1", "plan-1"]
    assert database.hand_out(PLANT, replace(RESULT, runtime=3), "1") == 1
    assert keys(PLANT, "1") == ["plan-1", "replan-1"]
    assert database.load_handout(1) == (PLANT, RESULT)
    counts = [len(Store().query(f"FROM {view}")) for view in ("handouts", "replans", "runs")]
    assert (counts, Store().query("FROM instances").empty) == ([2, 1, 0], True)


def test_a_button_that_keeps_a_run_keeps_it_once():
    numbers = [Database().save_run_once(PLANT, RESULT, scenario) for scenario in ("", "", "B")]
    assert numbers == [1, 1, 2]


def test_a_plant_has_only_its_own(answer):
    other = replace(PLANT, travel=99)
    Database().hand_out(PLANT, answer, "1")
    assert (keys(other, "1"), keys(other, "2"), keys(replace(PLANT, name="B"), "3")) == (
        ["replan-1"],
        [],
        [],
    )


def test_one_that_names_no_plant_is_told_by_its_content(answer):
    Store().save_replan(PLANT, answer)
    renamed, priced = replace(PLANT, name="B"), replace(PLANT, currency="€")
    assert keys(renamed, "1") == keys(priced, "1") == ["replan-1"]
    assert keys(replace(PLANT, tasks=PLANT.tasks[1:]), "1") == []


def test_a_drawn_day_belongs_to_its_plant():
    hall = replace(core.read(DATA / "described" / "grinders-5.json"), name="Hall")
    day = replace(on_day(hall, 3), name="Hall, day 3")
    Database().hand_out(day, core.solve(day, "anneal", time_limit=1))
    assert keys(hall, "1") == ["plan-1"]


def test_it_outlives_its_plant_and_can_be_deleted(answer):
    database, number = Database(), Store().save_instance(PLANT)
    database.hand_out(PLANT, RESULT, str(number))
    database.hand_out(PLANT, answer, str(number))
    database.delete(instances=[number])
    database.delete_replan(1)
    assert database.load_handout(1) == (PLANT, RESULT)
    database.delete_handout(1)
    assert [*Store().query("FROM handouts").index, *database.rows("FROM stored_contents")] == []


def test_it_waits_while_the_store_is_locked(database, answer):
    Store().save_instance(PLANT)
    with duckdb.connect(database):
        for plan in (RESULT, answer):
            with pytest.raises(StoreError, match="wait"):
                Database(wait=0).hand_out(PLANT, plan, "1")
    assert keys(PLANT, "1") == ["replan-1", "plan-1"]


def test_the_plans_of_schema_3_open_whole(database):
    database.write_bytes(gzip.decompress((DATA / "stores" / "v3.duckdb.gz").read_bytes()))
    (instance, result), replan = Database().load_handout(1), Store().load_replan(1)[1]
    assert keys(instance, "1") == ["replan-1", "plan-1"]
    assert (replan.previous, replan.crew) == (result.plan, ("W3", "Extra 1"))
    assert (instance.workers[0].cost, instance.has_horizon) == (240, False)
