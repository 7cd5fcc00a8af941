"""`core.compare`, and the choice of runs that it shares with `crewfit compare`."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass, fields
from difflib import get_close_matches

import pandas as pd

from core.analysis.comparison import figures
from core.analysis.comparison.from_plans import Punctuality, with_shares
from core.analysis.comparison.population import Population, narrowed
from core.analysis.comparison.time_limits import parted_by_time_limit
from core.api.arguments import one_or_several
from core.model.errors import InputError, suggest
from core.model.field_types import require
from core.model.parameter import VARIATION
from core.model.table import Row, Table
from core.store import Store, queries
from core.store.database import Database
from core.wording import comparison as wording

Names = str | Iterable[str] | None
MOST_OFFERED = 12


@dataclass(frozen=True, slots=True)
class Summary(Row):
    """A summary holds one method's figures over the instances that all compared methods solved.

    Each measure, such as `cost_gap`, has four attributes: its mean over the instances; `_low` and
    `_high`, the ends of the mean's 95% interval, which are None with one instance; and `_seed_sd`,
    the standard deviation between the seeds of an instance, which is None with one seed.

    Attributes:
        method: The method, with any settings that set it apart.
        instances: How many instances the figures cover.
        runs: How many runs it made on them.
        without_plan: How many of those runs have no plan.
        unsolved: On how many of the instances that are left out it ran and found no plan.
        best: On how many instances all its plans have the best known cost.
        optimal: On how many all its plans came with a proof of that.
        cost_gap: The cost above the best known, as a share of that.
        runtime: The seconds that a run took.
        workers: The head count.
        cost: The crew's cost, in the plants' currency.
        max_workload: The highest workload of any worker, in minutes.
        spread: The highest workload less the lowest, in minutes.
        deviation: The sum of the workloads' distances from their mean, in minutes.
        max_break: The longest idle time of any worker, in minutes.
        walking: The walking of all workers, in minutes.
        spread_share: `spread` as a share of the mean shift.
        deviation_share: `deviation` as a share of the mean shift.
        on_time_tasks: The share of tasks that start on time, or None without a `variation`.
        time_limit: Its time limits in seconds, as in "30" or "10 or 30".
        parameters: Its other settings, as in "name=value, name=value".
    """

    method: str
    instances: int
    runs: int
    without_plan: int
    unsolved: int
    best: int
    optimal: int
    cost_gap: float | None
    cost_gap_low: float | None
    cost_gap_high: float | None
    cost_gap_seed_sd: float | None
    runtime: float | None
    runtime_low: float | None
    runtime_high: float | None
    runtime_seed_sd: float | None
    workers: float | None
    workers_low: float | None
    workers_high: float | None
    workers_seed_sd: float | None
    cost: float | None
    cost_low: float | None
    cost_high: float | None
    cost_seed_sd: float | None
    max_workload: float | None
    max_workload_low: float | None
    max_workload_high: float | None
    max_workload_seed_sd: float | None
    spread: float | None
    spread_low: float | None
    spread_high: float | None
    spread_seed_sd: float | None
    deviation: float | None
    deviation_low: float | None
    deviation_high: float | None
    deviation_seed_sd: float | None
    max_break: float | None
    max_break_low: float | None
    max_break_high: float | None
    max_break_seed_sd: float | None
    walking: float | None
    walking_low: float | None
    walking_high: float | None
    walking_seed_sd: float | None
    spread_share: float | None
    spread_share_low: float | None
    spread_share_high: float | None
    spread_share_seed_sd: float | None
    deviation_share: float | None
    deviation_share_low: float | None
    deviation_share_high: float | None
    deviation_share_seed_sd: float | None
    on_time_tasks: float | None
    on_time_tasks_low: float | None
    on_time_tasks_high: float | None
    on_time_tasks_seed_sd: float | None
    time_limit: str
    parameters: str


def compare(
    methods: Names = None,
    scenarios: Names = None,
    batch: Names = None,
    *,
    variation: float | None = None,
    store: Store | None = None,
) -> Table[Summary]:
    """This function compares methods over the stored runs.

    It covers the instances that all chosen methods solved. The logger `crewfit` is told what that
    leaves out, and whether the time limits differ.

    Args:
        methods: One or more methods. By default all that have runs.
        scenarios: One or more scenarios whose runs count. By default all.
        batch: The names of one or more batches whose runs count. By default all.
        variation: If it is given, each plan is put to the stress test for `on_time_tasks`. It is
            the standard deviation of a task's time, as a share of its planned time.
        store: The store to read. By default the usual one.

    Returns:
        A table with a `Summary` for each method, the lowest mean cost gap first.

    Raises:
        InputError: A method, scenario or batch has no stored run, or an argument has the wrong
            type or is out of range.
        StoreError: The store cannot be read.
    """
    population = chosen(methods, scenarios, batch, variation, store)
    for note in filter(None, (wording.left_out(population), wording.mixed_limits(population))):
        logging.getLogger("crewfit").warning("%s", note)
    return rows(population)


def chosen(
    methods: Names, scenarios: Names, batch: Names, variation: float | None, store: Store | None
) -> Population:
    """The population of these choices, with every measure that is asked for."""
    if store is not None:
        require("The store", store, Store)
    if variation is not None:
        variation = float(VARIATION.parse(variation))
    database = Database(store.path if store else None)
    runs = queries.compared_runs(database)
    groups = _require_stored("scenario", _names("scenarios", scenarios), runs["scenario"])
    runs = narrowed(runs, groups, _require_stored("batch", _names("batch", batch), runs["batch"]))
    runs = parted_by_time_limit(runs)
    variants = [v for name in _names("methods", methods) for v in _variants(name, runs)]
    population = Population.of(runs, list(dict.fromkeys(variants or runs["variant"])))
    population = with_shares(population, database)
    if variation is None:
        return population
    punctuality = Punctuality(database, variation, {})
    punctuality.test(population)
    return punctuality.added_to(population)


def rows(population: Population) -> Table[Summary]:
    frame = figures.summary(population).reindex(columns=[f.name for f in fields(Summary)])
    values = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return Table((Summary(*row) for row in values), Summary)


def _names(what: str, given: Names) -> list[str]:
    names = [] if given is None else one_or_several(given)
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"{what} must be a name or a list of names, not {given!r:.60}.")
    return [str(name) for name in names]


def _require_stored(kind: str, names: list[str], stored: "pd.Series[str]") -> list[str]:
    known = stored.dropna().unique().tolist()
    for name in names:
        if name not in known:
            raise InputError(f'No run is stored under the {kind} "{name}".{_hint(name, known)}')
    return names


def _variants(name: str, runs: pd.DataFrame) -> list[str]:
    """A name without a time limit stands for all its limits.

    A method that ran only with other settings than the usual stands for all of them.
    """
    tidy = "".join(name.lower().split())
    for column in ("variant", "stored_variant", "method"):
        if found := runs["variant"][runs[column].isin([name, tidy])].tolist():
            return found
    known = runs["variant"].unique().tolist()
    raise InputError(f'None of the chosen runs is of the method "{name}".{_hint(name, known)}')


def _hint(name: str, known: list[str]) -> str:
    """The nearest name, or else the newest."""
    offered = get_close_matches(name[:100], known, 1) or [*filter(None, known)][:MOST_OFFERED]
    return f" {suggest(name, offered)}" if offered else ""
