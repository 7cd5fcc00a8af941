"""Runs many orders on a pool. Only this process writes the store, as results arrive."""

import logging
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field
from time import monotonic

from core.jobs.pools import RunPool
from core.methods import registry
from core.methods.pipeline import settings, solve
from core.model.errors import InputError, StoreError
from core.model.instance import Instance
from core.model.phrases import listed
from core.model.result import Result, Value
from core.runtime.cores import on_one_core
from core.runtime.solver_process import ProcessEnded
from core.store.database import Database
from core.store.opening import StoreLocked
from core.store.records import Record, instance_record, run_record

MOST_RUNS, MOST_REASONS = 1_000_000, 4
SECONDS_BETWEEN_LOOKS = 0.1
SECONDS_BETWEEN_WRITES = 0.5
"""Runs that end close together are stored together, which leaves the file free for readers."""


@dataclass(frozen=True)
class Order:
    """One run to be made."""

    instance: Instance
    scenario: str
    method: str
    seed: int
    parameters: Mapping[str, Value]
    instance_id: int | None = None


@dataclass
class Progress:
    total: int
    finished: int = 0
    without_plan: int = 0
    notes: list[str] = field(default_factory=list)
    """What went wrong with the store."""
    reasons: list[str] = field(default_factory=list)
    """Why runs gave no plan: the first few that differ."""


def combinations(
    instances: Iterable[tuple[Instance, str, int | None]],
    methods: Sequence[str],
    seeds: int,
    parameters: Mapping[str, Value],
) -> list[Order]:
    """Every instance (with its scenario and id) by every method and seed. Settings are checked.

    A fixed head count goes only to the methods that can keep one, like any other parameter.
    """
    names = list(dict.fromkeys(map(registry.canonical, methods)))
    for method in names:
        settings(method, parameters)
    instances = list(instances)
    if (count := len(instances) * len(names) * seeds) > MOST_RUNS:
        raise InputError(f"That makes {count:,} runs. The limit is {MOST_RUNS:,} in one batch.")
    if parameters.get("workers") is not None and (note := without_head_count(names)):
        logging.getLogger("crewfit").warning("%s", note)
    unfixed = {name: value for name, value in parameters.items() if name != "workers"}
    own = {name: parameters if registry.fixes_head_count(name) else unfixed for name in names}
    return [
        Order(instance, scenario, method, seed, own[method], known_id)
        for instance, scenario, known_id in instances
        for method in names
        for seed in range(seeds)
    ]


def without_head_count(methods: Iterable[str]) -> str:
    """A sentence on the methods that a batch's fixed head count does not hold for, if any."""
    free = [method for method in methods if not registry.fixes_head_count(method)]
    if not free:
        return ""
    verb = "runs" if len(free) == 1 else "run"
    return f"{listed(free)} cannot keep a fixed head count, and {verb} without it."


def run_batch(
    orders: Sequence[Order],
    pool: RunPool,
    database: Database,
    go_on: Callable[[Progress], bool],
    name: str | None = None,
) -> Progress:
    """`go_on` hears of the progress several times a second, and cancels by returning False."""
    progress, waiting = Progress(len(orders)), deque(orders)
    running: dict[Future[Result], Order] = {}
    writer = _Writer(database, progress, name)
    try:
        while (waiting or running) and go_on(progress):
            for _ in range(min(len(waiting), pool.capacity - len(running))):
                order = waiting.popleft()
                running[pool.submit(execute, order)] = order
            for future in wait(running, SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED).done:
                writer.add(running.pop(future), future)
            writer.write(SECONDS_BETWEEN_WRITES)
    finally:
        try:
            for future, order in running.items():
                if future.done() and not future.cancelled() and not future.exception():
                    writer.add(order, future)
            writer.write()
        finally:
            pool.close()
    return progress


@on_one_core()
def execute(order: Order) -> Result:
    return solve(order.instance, order.method, seed=order.seed, **order.parameters)  # type: ignore[arg-type]


def _cause(error: Exception) -> str:
    if isinstance(error, ProcessEnded):
        return "its process died"
    # A local process sends its whole traceback, whose last line names the error.
    return str(error).splitlines()[-1] if str(error).startswith("Traceback") else repr(error)


class _Writer:
    def __init__(self, database: Database, progress: Progress, batch: str | None) -> None:
        self._database, self._progress, self._batch = database, progress, batch
        self._instances: dict[tuple[int, str], Record] = {}
        self._unwritten: list[tuple[Record, Record]] = []
        self._last_write = 0.0

    def add(self, order: Order, future: Future[Result]) -> None:
        """A run that failed is stored too, so that comparisons count it."""
        try:
            result = future.result()
        except Exception as error:
            cause = _cause(error)
            used, message = settings(order.method, order.parameters), f"The run failed: {cause}."
            result = Result(order.method, order.seed, "unknown", 0, message, parameters=used)
        reasons = self._progress.reasons
        if result.plan is None and len(reasons) < MOST_REASONS and result.message not in reasons:
            reasons.append(result.message)
        if (key := (id(order.instance), order.scenario)) not in self._instances:
            self._instances[key] = instance_record(
                order.instance, order.scenario, order.instance_id
            )
        self._unwritten.append((self._instances[key], run_record(result, self._batch)))

    def write(self, pause: float = 0) -> None:
        if not self._unwritten or monotonic() < self._last_write + pause:
            return
        try:
            self._database.save_runs(self._unwritten)
            self._progress.notes = []
        except StoreError as error:
            self._progress.notes = [str(error)]
            if not isinstance(error, StoreLocked):
                self._unwritten = []
                raise
        self._progress.finished += len(self._unwritten)
        self._progress.without_plan += sum(run["cost"] is None for _, run in self._unwritten)
        self._unwritten, self._last_write = [], monotonic()
