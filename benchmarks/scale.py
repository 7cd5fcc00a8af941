"""Time and memory from 3,000 to 30,000 tasks, for solving, and to 50,000 rows, for reading."""

import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import core
from benchmarks.common import in_own_process, seconds, table

SIZES = (3_000, 30_000)
PLANTS = ((80, 1), (240, 3), (800, 1))
"""Machines and shifts."""
RUNS = (
    (38, 8, 1, "anneal", 30),
    *((tasks, *plant, "anneal", 30) for plant in PLANTS for tasks in SIZES),
    *((30_000, 80, 1, method, 1) for method in ("auto", "per-machine+insertion")),
    (30_000, 800, 1, "auto", 1),
)
"""The size, the plant, the method and its limit. The first shows what the libraries take."""
REPEATS, QUICK = 5, 2
"""A run of fewer seconds is made so many times, each on a new copy of the plant."""
SECONDS_BEFORE_CANCELLING = 8
ROWS = (5_000, 50_000)


def solved(
    tasks: int, machines: int, shifts: int, method: str, time_limit: float
) -> Sequence[object]:
    times = list[float]()
    while len(times) < REPEATS and max(times, default=0) < QUICK:
        plant = core.generate(tasks=tasks, machines=machines, shifts=shifts)
        result = core.solve(plant, method, time_limit=time_limit)
        times.append(result.runtime)
    if not (metrics := result.metrics):
        return result.status, "", "", median(times)
    above = f"{metrics.cost / result.cost_bound - 1:.1%}" if result.cost_bound else ""
    return result.status, metrics.workers, above, median(times)


def solving() -> Iterator[Sequence[object]]:
    for tasks, machines, shifts, method, limit in RUNS:
        figures, memory = in_own_process(solved, tasks, machines, shifts, method, limit)
        yield f"{tasks:,}", machines, shifts, f"`{method}`", limit, *figures, memory


def growth(machines: int, shifts: int) -> float:
    """The sizes take turns, so that a change in the machine's speed meets both."""

    def runtime(tasks: int) -> float:
        plant = core.generate(tasks=tasks, machines=machines, shifts=shifts)
        return core.solve(plant, "anneal").runtime

    return median(runtime(SIZES[1]) / runtime(SIZES[0]) for _ in range(2 * REPEATS))


def cancelling(folder: Path) -> Iterator[Sequence[object]]:
    """From the request until the job says that it has ended."""
    from core.jobs import background  # here, so that DuckDB adds to no other table's memory
    from core.store.database import Database

    database = Database(folder / "crewfit.duckdb")
    (number,) = database.save_instances([core.generate(tasks=30_000, machines=800)], "")
    request = {"instances": [(number, "")], "seeds": 2, "parameters": {"time_limit": 600}}
    for method in ("auto", "per-machine+insertion"):
        background.start(database, method, {**request, "methods": [method]})
        time.sleep(SECONDS_BEFORE_CANCELLING)
        began = time.perf_counter()
        background.jobs(database)[0].cancel()
        while (state := background.jobs(database)[0].state) == "running":
            time.sleep(0.01)
        yield f"`{method}`", state, time.perf_counter() - began


def time_to_read(path: Path) -> float:
    return seconds(lambda: core.read(path))


def reading(folder: Path) -> Iterator[Sequence[object]]:
    for rows in ROWS:
        plant = core.generate(tasks=rows, machines=80)
        for ending in (".csv", ".xlsx", ".json"):
            core.write(
                core.Instance.build(plant.tasks, origin=plant.origin),
                path := folder / f"plant{ending}",
            )
            yield f"{rows:,}", ending, *in_own_process(time_to_read, path)


def main() -> None:
    header = "tasks", "machines", "shifts", "method", "limit (s)", "status", "workers"
    table((*header, "above bound", "seconds", "MB"), solving())
    ratios = ((*plant, in_own_process(growth, *plant)[0]) for plant in PLANTS[:2])
    table(("machines", "shifts", "time for ten times the tasks"), ratios)
    with TemporaryDirectory() as folder:
        table(("rows", "form", "seconds", "MB"), reading(Path(folder)))
        table(("method", "job", "seconds after Cancel"), cancelling(Path(folder)))


if __name__ == "__main__":
    main()
