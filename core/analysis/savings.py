"""What central planning saves against today's practice."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Self

from core.analysis.head_count import all_alike, is_needed
from core.analysis.money import Money
from core.analysis.todays_crew import is_only_counted, named_today, on_shift, todays_crew
from core.methods.pipeline import solve
from core.model.defaults import default_roster
from core.model.instance import Instance
from core.model.metrics import tidy_cost
from core.model.parts import Worker
from core.model.phrases import counted
from core.model.plan import Plan
from core.model.result import Result


@dataclass(frozen=True)
class Baseline:
    """Today's crew if it is known, and else one worker per machine.

    Where the latter has no plan, `note` says why and what stands in.
    """

    workers: int
    cost: float
    hours: float
    """The paid hours of all of them."""
    plan: Plan | None
    note: str = ""
    label: str = "one worker per machine"
    counts_heads: bool = False
    """Whether the plant's cheapest crew is sure to be its smallest too."""


@dataclass(frozen=True)
class Saving:
    """A crew against today's, for one working of the whole horizon. `hours` are those saved."""

    workers: int
    today: int
    hours: float
    cost_today: float
    cost: float
    fewest_today: int | None = None
    """On the quietest day, if today's crew changes from day to day."""

    @classmethod
    def of_plan(cls, instance: Instance, today: Baseline, plan: Plan) -> Self:
        crew = _crew(instance, plan)
        cost, hours = today.cost, today.hours
        if is_only_counted(instance):
            now = todays_crew(instance, today.workers, crew, len(crew))
            cost, hours = now.total(lambda worker: worker.cost), now.total(instance.hours_of)
        hours -= math.fsum(map(instance.hours_of, crew))
        planned = math.fsum(worker.cost for worker in crew)
        return cls(len(crew), today.workers, round(hours, 6), tidy_cost(cost), tidy_cost(planned))

    @property
    def money(self) -> float:
        return tidy_cost(self.cost_today - self.cost)

    @property
    def share(self) -> float:
        return self.money / self.cost_today if self.cost_today else 0

    def figures(self, instance: Instance) -> list[tuple[str, str, str]]:
        """Label, value and a line to go under it. They hold money only if the user gave some."""
        money = Money.for_plant(instance)
        assumed = "" if instance.head_count_today else ", assumed"
        today = (
            f"{self.fewest_today:,} to {self.today:,}" if self.fewest_today else f"{self.today:,}"
        )
        hours = counted(round(self.hours, 2), "hour")
        yearly = counted(round(money.annual(self.hours)), "hour")
        each = hours, "Paid time"
        year = yearly, money.repeats
        if instance.has_costs:
            each = money.format(self.money), f"{self.share:.0%} of {money.format(self.cost_today)}"
            year = money.format(money.annual(self.money)), f"{money.repeats}, {yearly}"
        return [
            ("Workers", f"{self.workers:,}", f"{today} today{assumed}"),
            (f"Saving {money.per_round}", *each),
            ("Saving a year", *year),
        ]


def _crew(instance: Instance, plan: Plan) -> list[Worker]:
    busy = {row.worker for row in plan.assignments}
    return [worker for worker in instance.workers if worker.id in busy]


def _priced(instance: Instance, crew: Sequence[Worker], count: int) -> tuple[int, float, float]:
    cost = tidy_cost(math.fsum(worker.cost for worker in crew) * count / len(crew))
    return count, cost, count * fmean(map(instance.hours_of, crew))


def baseline(instance: Instance) -> Baseline:
    one_price = len({worker.cost for worker in instance.workers}) == 1
    return replace(_baseline(instance), counts_heads=one_price or all_alike(instance))


def _baseline(instance: Instance) -> Baseline:
    if count := instance.head_count_today:
        priced = _priced(instance, named_today(instance, count) or on_shift(instance), count)
        return Baseline(*priced, None, label="today's crew")
    today = solve(instance, "per-machine")
    if today.plan:
        keepers = _crew(instance, today.plan)
        return Baseline(*_priced(instance, keepers, len(keepers)), today.plan, today.message)
    crew, label = on_shift(instance), "the whole roster"
    names = [worker.id for worker in crew]
    if len(crew) > len(instance.machines) and names == [
        w.id for w in default_roster(instance.tasks)
    ]:
        # This roster was made long enough for any plan, and says nothing about who works today.
        crew = _fewest_conceivable(instance)
        label = (
            "one worker per machine" if len(crew) == len(instance.machines) else "the smallest crew"
        )
        against = f"{counted(len(crew), 'worker')}, the fewest that this way of working could have"
    else:
        against = f"the whole roster of {counted(len(crew), 'worker')}"
    note = f"{today.message} The saving is measured against {against}."
    return Baseline(*_priced(instance, crew, len(crew)), None, note, label)


def _fewest_conceivable(instance: Instance) -> tuple[Worker, ...]:
    """One for each machine, or more if the largest team or the pins ask for it."""
    pinned = {task.pinned for task in instance.tasks if task.pinned}
    count = max(len(instance.machines), len(pinned), *(task.crew for task in instance.tasks))
    return tuple(sorted(instance.workers, key=lambda w: (w.id not in pinned, w.cost))[:count])


def headline(today: Baseline, result: Result) -> str:
    if result.metrics is None:
        return (
            "No plan exists for this plant."
            if result.status == "infeasible"
            else "No plan was found."
        )
    crew = counted(result.metrics.workers, "worker")
    if result.metrics.workers >= today.workers:
        proven = "The work needs" if today.counts_heads else "The cheapest crew has"
        verb = proven if result.status == "optimal" else "This plan has"
        before = (
            "as many as"
            if result.metrics.workers == today.workers
            else f"against {today.workers:,}"
        )
        return f"{verb} {crew}, {before} today."
    return f"{crew} can do the work of {today.workers:,}."


def headline_of_change(changed: Instance, before: Result | None, after: Result) -> str:
    """`before` is None where nothing was changed. Only with a proof does the plant "need"."""
    when = "With these changes" if before else "As it is"
    if after.metrics is None:
        return f"{when}, no plan {'exists' if after.status == 'infeasible' else 'was found'}."
    now, then = after.metrics.workers, before and before.metrics and before.metrics.workers
    still = " still" if then == now else ""
    instead = f" instead of {then:,}" if then and then != now else ""
    crew = counted(now, "worker")
    if is_needed(changed, after):
        return f"{when}, the plant{still} needs {crew}{instead}."
    if after.status == "optimal":
        return f"{when}, the cheapest crew{still} has {crew}{instead}."
    if then and then < now:
        return f"{when}, the best plan found has {crew}{instead}."
    return f"{when}, {crew} can{still} do it{instead and f',{instead}'}."


def certainty(result: Result) -> str:
    if result.status == "optimal":
        return "Proven: no cheaper plan exists."
    if "workers" in result.parameters:
        return "The head count was fixed, so a cheaper plan may exist."
    if result.cost_bound and result.metrics:
        room = 1 - result.cost_bound / result.metrics.cost
        return f"Not proven: a plan up to {math.ceil(room * 100)}% cheaper may exist."
    return "Not proven: a cheaper plan may exist."
