"""What sets methods apart where their cost does not."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.analysis.comparison import figures
from core.analysis.comparison.measures import MEASURES, PUNCTUALITY
from core.analysis.comparison.population import Population

TOPICS = {
    PUNCTUALITY: "punctuality",
    "spread": "spread",
    "max_break": "breaks",
    "runtime": "runtime",
}
"""The measures that are tried, the weightiest first, and what a headline calls them."""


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


def leads(population: Population, rivals: Sequence[str]) -> Iterator[Lead]:
    """Among the rivals. A lead is clear where the table of Head to head says so."""
    for key in TOPICS:
        if key not in population.measures:
            continue
        means = population.matrix(key).mean()
        means = means.sort_values(ascending=not MEASURES[key].more_is_better, kind="stable")
        first, *others = (method for method in means.index if method in rivals)
        verdicts = figures.paired(population, key, first).set_index("method")["verdict"]
        if behind := [method for method in others if verdicts[method] == "worse"]:
            best_of_all = means[first] == means.iloc[0]
            yield Lead(key, first, means[first], behind, means[behind[0]], best_of_all)
