"""A sweep of one lever, as `core.sweep` and `crewfit sweep` give it."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from core.analysis import sweep as grid
from core.analysis.levers import lever_named
from core.model.errors import InputError
from core.model.field_types import require
from core.model.instance import Instance
from core.model.result import Status
from core.model.table import Row, Table


@dataclass(frozen=True)
class Step(Row):
    """The cheapest crew found at one value of the lever. Its figures are None without a plan."""

    value: float
    status: Status
    workers: int | None
    cost: float | None
    message: str = field(repr=False)


def sweep(
    instance: Instance, vary: str, values: Iterable[float], *, time_limit: float = 10, seed: int = 0
) -> Table[Step]:
    """Head count and cost for each value of "window" or "travel" (minutes) or "duration" (factors).

    `time_limit` is seconds for each value.
    """
    require("The instance", instance, Instance)
    lever = lever_named(vary)
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"values must be a list of numbers, not {values!r:.60}.")
    if not (numbers := [float(lever.parse(value)) for value in values]):
        raise InputError("values must hold at least one number.")
    points = grid.sweep(instance, {vary: numbers}, time_limit, seed)
    return Table(Step(p.values[0], p.status, p.workers, p.cost, p.message) for p in points)
