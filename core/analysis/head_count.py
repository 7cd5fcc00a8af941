"""What a bound on cost proves about the number of workers."""

from dataclasses import replace
from itertools import accumulate

from core.model.instance import Instance
from core.model.metrics import tidy_cost
from core.model.parts import Worker
from core.model.phrases import counted
from core.model.result import Result


def kind_of(worker: Worker) -> Worker:
    """Workers of one kind differ only in name and pay."""
    return replace(worker, id="", cost=0, hourly_wage=None)


def all_alike(instance: Instance) -> bool:
    """Whether anyone can take anyone's place. The cheapest crew is then also the smallest."""
    return "pinned" not in instance.rules and len(set(map(kind_of, instance.workers))) == 1


def fewest_possible(instance: Instance, result: Result) -> int:
    """No plan has fewer workers, as even the dearest so many would cost less than the bound.

    Where workers are alike, the cheapest could take their place, which says more.
    """
    costs = sorted((w.cost for w in instance.workers), reverse=not all_alike(instance))
    too_few = sum(tidy_cost(total) < (result.cost_bound or 0) for total in accumulate(costs))
    return too_few + 1


def is_needed(instance: Instance, result: Result) -> bool:
    """Whether it is proven that the plan's head count is the least."""
    metrics = result.metrics
    return metrics is not None and fewest_possible(instance, result) >= metrics.workers


def what_is_known(instance: Instance, result: Result) -> str:
    """As in "4 workers can do it. 3 might do too, but 2 cannot." The result has a plan."""
    assert result.metrics is not None
    heads, fewest = result.metrics.workers, fewest_possible(instance, result)
    crew = counted(heads, "worker")
    if heads == 1:
        return "One worker is as few as there can be."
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
    return f"{might} might do too{f', but {fewest - 1:,} cannot' * (fewest > 1)}."
