"""The least extra delay that would let one worker fewer do the work, and the tasks that need it."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from time import perf_counter

from core.analysis.what_if.levers import with_tasks
from core.methods.least_cost.start import find_plan
from core.methods.pipeline import solve
from core.model.check import check
from core.model.day import teams
from core.model.instance import Instance
from core.model.parts import Task
from core.model.plan import Plan

SHARE_FOR_THE_DELAY, SHARE_FOR_THE_PROOF = 0.5, 0.3


@dataclass(frozen=True)
class LeastDelay:
    """The `plan` is valid if the `tasks` may start so many `seconds` after their windows."""

    seconds: int
    proven: bool
    tasks: list[str]
    plan: Plan


@dataclass(frozen=True)
class Obstacle:
    """Why no delay can help: a task's team or the pinned workers outnumber the crew. With neither,
    the crew would be empty.
    """

    task: Task | None = None
    pinned: tuple[str, ...] = ()


def delayed(instance: Instance, delay: int, tasks: Collection[str] | None = None) -> Instance:
    """The instance in which these tasks, by default all, may start so many seconds later."""
    chosen = set(instance.task_by_id if tasks is None else tasks)
    return with_tasks(
        instance, lambda t: replace(t, latest=t.latest + delay) if t.id in chosen else t
    )


def find_obstacle(instance: Instance, heads: int) -> Obstacle | None:
    if heads < 1:
        return Obstacle()
    largest = max(instance.tasks, key=lambda task: task.crew)
    if largest.crew > heads:
        return Obstacle(task=largest)
    pinned = tuple(dict.fromkeys(task.pinned for task in instance.tasks if task.pinned))
    return Obstacle(pinned=pinned) if len(pinned) > heads else None


def least_delay(instance: Instance, heads: int, time_limit: float) -> LeastDelay | None:
    """Double a delay for all tasks until `heads` workers have a plan, and bisect. Then try to prove
    that less is too little, and last find the tasks that need it. None if no delay was found.
    """
    step, began = instance.step, perf_counter()
    deadline = began + SHARE_FOR_THE_DELAY * time_limit
    too_little, delay = -step, 0
    while not (plan := find_plan(delayed(instance, delay), heads, deadline)):
        if delay >= instance.horizon.length or perf_counter() > deadline:
            return None
        too_little, delay = delay, max(60, 2 * delay)
    while delay - too_little > step:
        middle = (delay + too_little) // (2 * step) * step
        if found := find_plan(delayed(instance, middle), heads, deadline):
            delay, plan = middle, found
        else:
            too_little = middle

    proven, deadline = delay == 0, perf_counter() + SHARE_FOR_THE_PROOF * time_limit
    while not proven and (left := deadline - perf_counter()) > 0.01:
        result = solve(delayed(instance, delay - step), "anneal", workers=heads, time_limit=left)
        if not result.plan:
            proven = result.status == "infeasible"
            break
        delay, plan = delay - step, result.plan
        proven = delay == 0
    tasks, plan = _fewest_late(instance, heads, delay, plan, began + time_limit)
    needed = max(row.start - instance.task_by_id[row.task].latest for row in plan.assignments)
    if 0 < needed < delay and not check(delayed(instance, needed, tasks), plan):
        delay = needed  # the last searches did better than the bisection
    return LeastDelay(delay, proven, tasks, plan)


def _fewest_late(
    instance: Instance, heads: int, delay: int, plan: Plan, deadline: float
) -> tuple[list[str], Plan]:
    """Take the delay away from task after task, as long as a plan is still found."""

    def late(plan: Plan) -> list[str]:
        """Also the tasks that end after the horizon, which grows only for delayed tasks."""
        team_of, found = teams(instance, plan), []
        for name, start in {row.task: row.start for row in plan.assignments}.items():
            task = instance.task_by_id[name]
            if start > task.latest or start + task.time_for(team_of[name]) > instance.horizon.end:
                found.append(name)
        return found

    needed, tasks = set[str](), late(plan)
    batch = max(1, len(tasks) // 4)
    while (doubtful := [t for t in tasks if t not in needed]) and perf_counter() < deadline:
        others = [task for task in tasks if task not in doubtful[:batch]]
        if found := find_plan(delayed(instance, delay, others), heads, deadline):
            tasks, plan = [task for task in late(found) if task in others], found
        elif batch > 1:
            batch //= 2
        else:
            needed.add(doubtful[0])
    return tasks, plan
