"""A problem laid out as the kernels' state, with a node for each seat on each task's team."""

import numpy as np

from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.state import LOG, NODE, NONE, TOTALS, UNLIMITED, Records, State
from core.methods.anneal.problem import ANYONE, Numbers, Problem


def first_seats(problem: Problem) -> Numbers:
    """The node of each task's first seat. Its other seats follow."""
    return np.asarray(problem.largest_teams.cumsum() - problem.largest_teams)


def tasks_of_seats(problem: Problem) -> Numbers:
    tasks = np.arange(problem.size)
    return tasks.repeat(problem.largest_teams) if problem.has_teams else tasks


def new_state(problem: Problem, seed: int) -> State:
    nodes = _nodes(problem)
    return State(
        nodes,
        problem.workers.copy(),
        problem.rests.copy(),
        _totals(problem, seed),
        problem.walks,
        problem.skilled,
        problem.serves,
        problem.work,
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
    starts["owner"], starts["lo"], starts["hi"] = range(count), workers["arrives"], workers["opens"]
    for field in ("machine", "run", "skill", "size", "helped_size"):
        seats[field] = table[field]
    seats["usual_size"], seats["lead"] = table["size"], leads[tasks]
    earliest, latest = problem.windows
    seats["earliest"], seats["latest"] = earliest[tasks], latest[tasks]

    before, last_ends = problem.predecessors, latest + problem.most_work + problem.table["run"]
    linked = np.flatnonzero((before != NONE) & (last_ends[before] > earliest))
    first, second = leads[before[linked]], leads[linked]
    seats["before"][second], seats["after"][first] = first, second

    if problem.has_teams:
        teams, place = problem.largest_teams[tasks], np.arange(size) - seats["lead"]
        seats["mate"] = np.where(teams > 1, seats["lead"] + (place + 1) % teams, NONE)
        seats["helper"] = np.where(problem.helpable[tasks], seats["lead"] + teams - 1, NONE)
        needs = [table["skill"], table["second_skill"]]
        seats["skill"] = np.select([place == 0, place == 1], needs, ANYONE)
    return nodes


def _totals(problem: Problem, seed: int) -> Records:
    earliest, latest = problem.windows
    ends, size, seats = latest + problem.most_work, problem.size, problem.largest_teams.sum()
    at_once = np.searchsorted(np.sort(earliest), ends) - np.searchsorted(np.sort(ends), earliest)
    totals = np.zeros(1, TOTALS)
    for field, value in {
        "random": seed,
        "tasks": seats,
        "walk": problem.walk,
        "step": problem.instance.step,
        "plain": problem.plain,
        "split": np.count_nonzero(problem.rests["off"]),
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
