"""The rules of a plan. Every result passes this checker before it is shown or stored."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from core.model.clock import format_minutes
from core.model.day import Day, Visit, days
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.parts import Task
from core.model.phrases import counted
from core.model.plan import Assignment, Plan
from core.model.result import Result
from core.model.violation import Violation, ViolationCode


def check(instance: Instance, plan: Plan) -> list[str]:
    """The checker tests a plan against every rule of an instance.

    It depends on no method, so it can also judge a plan from another program. If tasks are
    missing, unknown or have the wrong team, it reports only that, and does not look at times.

    Args:
        instance: The problem that the plan is meant to solve.
        plan: The workers and starts to test. Starts are whole seconds.

    Returns:
        One sentence for each place at which a rule is broken. A valid plan gives an empty list.

    Raises:
        InputError: If an argument is not an `Instance` or a `Plan`.
    """
    return [violation.sentence for violation in violations(instance, plan)]


def violations(instance: Instance, plan: Plan) -> list[Violation]:
    """As `check`, but with values in place of sentences."""
    require("The instance", instance, Instance)
    require("The plan", plan, Plan)
    return examine(instance, plan)[0]


def require_fit(instance: Instance, result: Result) -> None:
    """Refuse a result that belongs to another instance."""
    require("The result", result, Result)
    if result.plan:
        require_valid(instance, result.plan)


def require_valid(instance: Instance, plan: Plan) -> None:
    if sentences := check(instance, plan):
        raise InputError("The plan does not fit the instance.", *sentences)


def examine(instance: Instance, plan: Plan) -> tuple[list[Violation], list[Day]]:
    """The violations, and the workers' days, which a caller can measure without making them again.

    There are no days if the plan lacks a task, has a wrong team or names something unknown.
    """
    if found := [*_check_teams(instance, plan), *_check_names(instance, plan)]:
        return found, []
    crew = days(instance, plan)
    visits = {visit.task.id: visit for day in crew for visit in day.visits}
    rests_taken = Counter(rest.worker for rest in plan.rests)
    found = [*_check_machines(instance, visits), *_check_tasks(visits)]
    for day in crew:
        found += _check_worker(day)
        found += _check_shift_ends(day)
        found += _check_rests(day, rests_taken.pop(day.worker.id, 0))
    for worker in rests_taken:
        sentence = f"{worker} takes a rest but has no task."
        found.append(Violation(ViolationCode.REST_WITHOUT_TASK, sentence, worker=worker))
    return found, crew


def _check_teams(instance: Instance, plan: Plan) -> Iterator[Violation]:
    """Each task has as many different workers as it needs, and they start together."""
    one_each = len(plan.assignments) == len(instance.tasks) and "crew" not in instance.rules
    if one_each and {row.task for row in plan.assignments} == instance.task_by_id.keys():
        return
    planned = defaultdict(list)
    for row in plan.assignments:
        planned[row.task].append(row)
    for task in instance.tasks:
        yield from _check_team(task, planned.get(task.id, []))


def _check_team(task: Task, rows: list[Assignment]) -> Iterator[Violation]:
    if not rows:
        yield Violation(ViolationCode.TASK_NOT_PLANNED, f"{task.id} is not planned.", task=task.id)
    elif task.largest_team == 1:
        if len(rows) > 1:
            sentence = f"{task.id} is planned {len(rows)} times."
            yield Violation(ViolationCode.TASK_PLANNED_TWICE, sentence, task=task.id)
    elif len({row.worker for row in rows}) < len(rows):
        [(worker, _)] = Counter(row.worker for row in rows).most_common(1)
        sentence = f"{task.id} has the same worker twice."
        yield Violation(ViolationCode.WORKER_TWICE_ON_TEAM, sentence, task=task.id, worker=worker)
    elif not task.crew <= len(rows) <= task.largest_team:
        helper = "" if task.with_helper is None else f", or {task.largest_team} with a helper"
        sentence = f"{task.id} has {counted(len(rows), 'worker')} and needs {task.crew}{helper}."
        yield Violation(ViolationCode.TEAM_SIZE, sentence, task=task.id)
    elif len({row.start for row in rows}) > 1:
        sentence = f"The workers of {task.id} do not start together."
        yield Violation(ViolationCode.TEAM_STARTS_APART, sentence, task=task.id)


def _check_names(instance: Instance, plan: Plan) -> Iterator[Violation]:
    for name in dict.fromkeys([row.task for row in plan.assignments]):
        if name not in instance.task_by_id:
            sentence = f"{name} is not a task of this instance."
            yield Violation(ViolationCode.UNKNOWN_TASK, sentence, task=name)
    for name in dict.fromkeys([row.worker for row in plan.assignments]):
        if name not in instance.worker_by_id:
            sentence = f"{name} is not a worker of this instance."
            yield Violation(ViolationCode.UNKNOWN_WORKER, sentence, worker=name)


def _check_machines(instance: Instance, visits: dict[str, Visit]) -> Iterator[Violation]:
    for machine, tasks in instance.sequences.items():
        for first, second in pairwise(tasks):
            gap = visits[second.id].start - visits[first.id].end
            if gap < 0:
                yield Violation(
                    ViolationCode.MACHINE_ORDER,
                    f"{second.id} starts before {first.id} has ended on {machine}.",
                    task=second.id,
                    machine=machine,
                )
            elif gap < first.run:
                run = f"{format_minutes(first.run)} min"
                yield Violation(
                    ViolationCode.RUN_TIME,
                    f"{second.id} starts before {machine} has run its {run} after {first.id}.",
                    task=second.id,
                    machine=machine,
                )


def _check_tasks(visits: dict[str, Visit]) -> Iterator[Violation]:
    """Windows, skills and pins, which concern a task's whole team."""
    for task, start, _, team, _ in visits.values():
        if not task.earliest <= start <= task.latest:
            sentence = f"{task.id} starts outside its window."
            yield Violation(ViolationCode.TIME_WINDOW, sentence, task=task.id)
        if task.skill is not None and not any(worker.has_skill_for(task) for worker in team):
            alone = team[0].id if len(team) == 1 else None
            who = "Nobody on the team has" if alone is None else f"{alone} lacks"
            sentence = f"{who} the skill {task.skill} for {task.id}."
            yield Violation(ViolationCode.SKILL, sentence, task=task.id, worker=alone)
        if task.pinned is not None and all(worker.id != task.pinned for worker in team):
            sentence = f"{task.id} is pinned to {task.pinned}, who does not do it."
            yield Violation(ViolationCode.PIN, sentence, task=task.id, worker=task.pinned)


def _check_worker(day: Day) -> Iterator[Violation]:
    worker = day.worker
    for visit in day.visits:
        task = visit.task
        if visit.before.idle < 0:
            sentence = f"{worker.id} cannot be at {task.id} in time."
            yield Violation(ViolationCode.LATE_ARRIVAL, sentence, task=task.id, worker=worker.id)
        if worker.machines is not None and not worker.may_serve(task.machine):
            yield Violation(
                ViolationCode.ZONE,
                f"{worker.id} may not serve {task.machine} for {task.id}.",
                task=task.id,
                worker=worker.id,
                machine=task.machine,
            )
    if worker.max_work is not None and day.workload > worker.max_work:
        sentence = f"{worker.id} works longer than max_work."
        yield Violation(ViolationCode.MAX_WORK, sentence, worker=worker.id)


def _check_shift_ends(day: Day) -> Iterator[Violation]:
    """Shifts' starts need no check: a task that begins before one is a late arrival."""
    for closing in day.closings:
        if closing.idle < 0:
            last = next((v for v in reversed(day.visits) if v.end == closing.start), None)
            if last:
                yield Violation(
                    ViolationCode.SHIFT_END,
                    f"{day.worker.id} ends {last.task.id} after the shift or the horizon.",
                    task=last.task.id,
                    worker=day.worker.id,
                )


def _check_rests(day: Day, taken: int) -> Iterator[Violation]:
    worker = day.worker
    if taken != len(worker.rests):
        sentence = f"{worker.id} takes {taken} of {len(worker.rests)} rests."
        yield Violation(ViolationCode.REST_COUNT, sentence, worker=worker.id)
    for window, rest in zip(worker.rests_in_order, day.rests, strict=False):
        if not window.earliest <= rest.start <= window.latest:
            sentence = f"{worker.id} starts a rest outside its window."
            yield Violation(ViolationCode.REST_WINDOW, sentence, worker=worker.id)
        for visit in day.visits:
            if visit.start < rest.end and rest.start < visit.end:
                yield Violation(
                    ViolationCode.REST_DURING_TASK,
                    f"{worker.id} rests during {visit.task.id}.",
                    task=visit.task.id,
                    worker=worker.id,
                )
    if any(second.start < first.end for first, second in pairwise(day.rests)):
        sentence = f"{worker.id} takes two rests at once."
        yield Violation(ViolationCode.RESTS_OVERLAP, sentence, worker=worker.id)
