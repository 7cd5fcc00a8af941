"""The cheapest plan for each value of one lever, or for each pair of values of two."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product

from core.analysis.parallel import parallel_map
from core.analysis.search.solution_pool import SolutionPool
from core.analysis.what_if.levers import Levers, lever_named
from core.methods.pipeline import solve
from core.model.instance import Instance
from core.model.result import Result
from core.runtime.progress import reported

Point = tuple[float, ...]
"""A value for each lever."""
LIVE_SECONDS_PER_POINT = 2


def sweep_grid(
    instance: Instance,
    axes: Mapping[str, Sequence[float]],
    time_limit: float = LIVE_SECONDS_PER_POINT,
    seed: int = 0,
    pool: SolutionPool | None = None,
) -> Iterator[tuple[Point, Result]]:
    """Every combination of the levers' values. All are checked before the first is solved.

    A `pool` gets each result under its point. It may later hold a better one, from other points.
    """
    names, points = [lever_named(name).name for name in axes], list(product(*axes.values()))
    levers = {p: Levers(**dict(zip(names, p, strict=True))) for p in points}  # type: ignore[arg-type]

    def solved(point: Point) -> tuple[Point, Result]:
        changed = levers[point].apply(instance)
        result = solve(changed, "anneal", seed=seed, time_limit=time_limit)
        return point, pool.add(point, changed, result) if pool else result

    yield from reported(parallel_map(solved, points), len(points))
