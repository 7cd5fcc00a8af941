"""The head count of each day: of a list of several days, or of days drawn from routines."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count as numbers
from itertools import islice

from core.analysis.dated_days import (
    DayName,
    around_the_start,
    first_hour,
    one_day,
    spans_days,
    tasks_by_day,
)
from core.analysis.side_by_side import side_by_side
from core.methods.pipeline import solve
from core.methods.registry import TIME_LIMIT
from core.model import limits
from core.model.defaults import default_roster_size
from core.model.field_types import require
from core.model.instance import Instance
from core.model.parameter import SEED, Parameter
from core.model.result import Result, Status
from core.model.table import Row, Table
from core.plants.described import NothingDue, is_described, on_day
from core.runtime.progress import reported

COUNT = Parameter("count", 20, "Days", "How many days to draw from routines.", 1, 1000)


@dataclass(frozen=True)
class DayCount(Row):
    """The cheapest crew found for one day. `workers` and `cost` are None without a plan.

    `today` is the number of workers now. It is None if a log names people, but none on this day.
    """

    day: DayName
    status: Status
    workers: int | None
    cost: float | None
    today: int | None
    needed: int | None = field(default=None, repr=False)
    """Where the roster is too small: how many workers like its own can do the day."""
    instance: Instance | None = field(default=None, repr=False)
    """None, like `result`, on a day on which nothing falls due."""
    result: Result | None = field(default=None, repr=False)
    overnight: int | None = field(default=None, repr=False)
    """The head count of its first hours, together with the work left from the day before."""


def days(
    instance: Instance, count: int | None = None, *, time_limit: float = 10, seed: int = 0
) -> Table[DayCount]:
    """Head count and cost for `count` days of routines (20), or for the days of a list (all).

    A list is cut at midnight. `time_limit` is seconds for each day.
    """
    require("The instance", instance, Instance)
    TIME_LIMIT.parse(time_limit)
    SEED.parse(seed)
    makers = day_makers(instance, None if count is None else int(COUNT.parse(count)), hour=0)
    return Table(count_days(instance, makers, time_limit, seed), DayCount)


def has_many_days(instance: Instance) -> bool:
    return is_described(instance) or spans_days(instance)


def day_makers(
    instance: Instance, count: int | None = None, hour: int | None = None
) -> dict[DayName, Callable[[], Instance]]:
    """For each day, a function that makes its instance. A list's days begin at the `hour`, by
    default that of the plant's working day.
    """
    if is_described(instance):
        drawn = range(instance.day, instance.day + (count or int(COUNT.default)))
        return {day: partial(on_day, instance, day) for day in drawn}
    hour = first_hour(instance) if hour is None else hour
    dated = islice(tasks_by_day(instance, hour).items(), count)
    return {day: partial(one_day, instance, tasks) for day, tasks in dated}


def count_days(
    whole: Instance,
    makers: dict[DayName, Callable[[], Instance]],
    time_limit: float,
    seed: int = 0,
) -> Iterator[DayCount]:
    """The days in order, each as soon as it is solved."""
    solved: dict[tuple[object, ...], tuple[Result, int | None]] = {}

    def count(day: DayName) -> DayCount:
        try:
            instance = makers[day]()
        except NothingDue:
            return DayCount(day, "optimal", 0, 0, whole.head_count_today or len(whole.machines))
        # Routines that leave nothing to chance make the same day again and again.
        if (key := (instance.tasks, instance.workers)) not in solved:
            result = solve(instance, "anneal", seed=seed, time_limit=time_limit)
            impossible = result.status == "infeasible"
            solved[key] = result, _with_more(instance, time_limit, seed) if impossible else None
        result, needed = solved[key]
        metrics = result.metrics
        workers, cost = (metrics.workers, metrics.cost) if metrics else (None, None)
        today = _today(whole, instance)
        night = None if whole.routines else around_the_start(whole, instance)
        both = night and solve(night, "anneal", seed=seed, time_limit=time_limit).metrics
        overnight = both.workers if both else None
        return DayCount(
            day, result.status, workers, cost, today, needed, instance, result, overnight
        )

    return reported(side_by_side(count, makers), len(makers))


def _today(whole: Instance, day: Instance) -> int | None:
    if whole.head_count_today is None:
        return len((whole if whole.routines else day).machines)
    return day.head_count_today


def _with_more(instance: Instance, time_limit: float, seed: int) -> int | None:
    """The head count if there were more of each kind of worker, unless that does not help."""
    kinds = list(dict.fromkeys(replace(worker, id="") for worker in instance.workers))
    room = limits.MAX_WORKERS - len(instance.workers)
    each = min(default_roster_size(instance.tasks), room // len(kinds))
    if instance.has_default_roster or each < 1:
        return None
    names = (name for n in numbers(1) if (name := f"Extra {n}") not in instance.worker_by_id)
    extra = [replace(kind, id=next(names)) for kind in kinds for _ in range(each)]
    larger = replace(instance, workers=(*instance.workers, *extra))
    metrics = solve(larger, "anneal", seed=seed, time_limit=time_limit).metrics
    return metrics.workers if metrics else None
