"""The least extra delay that would let one worker fewer do the work, and the tasks that need it."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from time import perf_counter

from core.analysis.levers import with_tasks
from core.methods.anneal.least_cost import find_plan
from core.methods.pipeline import solve
from core.methods.registry import TIME_LIMIT
from core.model.check import check
from core.model.clock import to_minutes
from core.model.day import teams
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.parameter import Parameter
from core.model.phrases import counted, in_minutes, listed
from core.model.plan import Plan
from core.model.table import Row, Table

SHARE_FOR_THE_DELAY, SHARE_FOR_THE_PROOF = 0.5, 0.3
SHARE_FOR_THE_HEAD_COUNT = 0.3


@dataclass(frozen=True, slots=True)
class Late(Row):
    """A task that needs the delay, and how far after its window the plan starts it."""

    task: str
    machine: str
    label: str | None
    minutes: float


@dataclass(frozen=True)
class Relief(Row):
    """`plan` has `workers` workers, and is valid for `instance`, in which `tasks` may be late.

    `delay` is minutes. If none was found that helps, it is None, as are `instance` and `plan`.
    """

    workers: int
    delay: float | None
    proven: bool
    """With any less delay (if None: with any), even for all tasks, that crew is impossible."""
    message: str
    tasks: Table[Late] = field(default=Table((), Late), repr=False)
    instance: Instance | None = field(default=None, repr=False)
    plan: Plan | None = field(default=None, repr=False)


def delayed(instance: Instance, delay: int, tasks: Collection[str] | None = None) -> Instance:
    """The instance in which these tasks, by default all, may start so many seconds later."""
    chosen = set(instance.task_by_id if tasks is None else tasks)
    return with_tasks(
        instance, lambda t: replace(t, latest=t.latest + delay) if t.id in chosen else t
    )


def one_fewer(instance: Instance, workers: int | None = None, *, time_limit: float = 10) -> Relief:
    """What it takes to do with one fewer than `workers`, by default than the cheapest plan has."""
    require("The instance", instance, Instance)
    time_limit = float(TIME_LIMIT.parse(time_limit))
    ends = perf_counter() + time_limit
    if workers is None:
        seconds = max(TIME_LIMIT.low, SHARE_FOR_THE_HEAD_COUNT * time_limit)
        now = solve(instance, "anneal", time_limit=seconds)
        if now.metrics is None:
            raise InputError("There is no plan from which to take a worker.", now.message)
        workers, ends = now.metrics.workers, perf_counter() + time_limit - now.runtime
    most = min(len(instance.workers), sum(task.largest_team for task in instance.tasks)) + 1
    present = Parameter("workers", 1, "Head count", "The crew that is to lose one.", 1, most)
    heads = int(present.parse(workers)) - 1
    if obstacle := _obstacle(instance, heads):
        return Relief(heads, None, True, obstacle)
    none = f"No delay was found that lets {counted(heads, 'worker')} do the work."
    return _least_delay(instance, heads, ends - perf_counter()) or Relief(heads, None, False, none)


def _obstacle(instance: Instance, heads: int) -> str:
    """Why no delay can help, where that is plain from the tasks."""
    if heads < 1:
        return "One worker is as few as there can be."
    largest = max(instance.tasks, key=lambda task: task.crew)
    if largest.crew > heads:
        return f"No delay helps: {largest.id} takes {largest.crew} people at once."
    pinned = list(dict.fromkeys(task.pinned for task in instance.tasks if task.pinned))
    if len(pinned) > heads:
        return f"No delay helps: {listed(pinned)} each have tasks pinned to them."
    return ""


def _least_delay(instance: Instance, heads: int, time_limit: float) -> Relief | None:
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
    starts = {row.task: row.start for row in plan.assignments}
    late = (
        Late(task.id, task.machine, task.label, to_minutes(max(0, starts[task.id] - task.latest)))
        for task in (instance.task_by_id[name] for name in tasks)
    )
    message, changed = _sentence(heads, delay, tasks), delayed(instance, delay, tasks)
    return Relief(heads, to_minutes(delay), proven, message, Table(late, Late), changed, plan)


def _sentence(heads: int, delay: int, tasks: list[str]) -> str:
    crew = counted(heads, "worker")
    if not tasks:
        return f"{crew} would do as things are."
    return f"{crew} would do if {listed(tasks)} could start up to {in_minutes(delay)} later."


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
