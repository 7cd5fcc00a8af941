"""The planned crew against today's: the headline, and the figures under it."""

from core.analysis.days.summary import DaysSummary
from core.analysis.plant.parameters import rounds_a_year
from core.analysis.plant.roster import all_alike, paid_alike
from core.analysis.plant.working_days import day_count
from core.analysis.savings.baseline import Baseline
from core.analysis.savings.saving import Saving
from core.model.instance import Instance
from core.model.phrases import counted
from core.model.result import Result
from core.wording.money import money_text, year_text


def headline(instance: Instance, today: Baseline, result: Result) -> str:
    if result.metrics is None:
        impossible = result.status == "infeasible"
        return "No plan exists for this plant." if impossible else "No plan was found."
    unproven = "" if result.status == "optimal" else "This plan has"
    is_least = paid_alike(instance.workers) or all_alike(instance)
    return _against_today(result.metrics.workers, today.workers, is_least, unproven)


def headline_of_days(summary: DaysSummary) -> str:
    if summary.crew is None:
        when = f"on {len(summary.without_plan):,} of {counted(len(summary.days), 'day')}"
        if all(day.needed for day in summary.without_plan):
            return f"The roster of {len(summary.whole.workers):,} is too small {when}."
        return f"No plan {'exists' if summary.proven else 'was found'} {when}."
    if summary.round_the_clock:
        return f"{counted(summary.crew, 'worker')} at a time can do this work."
    unproven = "" if summary.proven else "The best plans found have"
    return _against_today(summary.crew, summary.today, all_alike(summary.whole), unproven)


def _against_today(workers: int, today: int, cheapest_is_smallest: bool, unproven: str) -> str:
    """`unproven` is how the sentence begins if it has no proof."""
    crew = counted(workers, "worker")
    if workers < today:
        return f"{crew} can do the work of {today:,}."
    opening = unproven or ("The work needs" if cheapest_is_smallest else "The cheapest crew has")
    before = "as many as" if workers == today else f"against {today:,}"
    return f"{opening} {crew}, {before} today."


def saving_figures(instance: Instance, saving: Saving) -> list[tuple[str, str, str]]:
    """Label, value and a line to go under it. They hold money only if the user gave some."""
    days, rounds = day_count(instance), rounds_a_year(instance)
    fewest = f"{saving.fewest_today:,} to " if saving.fewest_today else ""
    assumed = "" if instance.head_count_today else ", assumed"
    yearly_hours = counted(round(saving.hours * rounds), "hour")
    each = counted(round(saving.hours, 2), "hour"), "Paid time"
    year = yearly_hours, year_text(instance)
    if instance.has_costs:
        share = f"{saving.share:.0%} of {money_text(instance, saving.cost_today)}"
        each = money_text(instance, saving.money), share
        year = money_text(instance, saving.money * rounds), f"{year_text(instance)}, {yearly_hours}"
    return [
        ("Workers", f"{saving.workers:,}", f"{fewest}{saving.today:,} today{assumed}"),
        ("Saving a shift" if days == 1 else f"Saving in {days:,} days", *each),
        ("Saving a year", *year),
    ]


def baseline_label(instance: Instance, today: Baseline) -> str:
    if today.basis == "fewest" and today.workers != len(instance.machines):
        return "the smallest crew"
    labels = {"given": "today's crew", "roster": "the whole roster"}
    return labels.get(today.basis, "one worker per machine")


def baseline_note(today: Baseline) -> str:
    """If one worker per machine has no plan, it says why, and what stands in."""
    if today.basis in ("given", "per-machine"):
        return today.message
    crew = counted(today.workers, "worker")
    against = f"the whole roster of {crew}"
    if today.basis == "fewest":
        against = f"{crew}, the fewest that this way of working could have"
    return f"{today.message} The saving is measured against {against}."
