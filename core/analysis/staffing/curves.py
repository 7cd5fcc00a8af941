"""`core.staffing`: which head counts are tried, and which is recommended."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count as numbers
from itertools import islice

from core.analysis.assumptions import has_open_roster
from core.analysis.days import has_many_days
from core.analysis.side_by_side import side_by_side
from core.analysis.staffing.cohorts import Times, cohorts
from core.analysis.staffing.trials import WAYS, Staffed, Trials
from core.analysis.todays_crew import on_shift
from core.methods.pipeline import solve
from core.methods.registry import TIME_LIMIT
from core.model import limits
from core.model.crew_size import WORKERS, crew_size_limit
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.parameter import SEED, VARIATION, Parameter
from core.model.result import Result
from core.model.table import Table
from core.runtime.progress import reported
from core.simulation.luck import DISTRIBUTION

WAY = Parameter("way", "pool", "Way of working", "Lists, a pool or zones.", choices=WAYS)
TARGET = Parameter("target", 0.995, "Target", "The share of tasks that must start on time.", 0, 1)
BELOW, ABOVE, WORKERS_PER_STEP = 2, 3, 12
"""So many head counts are tried around the one on paper. Large crews take longer steps."""
MOST_TASKS_UNASKED, MOST_MACHINES_UNASKED = 5_000, 150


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
    """Punctuality, waiting and cost for each way ("plan", "pool", "zones") and head count.

    In each way, the recommended crew has the least total cost if waiting has a price, and else is
    the smallest that starts `target` of the tasks on time. `time_limit` is seconds for each plan.
    """
    target = float(TARGET.parse(target))
    return Curves(instance, way, workers, variation, distribution, seed, time_limit).complete(
        target
    )


def takes_long(instance: Instance) -> bool:
    """Whether the curves are worked out only for one who asks for them."""
    return (
        len(instance.tasks) > MOST_TASKS_UNASKED or len(instance.machines) > MOST_MACHINES_UNASKED
    )


def usual_today(instance: Instance) -> int:
    """A log of many days names more people than were there on any one of them."""
    given = instance.today if has_many_days(instance) else instance.head_count_today
    return given or len(instance.machines)


class Curves:
    """The points that have been measured so far. Each is independent of which others are."""

    def __init__(
        self,
        instance: Instance,
        ways: str | Iterable[str] | None = None,
        counts: int | Iterable[int] | None = None,
        variation: float = float(VARIATION.default),
        distribution: str = "lognormal",
        seed: int = 0,
        time_limit: float | None = None,
        *,
        known: Result | None = None,
        today: int | None = None,
        priced: bool = True,
    ) -> None:
        """`known` spares solving the instance. `today` is a head count that must be among them."""
        require("The instance", instance, Instance)
        named = {WAY.parse(way) for way in _several(ways)}
        self.ways = [way for way in WAYS if way in named or not named]
        self.asked = sorted({WORKERS.parse(count) for count in _several(counts)})
        variation, distribution = (
            float(VARIATION.parse(variation)),
            str(DISTRIBUTION.parse(distribution)),
        )
        times = Times(
            1 if distribution == "exponential" else variation, distribution, int(SEED.parse(seed))
        )
        self.today = today or usual_today(instance)
        self.instance = _on_shift(_with_enough(instance, self.asked, self.today), self.asked)
        method = "anneal" if has_many_days(instance) or "plan" not in self.ways else "auto+steady"
        if time_limit is None:
            time_limit = 2 + min(len(instance.tasks), 10_000) / 500
        seconds = float(TIME_LIMIT.parse(time_limit))

        def cheapest(day: Instance) -> Result:
            if known and day.tasks == instance.tasks:
                return known
            return solve(
                day, method, seed=times.seed, time_limit=seconds, variation=times.variation
            )

        self.priced = priced and bool(instance.waiting_costs)
        self._trials = Trials(cohorts(self.instance, times, cheapest), times, seconds, self.priced)
        self.points: dict[tuple[str, int], Staffed] = {}

    def measure(self, target: float) -> Iterator[float]:
        """Measures what is lacking, and yields after each point about what share is done.

        Unless head counts were given, gaps beside each recommended one are then closed.
        """
        counts = self.asked or self._first_counts()
        quick_first = sorted(self.ways, key=("pool", "zones", "plan").index)
        wanted = [(way, count) for way in quick_first for count in counts]
        while lacking := [p for p in wanted if p not in self.points] or list(self._between(target)):
            rows = side_by_side(lambda point: self._trials.run(*point), lacking)
            total = len({*lacking, *self.points})
            for row in reported(rows, total, len(self.points)):
                self.points[row.way, row.workers] = row
                yield len(self.points) / total

    def complete(self, target: float) -> Table[Staffed]:
        for _ in self.measure(target):
            pass
        return self.table(target)

    def table(self, target: float) -> Table[Staffed]:
        rows = []
        for way in self.ways:
            own = self._of(way)
            best = _recommended(own, target)
            rows += [replace(row, recommended=row is best) for row in own]
        return Table(rows, Staffed)

    def _of(self, way: str) -> list[Staffed]:
        return [row for (own, _), row in sorted(self.points.items()) if own == way]

    def _first_counts(self) -> list[int]:
        """Around the count on paper, today's, and one a machine or, with shifts, the roster."""
        instance, least = self.instance, max(cohort.least for cohort in self._trials.cohorts)
        most = max(cohort.roster_size for cohort in self._trials.cohorts)
        step = max(1, least // WORKERS_PER_STEP)
        near = range(least - BELOW * step, least + ABOVE * step + 1, step)
        top = most if "shift" in instance.rules else min(most, len(instance.machines))
        counts = {*near, self.today, top}
        return sorted(count for count in counts if 1 <= count <= most)

    def _between(self, target: float) -> Iterator[tuple[str, int]]:
        for way in () if self.asked else self.ways:
            own = self._of(way)
            if best := _recommended(own, target):
                counts = [0, *(row.workers for row in own)]
                place = counts.index(best.workers)
                for other in counts[place - 1 : place + 1 + self.priced]:
                    if abs(other - best.workers) > 1:
                        yield way, (other + best.workers) // 2


def _recommended(rows: Sequence[Staffed], target: float) -> Staffed | None:
    """The rows are of one way, the smallest crew first."""
    if rows and rows[0].total_cost is not None:
        return min(rows, key=lambda row: row.total_cost or 0)
    return next((row for row in rows if row.on_time_tasks >= target), None)


def _several(given: object) -> list[object]:
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _with_enough(instance: Instance, asked: Sequence[int], today: int) -> Instance:
    """A roster that only stands for "as many as it takes" grows as far as it is asked to."""
    workers, most = instance.workers, max(asked or [today])
    if most > len(workers) and has_open_roster(instance):
        if asked and most > limits.MAX_WORKERS:
            longest = f"This roster can grow to {max(len(workers), limits.MAX_WORKERS):,} workers."
            raise InputError(f"{crew_size_limit(most)} {longest}")
        names = (f"W{number}" for number in numbers(len(workers) + 1))
        more = (replace(workers[0], id=name) for name in islice(names, most - len(workers)))
        return replace(instance, workers=(*workers, *more))
    if asked and asked[-1] > len(workers):
        raise InputError(crew_size_limit(asked[-1], len(workers)))
    return instance


def _on_shift(instance: Instance, asked: Sequence[int]) -> Instance:
    """Someone whose shifts lie at other times would count as a head, and neither work nor cost."""
    names = {worker.id for worker in on_shift(instance)} | {task.pinned for task in instance.tasks}
    present = tuple(worker for worker in instance.workers if worker.id in names)
    if len(present) == len(instance.workers):
        return instance
    if asked and asked[-1] > len(present):
        raise InputError(f"{crew_size_limit(asked[-1], len(present))} Others are not on shift.")
    return replace(instance, workers=present)
