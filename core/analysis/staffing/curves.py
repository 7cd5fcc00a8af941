"""Which head counts are tried in each way of working, and which is recommended."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count as numbers
from itertools import islice
from typing import Self

from core.analysis.parallel import parallel_map
from core.analysis.plant.roster import has_open_roster, on_shift
from core.analysis.plant.working_days import has_many_days
from core.analysis.staffing.cohorts import Times, cohorts
from core.analysis.staffing.trials import WAYS, Staffed, Trials
from core.methods.pipeline import solve
from core.model import limits
from core.model.crew_size import crew_size_limit
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.parameter import VARIATION, Parameter
from core.model.result import Result
from core.model.table import Table
from core.runtime.progress import reported

TARGET = Parameter("target", 0.995, "Target", "The share of tasks that must start on time.", 0, 1)
BELOW, ABOVE, WORKERS_PER_STEP = 2, 3, 12
"""So many head counts are tried around the one on paper. Large crews take longer steps."""
USUAL_TIMES = Times(float(VARIATION.default))
MOST_TASKS_UNASKED, MOST_MACHINES_UNASKED = 5_000, 150


def takes_long(instance: Instance) -> bool:
    """Whether the plant is so large that its curves are only worked out on request."""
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
        ways: Collection[str] = (),
        counts: Collection[int] = (),
        times: Times = USUAL_TIMES,
        time_limit: float | None = None,
        *,
        solved: Result | None = None,
        today: int | None = None,
        priced: bool = True,
    ) -> None:
        """`solved` spares solving the instance. `today` is a head count that must be tried."""
        self.ways = [way for way in WAYS if way in ways or not ways]
        self.asked = sorted(set(counts))
        self.today = today or usual_today(instance)
        self.instance = _on_shift(_with_enough(instance, self.asked, self.today), self.asked)
        method = "anneal" if has_many_days(instance) or "plan" not in self.ways else "auto+steady"
        seconds = time_limit or 2 + min(len(instance.tasks), 10_000) / 500

        def cheapest(day: Instance) -> Result:
            if solved and day.tasks == instance.tasks:
                return solved
            return solve(
                day, method, seed=times.seed, time_limit=seconds, variation=times.variation
            )

        self.priced = priced and bool(instance.waiting_costs)
        self._trials = Trials(cohorts(self.instance, times, cheapest), times, seconds, self.priced)
        self.points: dict[tuple[str, int], Staffed] = {}

    @classmethod
    def for_advice(
        cls, instance: Instance, variation: float, today: int | None, solved: Result | None = None
    ) -> Self:
        """As pages and reports have them. Waiting is weighed against wages only if both are given.

        `solved` is used if the plant has one day, as it says nothing of the others.
        """
        solved = None if has_many_days(instance) else solved
        times, priced = Times(variation), instance.has_costs
        return cls(instance, times=times, solved=solved, today=today, priced=priced)

    def measure(self, target: float) -> Iterator[float]:
        """Measure the points that are lacking, and yield after each what share is done so far.

        Unless head counts were given, those next to each recommended one are then added.
        """
        counts = self.asked or self._first_counts()
        quick_first = sorted(self.ways, key=("pool", "zones", "plan").index)
        wanted = [(way, count) for way in quick_first for count in counts]
        while lacking := [p for p in wanted if p not in self.points] or list(self._between(target)):
            rows = parallel_map(lambda point: self._trials.run(*point), lacking)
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
        """Those around the count on paper, today's, and one per machine (with shifts: everyone)."""
        instance, least = self.instance, max(cohort.least for cohort in self._trials.cohorts)
        most = max(cohort.roster_size for cohort in self._trials.cohorts)
        step = max(1, least // WORKERS_PER_STEP)
        near = range(least - BELOW * step, least + ABOVE * step + 1, step)
        top = most if "shift" in instance.rules else min(most, len(instance.machines))
        counts = {*near, self.today, top}
        return sorted(count for count in counts if 1 <= count <= most)

    def _between(self, target: float) -> Iterator[tuple[str, int]]:
        """The points halfway from each recommended crew to the next smaller one that was tried.
        If waiting has a price, the next larger one counts too.
        """
        for way in () if self.asked else self.ways:
            own = self._of(way)
            if best := _recommended(own, target):
                counts = [0, *(row.workers for row in own)]
                place = counts.index(best.workers)
                for other in counts[place - 1 : place + (2 if self.priced else 1)]:
                    if abs(other - best.workers) > 1:
                        yield way, (other + best.workers) // 2


def _recommended(rows: Sequence[Staffed], target: float) -> Staffed | None:
    """The rows are of one way, the smallest crew first."""
    if rows and rows[0].total_cost is not None:
        return min(rows, key=lambda row: row.total_cost or 0)
    return next((row for row in rows if row.on_time_tasks >= target), None)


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
