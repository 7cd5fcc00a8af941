import gzip
import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import duckdb
import pytest

import core
from core import Store, StoreError
from core.formats import instance_json, result_json
from core.store import connection, queries
from core.store.database import Database
from core.store.schema import MIGRATIONS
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


def test_means_cover_only_the_instances_that_every_method_solved():
    short = replace(load("tiny-2"), workers=load("tiny-2").workers[:3])
    for instance, methods in (
        (TINY, ["anneal", "per-machine"]),
        (short, ["anneal", "per-machine"]),
        (load("tiny-3"), ["per-machine"]),
    ):
        for method in methods:
            Store().save_run(instance, core.solve(instance, method))
    found = queries.compare(Database(), ["anneal", "per-machine"])
    summary = found.summary.set_index("variant")
    assert summary.loc["per-machine", "cost_gap"] == pytest.approx(RESULT.metrics.cost / 4300 - 1)
    assert summary.loc["anneal", ["workers", "greatest_workers", "proven_share"]].tolist() == [
        2,
        2,
        1,
    ]
    assert summary.loc["per-machine", ["runs", "failed"]].tolist() == [3, 1]
    proven = found.runs.groupby("instance")["best_is_proven"].all()
    assert proven.to_dict() == {"tiny-1": True, "tiny-2": True, "tiny-3": False}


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


def test_a_killed_writer_leaves_only_whole_runs():
    confirmed = []
    for pause in (0, 0.013, 0.029, 0.047, 0.071):
        with subprocess.Popen(
            [sys.executable, "-c", WRITER, "9999"], stdout=subprocess.PIPE
        ) as writer:
            confirmed.append(int(writer.stdout.readline()))
            time.sleep(pause)
            writer.kill()
            confirmed += map(int, writer.stdout.read().split())
    stored = Store().query("FROM runs")["id"].tolist()
    assert set(confirmed) <= set(stored)
    for instance, result in map(Store().load_run, stored):
        assert core.check(instance, result.plan) == []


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


def run_sql(path, sql):
    with duckdb.connect(path) as other:
        other.execute(sql)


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
    monkeypatch.setattr(connection, "MIGRATIONS", [*MIGRATIONS, f"{added} SELECT error('broken')"])
    with pytest.raises(StoreError, match="broken"):
        count()
    monkeypatch.setattr(connection, "MIGRATIONS", [*MIGRATIONS, added])
    assert (count("later"), count()) == (1, 1)
    assert Store().query("FROM crewfit_schema")["version"].tolist() == [len(MIGRATIONS) + 1]
