"""The thesis's study, beside the thesis's own figures."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from benchmarks.common import seconds, table
from core.jobs.batch import run_batch
from core.jobs.pools import LocalPool
from core.jobs.study import STUDIES
from core.store.database import Database

THESIS = {
    "per-machine": ("53.2%", 21.3, 45.9, 208),
    "per-machine+insertion": ("31.1%", 25.0, 42.2, 198),
    "per-machine+insertion+balance": ("", 9.6, 18.7, 213),
    "random": ("", 41.8, 85.1, 380),
    "random+insertion": ("7.9%", 32.0, 57.7, 296),
    "random+insertion+balance": ("", 13.1, 29.6, 264),
    "auto": ("", "", "", ""),
    "milp-cost": ("0%", 18.0, 29.2, 233),
    "milp-minmax": ("", 12.2, 18.4, 127),
    "milp-deviation": ("", 1.7, 2.8, 92),
}
"""The means of its Tables 3, 5, 6 and 7."""


def run(size: str, database: Database) -> float:
    orders = list(STUDIES[size].orders())
    return seconds(lambda: run_batch(orders, LocalPool(), database, lambda _: True), 1)


def rows(runs: pd.DataFrame) -> Iterator[Sequence[object]]:
    for method, theirs in THESIS.items():
        own = runs[runs["method"] == method]
        ours = (
            f"{own['cost_gap'].mean():.1%}",
            *(f"{own[k].mean():.1f}" for k in ("spread", "deviation", "max_break")),
        )
        both = (f"{a} ({b})" if b else a for a, b in zip(ours, theirs, strict=True))
        counts = (
            f"{own['cost'].count()}/{len(own)}",
            (own["cost_gap"] == 0).sum(),
            own["objective_proven"].sum(),
        )
        yield (
            f"`{method}`",
            *counts,
            f"{own['workers'].mean():.1f}",
            *both,
            float(own["runtime"].max()),
        )


def main() -> None:
    with TemporaryDirectory() as folder:
        databases = {size: Database(Path(folder) / f"{size}.duckdb") for size in STUDIES}
        table(("study", "seconds"), ((size, run(size, databases[size])) for size in STUDIES))
        (runs,) = databases["full"].queries([("FROM gaps", ())])
    header = (
        "method",
        "solved",
        "least cost",
        "objective proven",
        "workers",
        "cost gap",
        "spread",
        "deviation",
        "longest break",
        "slowest (s)",
    )
    table(header, rows(runs))
    proven = runs.groupby("digest")["best_is_proven"].all().sum()
    print(f"\nThe least cost is proven on {proven} instances.")


if __name__ == "__main__":
    main()
