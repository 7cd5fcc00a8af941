"""Measures for which stored instances and plans must be read, so they are made only on request."""

from collections.abc import Callable
from statistics import fmean

from core.analysis.comparison.measures import AS_SHARE
from core.analysis.comparison.population import Population
from core.model.errors import StoreError
from core.model.instance import Instance
from core.model.plan import Plan
from core.simulation.stress import stress
from core.store import punctuality
from core.store.database import Database

AT_ONCE = 50
"""So many instances or plans are read, and so many figures stored, while the store is open."""

_shifts: dict[str, float] = {}
"""Minutes by digest. An instance's content never changes."""


def shift_minutes(instance: Instance) -> float:
    """The mean time on shift within the horizon, over the workers of the roster who have any."""
    hours = [instance.hours_of(worker) for worker in instance.workers]
    return 60 * fmean(filter(None, hours))


def with_shares(population: Population, database: Database) -> Population:
    """With spread and deviation as shares of the shift."""
    runs = population.measured
    ids = runs.groupby("digest")["instance_id"].first()
    unknown = ids[~ids.index.isin(list(_shifts))]
    for first in range(0, len(unknown), AT_ONCE):
        part = unknown.iloc[first : first + AT_ONCE]
        instances = database.load_instances(part.tolist())
        _shifts.update(zip(part.index, map(shift_minutes, instances), strict=True))
    shift = runs["digest"].map(_shifts).astype(float)
    return population.with_measures(
        None, **{share: runs[key] / shift for key, share in AS_SHARE.items()}
    )


class Punctuality:
    """The stress test's share of tasks on time, for stored runs at one variation.

    A plan is tested when it is first asked for. Its figure is then kept in the store, or in
    `unstored` if the store cannot be written.
    """

    def __init__(self, database: Database, variation: float, unstored: dict[int, float]) -> None:
        self._database, self._variation, self._unstored = database, variation, unstored
        self._known = punctuality.load(database, variation) | unstored

    def untested(self, population: Population) -> list[int]:
        """Run ids, with those of one instance together."""
        ids = population.measured.sort_values(["digest", "id"])["id"].tolist()
        return [number for number in ids if number not in self._known]

    def test(
        self, population: Population, tell: Callable[[int, int], object] = lambda *_: None
    ) -> None:
        """`tell` hears how many of how many are done. If it raises, what is done is kept."""
        waiting = self.untested(population)
        last: Instance | None = None
        same: dict[Plan, float] = {}
        for first in range(0, len(waiting), AT_ONCE):
            part, fresh = waiting[first : first + AT_ONCE], {}
            try:
                for number, (instance, result) in zip(
                    part, self._database.load_runs(part), strict=True
                ):
                    assert result.plan is not None
                    if instance != last:
                        last, same = instance, {}
                    if result.plan not in same:
                        same[result.plan] = stress(instance, result, self._variation).on_time_tasks
                    fresh[number] = same[result.plan]
                    tell(first + len(fresh), len(waiting))
            finally:
                self._known |= fresh
                try:
                    punctuality.save(self._database, self._variation, fresh)
                except StoreError:
                    self._unstored |= fresh

    def added_to(self, population: Population) -> Population:
        """Unchanged until all its plans are tested, as a mean of some would cover other runs."""
        if self.untested(population):
            return population
        shares = population.measured["id"].map(self._known).astype(float)
        return population.with_measures(self._variation, on_time_tasks=shares)
