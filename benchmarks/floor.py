"""The rules of a real floor: plants with teams or wide windows, random ones and described ones."""

import json
from collections.abc import Iterable, Sequence
from importlib import import_module
from random import Random
from statistics import median
from time import perf_counter

import core
from benchmarks.common import INSTANCES, SEEDS, table
from core.formats.examples import EXAMPLES

FLOOR = INSTANCES.with_name("floor")
RANDOM_INSTANCES, GENERATED, DAYS = 3_000, range(10), 20


def summary(name: str, method: str, results: Sequence[core.Result]) -> Sequence[object]:
    proven = sum(result.status in ("optimal", "infeasible") for result in results)
    times = [result.runtime for result in results]
    return name, f"`{method}`", f"{proven:,}/{len(results):,}", median(times), max(times)


def row(name: str, method: str, limit: float, plants: Iterable[core.Instance]) -> Sequence[object]:
    results = [core.solve(p, method, seed=s, time_limit=limit) for p in plants for s in SEEDS]
    return summary(name, method, results)


def small_row() -> Sequence[object]:
    """Those of the property tests. Each is solved once."""
    drawing = import_module("tests.strategies")
    rules = drawing.RULES + drawing.FLOOR_RULES
    plants = (drawing.random_instance(Random(n), 24, 10, rules) for n in range(RANDOM_INSTANCES))
    results = [core.solve(plant, "anneal", time_limit=1) for plant in plants]
    return summary("Random, up to 24 tasks, any rules, 1 s", "anneal", results)


def rows() -> Iterable[Sequence[object]]:
    names = [name for name in json.loads((FLOOR / "answers.json").read_bytes()) if "rules" in name]
    yield row("One rule, or all", "auto", 2, [core.read(FLOOR / f"{n}.json") for n in names])
    teams = (core.generate(tasks=300, crew_share=0.1, seed=seed) for seed in GENERATED)
    yield row("300 tasks, a tenth for two", "auto", 10, teams)
    wide = (core.generate(tasks=291, window=30, seed=seed) for seed in GENERATED)
    yield row("291 tasks, 30-minute windows", "anneal", 10, wide)
    yield small_row()


def days_row(name: str, plant: core.Instance) -> Sequence[object]:
    began = perf_counter()
    days = list(core.days(plant, DAYS))
    elapsed, first = perf_counter() - began, core.solve(plant, "anneal")
    counts = [day.workers or day.needed or 0 for day in days]
    proven = sum(day.status in ("optimal", "infeasible") for day in days)
    heads = f"{min(counts)} to {max(counts)}"
    return name, len(plant.tasks), heads, f"{proven}/{len(days)}", first.runtime, elapsed


def described() -> Iterable[Sequence[object]]:
    for name in ("moulding-hall", "grinders-5", "queue-20"):
        yield days_row(name, core.read(INSTANCES.with_name("described") / f"{name}.json"))
    for example in EXAMPLES:
        yield days_row(f"Example: {example.name}", example.instance())


if __name__ == "__main__":
    table(("plants", "method", "proven", "median (s)", "slowest (s)"), rows())
    header = "described plant", "tasks", "workers", "proven", "first day (s)", f"{DAYS} days (s)"
    table(header, described())
