"""What Crewfit 1.0.0 wrote opens whole, and keeps its digests."""

import json
import shutil

import pytest

import core
from core import Store
from core.formats import instance_json, result_json
from tests.store.support import RELEASED, put_released_store

DIGEST = "07f0986688b6c002f21d58e7829d8fa9"
"""Of the plant, as 1.0.0 computed it."""
EXPECTED = json.loads((RELEASED / "store.json").read_bytes())
"""The store's runs and views, as 1.0.0 showed them."""


def test_the_store_shows_what_it_showed(database):
    put_released_store(database)
    for view, rows in EXPECTED["views"].items():
        table = Store().query(f"SELECT {', '.join(rows[0])} FROM {view} ORDER BY ALL")
        assert json.loads(table.to_json(orient="records", date_format="iso")) == rows
    for run in EXPECTED["runs"]:
        instance, result = Store().load_run(run["id"])
        assert instance_json.to_dict(instance) == run["instance"]
        assert result_json.to_dict(result) == run["result"]
        again = Store().save_run(instance, result)
        digests = Store().query("SELECT digest FROM runs WHERE id IN (?, ?)", [run["id"], again])
        assert (len(digests), digests["digest"].nunique()) == (2, 1)


@pytest.mark.parametrize("name", ["plant.json", "plant.xlsx"])
def test_the_plant_and_its_result_read_back(name):
    plant, result = core.read(RELEASED / name), core.read_result(RELEASED / "result.json")
    assert instance_json.to_dict(plant) == json.loads((RELEASED / "plant.json").read_bytes())
    assert result_json.to_dict(result) == json.loads((RELEASED / "result.json").read_bytes())
    assert core.check(plant, result.plan) == []
    Store().save_run(plant, result)
    assert Store().query("FROM runs")["digest"].tolist() == [DIGEST]


def test_a_run_that_was_left_waiting_is_stored(database):
    put_released_store(database)
    (folder := database.with_name(f"{database.name}.pending")).mkdir()
    shutil.copy(RELEASED / "pending.json", folder)
    assert Store().load_run(7) == Store().load_run(1)
