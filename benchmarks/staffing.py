"""`steady`, the pool, the simulator beside SimPy, and the time that all three curves take."""

from collections.abc import Iterator, Sequence
from time import perf_counter

import core
from benchmarks.common import INSTANCES, SEEDS, load, seconds, table
from benchmarks.simpy_model import WithoutLists
from core.analysis.plan.lateness import Lateness
from core.analysis.staffing.curves import Curves
from core.cli.warm_up import MODULES, prepare
from core.formats.samples import demo
from core.simulation.duration_factors import draw_factors
from core.simulation.simulator import Simulator

CREWS = (
    ("demo", 4),
    ("demo", 5),
    ("plant-0150", 5),
    ("plant-0291", 4),
    ("plant-0291", 5),
    ("plant-0291-layout", 6),
    ("wide-0291", 4),
    ("plant-1000", 14),
)


def plant(name: str) -> core.Instance:
    described = INSTANCES.with_name("described") / f"{name}.json"
    return demo() if name == "demo" else core.read(described) if described.exists() else load(name)


def punctuality() -> Iterator[Sequence[object]]:
    for name, workers in CREWS:
        instance = plant(name)
        auto, steady = (
            [core.solve(instance, method, workers=workers, seed=seed) for seed in SEEDS]
            for method in ("auto", "auto+steady")
        )
        late = [
            max(Lateness.of(core.stress(instance, r)).starts for r in rs) for rs in (auto, steady)
        ]
        [pool] = core.staffing(instance, "pool", workers)
        yield name, workers, *late, max(run.runtime for run in steady), pool.lateness.starts


def beside_simpy(name: str, workers: int) -> Sequence[object]:
    instance = plant(name)
    simulator = Simulator.of(instance)
    factors, crew = draw_factors(500, len(instance.tasks), 0.2, "lognormal", 0), range(workers)
    days = [dict(zip(simulator.numbers, row, strict=True)) for row in factors[:10].tolist()]
    roster = simulator.problem.roster[:workers]
    own = seconds(lambda: simulator.dispatch(simulator.new_state(crew), factors)) / len(factors)
    peer = seconds(lambda: [WithoutLists(instance, day, roster, {}).run() for day in days]) / len(
        days
    )
    return name, workers, 1000 * own, 1000 * peer, peer / own


def curves(name: str) -> Sequence[object]:
    instance, began = plant(name), perf_counter()
    study = Curves(instance)
    times = [perf_counter() - began for _ in study.measure(0.995)]
    best = {row.way: row.workers for row in study.table(0.995) if row.recommended}
    crews = (best.get(way, "none") for way in ("pool", "plan", "zones"))
    return name, len(instance.tasks), *crews, len(times), times[0], times[-1]


if __name__ == "__main__":
    for module in MODULES:
        prepare(module)
    table(("instance", "workers", "`auto`", "`auto+steady`", "seconds", "pool"), punctuality())
    pools = ("plant-0291", 4), ("plant-0291-layout", 6), ("plant-1000", 14)
    header = "pool", "workers", "Crewfit (ms a day)", "SimPy (ms a day)", "ratio"
    table(header, (beside_simpy(*pool) for pool in pools))
    names = "demo", "plant-0291", "plant-0291-layout", "wide-0291", "moulding-hall", "plant-1000"
    table(
        ("plant", "tasks", "pool", "lists", "zones", "points", "first (s)", "all (s)"),
        map(curves, names),
    )
