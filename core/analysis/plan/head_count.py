"""What a bound on cost proves about the number of workers."""

from itertools import accumulate

from core.analysis.plant.roster import all_alike
from core.model.instance import Instance
from core.model.metrics import tidy_cost
from core.model.result import Result, Status


def is_settled(status: Status) -> bool:
    """Whether a proof leaves nothing for a longer search to find."""
    return status in ("optimal", "infeasible")


def workers_and_cost(result: Result) -> tuple[int | None, float | None]:
    """Both are None without a plan."""
    return (result.metrics.workers, result.metrics.cost) if result.metrics else (None, None)


def fewest_possible(instance: Instance, result: Result) -> int:
    """A lower bound on the head count: any smaller crew would cost less than the cost bound.

    A crew is priced as the dearest workers. If all are alike, the cheapest could take their place.
    """
    costs = sorted((w.cost for w in instance.workers), reverse=not all_alike(instance))
    too_few = sum(tidy_cost(total) < (result.cost_bound or 0) for total in accumulate(costs))
    return too_few + 1


def is_needed(instance: Instance, result: Result) -> bool:
    """Whether it is proven that the plan's head count is the least."""
    metrics = result.metrics
    return metrics is not None and fewest_possible(instance, result) >= metrics.workers
