"""Named instances with known answers, and a short way to write small ones in minutes."""

import json
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pytest

import core
from core.model.check import violations
from core.model.clock import to_seconds

CREWFIT = [sys.executable, "-m", "core.cli"]
ROOT = Path(__file__).parents[1]
DATA = Path(__file__).parent / "data"
INSTANCES = DATA / "instances"
ANSWERS = json.loads((INSTANCES / "answers.json").read_text("utf-8"))


def python_files(folders=("core", "pages", "tests", "benchmarks", "docs")):
    return [ROOT / "app.py", *(file for name in folders for file in (ROOT / name).rglob("*.py"))]


def names(prefix):
    return sorted(name for name in ANSWERS if name.startswith(prefix))


@cache
def load(name):
    return core.read(INSTANCES / f"{name}.json")


def task(id, machine, earliest, latest, duration, **more):
    return core.Task(id, machine, *map(to_seconds, (earliest, latest, duration)), **more)


def period(start, end):
    return core.Period(to_seconds(start), to_seconds(end))


def rest(earliest, latest, duration):
    return core.Rest(*map(to_seconds, (earliest, latest, duration)))


def plan(*rows, rests=()):
    """A plan from (task, worker, start) and (worker, start) rows."""
    return core.Plan(
        tuple(core.Assignment(name, worker, to_seconds(start)) for name, worker, start in rows),
        tuple(core.RestTaken(worker, to_seconds(start)) for worker, start in rests),
    )


def broken_rules(instance, plan):
    """The code of each violation."""
    return [violation.code for violation in violations(instance, plan)]


@contextmanager
def refused(code, **place):
    """Expect an `InputError` with a diagnostic of this code, whose place has these values."""
    with pytest.raises(core.InputError) as caught:
        yield caught
    found = [
        (one.code, {name: getattr(one.place, name) for name in place})
        for one in caught.value.diagnostics
    ]
    assert (code, place) in found, f"{found}: {caught.value}"


def wait_until(condition, seconds=120):
    """The condition's first true value. The limit is only there to end a test that hangs."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def crewfit(*arguments, **options):
    command = [*CREWFIT, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)
