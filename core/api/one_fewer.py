"""`core.one_fewer`."""

from dataclasses import dataclass, field
from time import perf_counter

from core.analysis.what_if.one_fewer import LeastDelay, delayed, find_obstacle, least_delay
from core.methods.pipeline import solve
from core.methods.registry import TIME_LIMIT
from core.model.clock import to_minutes
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.parameter import Parameter
from core.model.plan import Plan
from core.model.table import Row, Table
from core.wording.what_if import delay_text, obstacle_text

SHARE_FOR_THE_HEAD_COUNT = 0.3


@dataclass(frozen=True, slots=True)
class DelayedTask(Row):
    """A delayed task is one that must be allowed to start after its window.

    Attributes:
        task: The task's id.
        machine: Its machine.
        label: Its label, if it has one.
        minutes: How long after its latest start the plan starts it.
    """

    task: str
    machine: str
    label: str | None
    minutes: float


@dataclass(frozen=True)
class Relief(Row):
    """A relief is the delay that lets a smaller crew do the work.

    Attributes:
        workers: The smaller head count.
        delay: The minutes by which `tasks` may start later, or None if no delay was found to help.
        proven: Whether that crew is impossible with any less delay, even if all tasks get it.
            If `delay` is None, whether it is impossible with any delay.
        message: The answer in a sentence.
        tasks: The tasks that need the delay.
        instance: The plant with those tasks' windows widened, or None without a delay.
        plan: A plan of `workers` workers that is valid for `instance`, or None without a delay.
    """

    workers: int
    delay: float | None
    proven: bool
    message: str
    tasks: Table[DelayedTask] = field(default=Table((), DelayedTask), repr=False)
    instance: Instance | None = field(default=None, repr=False)
    plan: Plan | None = field(default=None, repr=False)


def one_fewer(instance: Instance, workers: int | None = None, *, time_limit: float = 10) -> Relief:
    """This function finds the least delay that lets one worker fewer do the work.

    Args:
        instance: The plant.
        workers: The head count that is to lose one. By default that of the cheapest plan.
        time_limit: Seconds of search in all.

    Returns:
        A `Relief`, with the delay in minutes and the tasks that need it.

    Raises:
        InputError: An argument has the wrong type or is out of range, or `workers` is not given
            and no plan is found for the plant as it is.
    """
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
    if obstacle := find_obstacle(instance, heads):
        return Relief(heads, delay=None, proven=True, message=obstacle_text(obstacle))
    if (found := least_delay(instance, heads, ends - perf_counter())) is None:
        return Relief(heads, delay=None, proven=False, message=delay_text(heads, None))
    return Relief(
        heads,
        delay=to_minutes(found.seconds),
        proven=found.proven,
        message=delay_text(heads, found),
        tasks=_delayed_tasks(instance, found),
        instance=delayed(instance, found.seconds, found.tasks),
        plan=found.plan,
    )


def _delayed_tasks(instance: Instance, found: LeastDelay) -> Table[DelayedTask]:
    starts, rows = {row.task: row.start for row in found.plan.assignments}, []
    for task in (instance.task_by_id[name] for name in found.tasks):
        minutes = to_minutes(max(0, starts[task.id] - task.latest))
        rows.append(DelayedTask(task.id, task.machine, task.label, minutes))
    return Table(rows, DelayedTask)
