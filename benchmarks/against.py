"""This checkout beside another, such as the last release: `python -m benchmarks.against FOLDER`.

Each runs in a process of its own, and the two take turns, so a change in the machine's speed meets
both. The ratio is the median over the turns, each of which has a seed of its own.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import median

from benchmarks.common import INSTANCES, named, table

TURNS = 15
PROGRAM = """
import json, sys, time, core
for line in sys.stdin:
    source, work, seed = json.loads(line)
    plant = core.read(source) if isinstance(source, str) else core.generate(**source)
    if work == "replan":
        fewer = core.solve(plant, "anneal").metrics.workers - 1
        seconds = core.replan(plant, workers=fewer, seed=seed, time_limit=30).runtime
    elif work in ("stress", "staffing"):
        given = [core.solve(plant).plan] if work == "stress" else []
        began = time.perf_counter()
        getattr(core, work)(plant, *given, seed=seed)
        seconds = time.perf_counter() - began
    else:
        seconds = core.solve(plant, work, seed=seed).runtime
    print(seconds, flush=True)
"""
OTHER_WORK = (
    ("halls/hall-24-plain-1", "anneal"),
    ("halls/hall-24-lunch-1", "anneal"),
    ("floor/rules-together", "anneal"),
    ("instances/rules-all", "anneal"),
    ("instances/plant-0291", "anneal+steady"),
    ("instances/plant-3000", "per-machine"),
    ("floor/rules-crew", "per-machine"),
    ("instances/plant-0291", "random+insertion+balance"),
    ("instances/plant-0038", "replan"),
    ("floor/short-150", "replan"),
    ("instances/plant-0291", "stress"),
    ("instances/plant-0291", "staffing"),
)
"""Files in `tests/data`, each with a method or another function. None ends by the clock."""


def solver(checkout: Path) -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, "-c", PROGRAM],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def runtime(process: "subprocess.Popen[str]", source: object, method: str, seed: int) -> float:
    assert process.stdin
    assert process.stdout
    print(json.dumps([source, method, seed]), file=process.stdin, flush=True)
    return float(process.stdout.readline())


def main(other: Path) -> None:
    cases: list[tuple[str, object, str]] = [
        (name, str(INSTANCES / f"{name}.json"), method)
        for method in ("anneal", "auto")
        for name in named("plant", "wide")
    ]
    cases += [
        (Path(name).name, str(INSTANCES.parent / f"{name}.json"), work) for name, work in OTHER_WORK
    ]
    cases.append(("30,000 tasks", {"tasks": 30_000, "machines": 80}, "anneal"))
    with solver(Path(__file__).parents[1]) as own, solver(other.absolute()) as theirs:

        def row(name: str, source: object, method: str) -> list[object]:
            times = [[runtime(p, source, method, s) for p in (own, theirs)] for s in range(TURNS)]
            here, there = map(median, zip(*times, strict=True))
            return [name, f"`{method}`", here, there, median(a / b for a, b in times)]

        table(("instance", "method", "here (s)", "there (s)", "ratio"), (row(*c) for c in cases))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
