import os
import re
import signal
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psutil
import pytest
from distributed import Client

import core
from core import Instance
from core.jobs import background
from core.jobs.batch import combinations, run_batch
from core.jobs.pools import LocalPool
from core.jobs.study import STUDIES
from core.store import queries
from core.store.database import Database
from tests.support import CREWFIT, INSTANCES, free_port, load, wait_until

SLOW = {"warm_start": False, "time_limit": 600}


def stored():
    return queries.runs(Database(wait=120))


def test_a_crash_and_an_error_cost_only_their_own_runs():
    crashing, failing = (
        Instance.build(load("tiny-1").tasks, name=name) for name in ("crash", "error")
    )
    vars(crashing)["rules"], vars(failing)["sequences"] = _Lethal(), None
    plants = [(plant, "", None) for plant in (load("tiny-2"), crashing, failing, load("tiny-3"))]
    orders = combinations(plants, ["per-machine"], 2, {})
    progress = run_batch(orders, LocalPool(2), Database(), lambda _: True)
    assert (progress.finished, progress.without_plan) == (8, 4)
    messages = stored().groupby("instance")["message"].first()
    assert messages["crash"] == "The run failed: its process died."
    assert re.match(r"The run failed: \w+Error\b.*NoneType", messages["error"])


class _Lethal(tuple):
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


@pytest.mark.skipif(sys.platform == "win32", reason="It sends SIGINT to a process group.")
def test_finished_runs_survive_ctrl_c():
    methods = [
        "--method",
        "per-machine",
        "milp-deviation",
        "--set",
        "warm_start=no",
        "--time-limit",
        "600",
    ]
    command = [*CREWFIT, "batch", INSTANCES / "plant-0150.json", *methods]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as batch:
        wait_until(lambda: len(stored()))
        children = psutil.Process(batch.pid).children(recursive=True)
        os.killpg(batch.pid, signal.SIGINT)
        said = batch.communicate()[1]
    assert (batch.returncode, "Traceback" in said) == (130, False)
    assert stored()["method"].tolist() == ["per-machine"]
    wait_until(lambda: not any(map(is_alive, children)))


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("ending", ["cancelled", "failed"])
def test_a_background_job_can_be_cancelled_or_killed(ending):
    number = core.Store().save_instance(load("plant-0150"))
    request = {
        "instances": [(number, "")],
        "methods": ["random", "milp-minmax"],
        "seeds": 1,
        "parameters": SLOW,
    }
    background.start(Database(), "A job", request)
    wait_until(lambda: background.jobs(Database())[0].finished)
    (job,) = background.jobs(Database())
    runner = psutil.Process(background.read(job.folder / background.PROCESS)["pid"])
    children = runner.children(recursive=True)
    job.cancel() if ending == "cancelled" else runner.kill()
    wait_until(lambda: background.jobs(Database())[0].state == ending)
    wait_until(lambda: not any(map(is_alive, children)))
    assert queries.runs(Database(), job.name)["method"].tolist() == ["random"]


def test_a_job_that_is_running_is_not_started_again_and_jobs_that_overlap_all_show():
    number = core.Store().save_instance(load("plant-0150"))
    slow = {"instances": [(number, "")], "methods": ["milp-minmax"], "seeds": 1, "parameters": SLOW}

    def states():
        return [(job.title, job.state) for job in background.latest(Database())]

    try:
        with ThreadPoolExecutor(4) as threads:
            list(threads.map(lambda _: background.start(Database(), "Slow", slow), range(4)))
        assert len(background.jobs(Database())) == 1
        assert background.start(Database(), "Quick", slow | {"methods": ["per-machine"]})
        wait_until(lambda: states() == [("Quick", "finished"), ("Slow", "running")])
    finally:
        for job in background.jobs(Database()):
            job.cancel()
    wait_until(lambda: states() == [("Quick", "finished"), ("Slow", "cancelled")])
    assert background.start(Database(), "Quick", slow | {"methods": ["per-machine"]})
    wait_until(lambda: states() == [("Quick", "finished")])


def test_the_study_has_125_plants_and_runs_the_models_cold():
    orders = list(STUDIES["full"].orders())
    sizes = [len(order.instance.tasks) for order in orders if order.method == "auto"]
    assert (len(sizes), min(sizes), max(sizes)) == (125, 24, 291)
    assert len({order.method for order in orders}) == 10
    assert not any(order.parameters["warm_start"] for order in orders)


def test_every_run_is_stored_once_though_a_cluster_worker_is_killed(tmp_path):
    address = f"tcp://127.0.0.1:{(port := free_port())}"
    elsewhere = {
        **os.environ,
        "CREWFIT_DB": str(tmp_path / "workers.duckdb"),
        "DASK_TEMPORARY_DIRECTORY": str(tmp_path),
    }
    with ExitStack() as stack:

        def launch(*arguments, env=None):
            process = stack.enter_context(
                subprocess.Popen(arguments, env=env, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process

        dask = [sys.executable, "-m", "dask"]
        private = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        launch(*dask, "scheduler", "--port", str(port), *private, env=elsewhere)
        workers = [
            launch(
                *dask,
                "worker",
                address,
                "--nthreads",
                "1",
                "--no-nanny",
                "--name",
                name,
                *private,
                env=elsewhere,
            )
            for name in ("doomed", "spared")
        ]
        client = stack.enter_context(Client(address, timeout=120, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        files = INSTANCES / "plant-0291.json", INSTANCES / "plant-3000.json"
        runs = "--seeds", "3", "--time-limit", "2"
        batch = launch(*CREWFIT, "batch", *files, *runs, "--scheduler", address)
        wait_until(lambda: len(stored()) and all(client.processing().values()))
        workers[0].kill()
        assert len(stored()) < 6
        assert batch.wait() == 0
    runs = stored()
    assert Counter(zip(runs["instance"], runs["seed"], strict=True)) == {
        (f.stem, s): 1 for f in files for s in range(3)
    }
    assert set(runs["status"]) == {"optimal"}
    assert not (tmp_path / "workers.duckdb").exists()
