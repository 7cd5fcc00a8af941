"""Stores whose runs have figures that a test chooses."""

from dataclasses import replace

import pandas as pd

from core import Instance, Metrics, Result
from core.analysis.comparison.population import Population
from core.store import records
from core.store.database import Database
from tests.support import period, task


def plant(number, name=None):
    tasks = [task("A", "M", 0, 5, 1 + number)]
    return Instance.build(tasks, horizon=period(0, 400), name=name or f"Plant {number}")


def run(number, method, cost, seed=0, *, proven=False, spread=0, runtime=1, limit=30, **place):
    """A pair for `store`. Without a cost it has no plan. `place`: name, scenario and batch."""
    result = Result(method, seed, "unknown", runtime, parameters={"time_limit": limit})
    if cost is not None:
        metrics = Metrics(cost // 100, cost, 50, spread, 2 * spread, 30, 4)
        status, bound = ("optimal", cost) if proven else ("feasible", None)
        result = replace(result, status=status, cost_bound=bound, metrics=metrics)
    return (
        records.instance_record(plant(number, place.get("name")), place.get("scenario", "")),
        records.run_record(result, place.get("batch")),
    )


def store(*runs):
    return Database().save_runs(runs)


def population(*runs):
    """Made without a store, as storing takes longer than all the rest."""
    rows = pd.DataFrame(
        {**own, "instance": plant["name"]} | {k: plant[k] for k in ("scenario", "digest", "tasks")}
        for plant, own in runs
    ).astype({"cost": float, "cost_bound": float})
    same = rows.groupby("digest", sort=False)
    best = same["cost"].transform("min")
    rows = rows.assign(
        instance_id=same.ngroup() + 1,
        cost_gap=(rows["cost"] - best) / best,
        best_is_proven=same["cost_bound"].transform("max") >= best,
    )
    return Population.of(rows, list(rows["variant"].unique()))
