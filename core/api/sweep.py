"""`core.sweep`."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from core.analysis.plan.head_count import workers_and_cost
from core.analysis.what_if.levers import lever_named
from core.analysis.what_if.sweep import sweep_grid
from core.methods.registry import TIME_LIMIT
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.parameter import SEED
from core.model.result import Status
from core.model.table import Row, Table


@dataclass(frozen=True)
class Step(Row):
    """A step is the cheapest crew that was found at one value of a lever.

    Attributes:
        value: The lever's value, in minutes or as a factor.
        status: "optimal", "feasible", "infeasible" or "unknown", as in a `Result`.
        workers: The head count, or None without a plan.
        cost: The crew's cost in the plant's currency, or None without a plan.
        message: What the solver says of its proof, or why there is no plan.
    """

    value: float
    status: Status
    workers: int | None
    cost: float | None
    message: str = field(repr=False)


def sweep(
    instance: Instance, vary: str, values: Iterable[float], *, time_limit: float = 10, seed: int = 0
) -> Table[Step]:
    """This function finds the cheapest crew for each value of one lever.

    Args:
        instance: The plant.
        vary: The lever. "window" gives every task a start window of so many minutes, "travel"
            makes every walk take so many minutes, and "duration" multiplies all task times.
        values: The lever's values, in minutes, or as factors for "duration".
        time_limit: Seconds of search for each value.
        seed: The seed of the search.

    Returns:
        A table with a `Step` for each value, in the order given.

    Raises:
        InputError: The lever is unknown, there are no values, or an argument has the wrong type
            or is out of range.
    """
    require("The instance", instance, Instance)
    lever = lever_named(vary)
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"values must be a list of numbers, not {values!r:.60}.")
    if not (numbers := [float(lever.parse(value)) for value in values]):
        raise InputError("values must hold at least one number.")
    TIME_LIMIT.parse(time_limit)
    SEED.parse(seed)
    return Table(
        Step(value, result.status, *workers_and_cost(result), result.message)
        for (value,), result in sweep_grid(instance, {vary: numbers}, time_limit, seed)
    )
