"""The thesis's study, beside the thesis's own figures. `--no-models` leaves out the slow part."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

import core
from benchmarks.common import table
from core.api.compare import Summary
from core.jobs.batch import Order, run_batch
from core.jobs.pools import LocalPool
from core.jobs.study import HEURISTICS, STUDIES
from core.methods.registry import variant
from core.model.day import days
from core.model.result import Value
from core.store.database import Database

STOP, TEN = {"stop_at_failure": True}, {"balance_iterations": 10}
VARIANTS: list[tuple[str, Mapping[str, Value]]] = [
    *((method, STOP) for method in HEURISTICS if method.endswith("insertion")),
    *((method, TEN) for method in HEURISTICS if method.endswith("balance")),
]
SMALL, MEDIUM, LARGE = "Up to 40 tasks", "41 to 150 tasks", "151 to 291 tasks"
"""The last are the sizes of the rows that Table 1 prints."""
PLANTS = 100
"""So many with the generator's defaults stand against the example of section 5.2."""

GAPS = {
    "per-machine": ("47.0%", "53.2%"),
    "per-machine+insertion": ("12.4%", "31.1%"),
    "random": ("30.5%", ""),
    "random+insertion": ("7.1%", "7.9%"),
}
"""The means of the rows that Table 1 prints, and those of Table 3."""
BALANCE = {
    "per-machine": (21.3, 45.9, 208),
    "per-machine+insertion": (25.0, 42.2, 198),
    "per-machine+insertion+balance": (9.6, 18.7, 213),
    "random": (41.8, 85.1, 380),
    "random+insertion": (32.0, 57.7, 296),
    "random+insertion+balance": (13.1, 29.6, 264),
    "milp-cost": (18.0, 29.2, 233),
    "milp-minmax": (12.2, 18.4, 127),
    "milp-deviation": (1.7, 2.8, 92),
}
"""The means of Tables 5, 6 and 7."""


def orders(models: bool) -> Iterator[Order]:
    for order in STUDIES["full"].orders():
        tasks = len(order.instance.tasks)
        order = replace(order, scenario=SMALL if tasks <= 40 else LARGE if tasks > 150 else MEDIUM)
        if models or not order.method.startswith("milp"):
            yield order
        for method, settings in VARIANTS:
            if method == order.method:
                yield replace(order, parameters={**order.parameters, **settings})


def gap(row: Summary) -> str:
    return f"{row.cost_gap:.1%} ({row.cost_gap_low:.1%} to {row.cost_gap_high:.1%})"


def costs(store: core.Store) -> Iterator[Sequence[object]]:
    names = [*GAPS, *(variant(method, STOP) for method, own in VARIANTS if own is STOP), "auto"]
    large = {row.method: row for row in core.compare(names, LARGE, store=store)}
    for row in reversed(core.compare(names, store=store)):
        printed, stated = GAPS.get(row.method.partition(" ")[0], ("", ""))
        yield f"`{row.method}`", gap(large[row.method]), printed, gap(row), stated, row.best


def balances(store: core.Store, names: Sequence[str]) -> Iterator[Sequence[object]]:
    rows = {row.method: row for row in core.compare(names, store=store)}
    for row in rows.values():
        assert row.spread_share is not None
        assert row.deviation_share is not None
        ours = 100 * row.spread_share, 100 * row.deviation_share, row.max_break
        theirs = BALANCE.get(row.method.partition(" ")[0], ("",) * 3)
        cells = (
            f"{own:.{places}f}" + f" ({other})" * bool(other)
            for own, other, places in zip(ours, theirs, (1, 1, 0), strict=True)
        )
        yield f"`{row.method}`", row.instances, f"{row.workers:.1f}", *cells


def extremes_of_work(seed: int) -> tuple[float, float]:
    plant = core.generate(seed=seed)
    plan = core.solve(plant, "per-machine").plan
    assert plan is not None
    shares = [day.utilisation for day in days(plant, plan)]
    return min(shares), max(shares)


def main(models: bool) -> None:
    with TemporaryDirectory() as folder:
        store = core.Store(Path(folder) / "study.duckdb")
        run_batch(list(orders(models)), LocalPool(), Database(store.path), lambda _: True)
        header = "method", LARGE, "Table 1", "all 125", "Table 3", "least cost"
        table(header, costs(store))
        groups = [[*HEURISTICS, *(variant(m, TEN) for m, own in VARIANTS if own is TEN), "auto"]]
        groups += [["milp-cost"], ["milp-minmax", "milp-deviation"]] * models
        header = "method", "instances", "workers", "spread", "deviation", "longest break"
        table(header, (row for names in groups for row in balances(store, names)))
        proofs = store.query(
            """SELECT variant, count(*) AS runs, count(cost) AS plans,
                count(*) FILTER (best_is_proven) AS "least cost known",
                count(*) FILTER (objective_proven) AS "objective proven",
                max(runtime) AS "slowest (s)"
            FROM gaps GROUP BY ALL ORDER BY ALL"""
        )
        table(list(proofs.columns), proofs.to_numpy().tolist())
    least, most = map(fmean, zip(*map(extremes_of_work, range(PLANTS)), strict=True))
    print(f"\nThe least and the most busy worker of `per-machine`: {least:.0%} and {most:.0%}.")


if __name__ == "__main__":
    main("--no-models" not in sys.argv)
