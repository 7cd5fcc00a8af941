"""The rules of a plan. Every result passes this checker before it is shown or stored."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from core.model.day import Day, days
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.plan import Plan
from core.model.result import Result


def check(instance: Instance, plan: Plan) -> list[str]:
    """One sentence for each rule that the plan breaks. A valid plan gives an empty list."""
    require("The instance", instance, Instance)
    require("The plan", plan, Plan)
    return examine(instance, plan)[0]


def require_fit(instance: Instance, result: Result) -> None:
    """Refuse a result that belongs to another instance."""
    require("The result", result, Result)
    if result.plan:
        require_valid(instance, result.plan)


def require_valid(instance: Instance, plan: Plan) -> None:
    if faults := check(instance, plan):
        raise InputError("The plan does not fit the instance.", *faults)


def examine(instance: Instance, plan: Plan) -> tuple[list[str], list[Day]]:
    """The faults, and the workers' days in which they were looked for."""
    if faults := list(_naming_faults(instance, plan)):
        return faults, []
    crew = days(instance, plan)
    rests_taken = Counter(rest.worker for rest in plan.rests)
    faults = list(_machine_faults(instance, crew))
    for day in crew:
        faults += _task_faults(day)
        faults += _rest_faults(day, rests_taken.pop(day.worker.id, 0))
    return faults + [f"{worker} takes a rest but has no task." for worker in rests_taken], crew


def _naming_faults(instance: Instance, plan: Plan) -> Iterator[str]:
    planned = Counter(row.task for row in plan.assignments)
    for task in instance.tasks:
        if (count := planned.pop(task.id, 0)) != 1:
            yield f"{task.id} is planned {count} times." if count else f"{task.id} is not planned."
    for name in planned:
        yield f"{name} is not a task of this instance."
    for name in dict.fromkeys(row.worker for row in plan.assignments):
        if name not in instance.worker_by_id:
            yield f"{name} is not a worker of this instance."


def _machine_faults(instance: Instance, crew: list[Day]) -> Iterator[str]:
    visits = {visit.task.id: visit for day in crew for visit in day.visits}
    for machine, tasks in instance.sequences.items():
        for first, second in pairwise(tasks):
            if visits[second.id].start < visits[first.id].end:
                yield f"{second.id} starts before {first.id} has ended on {machine}."


def _task_faults(day: Day) -> Iterator[str]:
    worker = day.worker
    for visit, before in zip(day.visits, day.interludes, strict=False):
        task = visit.task
        if not task.earliest <= visit.start <= task.latest:
            yield f"{task.id} starts outside its window."
        if before.idle < 0:
            yield f"{worker.id} cannot be at {task.id} in time."
        if not worker.has_skill_for(task):
            yield f"{worker.id} lacks the skill {task.skill} for {task.id}."
        if not worker.may_serve(task.machine):
            yield f"{worker.id} may not serve {task.machine} for {task.id}."
    if day.interludes[-1].idle < 0:
        yield f"{worker.id} ends {day.visits[-1].task.id} after the shift or the horizon."
    if worker.max_work is not None and day.workload > worker.max_work:
        yield f"{worker.id} works longer than max_work."


def _rest_faults(day: Day, taken: int) -> Iterator[str]:
    worker = day.worker
    if taken != len(worker.rests):
        yield f"{worker.id} takes {taken} of {len(worker.rests)} rests."
    for rule, rest in zip(worker.rests_in_order, day.rests, strict=False):
        if not rule.earliest <= rest.start <= rule.latest:
            yield f"{worker.id} starts a rest outside its window."
        for visit in day.visits:
            if visit.start < rest.end and rest.start < visit.end:
                yield f"{worker.id} rests during {visit.task.id}."
    if any(second.start < first.end for first, second in pairwise(day.rests)):
        yield f"{worker.id} takes two rests at once."
