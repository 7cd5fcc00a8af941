"""`anneal` on a folder of SMPTSP files (*.dat), with bounds from its answers.json if it has one."""

import json
import re
import sys
from collections.abc import Sequence
from pathlib import Path

import core
from benchmarks.common import SEEDS, in_own_process, table

TIME_LIMIT = 10


def read(path: Path) -> core.Instance:
    """A job is a fixed task with a machine and a skill of its own. Every worker costs 1."""
    text = re.sub(r"#.*", "", path.read_text())
    spans = re.findall(r"^\s*(\d+)\s+(\d+)\s*$", text, re.MULTILINE)
    tasks = [
        core.Task(str(n), str(n), 60 * int(a), 60 * int(a), 60 * (int(b) - int(a)), skill=str(n))
        for n, (a, b) in enumerate(spans)
    ]
    qualified = re.findall(r"^\s*\d+\s*:(.*)$", text, re.MULTILINE)
    workers = [core.Worker(f"W{n}", 1, frozenset(jobs.split())) for n, jobs in enumerate(qualified)]
    return core.Instance.build(tasks, workers=workers, travel=0)


def runs(path: Path) -> list[core.Result]:
    instance = read(path)
    return [core.solve(instance, "anneal", seed=seed, time_limit=TIME_LIMIT) for seed in SEEDS]


def row(path: Path, known: dict[str, int]) -> Sequence[object]:
    instance, (results, memory) = read(path), in_own_process(runs, path)
    found = ", ".join(str(r.metrics.workers if r.metrics else "none") for r in results)
    bounds = known.get("lower_bound", ""), known.get("published_sat", "")
    own_bound = max(result.cost_bound or 0 for result in results)
    slowest = max(result.runtime for result in results)
    return (
        path.stem,
        len(instance.tasks),
        len(instance.workers),
        *bounds,
        found,
        own_bound,
        slowest,
        memory,
    )


def main(folder: Path) -> None:
    answers = folder / "answers.json"
    known = json.loads(answers.read_bytes()) if answers.exists() else {}
    header = "file", "tasks", "roster", "lower bound", "SAT", "found", "own bound", "seconds", "MB"
    table(header, (row(path, known.get(path.stem, {})) for path in sorted(folder.glob("*.dat"))))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(f"usage: python -m benchmarks.smptsp FOLDER\n{__doc__}")
    main(Path(sys.argv[1]))
