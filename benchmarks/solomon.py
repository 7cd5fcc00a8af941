"""`anneal` beside PyVRP on a folder of Solomon's files (*.txt), with counts from answers.json."""

import json
import math
import sys
from pathlib import Path
from statistics import median

import core
from benchmarks.beside_pyvrp import times_to
from benchmarks.common import table
from benchmarks.peers import shown

TIME_LIMIT = 5


def read(path: Path) -> core.Instance:
    """A customer is a task on a machine of its own, and a unit of time is a minute.

    The trips from and to the depot narrow the windows. Loads are left out and walks rounded down,
    so every published solution stays valid.
    """
    rows = [line.split() for line in path.read_text().splitlines()]
    depot, *stops = [[float(x) for x in row] for row in rows if len(row) == 7 and row[0].isdigit()]
    closes = int(60 * depot[5])

    def walk(a: list[float], b: list[float]) -> int:
        return int(60 * math.dist(a[1:3], b[1:3]))

    names, tasks = [f"C{stop[0]:.0f}" for stop in stops], []
    for name, stop in zip(names, stops, strict=True):
        earliest, latest, duration = (int(60 * minutes) for minutes in stop[4:])
        way = walk(depot, stop)
        latest = min(latest, closes - duration - way)
        tasks.append(core.Task(name, name, max(earliest, way), latest, duration))
    places = dict(zip(names, stops, strict=True))
    return core.Instance.build(
        tasks,
        workers=[core.Worker(f"W{n}", 1) for n in range(len(stops) // 4)],
        horizon=core.Period(0, closes),
        travel={a: {b: walk(places[a], places[b]) for b in names} for a in names},
    )


def main(folder: Path) -> None:
    counts = json.loads((folder / "answers.json").read_bytes())
    times = {
        name: times_to(read(folder / f"{name}.txt"), n, TIME_LIMIT) for name, n in counts.items()
    }
    header = "file", "best known", "Crewfit, one core", "two", "PyVRP, one core", "two"
    table(header, ((name, counts[name], *map(shown, row)) for name, row in times.items()))
    rows = []
    for own, peer in ((0, 2), (1, 3)):
        pairs = [(row[own], row[peer]) for row in times.values()]
        reached = [sum(time < math.inf for time in column) for column in zip(*pairs, strict=True)]
        ratio = median(b / a for a, b in pairs if max(a, b) < math.inf)
        rows.append((own + 1, *(f"{n}/{len(pairs)}" for n in reached), ratio))
    table(("cores each", "Crewfit reaches", "PyVRP reaches", "PyVRP / Crewfit, median"), rows)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(f"usage: python -m benchmarks.solomon FOLDER\n{__doc__}")
    main(Path(sys.argv[1]))
