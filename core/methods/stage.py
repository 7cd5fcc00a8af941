"""What a start or a step receives and returns.

A start is a module with `run(instance, context) -> Outcome`. A step is a module with
`run(instance, outcome, context) -> Outcome`, called only when the outcome has a plan. Either may
define `prepare()`, which is called before the clock starts, to load compiled code.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from time import perf_counter
from typing import Any, Self

from core.model.plan import Plan


@dataclass(frozen=True)
class Context:
    """The seed, the moment by `perf_counter` at which to be done, and the checked parameters."""

    seed: int
    deadline: float
    parameters: Mapping[str, Any] = field(default_factory=dict)
    workers: int | None = None
    """The head count that the plan must have, if the user fixed it."""
    reserve: float = 0
    """Seconds past the deadline that are kept for later steps. Without a plan there are none, so
    a start may use them to find its first."""

    @property
    def remaining(self) -> float:
        return max(0.0, self.deadline - perf_counter())

    @property
    def expired(self) -> bool:
        return perf_counter() >= self.deadline

    def share(self, fraction: float) -> Self:
        """The same context with only a fraction of the remaining time."""
        kept = (1 - fraction) * self.remaining
        return replace(self, deadline=self.deadline - kept, reserve=self.reserve + kept)

    def with_reserve(self) -> Self:
        return replace(self, deadline=self.deadline + self.reserve, reserve=0)


@dataclass(frozen=True)
class Outcome:
    """What a stage found and what it proved. The pipeline derives the status from it."""

    plan: Plan | None = None
    cost_bound: float | None = None
    """No plan of any head count costs less."""
    infeasible: bool = False
    """It is proven that no plan exists (with the fixed head count, if there is one)."""
    objective_proven: bool = False
    bottleneck: tuple[str, ...] = ()
    message: str = ""

    def with_plan(self, plan: Plan) -> Self:
        """The outcome after a step changed the plan. What was proven about cost still holds."""
        return replace(self, plan=plan, objective_proven=False)
