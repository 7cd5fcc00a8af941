"""The least extra delay that would let one worker fewer do the work, and the tasks that need it."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from time import perf_counter

from core.analysis.levers import with_tasks
from core.methods.anneal.least_cost import find_plan
from core.methods.pipeline import solve
from core.model.check import check
from core.model.clock import format_minutes
from core.model.instance import Instance
from core.model.phrases import counted, listed
from core.model.plan import Plan

SHARE_FOR_THE_DELAY, SHARE_FOR_THE_PROOF = 0.5, 0.3


@dataclass(frozen=True)
class Relief:
    """`plan` has `workers` workers and is valid for `instance`, in which `tasks` may be late."""

    workers: int
    delay: int
    tasks: tuple[str, ...]
    proven: bool
    """With any less delay, even for all tasks, that head count is impossible."""
    instance: Instance
    plan: Plan

    @property
    def sentence(self) -> str:
        crew = counted(self.workers, "worker")
        if not self.tasks:
            return f"{crew} would do as things are, though not more cheaply."
        minutes = f"{format_minutes(self.delay)} minute{'' if self.delay == 60 else 's'}"
        return f"{crew} would do if {listed(self.tasks)} could start up to {minutes} later."


def delayed(instance: Instance, delay: int, tasks: Collection[str] | None = None) -> Instance:
    """The instance in which these tasks, by default all, may start so many seconds later."""
    chosen = set(instance.task_by_id if tasks is None else tasks)
    return with_tasks(
        instance, lambda t: replace(t, latest=t.latest + delay) if t.id in chosen else t
    )


def one_fewer(instance: Instance, workers: int, time_limit: float = 10) -> Relief | None:
    """For a plant that now needs `workers`. None if no delay was found that helps."""
    heads, step, began = workers - 1, instance.step, perf_counter()
    deadline = began + SHARE_FOR_THE_DELAY * time_limit
    if heads < 1:
        return None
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
    return Relief(heads, delay, tuple(tasks), proven, delayed(instance, delay, tasks), plan)


def _fewest_late(
    instance: Instance, heads: int, delay: int, plan: Plan, deadline: float
) -> tuple[list[str], Plan]:
    """Take the delay away from task after task, as long as a plan is still found."""

    def late(plan: Plan) -> list[str]:
        """Also the tasks that end after the horizon, which grows only for delayed tasks."""
        found = []
        for row in plan.assignments:
            task = instance.task_by_id[row.task]
            end = row.start + instance.worker_by_id[row.worker].time_for(task)
            if row.start > task.latest or end > instance.horizon.end:
                found.append(task.id)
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
