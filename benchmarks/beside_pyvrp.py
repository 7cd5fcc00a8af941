"""How soon Crewfit and PyVRP reach a head count, on one core each and on two each."""

import math
from concurrent.futures import ThreadPoolExecutor
from statistics import median
from typing import NamedTuple

import core
from benchmarks.common import SEEDS
from benchmarks.peers import SETTINGS, own_time_to, run_peer, time_to
from core.runtime.cores import on_one_core


class Times(NamedTuple):
    """Median seconds over the seeds; infinite if the count was not reached."""

    own_one_core: float
    own_two_cores: float
    peer_one_core: float
    """With the better of its two settings."""
    peer_two_cores: float
    """With both settings at once, until the first is there."""


def times_to(instance: core.Instance, count: int, limit: float) -> Times:
    """PyVRP is told the count. Crewfit is not, and spends part of its time on proofs."""
    with on_one_core():
        alone = median(own_time_to(instance, count, seed, limit) for seed in SEEDS)
    together = median(own_time_to(instance, count, seed, limit) for seed in SEEDS)

    def peer(setting: str) -> list[float]:
        runs = [run_peer("pyvrp", instance, setting, seed, count, limit) for seed in SEEDS]
        return [time_to(count, [run]) for run in runs]

    with ThreadPoolExecutor(2) as pool:
        settings = list(pool.map(peer, SETTINGS["pyvrp"]))
    return Times(alone, together, min(map(median, settings)), median(map(min, *settings)))


def lead(peer: float, own: float, limit: float) -> str:
    """How many times sooner Crewfit is."""
    if own == math.inf:
        return "–"
    return f"over {limit / own:.3g}" if peer == math.inf else f"{peer / own:.3g}"
