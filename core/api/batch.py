"""`core.batch`, and the table of runs that it shares with `crewfit batch`."""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import Any
from uuid import uuid4

from core.api.arguments import one_or_several
from core.formats import read
from core.formats.reading import stem
from core.jobs.batch import MOST_RUNS, Order, Progress, combinations, run_batch
from core.jobs.pools import ClusterPool, LocalPool, RunPool
from core.methods.registry import TIME_LIMIT
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.parameter import Parameter
from core.model.result import Status, Value
from core.model.table import Row, Table
from core.runtime.cores import usable_cores
from core.store import Store
from core.store.database import Database
from core.store.records import Record, instance_record

Source = Instance | str | PathLike[str]

SEEDS = Parameter("seeds", 1, "Seeds", "Seeds 0 to N - 1 are run.", 1, MOST_RUNS)
JOBS = Parameter("jobs", 1, "Processes", "So many runs are under way at once.", 1, 256)

_notices = logging.getLogger("crewfit")


@dataclass(frozen=True, slots=True)
class BatchRun(Row):
    """A batch run is one method's result for one instance and seed, as the view `runs` has it.

    The figures from `workers` to `walking` are those of `Metrics`, and None without a plan.

    Attributes:
        id: Its number in the store, or None while it waits beside a locked store.
        scenario: The scenario that it is stored under.
        instance: The instance's name.
        method: The method, such as "auto".
        seed: The seed.
        status: "optimal", "feasible", "infeasible" or "unknown", as in a `Result`.
        runtime: The seconds that it took.
        workers: The head count.
        cost: The crew's cost, in the plant's currency.
        max_workload: The highest workload of any worker, in minutes.
        spread: The highest workload less the lowest, in minutes.
        deviation: The sum of the workloads' distances from their mean, in minutes.
        max_break: The longest idle time of any worker, in minutes.
        walking: The walking of all workers, in minutes.
        cost_bound: A cost that no plan can be below, if the method proved one.
        message: What the method says of its proof, or why there is no plan.
        batch: The name of the batch, which `compare` takes.
    """

    id: int | None
    scenario: str
    instance: str
    method: str
    seed: int
    status: Status
    runtime: float
    workers: int | None
    cost: float | None
    max_workload: float | None
    spread: float | None
    deviation: float | None
    max_break: float | None
    walking: float | None
    cost_bound: float | None
    message: str
    batch: str


def batch(
    instances: Source | Iterable[Source],
    methods: str | Iterable[str] = "auto",
    *,
    seeds: int = 1,
    scenario: str = "",
    jobs: int | None = None,
    scheduler: str | None = None,
    time_limit: float = float(TIME_LIMIT.default),
    store: Store | None = None,
    **parameters: Value,
) -> Table[BatchRun]:
    """This function runs and stores every combination of instances, methods and seeds.

    Everything is checked before the first run is made. A run that fails is stored too, without a
    plan.

    Args:
        instances: One or more instances, or paths of files to read.
        methods: One or more methods, such as "auto" or "random+insertion".
        seeds: How many seeds to run, counted from 0.
        scenario: The scenario to store the runs under.
        jobs: How many processes run at once on this machine. By default one for each core.
        scheduler: The address of a Dask scheduler, whose cluster then does the runs.
        time_limit: Seconds for each run.
        store: The store to write to. By default the usual one.
        **parameters: The methods' parameters, and `workers` for a fixed head count, as for `solve`.

    Returns:
        A table with a `BatchRun` for each run, by instance, method and seed.

    Raises:
        InputError: A file cannot be read, a method or a parameter is unknown, an argument has the
            wrong type or is out of range, or there would be more than a million runs.
        StoreError: The store cannot be written.
        CrewfitError: Dask is not installed, or its scheduler cannot be reached or was lost.
    """
    sources = _some("instances", instances, (Instance, str, PathLike), "core.Instance or a path")
    names = _some("methods", methods, (str,), 'name such as "auto"')
    for name, text in (("scenario", scenario), ("scheduler", scheduler or "")):
        if not isinstance(text, str):
            raise InputError(f"{name} must be text, not {text!r:.60}.")
    if store is not None:
        require("The store", store, Store)
    processes = usable_cores() if jobs is None else int(JOBS.parse(jobs))
    orders = combinations(
        [(_instance(source), scenario, None) for source in sources],
        names,
        int(SEEDS.parse(seeds)),
        {**parameters, "time_limit": time_limit},
    )
    pool = ClusterPool(scheduler) if scheduler else LocalPool(processes)
    runs, progress = run_orders(orders, pool, lambda _: True, store)
    for note in progress.notes:
        _notices.warning("%s", note)
    return runs


def run_orders(
    orders: Sequence[Order],
    pool: RunPool,
    go_on: Callable[[Progress], bool],
    store: Store | None = None,
) -> tuple[Table[BatchRun], Progress]:
    """`run_batch` under a new batch name, with a row for each finished run."""
    database = _RecordingDatabase(store.path if store else None)
    name = f"{datetime.now():%Y%m%d-%H%M%S-%f}-{uuid4().hex[:6]}"
    progress = run_batch(orders, pool, database, go_on, name)
    plants = {id(order.instance): order.instance for order in orders}
    records = {key: instance_record(plant, "") for key, plant in plants.items()}
    places = {}
    for place, order in enumerate(orders):
        plant = records[id(order.instance)]
        places[plant["digest"], plant["name"], order.scenario, order.method, order.seed] = place

    def place_of(row: tuple[str, BatchRun]) -> int:
        digest, run = row
        return places[digest, run.instance, run.scenario, run.method, run.seed]

    in_order = sorted(database.recorded.values(), key=place_of)
    return Table((run for _, run in in_order), BatchRun), progress


def _some(name: str, given: Any, kinds: tuple[type, ...], words: str) -> list[Any]:
    """At least one value, each of one of the `kinds`, which an error calls by the `words`."""
    if not (values := one_or_several(given)):
        raise InputError(f"{name} must hold at least one {words}.")
    for value in values:
        if not isinstance(value, kinds):
            raise InputError(f"Each of the {name} must be a {words}, not {value!r:.60}.")
    return values


def _instance(source: Source) -> Instance:
    if isinstance(source, Instance):
        return source
    try:
        instance = read(source)
    except InputError as error:
        raise InputError(f"{source} cannot be used.", *error.faults) from None
    return instance if instance.name else replace(instance, name=stem(Path(source)))


class _RecordingDatabase(Database):
    """Keeps a row for each run that it is asked to store, also if the store is locked."""

    def __init__(self, path: Path | None) -> None:
        super().__init__(path)
        self.recorded: dict[str, tuple[str, BatchRun]] = {}
        """By the run's token: the digest of its instance, and its row."""

    def save_runs(self, pairs: Sequence[tuple[Record, Record]]) -> list[int]:
        self._record(pairs, [None] * len(pairs))
        self._record(pairs, ids := super().save_runs(pairs))
        return ids

    def _record(self, pairs: Sequence[tuple[Record, Record]], ids: Sequence[int | None]) -> None:
        for (plant, run), number in zip(pairs, ids, strict=True):
            values: Record = {
                "id": number,
                "scenario": plant["scenario"],
                "instance": plant["name"],
            }
            values |= run
            row = BatchRun(*(values[field.name] for field in fields(BatchRun)))
            self.recorded[run["token"]] = plant["digest"], row
