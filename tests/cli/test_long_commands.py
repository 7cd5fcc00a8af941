"""Commands that take long say how far they are, and end on Ctrl-C."""

import json
import os
import re
import signal
import subprocess
import sys
import threading

import psutil
import pytest

import core
from core.analysis.parallel import parallel_map
from core.methods.bounds.proof import Proof
from core.methods.least_cost import start as least_cost
from tests.support import CREWFIT, crewfit, load, wait_until

posix_only = pytest.mark.skipif(os.name != "posix", reason="It needs signals or a terminal.")
LONG_COMMANDS = [
    (["days"], "Days", 1),
    (["sweep", "--vary", "window", "--values", "0,3,6"], "Values", 3),
    (["staffing", "--way", "pool", "--workers", "2,3"], "Crews", 2),
]
STUCK = """
import sys, threading
from core.cli import main
from core.runtime.solver_process import SolverProcess
import {module} as module

def never_ending(*arguments, **options):
    SolverProcess("time", "sleep").submit(3600)
    print("stuck", file=sys.stderr, flush=True)
    threading.Event().wait()

module.{function} = never_ending
main()
"""


@pytest.fixture
def plant(tmp_path):
    core.write(load("tiny-1"), tmp_path / "plant.json")
    return str(tmp_path / "plant.json")


@pytest.mark.parametrize(("command", "title", "total"), LONG_COMMANDS)
def test_progress_goes_to_a_log_and_leaves_the_json_alone(command, title, total, plant):
    done = crewfit(*command, plant, "--json")
    counts = re.findall(rf"^{title}: (\d+) of {total} \(\d+ s\)$", done.stderr, re.MULTILINE)
    assert (counts[:1], counts[-1:], len(json.loads(done.stdout))) == (["0"], [str(total)], total)


@posix_only
def test_a_terminal_gets_a_bar(plant):
    screen, terminal = os.openpty()
    command, xterm = [*CREWFIT, "days", plant, "--json"], os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=xterm) as process:
        os.close(terminal)
        shown = b""
        while b"1/1" not in shown:
            shown += os.read(screen, 4096) or pytest.fail("No bar was shown.")
        assert len(json.load(process.stdout)) == 1
    os.close(screen)


@posix_only
@pytest.mark.parametrize(
    ("command", "module", "function"),
    [
        (LONG_COMMANDS[0][0], "core.analysis.days.counts", "solve"),
        (LONG_COMMANDS[1][0], "core.analysis.what_if.sweep", "solve"),
        (["solve", "--method", "milp-cost"], "core.methods.solvers.highs_process", "_solve"),
    ],
)
def test_ctrl_c_does_not_wait_for_a_thread_that_is_busy(command, module, function, plant):
    program = [sys.executable, "-c", STUCK.format(module=module, function=function)]
    with subprocess.Popen(
        [*program, *command, plant],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # as in the foreground
    ) as process:
        try:
            assert any("stuck" in line for line in process.stderr)
            children = psutil.Process(process.pid).children()
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130  # the limit only ends a test that hangs
        finally:
            process.kill()
        assert "Traceback" not in process.stderr.read()
    wait_until(lambda: all(map(has_ended, children)))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_solve_that_nobody_waits_for_stops_early(monkeypatch):
    monkeypatch.setattr(Proof, "covers", lambda *_: False)
    monkeypatch.setattr(least_cost, "EFFORTS", (1, *[3] * 10**6))
    begun, endings = threading.Event(), []

    def answer(is_long):
        if is_long:
            begun.set()
            try:
                endings.append(core.solve(load("plant-0150"), "anneal", time_limit=30))
            except BaseException as error:
                endings.append(type(error).__name__)

    answers = parallel_map(answer, [False, True])
    next(answers)
    begun.wait()
    answers.close()
    assert wait_until(lambda: endings) == ["CalledOff"]


def test_the_limit_on_workers_is_stated_in_the_same_words():
    plant, said = load("tiny-1"), []
    calls = [
        lambda count: core.solve(plant, workers=count).message,
        lambda count: core.staffing(plant, "pool", count),
        lambda count: core.replan(plant, workers=count),
    ]
    for call in calls:
        for count in (0, 2_500, 60_000):
            try:
                said.append(call(count))
            except core.InputError as error:
                said.append(str(error))
    rules = {str(message).partition(", not ")[0] for message in said}
    assert rules == {"workers must be a whole number from 1 to the size of the roster"}
