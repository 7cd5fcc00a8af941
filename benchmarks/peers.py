"""Crewfit, PyVRP, OR-Tools and VROOM on the same instances, one thread each.

PEERS_PYTHON names a Python with the extra `peers` installed, if that is not this one.
Each peer runs with each of its settings, and its best figure counts. Every plan is checked.
"""

import json
import math
import os
import subprocess
import sys
from contextlib import suppress
from dataclasses import asdict, replace
from itertools import pairwise
from statistics import median
from time import perf_counter
from unittest.mock import patch

import core
from benchmarks.common import ANSWERS, SEEDS, load, table
from benchmarks.peer_solvers.protocol import Job
from core.methods.anneal import CrewMinimiser, Incumbent, to_plan
from core.methods.least_cost.start import prepare
from core.runtime.cores import on_one_core

NAMES = ("plant-0291", "plant-1000", "plant-3000", "wide-0291", "wide-0291-hard", "wide-1000")
LIMITS, TOLD_LIMIT, GRACE = (1, 10), 30, 20
SETTINGS = {
    "pyvrp": ("walking", "no distance"),
    "ortools": ("LOCAL_CHEAPEST_INSERTION", "PARALLEL_CHEAPEST_INSERTION"),
    "vroom": ("0", "3"),
}

History = list[tuple[float, int]]
"""Seconds and head count of each plan found."""


def run_peer(
    peer: str, instance: core.Instance, setting: str, seed: int, told: int | None, limit: float = 0
) -> History:
    for tasks in instance.sequences.values():
        assert all(a.latest + a.duration <= b.earliest for a, b in pairwise(tasks)), (
            "peers know no machine order"
        )
    tasks, zero, machines = instance.tasks, instance.horizon.start, instance.machines
    lunch = next(
        ([r.earliest - zero, r.latest - zero, r.duration] for r in instance.workers[0].rests), None
    )
    job = Job(
        [task.earliest - zero for task in tasks],
        [task.latest - zero for task in tasks],
        [task.duration for task in tasks],
        [1 + machines.index(task.machine) for task in tasks],
        [
            [0] * (len(machines) + 1),
            *([0, *(instance.walk(a, b) for b in machines)] for a in machines),
        ],
        instance.horizon.length,
        told or len(instance.workers),
        bool(told),
        limit or (TOLD_LIMIT if told else max(LIMITS)),
        seed,
        setting,
        lunch,
    )
    command = [
        os.environ.get("PEERS_PYTHON", sys.executable),
        "-m",
        f"benchmarks.peer_solvers.with_{peer}",
    ]
    one_thread = os.environ | {
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONWARNINGS": "ignore",
    }
    try:
        request = json.dumps(asdict(job)).encode()
        output = subprocess.check_output(
            command, input=request, env=one_thread, timeout=job.seconds + GRACE
        )
    except subprocess.TimeoutExpired as late:
        output = late.output or b""
    found = [json.loads(line) for line in output.splitlines() if line.startswith(b"{")]
    return [(plan["seconds"], checked_count(instance, plan["routes"])) for plan in found]


def checked_count(instance: core.Instance, routes: list[list[int]]) -> int:
    """A peer's lunch is its own affair, so the routes are checked without rests."""
    instance = replace(instance, workers=tuple(replace(w, rests=()) for w in instance.workers))
    rows = []
    for worker, route in zip(instance.workers, routes, strict=False):
        free, place = instance.horizon.start, instance.tasks[route[0]].machine
        for task in (instance.tasks[number] for number in route):
            start = max(task.earliest, free + instance.walk(place, task.machine))
            rows.append(core.Assignment(task.id, worker.id, start))
            free, place = start + task.duration, task.machine
    assert core.check(instance, core.Plan(tuple(rows))) == []
    return len(routes)


class _Reached(Exception):
    pass


def own_time_to(instance: core.Instance, count: int, seed: int, limit: float = TOLD_LIMIT) -> float:
    """When a run of `anneal`, which is not told the count, first holds a plan with so few."""
    keep, elapsed = CrewMinimiser._keep, [math.inf]

    def watched(minimiser: CrewMinimiser, found: Incumbent | None) -> bool:
        if found and minimiser.problem.whole is None and len(found.crew) <= count:
            elapsed[0] = min(elapsed[0], perf_counter() - began)
            minimiser.search.adopt(found.routes)
            assert core.check(instance, to_plan(minimiser.search)) == []
            raise _Reached
        return keep(minimiser, found)

    prepare()
    with patch.object(CrewMinimiser, "_keep", watched), suppress(_Reached):
        began = perf_counter()
        core.solve(instance, "anneal", seed=seed, time_limit=limit)
    return elapsed[0]


def time_to(count: int, runs: list[History]) -> float:
    return median(min((t for t, heads in run if heads <= count), default=math.inf) for run in runs)


def count_at(limit: float, runs: list[History]) -> float:
    return median(min((heads for t, heads in run if t <= limit), default=math.inf) for run in runs)


def shown(value: float) -> str:
    return "–" if value == math.inf else f"{value:.3g}"


@on_one_core()
def compare(name: str) -> tuple[list[object], list[object]]:
    instance, best = load(name), ANSWERS[name]["workers"]
    own = {
        limit: [core.solve(instance, "anneal", seed=s, time_limit=limit) for s in SEEDS]
        for limit in LIMITS
    }
    proof = median(r.runtime if r.status == "optimal" else math.inf for r in own[max(LIMITS)])
    counts = [
        " / ".join(
            shown(max(r.metrics.workers if r.metrics else math.inf for r in own[t])) for t in LIMITS
        )
    ]
    found, times = median(own_time_to(instance, best, seed) for seed in SEEDS), []
    for peer, settings in SETTINGS.items():
        seeds = SEEDS if peer == "pyvrp" else [0]
        runs = [[run_peer(peer, instance, setting, s, None) for s in seeds] for setting in settings]
        if peer == "pyvrp":
            runs += [
                [run_peer(peer, instance, setting, s, best) for s in seeds] for setting in settings
            ]
        counts.append(" / ".join(shown(min(count_at(limit, r) for r in runs)) for limit in LIMITS))
        times.append(min(time_to(best, r) for r in runs))
    ratios = times[0] / found, times[0] / proof
    return [name, best, *counts], [name, *map(shown, (found, proof, *times, *ratios))]


def main() -> None:
    counts, times = zip(*map(compare, NAMES), strict=True)
    table(("instance", "best", "Crewfit", "PyVRP", "OR-Tools", "VROOM"), counts)
    table(
        (
            "instance",
            "Crewfit finds",
            "and proves",
            "PyVRP",
            "OR-Tools",
            "VROOM",
            "PyVRP / found",
            "PyVRP / proven",
        ),
        times,
    )


if __name__ == "__main__":
    main()
