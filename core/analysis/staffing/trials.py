"""Simulating one way of working at one head count, on all the days."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from time import perf_counter

import numpy as np

from core.analysis.plan.lateness import Lateness
from core.analysis.plant.roster import crew_ids
from core.analysis.staffing.arrangements import Arrangements
from core.analysis.staffing.cohorts import Cohort, Times
from core.analysis.staffing.lists import lists_for
from core.model.clock import MINUTE, format_time
from core.model.metrics import tidy_cost
from core.model.table import Row, Table
from core.simulation.arrangement import Arrangement
from core.simulation.simulator import Simulator, Tally

WAYS = ("plan", "pool", "zones")
PLANNED_TASKS, FEWEST_PLANNED_DAYS = 2_000, 2
"""Lists must be planned for each day, which is slow. So they are tried on a sample of the drawn
days: easy, middling and hard ones, with about so many tasks in all."""
TASKS_WITH_FULL_EFFORT = 150
"""If all days together have more tasks than this, each day's lists get less effort."""
LEAST_SHARE_OF_EFFORT = 0.06

Owners = Counter[tuple[str, str, str | None]]
"""How often a machine is served by a worker, by machine, worker and `Owner.since`."""


@dataclass(frozen=True)
class Owner(Row):
    """An owner is the worker who owns a machine with zones, and else serves it most.

    Attributes:
        machine: The machine's name.
        worker: The worker's id.
        since: The time from which these zones hold, if they change with the shifts. Else None.
    """

    machine: str
    worker: str
    since: str | None = None


@dataclass(frozen=True)
class Staffed(Row):
    """A staffed row holds the simulated figures of one way of working at one head count.

    Attributes:
        way: "plan" (fixed lists), "pool" or "zones" (fixed machines).
        workers: The head count.
        cost: The crew's cost for a day, in the plant's currency.
        on_time_tasks: The share of tasks that start on time, from 0 to 1.
        on_time_days: The share of days on which every task does, from 0 to 1.
        waiting: The minutes that machines wait on a mean day.
        output: The share of machine time that is not spent waiting, from 0 to 1.
        total_cost: `cost` plus the waiting at its price, or None if it has no price.
        recommended: Whether this is the crew to take in its way of working.
        lateness: The late `starts` of a mean day, their mean `minutes`, and the tasks `undone`.
        owners: Who looks after each machine.
        crew: The workers' ids. If the days of a list have different rosters, the first day's.
    """

    way: str
    workers: int
    cost: float
    on_time_tasks: float
    on_time_days: float
    waiting: float
    output: float
    total_cost: float | None
    recommended: bool
    lateness: Lateness = field(repr=False)
    owners: Table[Owner] = field(repr=False)
    crew: tuple[str, ...] = field(repr=False)


class Trials:
    def __init__(
        self, cohorts: Sequence[Cohort], times: Times, time_limit: float, priced: bool
    ) -> None:
        self.cohorts, self.times, self.time_limit, self.priced = cohorts, times, time_limit, priced
        self._arrangements = [
            Arrangements(own, times.seed, own.share_of_effort / len(cohorts)) for own in cohorts
        ]

    def run(self, way: str, count: int) -> Staffed:
        tally, costs, owners = Tally(), [], Owners()
        for cohort, arrangements in zip(self.cohorts, self._arrangements, strict=True):
            crew = cohort.crew(count)
            if way == "plan":
                tallies = self._by_lists(cohort, crew, owners)
            else:
                tallies = self._dispatched(
                    cohort, arrangements.best(len(crew), way == "zones"), owners
                )
            tally = sum(tallies, tally)
            rosters = (day.simulator.problem.roster for day in cohort.days)
            costs += [math.fsum(roster[number].cost for number in crew) for roster in rosters]
        cost, firsts = tidy_cost(fmean(costs)), dict[tuple[str, str | None], str]()
        for (machine, worker, since), _ in owners.most_common():
            firsts.setdefault((machine, since), worker)
        started_late = tally.late - tally.undone
        return Staffed(
            way,
            count,
            cost,
            on_time_tasks=1 - tally.late / tally.tasks,
            on_time_days=tally.clean_days / tally.days,
            waiting=round(tally.waiting / tally.days / MINUTE, 4),
            output=1 - tally.lost / tally.machine_time,
            total_cost=round(cost + tally.priced_waiting / tally.days, 2) if self.priced else None,
            recommended=False,
            lateness=Lateness(
                started_late / tally.days,
                tally.lateness / started_late / MINUTE if started_late else 0,
                tally.undone / tally.days,
            ),
            owners=Table((Owner(m, worker, since) for (m, since), worker in firsts.items()), Owner),
            crew=tuple(_names(self.cohorts[0].days[0].simulator, self.cohorts[0].crew(count))),
        )

    def _dispatched(
        self, cohort: Cohort, arrangement: Arrangement, owners: Owners
    ) -> Iterator[Tally]:
        names, zones = _names(cohort.days[0].simulator, arrangement.crew), arrangement.zones
        for day, factors in cohort.days:
            machines = day.instance.machines
            visits = np.zeros((0 if zones else len(machines), len(names)), np.int64)
            yield day.dispatch(arrangement.new_state(day), factors, visits=visits)
            for machine, slot in zip(*np.nonzero(visits), strict=True):
                owners[machines[machine], names[slot], None] += int(visits[machine, slot])
        if zones and cohort is self.cohorts[0]:
            for interval, own in zones.owners.items():
                start = format_time(zones.since(interval), day.instance.origin)
                since = start if len(zones.owners) > 1 else None
                owners.update((machine, names[slot], since) for machine, slot in own.items())

    def _by_lists(self, cohort: Cohort, crew: list[int], owners: Owners) -> Iterator[Tally]:
        days, ((leading, _), cheapest) = cohort.days, cohort.leading
        if cohort.drawn:
            days = cohort.typical(max(FEWEST_PLANNED_DAYS, PLANNED_TASKS // leading.problem.size))
        tasks = len(self.cohorts) * sum(day.problem.size for day, _ in days)
        share = min(1, max(LEAST_SHARE_OF_EFFORT, TASKS_WITH_FULL_EFFORT / tasks))
        for day, factors in days:
            solved = cheapest if day is leading else None
            plan = solved.plan if solved and solved.method.endswith("steady") else None
            if not plan or crew_ids(plan) != set(_names(day, crew)):
                deadline, times = perf_counter() + self.time_limit, self.times
                short = len(crew) < cohort.least
                plan = lists_for(
                    day, crew, solved, times.variation, times.seed, deadline, share, short
                )
            yield day.follow_lists(crew, plan, factors)
            named = day.instance.task_by_id
            owners.update((named[row.task].machine, row.worker, None) for row in plan.assignments)


def _names(day: Simulator, crew: Sequence[int]) -> list[str]:
    return [day.problem.roster[number].id for number in crew]
