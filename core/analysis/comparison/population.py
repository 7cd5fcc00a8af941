"""The runs that a comparison covers. Every figure is computed from one `Population`."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from core.analysis.comparison.labels import distinct_names
from core.analysis.comparison.measures import MEASURES, PUNCTUALITY


def narrowed(
    runs: pd.DataFrame,
    scenarios: Sequence[str] = (),
    batches: Sequence[str] = (),
    instances: Sequence[int] = (),
) -> pd.DataFrame:
    """An empty choice means all."""
    for column, chosen in (("scenario", scenarios), ("batch", batches), ("instance_id", instances)):
        if chosen:
            runs = runs[runs[column].isin(chosen)]
    return runs


@dataclass(frozen=True)
class Population:
    """The chosen methods' runs on the instances for which each of them has a plan.

    An instance is its content, so one that is stored under two names counts once.
    """

    methods: tuple[str, ...]
    """By `variant`, from the lowest mean cost gap to the highest."""
    runs: pd.DataFrame
    """Those without a plan are among them, and have no measures."""
    left_out: pd.DataFrame
    """The same methods' runs on other instances."""
    variation: float | None = None
    """That at which punctuality was measured, if it was."""

    @classmethod
    def of(cls, runs: pd.DataFrame, methods: Sequence[str]) -> Self:
        """`runs` has the columns of `core.store.queries.compared_runs`."""
        runs = runs[runs["variant"].isin(methods)]
        solvers = runs[runs["cost_gap"].notna()].groupby("digest")["variant"].nunique()
        counted = runs["digest"].isin(solvers.index[solvers == len(methods)])
        unordered = cls(tuple(sorted(methods)), runs[counted], runs[~counted])
        means = unordered.means.groupby("variant").mean().reindex(unordered.methods).round(9)
        means["evenness"] = means["deviation"] + means["max_break"]
        order = means.sort_values(["cost_gap", "evenness"], kind="stable").index
        return replace(unordered, methods=tuple(order))

    def with_measures(self, variation: float | None = None, **columns: "pd.Series[float]") -> Self:
        """With measures that the store's views lack, each indexed like `measured`."""
        runs, left_out = (
            part.assign(**{key: values.reindex(part.index) for key, values in columns.items()})
            for part in (self.runs, self.left_out)
        )
        variation = self.variation if variation is None else variation
        return replace(self, runs=runs, left_out=left_out, variation=variation)

    @cached_property
    def all_runs(self) -> pd.DataFrame:
        return pd.concat([self.runs, self.left_out])

    @cached_property
    def within_scenarios(self) -> Self:
        """The runs that count when each scenario stands alone, with none but its own runs.

        They are on the instances for which each method that solved any in the scenario has a plan.
        """
        runs = self.all_runs
        solver = runs["variant"].where(runs["cost_gap"].notna())
        wanted = solver.groupby(runs["scenario"]).transform("nunique")
        found = solver.groupby([runs["scenario"], runs["digest"]]).transform("nunique")
        counted = (found == wanted) & (found > 0)
        present = set(runs["variant"][counted])
        methods = tuple(method for method in self.methods if method in present)
        return replace(self, methods=methods, runs=runs[counted], left_out=runs[~counted])

    @cached_property
    def measured(self) -> pd.DataFrame:
        """The runs with a plan that some figure covers, of the whole or of a scenario."""
        runs = pd.concat([self.planned, self.within_scenarios.planned])
        return runs[~runs.index.duplicated()]

    @property
    def measures(self) -> list[str]:
        return [key for key in MEASURES if key in self.runs]

    @cached_property
    def planned(self) -> pd.DataFrame:
        return self.runs[self.runs["cost"].notna()]

    @cached_property
    def instances(self) -> pd.DataFrame:
        """By digest, from the fewest tasks to the most. No two have the same `name`."""
        first = self.runs.sort_values(["tasks", "instance_id"]).drop_duplicates("digest")
        columns = ["instance_id", "instance", "scenario", "tasks", "best_is_proven"]
        found = first.set_index("digest")[columns]
        return found.assign(name=distinct_names(found))

    @cached_property
    def by_seed(self) -> pd.DataFrame:
        """A seed that was run again counts once, with the mean of its runs."""
        groups = self.planned.groupby(["digest", "variant", "seed"])
        return groups[self.measures].mean().astype(float)

    @cached_property
    def means(self) -> pd.DataFrame:
        """Each instance's value for each method: the mean over the seeds that gave a plan."""
        return self.by_seed.groupby(["digest", "variant"]).mean()

    def matrix(self, measure: str) -> pd.DataFrame:
        """A row for each instance and a column for each method, both in their order."""
        table = self.means[measure].unstack("variant")
        return table.reindex(index=self.instances.index, columns=list(self.methods)).astype(float)

    @cached_property
    def settings(self) -> dict[str, dict[str, str]]:
        """For each method, its time limit and parameters. Several values read "10 or 30"."""
        found: dict[str, dict[str, set[object]]] = {method: {} for method in self.methods}
        for method, text in self.runs[["variant", "parameters"]].drop_duplicates().to_numpy():
            for name, value in json.loads(text).items():
                found[method].setdefault(name, set()).add(value)
        return {
            method: {name: _either(values) for name, values in own.items()}
            for method, own in found.items()
        }

    @property
    def has_punctuality(self) -> bool:
        return PUNCTUALITY in self.runs

    def widest_choice(self) -> tuple[list[str], int] | None:
        """A choice of fewer methods with more figures in common, and how many instances it covers.

        Two methods are preferred to one, as one alone is no comparison.
        """
        runs = self.all_runs
        solved = runs.groupby(["digest", "variant"])["cost_gap"].count().unstack(fill_value=0) > 0
        table, present = solved.to_numpy(bool), len(self.instances)
        choices = [
            (solved.columns[kept].tolist(), int(table[:, kept].all(axis=1).sum()))
            for kept in (np.unique(table, axis=0) if table.size else ())
        ]
        larger = [(kept, n) for kept, n in choices if n * len(kept) > present * len(self.methods)]
        return max(larger, key=lambda c: (len(c[0]) > 1, len(c[0]) * c[1]), default=None)


def _either(values: set[object]) -> str:
    texts = {
        f"{v:.12g}" if isinstance(v, float) else str(v).lower() if isinstance(v, bool) else str(v)
        for v in values
    }
    return " or ".join(sorted(texts, key=lambda text: (len(text), text)))
