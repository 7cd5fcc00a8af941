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
    """One method's answer for one instance and seed.

    `plan` and `metrics` are None unless the status is `optimal` or `feasible`. `parameters` holds
    the time limit, the fixed head count if any, and every parameter of the method, so that
    `solve(instance, result.method, seed=result.seed, **result.parameters)` repeats the run.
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
