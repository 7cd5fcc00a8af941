"""The days on which crews are tried."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from core.analysis.plant.roster import has_shifts
from core.analysis.plant.working_days import day_makers
from core.analysis.staffing.lineup import Lineup
from core.methods.bounds import quick_proof
from core.model.instance import Instance
from core.model.result import Result
from core.plants.described import NothingDue, is_described, on_day
from core.plants.routines import cycles_among
from core.simulation.duration_factors import draw_factors
from core.simulation.samples import Sample
from core.simulation.simulator import Simulator

DRAWS, MOST_REPEATS, FEWEST_REPEATS = 300_000, 4_000, 10
"""All days together get about so many task times, for each way and head count."""
DRAWN_DAYS, MOST_DRAWN_TASKS = 20, 30_000
EFFORT_ON_DRAWN_DAYS = 0.5
"""Days differ far more than the repeats of one, so more repeats or finer choices gain little."""
TRIAL_DRAWS, TRIAL_DAYS = 2_400, 6
"""Workers and zones are chosen on samples of this size, apart from the days that judge them."""


@dataclass(frozen=True)
class Times:
    """How task times vary."""

    variation: float
    distribution: str = "lognormal"
    seed: int = 0


@dataclass
class Cohort:
    """Days that have one roster, and so one crew and one set of zones for each head count."""

    days: Sequence[Sample]
    make_samples: Callable[[], Sequence[Sample]]
    cheapest: Callable[[Instance], Result]
    drawn: bool
    share_of_effort: float = 1

    @cached_property
    def samples(self) -> Sequence[Sample]:
        """The samples on which workers and zones are chosen. They share no draw with `days`."""
        return self.make_samples()

    @cached_property
    def leading(self) -> tuple[Sample, Result]:
        """The day whose cheapest plan gives the first crew: of a list's days, the busiest."""
        day = self.days[0] if self.drawn else max(self.days, key=lambda d: _peak(d.simulator))
        return day, self.cheapest(day.simulator.instance)

    @property
    def roster_size(self) -> int:
        return len(self.days[0].simulator.instance.workers)

    @property
    def least(self) -> int:
        """The head count on paper, or the whole roster if no plan was found."""
        metrics = self.leading[1].metrics
        return metrics.workers if metrics else self.roster_size

    @cached_property
    def has_like_workers(self) -> bool:
        return all(day.simulator.problem.interchangeable for day in self.days)

    def crew(self, count: int) -> list[int]:
        """Numbers in the roster, which has the cheapest first."""
        count = min(count, self.roster_size)
        return list(range(count)) if self.has_like_workers else self._lineup.crew(count)

    def typical(self, count: int) -> list[Sample]:
        """So many days that stand for all, from the easy ones to the hard ones."""
        if count >= len(self.days):
            return list(self.days)
        ranked = self._easiest_first
        return [ranked[(2 * n + 1) * len(ranked) // (2 * count)] for n in range(count)]

    @cached_property
    def _easiest_first(self) -> list[Sample]:
        crew = self.crew(self.least)

        def lateness(day: Sample) -> float:
            return day.simulator.dispatch(day.simulator.new_state(crew), day.factors[:2]).lateness

        return sorted(self.days, key=lateness)

    @cached_property
    def _lineup(self) -> Lineup:
        return Lineup(self.samples, self.leading[1].plan)


def cohorts(
    instance: Instance, times: Times, cheapest: Callable[[Instance], Result]
) -> list[Cohort]:
    """Drawn days make one cohort. A list has one for each roster, or with shifts for each day."""
    if is_described(instance):
        count = max(1, min(DRAWN_DAYS, MOST_DRAWN_TASKS // len(instance.tasks)))
        if all(routine.first is not None or not routine.every for routine in instance.routines):
            count = 1  # nothing is left to chance
        effort = EFFORT_ON_DRAWN_DAYS if count > 1 else 1
        days = _sampled(_drawn(instance, 0, count), times, int(effort * DRAWS))

        def others() -> list[Sample]:
            more = _drawn(instance, count, min(count, TRIAL_DAYS))
            return _sampled(more or [days[0].simulator], times, TRIAL_DRAWS, trial=True)

        return [Cohort(days, others, cheapest, drawn=True, share_of_effort=effort)]
    simulators = [Simulator.of(make()) for make in day_makers(instance).values()]
    shifts, found = has_shifts(instance), dict[object, list[Sample]]()
    for day in _sampled(simulators, times, DRAWS):
        names = tuple(worker.id for worker in day.simulator.problem.roster)
        found.setdefault(id(day) if shifts else names, []).append(day)

    def again(days: list[Sample]) -> Callable[[], list[Sample]]:
        busiest = sorted((day.simulator for day in days), key=lambda s: -s.problem.size)
        return lambda: _sampled(busiest[:TRIAL_DAYS], times, TRIAL_DRAWS, trial=True)

    return [Cohort(days, again(days), cheapest, drawn=False) for days in found.values()]


def _drawn(instance: Instance, first: int, count: int) -> list[Simulator]:
    def days() -> Iterator[Instance]:
        for number in range(instance.day + first, instance.day + first + count):
            with suppress(NothingDue):
                day = on_day(instance, number)
                same = day.workers == instance.workers
                yield day if same else replace(day, workers=instance.workers)

    return [Simulator.of(day, cycles_among(day.tasks, day.routines)) for day in days()]


def _sampled(
    simulators: Sequence[Simulator], times: Times, draws: int, trial: bool = False
) -> list[Sample]:
    """The days with about so many duration factors in all. A `trial` draws from another stream."""
    fewest, stream = (1, 1) if trial else (FEWEST_REPEATS, 0)
    repeats = min(MOST_REPEATS, max(fewest, draws // sum(s.problem.size for s in simulators)))
    if times.variation == 0:
        repeats = 1
    shape = times.variation, times.distribution
    return [
        Sample(
            simulator, draw_factors(repeats, simulator.problem.size, *shape, times.seed, stream, n)
        )
        for n, simulator in enumerate(simulators)
    ]


def _peak(simulator: Simulator) -> tuple[float, int]:
    return quick_proof(simulator.problem, None).price, simulator.problem.size
