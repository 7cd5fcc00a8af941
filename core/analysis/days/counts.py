"""The head count of each day: of a list of several days, or of days drawn from routines."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count as numbers

from core.analysis.parallel import parallel_map
from core.analysis.plan.head_count import workers_and_cost
from core.analysis.plant.working_days import DayMakers, DayName, overnight_work
from core.methods.pipeline import solve
from core.model import limits
from core.model.defaults import default_roster_size
from core.model.instance import Instance
from core.model.result import Result, Status
from core.model.table import Row
from core.plants.described import NothingDue
from core.runtime.progress import reported


@dataclass(frozen=True)
class DayCount(Row):
    """A day count is the cheapest crew that was found for one day.

    Attributes:
        day: A date such as "2026-03-02", or without dates the day's number from 0.
        status: "optimal", "feasible", "infeasible" or "unknown", as in a `Result`.
        workers: The head count, or None without a plan.
        cost: The crew's cost in the plant's currency, or None without a plan.
        today: The number of workers now. None if a log names people, but none on this day.
        needed: If the roster is too small, the head count with more workers like its own.
        instance: The day as an instance of its own, or None if nothing falls due on it.
        result: The result for that instance, or None if nothing falls due.
        overnight: The head count of the day's first hours together with the work left from the
            day before, or None if none is left.
    """

    day: DayName
    status: Status
    workers: int | None
    cost: float | None
    today: int | None
    needed: int | None = field(default=None, repr=False)
    instance: Instance | None = field(default=None, repr=False)
    result: Result | None = field(default=None, repr=False)
    overnight: int | None = field(default=None, repr=False)


def count_days(
    whole: Instance, makers: DayMakers, time_limit: float, seed: int = 0
) -> Iterator[DayCount]:
    """The days in order, each as soon as it is solved."""
    solved: dict[tuple[object, ...], tuple[Result, int | None]] = {}

    def cheapest(instance: Instance) -> Result:
        return solve(instance, "anneal", seed=seed, time_limit=time_limit)

    def head_count(instance: Instance | None) -> int | None:
        return workers_and_cost(cheapest(instance))[0] if instance else None

    def count(day: DayName) -> DayCount:
        try:
            instance = makers[day]()
        except NothingDue:
            today = whole.head_count_today or len(whole.machines)
            return DayCount(day, "optimal", workers=0, cost=0, today=today)
        # Routines that leave nothing to chance make the same day again and again.
        if (key := (instance.tasks, instance.workers)) not in solved:
            result = cheapest(instance)
            impossible = result.status == "infeasible"
            solved[key] = result, head_count(_with_more_workers(instance)) if impossible else None
        result, needed = solved[key]
        return DayCount(
            day,
            result.status,
            *workers_and_cost(result),
            today=_today(whole, instance),
            needed=needed,
            instance=instance,
            result=result,
            overnight=None if whole.routines else head_count(overnight_work(whole, instance)),
        )

    return reported(parallel_map(count, makers), len(makers))


def _today(whole: Instance, day: Instance) -> int | None:
    if whole.head_count_today is None:
        return len((whole if whole.routines else day).machines)
    return day.head_count_today


def _with_more_workers(instance: Instance) -> Instance | None:
    """With more of each kind of worker. None if the roster cannot grow, or limits no plan."""
    kinds = list(dict.fromkeys(replace(worker, id="") for worker in instance.workers))
    room = limits.MAX_WORKERS - len(instance.workers)
    each = min(default_roster_size(instance.tasks), room // len(kinds))
    if instance.has_default_roster or each < 1:
        return None
    names = (name for n in numbers(1) if (name := f"Extra {n}") not in instance.worker_by_id)
    extra = [replace(kind, id=next(names)) for kind in kinds for _ in range(each)]
    return replace(instance, workers=(*instance.workers, *extra))
