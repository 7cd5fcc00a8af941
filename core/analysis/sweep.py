"""Head count and cost over the values of one lever, or of two."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from core.analysis.levers import Levers
from core.analysis.side_by_side import side_by_side
from core.methods.pipeline import solve
from core.model.instance import Instance
from core.model.result import Status


@dataclass(frozen=True)
class Point:
    values: tuple[float, ...]
    status: Status
    workers: int | None
    cost: float | None
    message: str


def sweep(
    instance: Instance, axes: Mapping[str, Sequence[float]], time_limit: float, seed: int = 0
) -> Iterator[Point]:
    """Every combination of the levers' values. All are checked before the first is solved."""
    settings = []
    for values in product(*axes.values()):
        levers = Levers()
        for lever, value in zip(axes, values, strict=True):
            levers = levers.at(lever, value)
        settings.append((values, levers))

    def point(setting: tuple[tuple[float, ...], Levers]) -> Point:
        values, levers = setting
        result = solve(levers.apply(instance), "anneal", seed=seed, time_limit=time_limit)
        metrics = result.metrics
        workers, cost = (metrics.workers, metrics.cost) if metrics else (None, None)
        return Point(values, result.status, workers, cost, result.message)

    yield from side_by_side(point, settings)
