"""The curves in a manager's words. The pages, the report and the command line share them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from core.analysis.money import Money
from core.analysis.names import in_natural_order
from core.analysis.staffing.background import Background
from core.analysis.staffing.trials import Staffed
from core.analysis.todays_crew import is_only_counted
from core.model.instance import Instance
from core.model.phrases import listed

PHRASES = {"pool": "as a pool", "plan": "with fixed lists", "zones": "with fixed machines"}
NAMES = {"pool": "Pool", "plan": "Fixed lists", "zones": "Fixed machines"}
MEANINGS = {
    "pool": "Whoever is free goes to the most urgent task.",
    "plan": "Everyone follows their own list.",
    "zones": "Everyone serves their own machines, and nobody stands in during a rest.",
}
ABOUT = 1.1
"""So many times the fewest late starts are about as few."""
MOST_MACHINES_NAMED = 24


@dataclass(frozen=True)
class Advice:
    instance: Instance
    rows: Sequence[Staffed]
    target: float
    background: Background

    @property
    def priced(self) -> bool:
        return self.rows[0].total_cost is not None

    @cached_property
    def best(self) -> list[Staffed]:
        """The recommended crews, the smallest first. Then for each way that has none, the smallest
        that comes about as close to the target as any.
        """
        by_way = ([row for row in self.rows if row.way == way] for way in PHRASES)
        found = [_best_of(rows) for rows in by_way if rows]
        return sorted(found, key=lambda row: (not row.recommended, row.workers))

    @property
    def sentence(self) -> str:
        """As in "4 can do it on paper. With times that vary, take 5 as a pool."."""
        on_paper = self.background.on_paper
        parts = [f"{on_paper:,} can do it on paper."] if on_paper else []
        if crews := [f"{row.workers:,} {PHRASES[row.way]}" for row in self.best if row.recommended]:
            why = "With times that vary" + " and waiting at its price" * self.priced
            parts.append(f"{why}, take {_either(crews)}.")
        if failed := [row.way for row in self.best if not row.recommended]:
            most = max(row.workers for row in self.rows if row.way in failed)
            how = _either([PHRASES[way] for way in failed]).capitalize()
            parts.append(f"{how}, even {most:,} {'is' if most == 1 else 'are'} late too often.")
        if "zones" in failed and any(worker.rests for worker in self.instance.workers):
            parts.append("Nobody stands in at a fixed machine during a rest.")
        return " ".join(parts)

    @property
    def rule(self) -> str:
        if self.priced:
            return "In each way of working, take the crew with the lowest sum of wages and waiting."
        return (
            "In each way of working, take the smallest crew that starts "
            f"{percent(self.target)} of the tasks on time."
        )

    @property
    def table(self) -> list[dict[str, str]]:
        """It holds money only if the user gave some."""
        instance, background, money = self.instance, self.background, Money.for_plant(self.instance)
        table = []
        for row in self.best:
            workers = f"{row.workers:,}" + ", short of the target" * (not row.recommended)
            cells = {"Way of working": NAMES[row.way], "Workers": workers}
            cells["Expect"] = row.lateness.in_words(instance).capitalize()
            if self.priced or "run" in instance.rules:
                cells["Output"] = f"{row.output:.1%}"
            if row.total_cost is not None:
                cells["Wages plus waiting"] = money.format(round(row.total_cost))
            if instance.has_costs and background.cost_today is not None:
                saved = money.annual(background.cost_today - background.days * row.cost)
                same_crew = row.workers == background.today and is_only_counted(instance)
                cells["Wages saved a year"] = money.format(0 if same_crew else round(saved))
            table.append(cells)
        return table


def groups(instance: Instance, row: Staffed) -> list[tuple[str, str]]:
    """Each worker, with the machines that they own or serve most, and what they cannot do there."""
    machines, handed_on = defaultdict(list), defaultdict[str, set[str]](set)
    needed = defaultdict(set)
    for task in instance.tasks:
        if task.skill and task.crew == 1:
            needed[task.machine].add(task.skill)
    for owner in row.owners:
        since = f" from {owner.since}" if owner.since else ""
        machines[owner.worker + since].append(owner.machine)
        if (worker := instance.worker_by_id.get(owner.worker)) and worker.skills is not None:
            handed_on[owner.worker + since] |= needed[owner.machine] - worker.skills
    machines.update({name: ["none"] for name in {*row.crew} - {o.worker for o in row.owners}})

    def in_words(who: str) -> str:
        own = listed(in_natural_order(machines[who]), MOST_MACHINES_NAMED)
        if not handed_on[who]:
            return own
        return f"{own} (a colleague does what needs {_either(sorted(handed_on[who]))})"

    return [(who, in_words(who)) for who in in_natural_order(machines)]


def percent(share: float) -> str:
    return f"{round(100 * share, 4):g}%"


def _best_of(rows: Sequence[Staffed]) -> Staffed:
    least_late = min(1 - row.on_time_tasks for row in rows)
    close = (row for row in rows if 1 - row.on_time_tasks <= ABOUT * least_late)
    return next((row for row in rows if row.recommended), None) or next(close)


def _either(choices: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))
