"""A problem laid out as the kernels' state, with a node for each seat on each task's team."""

import numpy as np

from core.engine.precedence import binding
from core.engine.problem import Problem
from core.engine.records import NONE, TASK, UNLIMITED, Records, extended
from core.engine.seats import first_seats, helpers_seats, needs_of_seats, tasks_of_seats
from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.state import ANCHORED_PAUSE, LOG, NODE, ROUTE, TOTALS, AnnealState

FROM_THE_TASK = [name for name in TASK.names or () if name in (NODE.names or ())]


def new_state(problem: Problem, seed: int) -> AnnealState:
    nodes = _nodes(problem)
    return AnnealState(
        nodes=nodes,
        workers=extended(problem.workers, ROUTE),
        pauses=extended(problem.pauses, ANCHORED_PAUSE),
        totals=_totals(problem, seed),
        tables=problem.tables,
        crew=np.zeros(len(problem.workers), np.int64),
        violated=np.zeros(len(nodes), np.int64),
        queue=np.zeros(1 << len(nodes).bit_length(), np.int64),
        log=np.zeros(len(nodes), LOG),
    )


def _nodes(problem: Problem) -> Records:
    tasks, leads, workers = tasks_of_seats(problem), first_seats(problem), problem.workers
    size, count = len(tasks), len(workers)
    table = problem.table[tasks] if problem.has_teams else problem.table
    nodes = np.zeros(size + 2 * count, NODE)
    for field in ("succ", "machine", "before", "after", "mate", "helper", "slot"):
        nodes[field] = NONE
    seats, starts = nodes[:size], nodes[size : size + count]
    starts["owner"] = range(count)
    starts["start"], starts["late_start"] = workers["arrives"], workers["opens"]
    seats[FROM_THE_TASK] = table[FROM_THE_TASK]
    seats["usual_class"], seats["lead"] = table["work_class"], leads[tasks]
    earliest, latest = problem.windows
    seats["earliest"], seats["latest"] = earliest[tasks], latest[tasks]

    arcs = binding(problem.chain_arcs, earliest, latest + problem.most_work)
    first, second = leads[arcs["before"]], leads[arcs["after"]]
    seats["before"][second], seats["after"][first] = first, second

    if problem.has_teams:
        teams, place = problem.largest_teams[tasks], np.arange(size) - seats["lead"]
        seats["mate"] = np.where(teams > 1, seats["lead"] + (place + 1) % teams, NONE)
        seats["helper"], seats["need"] = helpers_seats(problem)[tasks], needs_of_seats(problem)
    return nodes


def _totals(problem: Problem, seed: int) -> Records:
    earliest, latest = problem.windows
    ends, size, seats = latest + problem.most_work, problem.size, problem.largest_teams.sum()
    at_once = np.searchsorted(np.sort(earliest), ends) - np.searchsorted(np.sort(ends), earliest)
    totals = np.zeros(1, TOTALS)
    for field, value in {
        "random": seed,
        "tasks": seats,
        "step": problem.instance.step,
        "plain": problem.plain,
        "split": np.count_nonzero(problem.pauses["off"]),
        "scale": problem.least_work.sum() / size,
        "flat_penalty": tuning.FLAT_PENALTY,
        "memory": tuning.LONG_MEMORY if problem.fixed_starts else tuning.MEMORY,
        "reach": 2 + at_once.sum() / size * (seats / size) * 0.75,
        "max_break": UNLIMITED,
        "budget": np.inf,
        "most": UNLIMITED,
    }.items():
        totals[field] = value
    return totals
