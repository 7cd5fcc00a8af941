"""The start `milp-deviation`: cost, workload deviation and the longest break (thesis 3.2.2)."""

from core.methods.least_cost.start import prepare
from core.methods.milp.constraints import deviation
from core.methods.milp.solve import solve
from core.methods.stage import Context, Outcome
from core.model.instance import Instance

__all__ = ["prepare", "run"]


def run(instance: Instance, context: Context) -> Outcome:
    return solve(instance, context, deviation)
