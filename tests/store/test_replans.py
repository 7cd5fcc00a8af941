"""A replan is kept whole, and apart from the runs."""

import gzip
import subprocess
import sys
from dataclasses import replace

import duckdb
import pytest

import core
from core import InputError, Store, StoreError
from core.store.database import Database
from tests.methods.replan.test_cases import LISTS, TWO
from tests.permissions import read_only
from tests.store.support import RELEASED_RUNS, put_released_store, run_sql
from tests.support import DATA, ROOT

PLANT = replace(TWO, name="Two")


@pytest.fixture
def answer():
    return core.replan(PLANT, LISTS, now=5, absent="Ann", add={"Saw": 1.5}, delay={"Press": 2})


def test_a_replan_with_fewer_workers_is_no_run_and_lowers_no_cost(answer):
    Store().save_run(PLANT, core.solve(PLANT))
    before = Store().query("FROM gaps")
    number = Store().save_replan(PLANT, answer)
    assert Store().load_replan(number) == (PLANT, answer)
    assert Store().query("FROM gaps").equals(before)
    row = Store().query("SELECT instance, workers, lateness FROM replans")
    assert row.to_numpy().tolist() == [["Two", 1, answer.lateness]]
    with pytest.raises(InputError):
        Store().save_run(PLANT, answer)
    with pytest.raises(InputError, match="does not fit"):
        Store().save_replan(replace(PLANT, tasks=PLANT.tasks[1:]), answer)


def test_it_outlives_changes_to_its_plant_and_leaves_nothing_behind(answer, database):
    plant, number = Store().save_instance(PLANT), Store().save_replan(PLANT, answer)
    Database().revise_instance(plant, replace(PLANT, travel=60))
    Database().delete([plant])
    assert Store().load_replan(number) == (PLANT, answer)
    Database().delete_replan(number)
    assert run_sql(database, "SELECT count(*) FROM stored_contents") == [(0,)]


def test_it_waits_while_the_store_is_held(answer, database):
    Store().save_instance(PLANT)
    with duckdb.connect(database), pytest.raises(StoreError, match="wait in"):
        Store(wait=0).save_replan(PLANT, answer)
    assert Store().load_replan(1) == (PLANT, answer)


def test_the_released_store_takes_one(answer, database):
    put_released_store(database)
    assert Store().load_replan(Store().save_replan(PLANT, answer)) == (PLANT, answer)
    assert Store().query("SELECT id FROM runs ORDER BY id")["id"].tolist() == RELEASED_RUNS


def test_the_released_store_is_read_where_it_cannot_be_migrated(database):
    put_released_store(database)
    before = database.read_bytes()
    program = "from core import Store; Store().load_run(1); print(len(Store().query('FROM runs')))"
    with read_only(database.parent) as prefix:
        command = [*prefix, sys.executable, "-c", program]
        done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert (done.stdout.strip(), done.stderr) == (str(len(RELEASED_RUNS)), "")
    assert database.read_bytes() == before


def test_a_replan_of_schema_2_goes_on(database):
    database.write_bytes(gzip.decompress((DATA / "stores" / "v2.duckdb.gz").read_bytes()))
    instance, kept = Store().load_replan(1)
    assert [event.kind for event in kept.events] == ["absent", "call", "delay", "overrun", "add"]
    assert core.replan(instance, kept).plan == kept.plan
