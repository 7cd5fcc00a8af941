"""How sure a plan's cost and head count are, and where in the day they are decided."""

import math
from collections.abc import Sequence

from core.analysis.plan.bottleneck import core_of_proof, find_bottleneck, most_crowded
from core.analysis.plan.head_count import fewest_possible
from core.analysis.plant.names import clock_text
from core.model.instance import Instance
from core.model.parts import Task
from core.model.phrases import counted
from core.model.result import Result
from core.wording.tasks import quoted_tasks

MOST_NAMED, FEW = 5, 3
"""A proof of up to five tasks names them all. Of any other bottleneck, three are named."""
ONE_IS_FEWEST = "One worker is as few as there can be."


def certainty(result: Result) -> str:
    if result.status == "optimal":
        return "Proven: no cheaper plan exists."
    if "workers" in result.parameters:
        return "The head count was fixed, so a cheaper plan may exist."
    if result.cost_bound and result.metrics:
        room = 1 - result.cost_bound / result.metrics.cost
        return f"Not proven: a plan up to {math.ceil(room * 100)}% cheaper may exist."
    return "Not proven: a cheaper plan may exist."


def what_is_known(instance: Instance, result: Result) -> str:
    """As in "4 workers can do it. 3 might do too, but 2 cannot." The result has a plan."""
    assert result.metrics is not None
    heads, fewest = result.metrics.workers, fewest_possible(instance, result)
    crew = counted(heads, "worker")
    if heads == 1:
        return ONE_IS_FEWEST
    if fewest >= heads:
        return f"It is proven that {counted(heads - 1, 'worker')} cannot do it."
    if result.status == "optimal":
        return f"{crew} are the cheapest crew. If fewer can do it, they cost at least as much."
    return f"{crew} can do it. {what_is_open(instance, result)}"


def what_is_open(instance: Instance, result: Result) -> str:
    """For a plan whose head count is not proven: "3 might do too, but 2 cannot."."""
    assert result.metrics is not None
    fewest = fewest_possible(instance, result)
    if fewest == 1 and result.metrics.workers > 2:
        return "Fewer might do too."
    might = f"{fewest:,}" if fewest == result.metrics.workers - 1 else f"As few as {fewest:,}"
    cannot = f", but {fewest - 1:,} cannot" if fewest > 1 else ""
    return f"{might} might do too{cannot}."


def bottleneck_text(instance: Instance, result: Result) -> str:
    """When the head count is decided, and by which tasks. Empty without a plan or a proof."""
    if (found := find_bottleneck(instance, result)) is None:
        return ""

    def named(tasks: Sequence[Task]) -> str:
        return quoted_tasks(instance, sorted(tasks, key=lambda task: task.earliest))

    first, last = (clock_text(instance, time) for time in (found.period.start, found.period.end))
    when, tasks = f"at {first}" if first == last else f"between {first} and {last}", found.tasks
    if found.busy is not None:
        among = ", among others" if len(tasks) > FEW else ""
        busy = f"{counted(found.busy, 'worker')} busy at once{among}"
        return f"This plan is tightest {when}, with {busy} on {named(tasks[:FEW])}."
    if len(tasks) <= MOST_NAMED:
        return f"The pinch is {when}: {named(tasks)}."
    near = [instance.task_by_id[name] for name in core_of_proof(instance, result, FEW)]
    return (
        f"The pinch is in {len(tasks):,} tasks {when}. They are most crowded "
        f"at {clock_text(instance, most_crowded(tasks))}, around {named(near)}."
    )
