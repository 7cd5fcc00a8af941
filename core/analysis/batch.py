"""A batch and the table of its runs, as `core.batch` and `crewfit batch` give them."""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import Any
from uuid import uuid4

from core.formats import read
from core.formats.reading import stem
from core.jobs.batch import MOST_RUNS, Order, Progress, combinations, run_batch
from core.jobs.pools import ClusterPool, LocalPool, Pool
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
class Run(Row):
    """A run as the view `runs` has it. `id` is None while it waits beside a locked store."""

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
) -> Table[Run]:
    """Run and store every combination of instances (or files), methods and seeds 0 to `seeds` - 1.

    The runs come back in that order. Everything is checked before the first is made.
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
    pool: Pool,
    go_on: Callable[[Progress], bool],
    store: Store | None = None,
) -> tuple[Table[Run], Progress]:
    """`run_batch` under a new batch name, with a row for each finished run."""
    database = _Listener(store.path if store else None)
    name = f"{datetime.now():%Y%m%d-%H%M%S-%f}-{uuid4().hex[:6]}"
    progress = run_batch(orders, pool, database, go_on, name)
    plants = {id(order.instance): order.instance for order in orders}
    known = {key: instance_record(plant, "") for key, plant in plants.items()}
    places = {
        (plant["digest"], plant["name"], order.scenario, order.method, order.seed): place
        for place, order in enumerate(orders)
        for plant in [known[id(order.instance)]]
    }

    def place(heard: tuple[str, Run]) -> int:
        digest, run = heard
        return places[digest, run.instance, run.scenario, run.method, run.seed]

    return Table((run for _, run in sorted(database.heard.values(), key=place)), Run), progress


def _some(name: str, given: Any, kinds: tuple[type, ...], words: str) -> list[Any]:
    """One value or several, as a list."""
    alone = isinstance(given, kinds) or not isinstance(given, Iterable)
    if not (values := [given] if alone else list(given)):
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


class _Listener(Database):
    """Keeps a row for each run that it is asked to store, so that a locked store costs none."""

    def __init__(self, path: Path | None) -> None:
        super().__init__(path)
        self.heard: dict[str, tuple[str, Run]] = {}
        """By the run's token: the digest of its instance, and its row."""

    def save_runs(self, pairs: Sequence[tuple[Record, Record]]) -> list[int]:
        self._hear(pairs, [None] * len(pairs))
        self._hear(pairs, ids := super().save_runs(pairs))
        return ids

    def _hear(self, pairs: Sequence[tuple[Record, Record]], ids: Sequence[int | None]) -> None:
        for (plant, run), number in zip(pairs, ids, strict=True):
            known: Record = {"id": number, "scenario": plant["scenario"], "instance": plant["name"]}
            known |= run
            row = Run(*(known[field.name] for field in fields(Run)))
            self.heard[run["token"]] = plant["digest"], row
