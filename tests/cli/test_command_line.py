import json
import subprocess
import sys

import pytest

import core
from core.model.table import record
from tests.support import DATA, INSTANCES, crewfit

PLANT = INSTANCES / "plant-0038.json"


def as_json(*arguments, status=0):
    done = crewfit(*arguments, "--json")
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout)


def test_solve_stores_and_runs_lists():
    result = as_json("solve", PLANT, "--seed", 3, "--scenario", "Spring")
    assert (result["status"], result["cost_bound"], len(result["assignments"])) == (
        "optimal",
        8679,
        38,
    )
    assert "4 workers can do the work of 8" in crewfit("solve", PLANT, "--no-store").stdout
    (run,) = as_json("runs")
    expected = {
        "id": 1,
        "scenario": "Spring",
        "instance": "plant-0038",
        "method": "auto",
        "seed": 3,
    }
    assert run.items() >= (expected | result["metrics"]).items()


def test_no_plan_gives_status_1():
    result = as_json("solve", PLANT, "--workers", 3, status=1)
    assert (result["status"], result["assignments"], len(result["bottleneck"])) == (
        "infeasible",
        [],
        4,
    )
    assert as_json("runs")[0]["cost"] is None


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "nothing.csv"], "Cannot read nothing.csv"),
        (["solve", DATA / "files" / "bad-window-reversed.csv", "--json"], "Row 8"),
        (["solve", PLANT, "--method", "ranodm"], 'Did you mean "random"'),
        (["solve", PLANT, "--time-limit", "-1"], "time_limit must be"),
        (["solve", PLANT, "--set", "seed=1"], "cannot be set"),
        (["solve", PLANT, "--out", "plan.pdf"], "must end in"),
        (["solve", PLANT, "--seed", "x"], "--seed"),
        (["sweep", PLANT, "--vary", "windows", "--values", "1"], 'Did you mean "window"'),
        (["sweep", PLANT, "--vary", "window", "--values", "1,-2"], "window must be"),
        (["stress", PLANT, "--plan", PLANT, "--variation", "0.1"], '"assignments" is missing'),
        (["batch"], "at least one file"),
        (["generate", "plant.json", "--tasks", "50001"], "50,000"),
    ],
)
def test_bad_input_gives_status_2_and_a_message(arguments, words, tmp_path):
    done = crewfit(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout, "Traceback" in done.stderr) == (2, "", False)
    assert words in done.stderr


def test_a_damaged_store_does_not_cost_the_result(database):
    database.write_text("not a database")
    done = crewfit("solve", PLANT, "--json")
    assert (done.returncode, json.loads(done.stdout)["status"]) == (2, "optimal")
    database.unlink()
    assert len(as_json("runs")) == 1


def test_generate_convert_sweep_and_stress(tmp_path):
    first, book, second, plan = (
        tmp_path / name for name in ("a.json", "a.xlsx", "b.json", "plan.json")
    )
    assert (
        crewfit("generate", first, "--machines", 5, "--tasks", 20, "--set", "lunch=20").returncode
        == 0
    )
    crewfit("convert", first, book)
    crewfit("convert", book, second)
    assert second.read_text() == first.read_text()
    assert "leaves out the workers" in crewfit("convert", first, tmp_path / "a.csv").stderr

    rows = as_json("sweep", PLANT, "--vary", "duration", "--values", "1,20")
    assert rows == [
        {"value": 1, "status": "optimal", "workers": 4, "cost": 8679},
        {"value": 20, "status": "infeasible", "workers": None, "cost": None},
    ]
    crewfit("solve", book, "--out", plan)
    trial = as_json("stress", first, "--plan", plan, "--variation", 0)
    assert (trial["on_time_tasks"], trial["on_time_days"], trial["p95_lateness"]) == (1, 1, 0)


def test_a_bad_file_does_not_stop_a_batch():
    done = crewfit(
        "batch", PLANT, "missing.csv", "--method", "random", "--method", "anneal", "--seeds", 2
    )
    assert (done.returncode, "missing.csv was left out" in done.stderr) == (2, True)
    assert sorted((run["method"], run["seed"]) for run in as_json("runs")) == [
        ("anneal", 0), ("anneal", 1), ("random", 0), ("random", 1),
    ]  # fmt: skip
    batch = done.stdout.partition("crewfit compare --batch ")[2].strip()
    rows = as_json("compare", "--batch", batch)
    assert rows == [record(row) for row in core.compare()]
    assert [(row["method"], row["runs"], row["cost_gap_low"]) for row in rows] == [
        ("anneal", 2, None),
        ("random", 2, None),
    ]


@pytest.mark.parametrize(
    ("modules", "unwanted"),
    [
        ("core.cli", "numpy"),
        ("core.reports.report, core.jobs.runner, core.store.queries", "streamlit"),
    ],
)
def test_imports_stay_light(modules, unwanted):
    program = f"import sys, {modules}; print({unwanted!r} in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"


@pytest.mark.parametrize("command", [("solve", "--out"), ("convert",)])
def test_the_file_that_is_read_is_never_written_over(command, tmp_path):
    (mine := tmp_path / "mine.json").write_bytes(PLANT.read_bytes())
    done = crewfit(command[0], mine, *command[1:], "mine.json", cwd=tmp_path)
    assert (done.returncode, "would be lost" in done.stderr) == (2, True)
    assert mine.read_bytes() == PLANT.read_bytes()
