"""Which methods are the cheapest, and what sets them apart where their cost does not."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.analysis.comparison import figures
from core.analysis.comparison.measures import MEASURES, PUNCTUALITY
from core.analysis.comparison.population import Population

TIE_BREAKERS = (PUNCTUALITY, "spread", "max_break", "runtime")
"""The measures that are tried, the weightiest first."""


class Lead(NamedTuple):
    """The method with the best mean of a measure is clearly ahead of those `behind`."""

    key: str
    method: str
    mean: float
    behind: list[str]
    next_mean: float
    """The best mean of those behind."""
    best_of_all: bool
    """Whether no method of the whole comparison has a better mean."""


class Ranking(NamedTuple):
    rivals: list[str]
    """The method with the lowest mean cost gap, and then those that are not clearly dearer."""
    dearer: list[str]
    ties: list[int]
    """For each rival after the first, on how many instances it costs the same as the first."""
    leads: list[Lead]


def rank(population: Population) -> Ranking:
    """The population has at least two methods and two instances."""
    first = population.methods[0]
    others = figures.paired(population, "cost_gap", first)
    close = others[others["verdict"] != "worse"]
    rivals = [first, *close["method"]]
    dearer = [method for method in population.methods if method not in rivals]
    leads = [] if close.empty else list(_leads(population, rivals))
    return Ranking(rivals, dearer, close["ties"].tolist(), leads)


def _leads(population: Population, rivals: Sequence[str]) -> Iterator[Lead]:
    """A lead among the rivals is clear if the paired test says so."""
    for key in TIE_BREAKERS:
        if key not in population.measures:
            continue
        means = population.matrix(key).mean()
        means = means.sort_values(ascending=not MEASURES[key].more_is_better, kind="stable")
        first, *others = (method for method in means.index if method in rivals)
        verdicts = figures.paired(population, key, first).set_index("method")["verdict"]
        if behind := [method for method in others if verdicts[method] == "worse"]:
            best_of_all = means[first] == means.iloc[0]
            yield Lead(key, first, means[first], behind, means[behind[0]], best_of_all)
