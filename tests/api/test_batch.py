"""`core.batch`, and that the commands print what the functions return."""

import json
import subprocess
import sys
from concurrent.futures import Future
from dataclasses import asdict, replace

import core
from core.api.batch import run_orders
from core.jobs.batch import combinations
from core.store.database import Database
from core.store.opening import StoreLocked
from tests.support import INSTANCES, crewfit, load

PLANT = INSTANCES / "plant-0038.json"
COLUMNS = (
    "id scenario instance method seed status runtime workers cost max_workload spread deviation "
    "max_break walking cost_bound message batch"
)
SCRIPT = f"""
import core
print("began")
runs = core.batch({str(PLANT)!r}, ["random", "per-machine"], seeds=2, jobs=2, store=core.Store("own.duckdb"))
print(runs.to_frame().to_json(orient="records"))
"""  # noqa: E501


def figures(rows):
    return [{k: v for k, v in row.items() if k not in ("id", "runtime", "batch")} for row in rows]


def test_a_script_without_a_guard_runs_once_and_gets_what_the_command_prints(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    began, table = subprocess.check_output(
        [sys.executable, "script.py"], cwd=tmp_path, text=True
    ).splitlines()
    rows = json.loads(table)
    assert (began, list(rows[0])) == ("began", COLUMNS.split())
    assert [(row["method"], row["seed"]) for row in rows] == [
        ("random", 0), ("random", 1), ("per-machine", 0), ("per-machine", 1),
    ]  # fmt: skip
    for row in rows:
        _, result = core.Store(tmp_path / "own.duckdb").load_run(row["id"])
        assert row.items() >= ({"seed": result.seed} | asdict(result.metrics)).items()

    done = crewfit(
        "batch", PLANT, "no.csv", "--method", "random,per-machine", "--seeds", 2, "--json"
    )
    assert (done.returncode, "no.csv was left out" in done.stderr) == (2, True)
    assert figures(json.loads(done.stdout)) == figures(rows)


def test_a_fixed_head_count_holds_for_the_methods_that_can_keep_it(caplog):
    runs = core.batch(PLANT, ["anneal", "per-machine", "random+smooth"], workers=6, jobs=1)
    assert [run.workers for run in runs[:2]] == [6, 8]
    assert runs[2].status == "feasible"
    assert caplog.messages == [
        "per-machine and random+smooth cannot keep a fixed head count, and run without it."
    ]
    variants = {row.method for row in core.compare()}
    assert variants == {"anneal (workers=6)", "per-machine", "random+smooth"}


class AtOnce:
    capacity = 9

    def submit(self, function, *arguments):
        (future := Future()).set_result(function(*arguments))
        return future

    def close(self):
        pass


def test_runs_that_wait_beside_a_locked_store_are_still_returned_in_order(monkeypatch):
    def locked(*_):
        raise StoreLocked("It is locked.")

    monkeypatch.setattr(Database, "save_runs", locked)
    plants = [replace(core.generate(machines=n), name="") for n in (5, 2, 7, 3)]
    orders = combinations([(plant, "", None) for plant in plants], ["per-machine"], 1, {})
    runs, progress = run_orders(orders, AtOnce(), lambda _: True)
    assert [(run.id, run.workers) for run in runs] == [(None, 5), (None, 2), (None, 7), (None, 3)]
    assert progress.notes == ["It is locked."]


def test_the_stress_command_prints_the_functions_figures(tmp_path):
    plant = load("plant-0038")
    core.write(plant, tmp_path / "plan.json", result := core.solve(plant, "random+insertion"))
    arguments = "--plan", tmp_path / "plan.json", "--variation", 0.3, "--seed", 4, "--json"
    printed = json.loads(crewfit("stress", PLANT, *arguments).stdout)
    trial = core.stress(plant, result, variation=0.3, seed=4)
    assert printed.pop("at_risk") == trial.at_risk[:10].to_frame().to_dict("records") != []
    assert [printed] == trial.to_frame().to_dict("records")
