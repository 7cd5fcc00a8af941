import gzip
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import core
from core import Store, StoreError
from core.formats import instance_json, result_json
from core.store import migration
from core.store.database import Database
from core.store.schema import MIGRATIONS
from tests.store.support import run_sql
from tests.support import DATA, load

TINY = load("tiny-1")
RESULT = core.solve(TINY, "per-machine")
WRITER = """
import sys, core
plant = core.generate(tasks=300)
result = core.solve(plant, "per-machine")
for seed in range(int(sys.argv[1])):
    print(core.Store(wait=120).save_run(plant, result), flush=True)
"""


def count(view="runs"):
    return len(Store().query(f"FROM {view}"))


def test_a_run_comes_back_whole():
    name = "Robert'); DROP TABLE stored_runs; --"
    instance = replace(load("rules-rests"), name=name)
    result = core.solve(instance, seed=4, break_weight=2)
    assert Store().load_run(Store().save_run(instance, result, name)) == (instance, result)
    (row,) = Store().query("FROM runs WHERE scenario = ?", [name]).to_dict("records")
    assert (row["instance"], row["seed"], row["product_version"]) == (name, 4, core.__version__)
    assert (row["variant"], count("assignments")) == (
        "auto (break_weight=2.0)",
        len(instance.tasks),
    )


def test_a_plan_that_does_not_fit_is_not_stored():
    with pytest.raises(core.InputError, match="does not fit"):
        Store().save_run(load("tiny-2"), RESULT)


def test_runs_keep_their_instance_when_it_is_renamed_or_deleted():
    number, run = Store().save_instance(TINY), Store().save_run(TINY, RESULT)
    Database().describe_instances([number], "New name", "Spring")
    assert Store().query("SELECT instance, scenario FROM runs").to_numpy().tolist() == [
        ["New name", "Spring"]
    ]
    Database().delete(instances=[number])
    assert (count("instances"), Store().load_run(run)[0].tasks) == (0, TINY.tasks)
    Database().delete(runs=[run])
    assert count("stored_contents") == 0
    with pytest.raises(core.InputError, match=f"no run {run}"):
        Store().load_run(run)


def test_simultaneous_processes_and_threads_lose_nothing():
    writers = [
        subprocess.Popen([sys.executable, "-c", WRITER, "8"], stdout=subprocess.PIPE)
        for _ in range(3)
    ]
    with ThreadPoolExecutor(4) as threads:
        ids = list(threads.map(lambda _: Store(wait=120).save_run(TINY, RESULT), range(16)))
    ids += [int(line) for writer in writers for line in writer.communicate()[0].split()]
    assert sorted(Store().query("FROM runs")["id"]) == sorted(set(ids))
    assert len(ids) == 40


def test_a_result_outlasts_a_lock(database):
    count()
    holding = "import duckdb, sys; c = duckdb.connect(sys.argv[1]); print(flush=True); input()"
    with subprocess.Popen(
        [sys.executable, "-c", holding, database], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as holder:
        holder.stdout.readline()
        with pytest.raises(StoreError, match=r"is locked.*Results wait in"):
            Store(wait=0.1).save_run(TINY, RESULT)
        holder.communicate(b"\n")
    assert (count(), count()) == (1, 1)
    assert Store().load_run(1) == (TINY, RESULT)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: path.write_text("a,b\n1,2\n"), "not a Crewfit database"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "cannot be used"),
        (lambda path: run_sql(path, "DROP TABLE crewfit_schema"), "not a Crewfit database"),
        (lambda path: run_sql(path, "UPDATE crewfit_schema SET version = 999"), "newer Crewfit"),
    ],
)
def test_a_damaged_foreign_or_newer_file_is_never_changed(database, spoil, words):
    Store().save_run(TINY, RESULT)
    spoil(database)
    before = database.read_bytes()
    with pytest.raises(StoreError, match=words):
        Store().save_run(TINY, RESULT)
    assert database.read_bytes() == before


@pytest.mark.parametrize("version", range(1, len(MIGRATIONS) + 1))
def test_a_store_of_each_schema_version_opens_whole(database, version):
    database.write_bytes(gzip.decompress((DATA / "stores" / f"v{version}.duckdb.gz").read_bytes()))
    expected = json.loads((DATA / "stores" / f"v{version}.json").read_text())
    for number, run in enumerate(expected, 1):
        saved = instance_json.from_dict(run["instance"]), result_json.from_dict(run["result"])
        assert Store().load_run(number) == saved
    assert Store().save_run(TINY, RESULT) == count("gaps") == len(expected) + 1


def test_a_migration_is_applied_whole_or_not_at_all(monkeypatch):
    Store().save_run(TINY, RESULT)
    added = "CREATE TABLE later AS SELECT id FROM runs;"
    monkeypatch.setattr(migration, "MIGRATIONS", [*MIGRATIONS, f"{added} SELECT error('broken')"])
    with pytest.raises(StoreError, match="broken"):
        count()
    monkeypatch.setattr(migration, "MIGRATIONS", [*MIGRATIONS, added])
    assert (count("later"), count()) == (1, 1)
    assert Store().query("FROM crewfit_schema")["version"].tolist() == [len(MIGRATIONS) + 1]
