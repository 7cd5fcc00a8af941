"""Head count and cost over the values of one lever, or of two."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from core.analysis.known import Known
from core.analysis.levers import Levers
from core.analysis.side_by_side import side_by_side
from core.methods.pipeline import solve
from core.methods.registry import TIME_LIMIT
from core.model.instance import Instance
from core.model.parameter import SEED
from core.model.result import Result, Status
from core.runtime.progress import reported


@dataclass(frozen=True)
class Point:
    values: tuple[float, ...]
    status: Status
    workers: int | None
    cost: float | None
    message: str


def sweep(
    instance: Instance,
    axes: Mapping[str, Sequence[float]],
    time_limit: float,
    seed: int = 0,
    known: Known | None = None,
) -> Iterator[Point]:
    """Every combination of the levers' values. All are checked before the first is solved.

    `known` gets each result under the point's values, and `with_known` then gives the best of it.
    """
    TIME_LIMIT.parse(time_limit)
    SEED.parse(seed)
    settings = []
    for values in product(*axes.values()):
        levers = Levers()
        for lever, value in zip(axes, values, strict=True):
            levers = levers.at(lever, value)
        settings.append((values, levers))

    def point(setting: tuple[tuple[float, ...], Levers]) -> Point:
        values, levers = setting
        changed = levers.apply(instance)
        result = solve(changed, "anneal", seed=seed, time_limit=time_limit)
        return _point(values, known.add(values, changed, result) if known else result)

    yield from reported(side_by_side(point, settings), len(settings))


def with_known(points: Iterable[Point], known: Known) -> list[Point]:
    """The points, of which none is worse than a plan for another that holds there too."""
    return [_point(p.values, best) if (best := known.best(p.values)) else p for p in points]


def _point(values: tuple[float, ...], result: Result) -> Point:
    metrics = result.metrics
    workers, cost = (metrics.workers, metrics.cost) if metrics else (None, None)
    return Point(values, result.status, workers, cost, result.message)
