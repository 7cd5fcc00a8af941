"""The start `milp-cost`: the basic model (thesis 3.1)."""

from core.methods.least_cost.start import prepare
from core.methods.milp.solve import solve
from core.methods.stage import Context, Outcome
from core.model.instance import Instance

__all__ = ["prepare", "run"]


def run(instance: Instance, context: Context) -> Outcome:
    return solve(instance, context, None)
