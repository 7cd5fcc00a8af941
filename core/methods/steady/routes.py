"""From a plan to the kernels' state, and back."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from operator import attrgetter
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels.state import NONE, Records
from core.methods.anneal.layout import first_seats, tasks_of_seats
from core.methods.anneal.plans import place_on_team
from core.methods.anneal.problem import ANYONE, Problem
from core.methods.steady.kernels import state as arrays
from core.methods.steady.kernels.state import TAIL_FROM, TAIL_STEPS, TAIL_TO, State
from core.model.day import Day, days
from core.model.plan import Assignment, Plan, RestTaken

SKEW = 1.5
"""Delays pile up on the late side, so times are taken as lognormal with so many times the
variation of one task."""


def to_state(problem: Problem, plan: Plan, crew: Sequence[int], variation: float) -> State:
    """`crew` are numbers in the roster. They include all who have a task in the plan."""
    tasks, seats = _tasks(problem), tasks_of_seats(problem)
    workers, pauses = np.zeros(len(crew), arrays.WORKER), _pauses(problem, crew)
    for field in ("arrives", "opens", "closes", "cap", "profile", "pace"):
        workers[field] = problem.workers[field][list(crew)]
    heads = len(seats) + len(pauses)
    workers["finger"] = heads + np.arange(len(crew))
    workers["end"] = workers["finger"] + len(crew)

    nodes = np.full(heads + 2 * len(crew), NONE, arrays.NODE)
    place, needs = np.arange(len(seats)) - tasks["seat"][seats], problem.table[seats]
    nodes["task"][: len(seats)], nodes["pause"][len(seats) : heads] = seats, range(len(pauses))
    nodes["skill"][: len(seats)] = np.select(
        [place == 0, place == 1], [needs["skill"], needs["second_skill"]], ANYONE
    )
    lived = {day.worker.id: day for day in days(problem.instance, plan)}
    first_seat = {t.id: seat for t, seat in zip(problem.tasks, tasks["seat"].tolist(), strict=True)}
    pause_node = len(seats)
    for slot, number in enumerate(crew):
        day, own = lived.get(problem.roster[number].id), problem.rests_of(number)
        visits = day.visits if day else ()
        sits = [first_seat[v.task.id] + place_on_team(v, problem.roster[number]) for v in visits]
        starts = [visit.start for visit in visits]
        tasks["start"][seats[sits]] = starts
        tasks["work"][seats[sits]] = works = [visit.end - visit.start for visit in visits]
        stops = [*enumerate(_pause_starts(own, day), pause_node), *zip(sits, starts, strict=True)]
        route = [heads + slot, *(node for node, _ in sorted(stops, key=lambda stop: stop[1]))]
        route.append(heads + len(crew) + slot)
        nodes["succ"][route[:-1]], nodes["pred"][route[1:]] = route[1:], route[:-1]
        nodes["owner"][route], workers["load"][slot] = slot, sum(works)
        pause_node += len(own)

    totals = np.zeros(1, arrays.TOTALS)
    totals[["walk", "variation", "scale"]] = problem.walk, variation, tasks["work"].mean()
    totals["unfit"] = np.count_nonzero(workers["load"] == 0)
    tables = problem.walks, problem.skilled, problem.serves, problem.work
    scratch = np.zeros(len(tasks), np.int64), np.zeros(len(tasks), arrays.LOG)
    tails = _tails(min(1.0, SKEW * variation))
    return State(tasks, nodes, workers, pauses, totals, *tables, tails, *scratch)


def to_plan(problem: Problem, state: State, crew: Sequence[int]) -> Plan:
    """Every task and rest starts as early as it can."""
    nodes = state.nodes[["succ", "task", "pause"]].tolist()
    times, pauses = state.tasks[["start", "work"]].tolist(), state.pauses.tolist()
    assignments, rests = [], []
    for slot, number in enumerate(crew):
        name, (free, load, end) = (
            problem.roster[number].id,
            state.workers[["arrives", "load", "end"]][slot].item(),
        )
        node = nodes[end - len(crew)][0]
        while load and node != end:
            node, task, pause = nodes[node]
            if task != NONE:
                assignments.append(Assignment(problem.tasks[task].id, name, times[task][0]))
                free = sum(times[task])
                continue
            earliest, _, duration, off, _ = pauses[pause]
            if not off:
                rests.append(RestTaken(name, max(free, earliest)))
            free = max(free, earliest) + duration
    return Plan(tuple(sorted(assignments, key=attrgetter("start"))), tuple(rests))


def _tasks(problem: Problem) -> Records:
    tasks = np.zeros(problem.size, arrays.TASK)
    for field in ("earliest", "latest", "machine", "run", "size", "helped_size"):
        tasks[field] = problem.table[field]
    tasks["before"], tasks["after"] = problem.predecessors, problem.successors
    tasks["seat"], tasks["seats"] = first_seats(problem), problem.largest_teams
    tasks["helper"] = np.where(problem.helpable, tasks["seat"] + tasks["seats"] - 1, NONE)
    return tasks


def _pauses(problem: Problem, crew: Sequence[int]) -> Records:
    kinds: dict[tuple[int, int], int] = {}
    rows = [
        (earliest, latest, duration, off, kinds.setdefault((hours, index), len(kinds)))
        for number, hours in zip(crew, problem.workers["hours"][list(crew)].tolist(), strict=True)
        for index, (earliest, latest, duration, _, off) in enumerate(
            problem.rests_of(number).tolist()
        )
    ]
    return np.array(rows, arrays.PAUSE)


def _pause_starts(pauses: Records, day: Day | None) -> list[int]:
    """As in the plan. One who has no tasks in it rests in the middle of each window."""
    taken = iter(day.rests if day else ())
    starts = [
        (earliest + latest) // 2 if off or not day else next(taken).start
        for earliest, latest, _, _, off in pauses.tolist()
    ]
    return list(accumulate(starts, max))


@cache
def _tails(variation: float) -> NDArray[np.float64]:
    """`State.tails` for a lognormal shape."""
    sigma, normal = math.sqrt(math.log1p(variation**2)), NormalDist()
    rows = []
    for threshold in np.arange(TAIL_FROM, TAIL_TO + 1.5 / TAIL_STEPS, 1 / TAIL_STEPS).tolist():
        level = 1 + threshold * variation
        z = (-math.log(level) / sigma - sigma / 2) if level > 0 else math.inf
        chance, first, second = (normal.cdf(z + power * sigma) for power in range(3))
        second *= 1 + variation**2
        above = (first - level * chance) / variation
        rows.append(
            (chance, above, (second - 2 * level * first + level**2 * chance) / variation**2)
        )
    rows[-2:] = [(0.0, 0.0, 0.0)] * 2
    return np.array(rows).clip(min=0)
