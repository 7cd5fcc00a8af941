"""What every method returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from core.model.metrics import Metrics
from core.model.plan import Plan

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
Value = bool | int | float | str | None


@dataclass(frozen=True)
class Result:
    """A result is one method's answer for one instance and seed.

    `solve(instance, result.method, seed=result.seed, **result.parameters)` repeats the run.

    Attributes:
        method: The name of the method that was run.
        seed: The seed of its random numbers.
        status: "optimal" if no cheaper plan exists, "feasible" if that is not proven, "infeasible"
            if no plan exists, or "unknown" if none was found.
        runtime: The seconds from the loaded instance to the result, without start-up and
            compilation.
        message: A sentence about the bottleneck, or about why there is no plan. It may be empty.
        cost_bound: A proven lower bound on the cost of any plan, or None if the method has none.
        objective_proven: Whether the method's whole objective is proven optimal, and not only the
            cost.
        bottleneck: The ids of the tasks that prove the bound, or that no plan exists.
        metrics: The figures of the plan, or None if there is no plan.
        plan: The plan, or None unless the status is "optimal" or "feasible".
        parameters: The time limit in seconds, the fixed head count if there was one, and every
            parameter of the method.
    """

    method: str
    seed: int
    status: Status
    runtime: float
    message: str = ""
    cost_bound: float | None = None
    objective_proven: bool = False
    bottleneck: tuple[str, ...] = ()
    metrics: Metrics | None = None
    plan: Plan | None = None
    parameters: Mapping[str, Value] = field(default_factory=dict)
