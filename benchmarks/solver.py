"""`anneal`, `auto` and the thesis's methods on instances with known answers."""

from collections.abc import Sequence

import core
from benchmarks.common import ANSWERS, SEEDS, in_own_process, load, named, table
from core.jobs.study import HEURISTICS

RULES_TIME_LIMIT = 5


def runs(name: str, method: str, time_limit: float = 30) -> list[core.Result]:
    instance = load(name)
    return [
        core.solve(instance, method, seed=seed, time_limit=time_limit, warm_start=False)
        for seed in SEEDS
    ]


def slowest(results: Sequence[core.Result]) -> float:
    return max(result.runtime for result in results)


def tally(name: str, results: Sequence[core.Result]) -> tuple[str, str]:
    """How many runs reached the best known cost, and how many proved it."""
    best = sum(bool(r.metrics and r.metrics.cost <= ANSWERS[name]["cost"]) for r in results)
    proven = sum(result.status == "optimal" for result in results)
    return f"{best}/{len(results)}", f"{proven}/{len(results)}"


def balance_row(name: str) -> Sequence[object]:
    answer, least = ANSWERS[name], runs(name, "anneal")
    full, memory = in_own_process(runs, name, "auto")
    known = answer.get("best_deviation_plus_break")
    known = known or answer.get("known_deviation", 0) + answer.get("known_max_break", 0)
    reached = max(r.metrics.deviation + r.metrics.max_break for r in full if r.metrics)
    proofs = f"{sum(result.objective_proven for result in full)}/{len(full)}"
    ratio = f"{reached / known:.2f}" if known else ""
    return (
        name,
        answer["workers"],
        tally(name, least)[1],
        slowest(least),
        slowest(full),
        ratio,
        proofs,
        memory,
    )


def main() -> None:
    header = (
        "instance",
        "workers",
        "proven",
        "`anneal` (s)",
        "`auto` (s)",
        "balance / known",
        "objective proven",
        "MB",
    )
    table(header, map(balance_row, named("plant", "wide", "tiny")))
    ruled = ((name, runs(name, "anneal", RULES_TIME_LIMIT)) for name in named("rules"))
    table(
        ("instance", "optimal cost", "proven", "`anneal` (s)"),
        ((n, *tally(n, r), slowest(r)) for n, r in ruled),
    )
    cases = [(method, "plant-0291") for method in HEURISTICS] + [("milp-cost", "plant-0038")]
    cases += [
        (method, name) for method in ("milp-minmax", "milp-deviation") for name in named("tiny")
    ]
    timed = ((method, name, runs(name, method)) for method, name in cases)
    table(
        ("method", "instance", "proven", "seconds"),
        ((f"`{m}`", n, tally(n, r)[1], slowest(r)) for m, n, r in timed),
    )


if __name__ == "__main__":
    main()
