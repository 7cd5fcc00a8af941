"""What a comparison shows, and what it covers, in sentences."""

from collections.abc import Sequence
from typing import NamedTuple

from core.analysis.comparison import figures
from core.analysis.comparison.measures import MEASURES, PUNCTUALITY
from core.analysis.comparison.population import Population
from core.analysis.comparison.ranking import Lead, Ranking, rank
from core.analysis.comparison.time_limits import TIME_LIMIT
from core.model.phrases import counted, listed
from core.wording.grammar import is_or_are, sentences
from core.wording.measures import worded

FEW_INSTANCES = 7
MOST_NAMED = 4
TOPICS = {PUNCTUALITY: "punctuality", "max_break": "breaks"}
"""What a headline calls a measure, if not by its key."""


class Conclusion(NamedTuple):
    headline: str
    reason: str = ""
    leads: tuple[str, ...] = ()
    """A sentence for each other measure that sets the cheapest methods apart."""


def conclusion(population: Population) -> Conclusion:
    """The method that is clearly cheaper than each other, or else what sets the cheapest apart."""
    if len(population.methods) < 2:
        return Conclusion("Compare")
    if population.instances.empty:
        return Conclusion("These methods have no solved instance in common.")
    if len(population.instances) == 1:
        return Conclusion("One instance is too few to name a winner.")
    ranking = rank(population)
    first, rivals, dearer = ranking.rivals[0], len(ranking.rivals), ranking.dearer
    if rivals == 1:
        runs = population.all_runs
        failed = runs["cost"][runs["variant"] == first].isna().any()
        where = " where it finds a plan" if failed else ""
        return Conclusion(f"{first} gives the lowest cost{where}.")
    headline, reason = _no_winner(population, ranking)
    if dearer:
        who = f"{listed(dearer, MOST_NAMED)} {is_or_are(len(dearer))}"
        reason = sentences(reason, f"{who} clearly dearer.")
    if ranking.leads:
        headline += f", but {_who_leads(ranking.leads, rivals)}"
    leads = tuple(_lead(lead, rivals, bool(dearer)) for lead in ranking.leads)
    return Conclusion(f"{headline}.", reason, leads)


def _no_winner(population: Population, ranking: Ranking) -> tuple[str, str]:
    """A headline without its full stop, and the reason."""
    (first, *others), count = ranking.rivals, len(population.instances)
    if min(ranking.ties) == count:
        who = listed(ranking.rivals) if len(others) == 1 else f"{len(ranking.rivals)} methods"
        if ranking.dearer:
            return f"{who} tie for the lowest cost", ""
        return f"{who} give the same cost on all {count:,} instances", ""
    lead = f"No mean is lower than that of {first}"
    fail = "do not" if any(ranking.ties) or count > FEW_INSTANCES else "are too few to"
    if not population.matrix("cost_gap")[first].any():
        lead = f"{first} always has the best known cost"
    whom = listed(others, MOST_NAMED)
    reason = f"{lead}, but {count:,} instances {fail} set it apart from {whom}."
    return "No method is clearly the cheapest", reason


def _who_leads(found: Sequence[Lead], rivals: int) -> str:
    """A method is named only if it is clearly ahead of every rival in the weightiest lead."""
    outright = [lead for lead in found if len(lead.behind) == rivals - 1]
    if not outright or outright[0] is not found[0]:
        return f"they differ in {_topics(found)}"
    own = [lead for lead in outright if lead.method == outright[0].method]
    among = "" if all(lead.best_of_all for lead in own) else f"of the {rivals} cheapest, "
    return f"{among}{own[0].method} leads on {_topics(own)}"


def _topics(leads: Sequence[Lead]) -> str:
    return listed([TOPICS.get(lead.key, lead.key) for lead in leads])


def _lead(lead: Lead, rivals: int, some_are_dearer: bool) -> str:
    measure, whom = MEASURES[lead.key], listed(lead.behind, MOST_NAMED)
    if len(lead.behind) == rivals - 1 > 1:
        whom = "its rivals on cost" if some_are_dearer else "the others"
    theirs = worded(lead.key, lead.next_mean)
    if len(lead.behind) > 1:
        theirs += " or less" if measure.more_is_better else " or more"
    ours = worded(lead.key, lead.mean)
    return f"{measure.name}: {lead.method} averages {ours}, against {theirs} for {whom}."


def basis(population: Population) -> str:
    """The runs behind the figures, and what their gaps are measured against."""
    count, runs = len(population.instances), population.runs
    if not count:
        return ""
    proven = int(population.instances["best_is_proven"].sum())
    against = f"a proven optimum on {proven:,} of them, and the best stored run on the others"
    if proven in (0, count):
        against = (
            "a proven optimum" if proven else "the best stored run, which is not proven optimal"
        )
    failed = runs["variant"][runs["cost"].isna()].value_counts()
    parts = [
        f"The figures cover the same {counted(len(runs), 'run')}, on the "
        f"{counted(count, 'instance')} that all chosen methods solved.",
        f"Gaps are measured against {against}.",
    ]
    if len(failed):
        whose = listed([f"{n:,} of {method}" for method, n in failed.items()])
        parts.append(f"Runs without a plan are in no mean: {whose}.")
    return " ".join(parts + _variation(population))


def left_out(population: Population) -> str:
    """The instances that not all methods solved, and which methods did not."""
    runs = population.left_out
    if runs.empty:
        return ""
    count = runs["digest"].nunique()
    plans = runs.groupby(["variant", "digest"])["cost"].count()
    tried = plans.groupby("variant").size().reindex(population.methods, fill_value=0)
    parts = [f"Left out: {counted(count, 'instance')} with {counted(len(runs), 'run')}."]
    for verb, numbers in (
        ("found no plan on", (plans == 0).groupby("variant").sum()),
        ("did not run on", count - tried),
    ):
        for number in sorted(set(numbers) - {0}, reverse=True):
            who = numbers.index[numbers == number].tolist()
            each = " each" if len(who) > 1 else ""
            parts.append(f"{listed(who)}{each} {verb} {number:,}.")
    if free := runs["digest"][runs["cost"].notna() & runs["cost_gap"].isna()].nunique():
        parts.append(f"On {free:,} the best plan costs nothing, so there is no gap.")
    return " ".join(parts)


def mixed_limits(population: Population) -> str:
    """Runs with different time limits compare unfairly, which a reader must know."""
    limits = figures.settings(population)[TIME_LIMIT]
    if limits.nunique() < 2 and not limits.str.contains(" or ").any():
        return ""
    return f"Time limits differ. {time_limits(population)}"


def time_limits(population: Population) -> str:
    limits = figures.settings(population)[TIME_LIMIT].replace("", "unknown")
    if limits.nunique() == 1:
        return f"Time limit: {limits.iloc[0]} s."
    usual = limits.mode()[0]
    own = [f"{method} had {limit} s" for method, limit in limits[limits != usual].items()]
    rest = limits.index[limits == usual].tolist()
    others = rest[0] if len(rest) == 1 else "the others"
    return f"{', '.join(own)}, and {others} {usual} s."


def scenario_basis(population: Population) -> str:
    """The runs behind the figures by scenario."""
    parts = [
        "Here each scenario stands alone: it counts only its own runs, on the instances that were "
        "solved by every method with a plan in it.",
        "Gaps are measured against the best stored run, in any scenario.",
    ]
    if runs := len(population.within_scenarios.left_out):
        parts.append(f"That leaves out {counted(runs, 'run')}.")
    return " ".join(parts + _variation(population))


def notes(population: Population) -> list[str]:
    """All that must go with a chart or a table when it leaves the page."""
    return [*filter(None, [basis(population), left_out(population)]), *_settings(population)]


def scenario_notes(population: Population) -> list[str]:
    """The same for the figures by scenario."""
    return [scenario_basis(population), *_settings(population.within_scenarios)]


def _settings(population: Population) -> list[str]:
    if not population.methods:
        return []
    parameters = figures.settings(population)["parameters"]
    return [time_limits(population), *(f"{m}: {own}." for m, own in parameters.items() if own)]


def _variation(population: Population) -> list[str]:
    if population.variation is None:
        return []
    return [f"Tasks on time are at a variation of {100 * population.variation:g}%."]
