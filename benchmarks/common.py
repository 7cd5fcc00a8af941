"""What the benchmarks share. They print Markdown tables."""

import json
import multiprocessing
import resource
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any, TypeVar

import core

Value = TypeVar("Value")

INSTANCES = Path(__file__).parents[1] / "tests" / "data" / "instances"
ANSWERS: dict[str, dict[str, Any]] = json.loads((INSTANCES / "answers.json").read_bytes())
SEEDS = range(3)


def load(name: str) -> core.Instance:
    return core.read(INSTANCES / f"{name}.json")


def named(*prefixes: str) -> list[str]:
    return sorted(name for name in ANSWERS if name.startswith(prefixes))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Rows are printed as they come."""
    print(f"\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    for row in rows:
        cells = (f"{c:.3g}" if isinstance(c, float) and abs(c) < 1000 else str(c) for c in row)
        print(f"| {' | '.join(cells)} |", flush=True)


def seconds(action: Callable[[], object], repeats: int = 3) -> float:
    """The median."""
    times = []
    for _ in range(repeats):
        began = perf_counter()
        action()
        times.append(perf_counter() - began)
    return median(times)


def in_own_process(function: Callable[..., Value], *arguments: Any) -> tuple[Value, int]:
    """The function's value, and the peak memory of the whole process in MB."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, function, *arguments).result()


def _with_peak(function: Callable[..., Value], *arguments: Any) -> tuple[Value, int]:
    value = function(*arguments)
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return value, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // unit
