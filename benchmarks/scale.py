"""Time and memory from 3,000 to 30,000 tasks, for solving, and to 50,000 rows, for reading."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import core
from benchmarks.common import in_own_process, seconds, table

PLANTS = ((38, 8), (3_000, 80), (30_000, 80), (30_000, 800))
"""Tasks and machines. The first shows the memory that the libraries take."""
ROWS = (5_000, 50_000)


def solved(tasks: int, machines: int, method: str, time_limit: float) -> Sequence[object]:
    result = core.solve(
        core.generate(tasks=tasks, machines=machines), method, time_limit=time_limit
    )
    return result.status, result.metrics and result.metrics.workers, result.runtime


def solving() -> Iterator[Sequence[object]]:
    for tasks, machines in PLANTS:
        for method, limit in (("anneal", 50), ("auto", 1))[: 1 + (tasks > 3_000)]:
            figures, memory = in_own_process(solved, tasks, machines, method, limit)
            yield f"{tasks:,}", machines, f"`{method}`", limit, *figures, memory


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
    table(
        ("tasks", "machines", "method", "limit (s)", "status", "workers", "seconds", "MB"),
        solving(),
    )
    with TemporaryDirectory() as folder:
        table(("rows", "form", "seconds", "MB"), reading(Path(folder)))


if __name__ == "__main__":
    main()
