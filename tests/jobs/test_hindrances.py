"""Files that are busy, as on Windows, and a cluster without workers."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from distributed import LocalCluster

import core
from core.formats.writing import save
from core.jobs import background, runner
from core.jobs.pools import ClusterPool
from tests.support import load


class Threads(ThreadPoolExecutor):
    capacity = 1

    def close(self):
        self.shutdown()


@pytest.mark.parametrize("refusals", [1, 30], ids=["once", "for longer than a save waits"])
def test_a_job_outlasts_a_busy_state_file(refusals, database, tmp_path, monkeypatch):
    request = {
        "instances": [(core.Store().save_instance(load("tiny-1")), "")],
        "methods": ["random"],
        "seeds": 5,
        "parameters": {},
        "database": str(database),
    }
    background.write(tmp_path / background.REQUEST, request)
    left = [PermissionError(13, "Access is denied")] * refusals

    def replace(source, target, replace=os.replace):
        if Path(target).name == background.STATE and left:
            raise left.pop()
        replace(source, target)

    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr("time.sleep", lambda _: None)
    monkeypatch.setattr(runner, "LocalPool", Threads)
    runner.main(tmp_path)
    state = background.read(tmp_path / background.STATE)
    assert (state["state"], state["finished"], left) == ("finished", 5, [])
    assert len(core.Store().query("FROM runs")) == 5


def test_threads_that_save_one_file_do_not_share_a_draft(tmp_path):
    versions = [bytes([number]) * 100_000 for number in range(32)]
    with ThreadPoolExecutor(8) as threads:
        list(threads.map(lambda data: save(tmp_path / "file", data), versions))
    assert [file.read_bytes() in versions for file in tmp_path.iterdir()] == [True]


def test_a_cluster_without_workers_says_so_once(caplog):
    private = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **private) as cluster:
        pool = ClusterPool(cluster.scheduler_address)
        try:
            assert (pool.capacity, pool.capacity) == (2, 2)
        finally:
            pool.close()
    assert sum("has no workers" in message for message in caplog.messages) == 1
