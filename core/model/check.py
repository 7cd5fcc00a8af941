"""The rules of a plan. Every result passes this checker before it is shown or stored."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from core.model.clock import format_minutes
from core.model.day import Day, Visit, days
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.phrases import counted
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
    if faults := [*_head_count_faults(instance, plan), *_naming_faults(instance, plan)]:
        return faults, []
    crew = days(instance, plan)
    visits = {visit.task.id: visit for day in crew for visit in day.visits}
    rests_taken = Counter(rest.worker for rest in plan.rests)
    faults = [*_machine_faults(instance, visits), *_task_faults(visits)]
    for day in crew:
        faults += _worker_faults(day)
        faults += _shift_faults(day)
        faults += _rest_faults(day, rests_taken.pop(day.worker.id, 0))
    return faults + [f"{worker} takes a rest but has no task." for worker in rests_taken], crew


def _head_count_faults(instance: Instance, plan: Plan) -> Iterator[str]:
    """Each task has as many different workers as it needs, and they start together."""
    once = len(plan.assignments) == len(instance.tasks) and "crew" not in instance.rules
    if once and {row.task for row in plan.assignments} == instance.task_by_id.keys():
        return
    planned = defaultdict(list)
    for row in plan.assignments:
        planned[row.task].append(row)
    for task in instance.tasks:
        rows = planned.get(task.id, [])
        if not rows:
            yield f"{task.id} is not planned."
        elif task.largest_team == 1:
            if len(rows) > 1:
                yield f"{task.id} is planned {len(rows)} times."
        elif len({row.worker for row in rows}) < len(rows):
            yield f"{task.id} has the same worker twice."
        elif not task.crew <= len(rows) <= task.largest_team:
            helper = f", or {task.largest_team} with a helper" * (task.with_helper is not None)
            yield f"{task.id} has {counted(len(rows), 'worker')} and needs {task.crew}{helper}."
        elif len({row.start for row in rows}) > 1:
            yield f"The workers of {task.id} do not start together."


def _naming_faults(instance: Instance, plan: Plan) -> Iterator[str]:
    for name in dict.fromkeys([row.task for row in plan.assignments]):
        if name not in instance.task_by_id:
            yield f"{name} is not a task of this instance."
    for name in dict.fromkeys([row.worker for row in plan.assignments]):
        if name not in instance.worker_by_id:
            yield f"{name} is not a worker of this instance."


def _machine_faults(instance: Instance, visits: dict[str, Visit]) -> Iterator[str]:
    for machine, tasks in instance.sequences.items():
        for first, second in pairwise(tasks):
            gap = visits[second.id].start - visits[first.id].end
            if gap < 0:
                yield f"{second.id} starts before {first.id} has ended on {machine}."
            elif gap < first.run:
                run = f"{format_minutes(first.run)} min"
                yield f"{second.id} starts before {machine} has run its {run} after {first.id}."


def _task_faults(visits: dict[str, Visit]) -> Iterator[str]:
    """Windows, skills and pins, which concern a task's whole team."""
    for task, start, _, team, _ in visits.values():
        if not task.earliest <= start <= task.latest:
            yield f"{task.id} starts outside its window."
        if task.skill is not None and not any(worker.has_skill_for(task) for worker in team):
            who = f"{team[0].id} lacks" if len(team) == 1 else "Nobody on the team has"
            yield f"{who} the skill {task.skill} for {task.id}."
        if task.pinned is not None and all(worker.id != task.pinned for worker in team):
            yield f"{task.id} is pinned to {task.pinned}, who does not do it."


def _worker_faults(day: Day) -> Iterator[str]:
    worker = day.worker
    for visit in day.visits:
        if visit.before.idle < 0:
            yield f"{worker.id} cannot be at {visit.task.id} in time."
        if worker.machines is not None and not worker.may_serve(visit.task.machine):
            yield f"{worker.id} may not serve {visit.task.machine} for {visit.task.id}."
    if worker.max_work is not None and day.workload > worker.max_work:
        yield f"{worker.id} works longer than max_work."


def _shift_faults(day: Day) -> Iterator[str]:
    """A task before a shift's start is one at which the worker cannot be in time."""
    for closing in day.closings:
        if closing.idle < 0:
            last = next((v for v in reversed(day.visits) if v.end == closing.start), None)
            if last:
                yield f"{day.worker.id} ends {last.task.id} after the shift or the horizon."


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
