"""From a plan to the kernels' state, and back."""

from collections.abc import Sequence
from itertools import accumulate
from operator import attrgetter

import numpy as np

from core.engine.calendar import Pause, earliest_pause_starts
from core.engine.problem import Problem
from core.engine.records import NONE, Records, extended
from core.engine.seats import (
    chained_tasks,
    helpers_seats,
    needs_of_seats,
    seated_days,
    tasks_of_seats,
)
from core.methods.steady.kernels.state import (
    LOG,
    NODE,
    ROUTE,
    ROUTED_PAUSE,
    TIMED_TASK,
    TOTALS,
    RiskState,
    lognormal_tails,
)
from core.model.day import Day
from core.model.plan import Assignment, Plan, RestTaken

SKEW = 1.5
"""Delays pile up on the late side, so times are taken as lognormal with so many times the
variation of one task."""


def state_of(problem: Problem, plan: Plan, crew: Sequence[int], variation: float) -> RiskState:
    """`crew` are numbers in the roster. They include all who have a task in the plan."""
    tasks, seats = chained_tasks(problem, TIMED_TASK), tasks_of_seats(problem)
    tasks["seats"], tasks["helper"] = problem.largest_teams, helpers_seats(problem)
    workers, pauses = extended(problem.workers[list(crew)], ROUTE), _pauses(problem, crew)
    first_start = len(seats) + len(pauses)
    workers["finger"] = first_start + np.arange(len(crew))
    workers["end"] = workers["finger"] + len(crew)

    nodes = np.full(first_start + 2 * len(crew), NONE, NODE)
    nodes["task"][: len(seats)], nodes["need"][: len(seats)] = seats, needs_of_seats(problem)
    nodes["pause"][len(seats) : first_start] = range(len(pauses))
    seated, pause_node = seated_days(problem, plan), len(seats)
    for slot, number in enumerate(crew):
        (day, taken), own = seated.get(number, (None, [])), problem.pauses_of(number)
        visits = day.visits if day else ()
        tasks["start"][seats[taken]] = starts = [visit.start for visit in visits]
        tasks["work"][seats[taken]] = works = [visit.end - visit.start for visit in visits]
        stops = [*enumerate(_pause_starts(own, day), pause_node), *zip(taken, starts, strict=True)]
        route = [first_start + slot, *(node for node, _ in sorted(stops, key=lambda stop: stop[1]))]
        route.append(first_start + len(crew) + slot)
        nodes["succ"][route[:-1]], nodes["pred"][route[1:]] = route[1:], route[:-1]
        nodes["owner"][route], workers["load"][slot] = slot, sum(works)
        pause_node += len(own)

    totals = np.zeros(1, TOTALS)
    totals[["variation", "scale"]] = variation, tasks["work"].mean()
    totals["unfit"] = np.count_nonzero(workers["load"] == 0)
    return RiskState(
        tasks=tasks,
        nodes=nodes,
        workers=workers,
        pauses=pauses,
        totals=totals,
        tables=problem.tables,
        tails=lognormal_tails(min(1.0, SKEW * variation)),
        queue=np.zeros(len(tasks), np.int64),
        log=np.zeros(len(tasks), LOG),
    )


def plan_of(problem: Problem, state: RiskState, crew: Sequence[int]) -> Plan:
    """Every task and rest starts as early as it can."""
    nodes = state.nodes[["succ", "task", "pause"]].tolist()
    times = state.tasks[["start", "work"]].tolist()
    pauses = [Pause(*row) for row in state.pauses[list(Pause._fields)].tolist()]
    assignments, rests = [], list[RestTaken]()
    for slot, number in enumerate(crew):
        name, own, free_for = problem.roster[number].id, [], []
        free, load, end = state.workers[["arrives", "load", "end"]][slot].item()
        node = nodes[end - len(crew)][0]
        while load and node != end:
            node, task, pause = nodes[node]
            if task == NONE:
                own.append(pauses[pause])
                free_for.append(free)
            else:
                assignments.append(Assignment(problem.tasks[task].id, name, times[task][0]))
                free = sum(times[task])
        starts = zip(own, earliest_pause_starts(own, free_for), strict=True)
        rests += (RestTaken(name, start) for pause, start in starts if not pause.off)
    return Plan(tuple(sorted(assignments, key=attrgetter("start"))), tuple(rests))


def _pauses(problem: Problem, crew: Sequence[int]) -> Records:
    own = [problem.pauses_of(number) for number in crew]
    pauses, kinds = extended(np.concatenate(own), ROUTED_PAUSE), dict[tuple[int, int], int]()
    pauses["kind"] = [
        kinds.setdefault((problem.workers["calendar"][number], index), len(kinds))
        for number, theirs in zip(crew, own, strict=True)
        for index in range(len(theirs))
    ]
    return pauses


def _pause_starts(pauses: Records, day: Day | None) -> list[int]:
    """As in the plan. One who has no tasks in it rests in the middle of each window."""
    taken = iter(day.rests if day else ())
    starts = [
        (earliest + latest) // 2 if off or not day else next(taken).start
        for earliest, latest, _, off in pauses.tolist()
    ]
    return list(accumulate(starts, max))
