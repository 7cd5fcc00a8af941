"""Stores that DuckDB 1 can read. `.ci/check-oldest` also has one read them."""

import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

import core
from core import Store
from core.store import conversion
from tests.store.support import RELEASED_RUNS, put_released_store, run_sql, storage_format
from tests.support import load

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="There it is left to the owner.")

TINY = load("tiny-1")
RESULT = core.solve(TINY, "per-machine")
ADDITIONS = """
CREATE SCHEMA "my things";
CREATE TYPE verdict AS ENUM ('good', 'bad');
CREATE SEQUENCE note_ids START 5 INCREMENT 2;
CREATE TABLE "my things".notes (id INT PRIMARY KEY DEFAULT nextval('note_ids'), said verdict);
INSERT INTO "my things".notes (said) VALUES ('good'), (NULL);
CREATE INDEX by_verdict ON "my things".notes (said);
COMMENT ON TABLE "my things".notes IS 'mine';
CREATE MACRO twice(x) AS 2 * x;
CREATE VIEW doubled AS
SELECT twice(id) AS id, list_transform([seed], lambda s: s + 1) FROM crewfit.runs
QUALIFY row_number() OVER (ORDER BY id) <= 2;
"""


def ids():
    return Store().query("FROM runs ORDER BY id")["id"].tolist()


def test_a_new_store_has_the_format_of_duckdb_1(database):
    Store().save_run(TINY, RESULT)
    assert storage_format(database) == "v1.0.0+"


def test_a_released_store_is_converted_with_all_that_its_owner_added(database):
    put_released_store(database)
    run_sql(database, ADDITIONS)
    database.chmod(0o640)
    assert storage_format(database) == "v2.0.0+"
    assert ids() == RELEASED_RUNS
    assert storage_format(database) == "v1.0.0+"
    assert (list(database.parent.iterdir()), database.stat().st_mode & 0o777) == ([database], 0o640)
    assert Store().save_run(TINY, RESULT) == 7
    assert run_sql(database, "SELECT id FROM doubled ORDER BY id") == [(2,), (4,)]
    notes = """INSERT INTO "my things".notes (said) VALUES ('bad'); FROM "my things".notes"""
    assert run_sql(database, notes) == [(5, "good"), (7, None), (9, "bad")]


def test_a_link_to_the_store_stays_a_link(database):
    put_released_store(real := database.with_name("real.duckdb"))
    database.symlink_to(real)
    assert Store().save_run(TINY, RESULT) == 7
    assert (database.is_symlink(), storage_format(real)) == (True, "v1.0.0+")


def test_what_the_older_format_cannot_hold_stops_only_the_conversion(database, caplog):
    put_released_store(database)
    run_sql(database, "CREATE TABLE mine AS SELECT 42::VARIANT AS anything")
    assert (Store().save_run(TINY, RESULT), Store().save_run(TINY, RESULT)) == (7, 8)
    assert run_sql(database, "SELECT anything::INT FROM mine") == [(42,)]
    (notice,) = caplog.messages
    assert ("VARIANT" in notice, list(database.parent.iterdir())) == (True, [database])


def test_a_copy_that_differs_is_thrown_away(database, monkeypatch):
    def copy_badly(connection, draft, copy=conversion._copy):
        copy(connection, draft)
        run_sql(draft, "UPDATE stored_runs SET seed = 99 WHERE id = 2")

    put_released_store(database)
    monkeypatch.setattr(conversion, "_copy", copy_badly)
    assert (Store().query("FROM runs WHERE seed = 99").empty, ids()) == (True, RELEASED_RUNS)
    assert storage_format(database) == "v2.0.0+"


def test_a_client_that_had_just_opened_the_original_cannot_write_into_the_void(database, tmp_path):
    put_released_store(database)
    with database.open("rb") as original:
        ids()
        (tmp_path / "original.duckdb").write_bytes(original.read())
    with pytest.raises(duckdb.IOException, match="not a valid DuckDB"):
        duckdb.connect(tmp_path / "original.duckdb")


@pytest.mark.skipif("CREWFIT_OLD_DUCKDB" not in os.environ, reason="It needs a second DuckDB.")
@pytest.mark.parametrize("prepare", [Path.touch, put_released_store])
def test_duckdb_1_reads_the_views_and_adds_its_own(database, prepare):
    program = """
import duckdb, sys
assert duckdb.__version__.startswith("1.")
with duckdb.connect(sys.argv[1]) as client:
    for view in sys.argv[2:]:
        print(client.execute(f"FROM {view} ORDER BY ALL").fetchall())
    client.execute("CREATE VIEW mine AS FROM gaps")
"""
    prepare(database)
    number = Store().save_run(TINY, RESULT)
    views = ["instances", "runs", "gaps", "assignments", f"runs WHERE id = {number}"]
    expected = [str(run_sql(database, f"FROM {view} ORDER BY ALL")) for view in views]
    for folder in os.environ["CREWFIT_OLD_DUCKDB"].split(os.pathsep):
        command = [sys.executable, "-c", program, database, *views]
        said = subprocess.check_output(command, env={"PYTHONPATH": folder, "PYTHONUTF8": "1"})
        assert said.decode().splitlines() == expected
        assert Store().query("FROM mine")["id"].max() == number
        run_sql(database, "DROP VIEW mine")
    assert Store().save_run(TINY, RESULT) == number + 1
