"""Replanning: the proven least lateness with too few workers, and the time taken mid-shift.

Run it with `python -m benchmarks.replan`.
"""

import json
from collections.abc import Iterator

import core
from benchmarks.common import INSTANCES, SEEDS, load, table
from core.methods.replan.search import prepare

DATA = INSTANCES.parent


def short_handed() -> Iterator[list[object]]:
    answers = json.loads((DATA / "floor" / "answers.json").read_bytes())
    for name in sorted(name for name in answers if name.startswith("short")):
        instance = core.read(DATA / "floor" / f"{name}.json")
        for case in answers[name]:
            runs = [core.replan(instance, workers=case["workers"], seed=seed) for seed in SEEDS]
            worst, proven = max(run.lateness for run in runs), sum(run.proven for run in runs)
            slowest = max(run.runtime for run in runs)
            yield [
                name,
                case["workers"],
                case["lateness"],
                worst,
                f"{proven} of {len(runs)}",
                slowest,
            ]


def mid_shift() -> Iterator[list[object]]:
    """Half way through the best plan, its first worker leaves and a machine stands 20 minutes."""
    plants = {name: load(name) for name in ("plant-0291", "plant-1000", "plant-3000")}
    plants["moulding-hall"] = core.read(DATA / "described" / "moulding-hall.json")
    for name, instance in plants.items():
        if (plan := core.solve(instance, time_limit=10).plan) is None:
            continue
        now, gone = (
            (instance.horizon.start + instance.horizon.end) / 120,
            plan.assignments[0].worker,
        )
        delay = {instance.machines[0]: 20}
        runs = [
            core.replan(instance, plan, now=now, absent=gone, delay=delay, seed=s) for s in SEEDS
        ]
        worst = max(runs, key=lambda run: (run.lateness, len(run.moved)))
        theirs = sum(row.worker == gone and row.start >= now * 60 for row in plan.assignments)
        figures = worst.lateness, len(worst.moved), theirs, max(run.runtime for run in runs)
        yield [name, len(instance.tasks), *figures]


if __name__ == "__main__":
    prepare()
    table(["Plant", "Workers", "Least lateness", "Found", "Proven", "Seconds"], short_handed())
    table(["Plant", "Tasks", "Lateness", "Moved", "Of the leaver", "Seconds"], mid_shift())
