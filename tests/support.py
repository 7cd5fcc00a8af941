"""Named instances with known answers, and a short way to write small ones in minutes."""

import json
from functools import cache
from pathlib import Path

import core
from core.clock import to_seconds

DATA = Path(__file__).parent / "data"
INSTANCES = DATA / "instances"
ANSWERS = json.loads((INSTANCES / "answers.json").read_text("utf-8"))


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
