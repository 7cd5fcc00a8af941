"""What a comparison shows, and what it covers, in sentences."""

from typing import NamedTuple

import pandas as pd

from core.analysis.comparison import figures
from core.analysis.comparison.population import Population
from core.model.phrases import counted, listed

FEW_INSTANCES = 7
MOST_NAMED = 4


class Finding(NamedTuple):
    headline: str
    reason: str = ""


def cheapest(population: Population) -> Finding:
    """A method is named only if it is clearly better than each other one."""
    methods, count = population.methods, len(population.instances)
    if len(methods) < 2:
        return Finding("Compare")
    if not count:
        return Finding("These methods have no solved instance in common.")
    if count == 1:
        return Finding("One instance is too few to name a winner.")
    first = methods[0]
    others = figures.paired(population, "cost_gap", first)
    close = others[others["verdict"] != "worse"]
    if close.empty:
        runs = pd.concat([population.runs, population.left_out])
        failed = runs["cost"][runs["variant"] == first].isna().any()
        return Finding(f"{first} gives the lowest cost{' where it finds a plan' * bool(failed)}.")
    rivals = close["method"].tolist()
    if (close["ties"] == count).all():
        who = listed([first, *rivals]) if len(rivals) == 1 else f"{len(rivals) + 1} methods"
        if len(close) == len(others):
            return Finding(f"{who} give the same cost on all {count:,} instances.")
        return Finding(f"{who} tie for the lowest cost.")
    lead = f"No mean is lower than that of {first}"
    fail = "do not" if close["ties"].any() or count > FEW_INSTANCES else "are too few to"
    if not population.matrix("cost_gap")[first].any():
        lead = f"{first} always has the best known cost"
    return Finding(
        "No method is clearly the cheapest.",
        f"{lead}, but {count:,} instances {fail} set it apart from {listed(rivals, MOST_NAMED)}.",
    )


def basis(population: Population) -> str:
    """The runs behind every figure, and what their gaps are measured against."""
    count, runs = len(population.instances), population.runs
    if not count:
        return ""
    proven = int(population.instances["best_is_proven"].sum())
    against = f"a proven optimum on {proven:,} of them, and the best stored run on the others"
    if proven in (0, count):
        against = (
            "a proven optimum" if proven else "the best stored run, which is not proven optimal"
        )
    failed = runs["variant"][runs["cost"].isna()].value_counts()
    sentences = [
        f"Every figure covers the same {counted(len(runs), 'run')}, on the "
        f"{counted(count, 'instance')} that all chosen methods solved.",
        f"Gaps are measured against {against}.",
    ]
    if len(failed):
        whose = listed([f"{n:,} of {method}" for method, n in failed.items()])
        sentences.append(f"Runs without a plan are in no mean: {whose}.")
    if population.variation is not None:
        sentences.append(f"Tasks on time are at a variation of {100 * population.variation:g}%.")
    return " ".join(sentences)


def left_out(population: Population) -> str:
    """The instances that not all methods solved, and which methods did not."""
    runs = population.left_out
    if runs.empty:
        return ""
    count = runs["digest"].nunique()
    plans = runs.groupby(["variant", "digest"])["cost"].count()
    tried = plans.groupby("variant").size().reindex(population.methods, fill_value=0)
    sentences = [f"Left out: {counted(count, 'instance')} with {counted(len(runs), 'run')}."]
    for verb, numbers in (
        ("found no plan on", (plans == 0).groupby("variant").sum()),
        ("did not run on", count - tried),
    ):
        for number in sorted(set(numbers) - {0}, reverse=True):
            who = numbers.index[numbers == number].tolist()
            sentences.append(f"{listed(who)} {'each ' * (len(who) > 1)}{verb} {number:,}.")
    if free := runs["digest"][runs["cost"].notna() & runs["cost_gap"].isna()].nunique():
        sentences.append(f"On {free:,} the best plan costs nothing, so there is no gap.")
    return " ".join(sentences)


def mixed_limits(population: Population) -> str:
    """Runs with different time limits are one method, which a reader must know."""
    limits = figures.settings(population)[figures.TIME_LIMIT]
    if limits.nunique() < 2 and not limits.str.contains(" or ").any():
        return ""
    return f"Time limits differ. {time_limits(population)}"


def time_limits(population: Population) -> str:
    limits = figures.settings(population)[figures.TIME_LIMIT].replace("", "unknown")
    if limits.nunique() == 1:
        return f"Time limit: {limits.iloc[0]} s."
    usual = limits.mode()[0]
    own = [f"{method} had {limit} s" for method, limit in limits[limits != usual].items()]
    rest = limits.index[limits == usual].tolist()
    others = rest[0] if len(rest) == 1 else "the others"
    return f"{', '.join(own)}, and {others} {usual} s."


def notes(population: Population) -> list[str]:
    """All that must go with a chart or a table when it leaves the page."""
    parameters = figures.settings(population)["parameters"]
    said = [basis(population), left_out(population), time_limits(population)]
    return [*filter(None, said), *(f"{m}: {own}." for m, own in parameters.items() if own)]
