"""HiGHS at the edge of its precision, and in a process that it shares with others."""

import os
import subprocess
import sys

import pytest

import core
from core import Instance, Task
from core.methods.solvers import highs
from tests.support import load

TEN_DAYS, WALK = 864_000, 120
BESIDE_OTHER_MODELS = """
import core, highspy

def own_model():
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 2)
    solver.addVar(0, 1)
    return solver.run().name

plant = core.generate(tasks=8)
print(own_model(), core.solve(plant, "milp-cost", warm_start=False).status, own_model())
"""


def long_tasks(count, missing):
    """One worker would reach the last task `missing` seconds after its window has closed."""
    latest = (count - 1) * (TEN_DAYS + WALK) - missing
    return Instance.build([Task(f"T{n}", f"M{n}", 0, latest, TEN_DAYS) for n in range(count)])


@pytest.mark.parametrize("count", [3, 4])
@pytest.mark.parametrize(("missing", "workers"), [(0, 1), (1, 2), (2, 2)])
def test_one_second_counts_in_tasks_of_ten_days(count, missing, workers):
    result = core.solve(long_tasks(count, missing), "milp-cost", warm_start=False)
    assert (result.status, result.metrics.workers) == ("optimal", workers)


def test_a_plan_that_fits_only_within_tolerances_is_not_given(monkeypatch):
    monkeypatch.setattr(highs, "FINEST", 1e-4)
    monkeypatch.setattr(highs, "USUAL", 1e-4)
    result = core.solve(long_tasks(4, 1), "milp-cost", warm_start=False)
    assert (result.status, "precision is too low" in result.message) == ("unknown", True)


def test_the_callers_own_models_may_use_other_threads():
    said = subprocess.check_output([sys.executable, "-c", BESIDE_OTHER_MODELS], text=True)
    assert said.split()[-3:] == ["kOk", "optimal", "kOk"]


@pytest.mark.parametrize(
    ("start_up", "status", "words"),
    [("print('a banner')", "optimal", ""), ("import os; os._exit(9)", "unknown", "process ended")],
)
def test_the_solvers_process_may_print_or_die(start_up, status, words, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(start_up)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setattr(highs, "LARGE", 0)
    result = core.solve(load("tiny-1"), "milp-cost", warm_start=False, time_limit=120)
    assert (result.status, words in result.message) == (status, True)
