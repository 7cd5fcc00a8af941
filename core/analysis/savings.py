"""What central planning saves against today's practice."""

import math
from dataclasses import dataclass

from core.methods.pipeline import solve
from core.model.instance import Instance
from core.model.metrics import Metrics, tidy_cost
from core.model.phrases import counted
from core.model.plan import Plan
from core.model.result import Result


@dataclass(frozen=True)
class Baseline:
    """One worker per machine. Where that cannot keep the rules, it is the whole roster."""

    workers: int
    cost: float
    plan: Plan | None
    note: str = ""

    @property
    def label(self) -> str:
        return "one worker per machine" if self.plan else "the whole roster"

    def saved(self, metrics: Metrics) -> float:
        return tidy_cost(self.cost - metrics.cost)

    def saving(self, metrics: Metrics) -> float:
        """A share of the baseline's cost. It is not the cost gap."""
        return self.saved(metrics) / self.cost if self.cost else 0


def baseline(instance: Instance) -> Baseline:
    today = solve(instance, "per-machine")
    if today.metrics:
        return Baseline(today.metrics.workers, today.metrics.cost, today.plan)
    roster = instance.workers
    crew = counted(len(roster), "worker")
    note = f"{today.message} The saving is measured against the whole roster of {crew}."
    return Baseline(len(roster), tidy_cost(math.fsum(w.cost for w in roster)), None, note)


def headline(today: Baseline, result: Result) -> str:
    if result.metrics is None:
        return (
            "No plan exists for this plant."
            if result.status == "infeasible"
            else "No plan was found."
        )
    crew = counted(result.metrics.workers, "worker")
    if result.metrics.workers >= today.workers:
        verb = "The work needs" if result.status == "optimal" else "This plan has"
        before = (
            "as many as"
            if result.metrics.workers == today.workers
            else f"against {today.workers:,}"
        )
        return f"{verb} {crew}, {before} today."
    return f"{crew} can do the work of {today.workers:,}."


def headline_of_change(before: Result | None, after: Result) -> str:
    """`before` is None where nothing was changed."""
    when = "With these changes" if before else "As it is"
    if after.metrics is None:
        return f"{when}, no plan {'exists' if after.status == 'infeasible' else 'was found'}."
    now, then = after.metrics.workers, before and before.metrics and before.metrics.workers
    still = " still" if then == now else ""
    instead = f" instead of {then:,}" if then and then != now else ""
    return f"{when}, the plant{still} needs {counted(now, 'worker')}{instead}."


def certainty(result: Result) -> str:
    if result.status == "optimal":
        return "Proven: no cheaper plan exists."
    if "workers" in result.parameters:
        return "The head count was fixed, so a cheaper plan may exist."
    if result.cost_bound and result.metrics:
        room = 1 - result.cost_bound / result.metrics.cost
        return f"Not proven: a plan up to {math.ceil(room * 100)}% cheaper may exist."
    return "Not proven: a cheaper plan may exist."
