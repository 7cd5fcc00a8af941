"""A healthy store in a place that is not: read-only, full, or littered by a kill."""

import json
import subprocess
import sys

import duckdb
import pytest

import core
from core import Store, StoreError
from core.store.opening import explained
from tests.permissions import read_only
from tests.store.support import RELEASED_RUNS, put_released_store
from tests.support import load

TINY = load("tiny-1")
RESULT = core.solve(TINY, "per-machine")
READ_AND_WRITE = """
import json, core
plant = core.generate(tasks=300)
result = core.solve(plant, "per-machine")
{}
ids = core.Store().query("FROM runs ORDER BY id")["id"].tolist()
try:
    core.Store().save_run(plant, result)
except core.StoreError as error:
    print(json.dumps([ids, str(error)]))
"""


def read_and_write(*prefix, first=""):
    command = [*prefix, sys.executable, "-c", READ_AND_WRITE.format(first)]
    return json.loads(subprocess.check_output(command))


def test_a_read_only_store_can_be_read(database):
    put_released_store(database)
    with read_only(database.parent) as prefix:
        ids, refusal = read_and_write(*prefix)
    assert (ids, "is read-only" in refusal, "backup" in refusal) == (RELEASED_RUNS, True, False)


@pytest.mark.skipif(sys.platform == "win32", reason="A limit on file size stands for the disk.")
def test_a_full_disk_is_named_and_harms_nothing(database):
    put_released_store(database)
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
    older = subprocess.run(
        [sys.executable, "-c", READ_AND_WRITE.format(limit)], capture_output=True, text=True
    )
    assert "no room" in older.stderr.splitlines()[-1]  # neither to upgrade it nor for a copy
    Store().query("FROM runs")
    ids, refusal = read_and_write(first=limit)
    assert (ids, "no room" in refusal, "backup" in refusal) == (RELEASED_RUNS, True, False)
    assert Store().query("FROM runs ORDER BY id")["id"].tolist() == RELEASED_RUNS
    assert not list(database.parent.glob("*.new*"))


def test_what_a_kill_during_creation_leaves_is_cleared_away(database):
    program = "import os, core; os.link = lambda *_: os._exit(9); core.Store().query('FROM runs')"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 9
    assert list(database.parent.glob("*.new"))
    (mine := database.with_name(f"{database.name}.mine.new")).touch()
    Store().save_run(TINY, RESULT)
    assert sorted(database.parent.iterdir()) == [database, mine]


@pytest.mark.parametrize("name", ["runs.csv", "it's [a] store?.db", "main.duckdb"])
def test_any_name_will_do(tmp_path, name):
    put_released_store(tmp_path / name)
    assert Store(tmp_path / name).save_run(TINY, RESULT) == 7


def test_a_table_is_not_taken_for_a_store(tmp_path):
    (table := tmp_path / "tasks.csv").write_text("a,b\n1,2\n")
    with pytest.raises(StoreError, match="not a Crewfit database"):
        Store(table).save_run(TINY, RESULT)


def test_a_broken_waiting_file_blocks_nothing(database):
    (folder := database.with_name(f"{database.name}.pending")).mkdir()
    for number, text in enumerate(["", "[1, 2]", '[{}, {"created": "", "token": "t"}]']):
        (folder / f"{number}.json").write_text(text)
    assert (Store().save_run(TINY, RESULT), len(list(folder.iterdir()))) == (1, 3)


@pytest.mark.parametrize(
    ("error", "advice"),
    [
        (PermissionError(13, "Permission denied"), "Check its permissions"),
        (duckdb.IOException("Trying to read a database file with version number 99"), "Upgrade"),
        (duckdb.IOException("Corrupt database file: computed checksum differs"), "backup"),
        (duckdb.IOException('Cannot open file "corrupt.duckdb": Too many open files'), "files)."),
    ],
)
def test_the_advice_fits_the_failure_and_only_damage_calls_for_a_backup(database, error, advice):
    said = str(explained(database, error))
    assert (advice in said, "backup" in said) == (True, advice == "backup")


def test_a_store_is_created_where_files_cannot_be_linked(database, monkeypatch):
    def no_links(*_):
        raise OSError("This file system has no links.")

    monkeypatch.setattr("os.link", no_links)
    assert Store().save_run(TINY, RESULT) == 1
    assert list(database.parent.iterdir()) == [database]
