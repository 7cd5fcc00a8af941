"""The store beside a notebook's own DuckDB connection."""

import subprocess
import sys

import duckdb
import pytest

import core
from core import Store, StoreError
from tests.store.support import is_locked
from tests.support import load

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="It looks at POSIX locks.")

TINY = load("tiny-1")
RESULT = core.solve(TINY, "per-machine")
HOLDERS = {
    "connect": duckdb.connect,
    "other settings": lambda path: duckdb.connect(path, config={"threads": 1}),
    "read-only": lambda path: duckdb.connect(path, read_only=True),
    "attach": lambda path: duckdb.connect().execute(f"ATTACH '{path}'"),
    "attach read-only": lambda path: duckdb.connect().execute(f"ATTACH '{path}' AS s (READ_ONLY)"),
}


@pytest.mark.parametrize("hold", HOLDERS.values(), ids=HOLDERS)
def test_a_notebook_keeps_its_lock_and_can_still_read(database, hold):
    Store().save_run(TINY, RESULT)
    with hold(database):
        with pytest.raises(StoreError) as refusal:
            Store(wait=0).save_run(TINY, RESULT)
        assert is_locked(database)
        assert "This program has it open" in str(refusal.value)
        assert Store().query("FROM runs")["id"].tolist() == [1]
        assert Store().load_run(1) == (TINY, RESULT)
        assert is_locked(database)
    assert Store().query("FROM runs ORDER BY id")["id"].tolist() == [1, 2]


def test_runs_made_while_a_notebook_holds_the_store_outlast_its_writing(database):
    program = """
import contextlib, core
plant = core.generate(tasks=8)
with contextlib.suppress(core.StoreError):
    core.Store(wait=0).save_run(plant, core.solve(plant, "per-machine"))
"""
    Store().save_run(TINY, RESULT)
    with duckdb.connect(database) as notebook:
        notebook.execute("CREATE VIEW mine AS FROM runs")
        assert len(Store(wait=0).query("FROM mine")) == 1  # the view is only in the log so far
        subprocess.run([sys.executable, "-c", program], check=True)
        notebook.execute("CREATE VIEW more AS FROM runs")
    assert len(Store().query("FROM more")) == 2


def test_a_reader_in_another_process_does_not_stop_reading(database):
    Store().save_run(TINY, RESULT)
    program = (
        "import duckdb, sys; c = duckdb.connect(sys.argv[1], True); print(flush=True); input()"
    )
    with subprocess.Popen(
        [sys.executable, "-c", program, database], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as reader:
        reader.stdout.readline()
        assert Store(wait=0).load_run(1) == (TINY, RESULT)
        reader.communicate(b"\n")


def test_a_lock_is_no_mere_delay_if_the_run_cannot_wait(database):
    """Commands and batches go on after `StoreLocked`, as they take the run to be safe."""
    database.with_name(f"{database.name}.pending").write_text("in the folder's way")
    with duckdb.connect(database), pytest.raises(StoreError, match="could not be kept") as refusal:
        Store(wait=0).save_run(TINY, RESULT)
    assert refusal.type is StoreError


def test_a_client_that_came_first_leaves_a_usable_store(database):
    duckdb.connect(database).close()
    assert Store().save_run(TINY, RESULT) == 1
