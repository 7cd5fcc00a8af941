"""`core.staffing`."""

from collections.abc import Iterable

from core.analysis.staffing.cohorts import Times
from core.analysis.staffing.curves import TARGET, Curves
from core.analysis.staffing.trials import WAYS, Staffed
from core.api.arguments import one_or_several
from core.methods.registry import TIME_LIMIT
from core.model.crew_size import WORKERS
from core.model.field_types import require
from core.model.instance import Instance
from core.model.parameter import SEED, VARIATION, Parameter
from core.model.table import Table
from core.simulation.duration_factors import DISTRIBUTION

WAY = Parameter("way", "pool", "Way of working", "Lists, a pool or zones.", choices=WAYS)


def staffing(
    instance: Instance,
    way: str | Iterable[str] | None = None,
    workers: int | Iterable[int] | None = None,
    *,
    variation: float = float(VARIATION.default),
    distribution: str = "lognormal",
    target: float = float(TARGET.default),
    seed: int = 0,
    time_limit: float | None = None,
) -> Table[Staffed]:
    """This function simulates crews of several sizes on days when task times vary.

    In each way of working it recommends one crew: that with the least total cost if waiting has a
    price, and else the smallest that meets the `target`.

    Args:
        instance: The plant.
        way: One or more of "plan" (everyone follows a list), "pool" (whoever is free takes the
            most urgent task) and "zones" (everyone serves their own machines). By default all.
        workers: One or more head counts. By default a range around the cheapest plan's, with
            today's among them.
        variation: The standard deviation of a task's time, as a share of its planned time.
        distribution: That of task times, "lognormal" or "exponential". With the latter, the
            variation is always 1.
        target: The share of tasks that must start on time, from 0 to 1.
        seed: The seed of the task times and of the searches.
        time_limit: Seconds of search for each plan. By default 2, and 1 more for each 500 tasks,
            up to 22.

    Returns:
        A table with a `Staffed` row for each way and head count, in that order.

    Raises:
        InputError: An argument has the wrong type or is out of range, or a head count is larger
            than the roster allows.
    """
    target = float(TARGET.parse(target))
    require("The instance", instance, Instance)
    ways = [] if way is None else [str(WAY.parse(name)) for name in one_or_several(way)]
    counts = [] if workers is None else [WORKERS.parse(n) for n in one_or_several(workers)]
    variation = float(VARIATION.parse(variation))
    distribution = str(DISTRIBUTION.parse(distribution))
    if distribution == "exponential":
        variation = 1
    times = Times(variation, distribution, int(SEED.parse(seed)))
    seconds = None if time_limit is None else float(TIME_LIMIT.parse(time_limit))
    return Curves(instance, ways, counts, times, seconds).complete(target)
