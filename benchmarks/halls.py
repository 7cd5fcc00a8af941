"""`anneal` on moulding halls, beside PyVRP where the workers are alike."""

import json
from collections.abc import Sequence
from statistics import median

import core
from benchmarks.beside_pyvrp import lead, times_to
from benchmarks.common import INSTANCES, SEEDS, table
from benchmarks.peers import shown

HALLS = INSTANCES.with_name("halls")
KNOWN = json.loads((HALLS / "answers.json").read_bytes())
TIME_LIMIT = 5


def row(name: str) -> Sequence[object]:
    instance = core.read(HALLS / f"{name}.json")
    results = [core.solve(instance, "anneal", seed=s, time_limit=TIME_LIMIT) for s in SEEDS]
    found = [(r.metrics, r.cost_bound) for r in results if r.metrics and r.cost_bound]
    heads, race = max(metrics.workers for metrics, _ in found), ["", "", ""]
    if "mixed" not in name:
        times = times_to(instance, heads, TIME_LIMIT)
        race = [
            shown(times.peer_two_cores),
            lead(times.peer_one_core, times.own_one_core, TIME_LIMIT),
            lead(times.peer_two_cores, times.own_two_cores, TIME_LIMIT),
        ]
    return (
        name,
        len(instance.tasks),
        heads,
        f"{max(metrics.cost for metrics, _ in found) / KNOWN[name]['cost']:.3f}",
        f"{median(metrics.cost / bound - 1 for metrics, bound in found):.1%}",
        f"{sum(result.status == 'optimal' for result in results)}/{len(results)}",
        max(result.runtime for result in results),
        *race,
    )


def main() -> None:
    header = "hall", "tasks", "workers", "cost / known", "above bound", "proven", "seconds"
    table((*header, "PyVRP (s)", "lead, one core", "lead, two"), map(row, KNOWN))


if __name__ == "__main__":
    main()
