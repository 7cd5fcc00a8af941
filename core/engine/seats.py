"""A task has one seat for each member of its team, and one more if a helper may join.

Seats are numbered task by task. The first of a task needs its skill.
"""

import numpy as np

from core.engine.problem import Problem
from core.engine.records import ANYONE, NONE, Numbers, Records, extended
from core.model.day import Day, Visit, days
from core.model.parts import Worker
from core.model.plan import Plan


def first_seats(problem: Problem) -> Numbers:
    return np.asarray(problem.largest_teams.cumsum() - problem.largest_teams)


def helpers_seats(problem: Problem) -> Numbers:
    """For each task, the seat that may stay empty, or NONE."""
    return np.where(problem.helpable, problem.largest_teams.cumsum() - 1, NONE)


def tasks_of_seats(problem: Problem) -> Numbers:
    tasks = np.arange(problem.size)
    return tasks.repeat(problem.largest_teams) if problem.has_teams else tasks


def needs_of_seats(problem: Problem) -> Numbers:
    tasks, table = tasks_of_seats(problem), problem.table
    place = np.arange(len(tasks)) - first_seats(problem)[tasks]
    needs = [table["need"][tasks], table["second_need"][tasks]]
    return np.asarray(np.select([place == 0, place == 1], needs, ANYONE))


def chained_tasks(problem: Problem, kind: np.dtype[np.void]) -> Records:
    """The tasks as records of a type that extends `CHAINED_TASK`."""
    tasks = extended(problem.table, kind)
    tasks["before"], tasks["after"] = problem.predecessors, problem.successors
    tasks["seat"] = first_seats(problem)
    return tasks


def seated_days(problem: Problem, plan: Plan) -> dict[int, tuple[Day, list[int]]]:
    """For the number of each worker who has tasks, their day and the seat of each of its visits."""
    firsts = dict(zip((t.id for t in problem.tasks), first_seats(problem).tolist(), strict=True))
    numbers = {worker.id: number for number, worker in enumerate(problem.roster)}
    seated = {}
    for day in days(problem.instance, plan):
        seats = [firsts[visit.task.id] + _place_on_team(visit, day.worker) for visit in day.visits]
        seated[numbers[day.worker.id]] = day, seats
    return seated


def _place_on_team(visit: Visit, worker: Worker) -> int:
    """A member with the skill comes first, and the pinned one as far forward as that allows."""
    if len(visit.team) == 1:
        return 0
    task = visit.task
    pinned_first = sorted(visit.team, key=lambda member: member.id != task.pinned)
    lead = next(member for member in pinned_first if member.has_skill_for(task))
    return sorted(pinned_first, key=lambda member: member is not lead).index(worker)
