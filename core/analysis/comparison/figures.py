"""The figures of a population, as data frames. Instances are the unit of each."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from core.analysis.comparison import statistics
from core.analysis.comparison.measures import MEASURES
from core.analysis.comparison.population import Population
from core.analysis.comparison.time_limits import TIME_LIMIT

BAND_ENDS = (0, 0.001, 0.01, 0.05, 0.2, 0.5)
"""A cost gap's band is the first whose end it does not exceed, or else the one after the last."""


def summary(population: Population) -> pd.DataFrame:
    """By method: counts, settings, and each measure's mean, `_low`, `_high` and `_seed_sd`."""
    methods, runs = list(population.methods), population.runs
    per_instance = (
        runs.assign(optimal=runs["status"] == "optimal")
        .loc[runs["cost"].notna()]
        .groupby(["variant", "digest"])["optimal"]
        .all()
    )
    tried = population.left_out.groupby(["variant", "digest"])["cost"].count()
    counts: dict[str, pd.Series[Any]] = {
        "instances": pd.Series(len(population.instances), methods),
        "runs": runs.groupby("variant").size(),
        "without_plan": runs["cost"].isna().groupby(runs["variant"]).sum(),
        "unsolved": (tried == 0).groupby("variant").sum(),
        "best": (population.means["cost_gap"] == 0).groupby("variant").sum(),
        "optimal": per_instance.groupby("variant").sum(),
    }
    variances = population.by_seed.groupby(["digest", "variant"]).var()
    parts = [
        pd.DataFrame({k: v.reindex(methods, fill_value=0).astype(int) for k, v in counts.items()}),
        _estimates(population.means, ["variant"]).reindex(methods),
        variances.groupby("variant").mean().pow(0.5).add_suffix("_seed_sd").reindex(methods),
        settings(population),
    ]
    return pd.concat(parts, axis=1).rename_axis("method").reset_index()


def settings(population: Population) -> pd.DataFrame:
    """By method: `time_limit` and `parameters`, as text."""
    rows = [
        (
            own.get(TIME_LIMIT, ""),
            ", ".join(f"{name}={value}" for name, value in own.items() if name != TIME_LIMIT),
        )
        for own in population.settings.values()
    ]
    return pd.DataFrame(rows, list(population.settings), [TIME_LIMIT, "parameters"])


def extremes(population: Population, which: str) -> pd.DataFrame:
    """By method: each measure's "min" or "max" over the instances."""
    return population.means.groupby("variant").agg(which).reindex(list(population.methods))


def by_scenario(population: Population) -> pd.DataFrame:
    """The means and intervals of `summary`, for each scenario and each method that ran in it.

    They come from the scenario's own runs alone. `missing` says why a row has no figures.
    """
    counted, keys = population.within_scenarios, ["scenario", "variant"]
    by_seed = counted.planned.groupby([*keys, "digest", "seed"])[counted.measures].mean()
    means = by_seed.astype(float).groupby([*keys, "digest"]).mean()
    plans = population.all_runs.groupby(keys)["cost"].count()
    found = _estimates(means, keys).reindex(plans.index)
    sizes = means.groupby(keys).size().reindex(plans.index, fill_value=0)
    found.insert(0, "instances", sizes)
    found["missing"] = np.select([plans == 0, sizes == 0], ["no plan", "no common instance"], "")
    found = found.reset_index().rename(columns={"variant": "method"})
    found["method"] = pd.Categorical(found["method"], population.methods)
    return found.sort_values(["scenario", "method"], ignore_index=True).astype({"method": str})


def settings_by_scenario(population: Population) -> pd.DataFrame:
    """`settings`, by scenario and method."""
    parts = {
        scenario: settings(replace(population, runs=own))
        for scenario, own in population.all_runs.groupby("scenario")
    }
    return pd.concat(parts, names=["scenario", "method"])


def paired(population: Population, measure: str, reference: str) -> pd.DataFrame:
    """Each other method less the reference, instance by instance.

    `wins` are the instances on which the method is the better of the two. `p` is corrected for the
    number of methods. `verdict` is "better" or "worse" if the test and the mean agree on that.
    """
    table = population.matrix(measure)
    differences = table.drop(columns=reference).sub(table[reference], axis=0)
    differences = differences.round(statistics.DIGITS)
    good = 1 if MEASURES[measure].more_is_better else -1
    tests = [statistics.signed_rank(differences[name].to_numpy()) for name in differences]
    mean, p = differences.mean(), statistics.holm([test.p for test in tests])
    margin = statistics.margin(differences.std().to_numpy(), len(table))
    clear = (p < statistics.LEVEL) & (np.sign(mean.to_numpy()) == [test.sign for test in tests])
    columns = {
        "against": reference,
        "measure": measure,
        "instances": len(table),
        "difference": mean,
        "difference_low": mean - margin,
        "difference_high": mean + margin,
        "wins": (differences * good > 0).sum(),
        "ties": (differences == 0).sum(),
        "losses": (differences * good < 0).sum(),
        "p": p if len(table) > 1 else np.nan,
        "verdict": np.where(clear, np.where(mean * good > 0, "better", "worse"), "not clear"),
    }
    return pd.DataFrame(columns, differences.columns).rename_axis("method").reset_index()


def profile(population: Population, measure: str) -> pd.DataFrame:
    """Dolan and Moré's profile: the `share` of instances on which a method is within a `ratio`.

    Cost is set against the best known, like the cost gap, and runtime against the fastest method.
    """
    if measure == "cost":
        ratios = 1 + population.matrix("cost_gap")
    else:
        values = population.matrix(measure).clip(lower=1e-6)  # runtimes are stored to that
        ratios = values.div(values.min(axis=1), axis=0)
    last, parts = ratios.to_numpy().max(), []
    for method in population.methods:
        own = np.sort(ratios[method].to_numpy())
        steps = np.unique([1, *own, last])
        shares = np.searchsorted(own, steps, side="right") / len(own)
        parts.append(pd.DataFrame({"method": method, "ratio": steps, "share": shares}))
    return pd.concat(parts, ignore_index=True)


def gaps(population: Population) -> pd.DataFrame:
    """Each instance and method, with its `cost_gap`, the gap's `band`, and `workers`."""
    values = population.means[["cost_gap", "workers"]].reset_index()
    values["band"] = np.searchsorted(BAND_ENDS, values["cost_gap"].round(statistics.DIGITS + 3))
    found = population.instances.reset_index().merge(values, on="digest")
    return found.rename(columns={"variant": "method"})


def runtime_by_size(population: Population) -> pd.DataFrame:
    values = population.means["runtime"].reset_index().rename(columns={"variant": "method"})
    values["tasks"] = values["digest"].map(population.instances["tasks"])
    return values.groupby(["tasks", "method"])["runtime"].mean().reset_index()


def _estimates(values: pd.DataFrame, groups: Sequence[str]) -> pd.DataFrame:
    """Means and their intervals, which are cut off at the values that a measure can take."""
    grouped = values.groupby(list(groups))
    mean = grouped.mean()
    margin = statistics.margin(grouped.std().to_numpy(float), grouped.count().to_numpy())
    most = [MEASURES[key].most for key in mean.columns]
    low, high = (mean - margin).clip(lower=0), np.minimum(mean + margin, most)
    columns = {
        key + ending: frame[key]
        for key in mean.columns
        for ending, frame in (("", mean), ("_low", low), ("_high", pd.DataFrame(high)))
    }
    return pd.DataFrame(columns)
