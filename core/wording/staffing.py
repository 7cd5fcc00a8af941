"""The staffing advice in a manager's words."""

from core.analysis.plant.names import in_natural_order
from core.analysis.staffing.advice import Advice, territories
from core.analysis.staffing.trials import Staffed
from core.model.instance import Instance
from core.model.phrases import listed
from core.wording.grammar import either, is_or_are
from core.wording.lateness import lateness_text
from core.wording.money import money_text

PHRASES = {"pool": "as a pool", "plan": "with fixed lists", "zones": "with fixed machines"}
NAMES = {"pool": "Pool", "plan": "Fixed lists", "zones": "Fixed machines"}
MEANINGS = {
    "pool": "Whoever is free goes to the most urgent task.",
    "plan": "Everyone follows their own list.",
    "zones": "Everyone serves their own machines, and nobody stands in during a rest.",
}
MOST_MACHINES_NAMED = 24


def advice_text(advice: Advice) -> str:
    """As in "4 can do it on paper. With times that vary, take 5 as a pool."."""
    on_paper = advice.background.on_paper
    parts = [f"{on_paper:,} can do it on paper."] if on_paper else []
    if crews := [f"{row.workers:,} {PHRASES[row.way]}" for row in advice.best if row.recommended]:
        priced = " and waiting at its price" if advice.priced else ""
        parts.append(f"With times that vary{priced}, take {either(crews)}.")
    if failed := [row.way for row in advice.best if not row.recommended]:
        most = max(row.workers for row in advice.rows if row.way in failed)
        how = either([PHRASES[way] for way in failed]).capitalize()
        parts.append(f"{how}, even {most:,} {is_or_are(most)} late too often.")
    if "zones" in failed and "rests" in advice.instance.rules:
        parts.append("Nobody stands in at a fixed machine during a rest.")
    return " ".join(parts)


def advice_rule(advice: Advice) -> str:
    if advice.priced:
        return "In each way of working, take the crew with the lowest sum of wages and waiting."
    return (
        "In each way of working, take the smallest crew that starts "
        f"{percent(advice.target)} of the tasks on time."
    )


def advice_table(advice: Advice) -> list[dict[str, str]]:
    """It holds money only if the user gave some."""
    instance, table = advice.instance, []
    for row in advice.best:
        short = "" if row.recommended else ", short of the target"
        cells = {"Way of working": NAMES[row.way], "Workers": f"{row.workers:,}{short}"}
        cells["Expect"] = lateness_text(instance, row.lateness).capitalize()
        if advice.priced or "run" in instance.rules:
            cells["Output"] = f"{row.output:.1%}"
        if row.total_cost is not None:
            cells["Wages plus waiting"] = money_text(instance, round(row.total_cost))
        if (saved := advice.wages_saved(row)) is not None:
            cells["Wages saved a year"] = money_text(instance, round(saved))
        table.append(cells)
    return table


def machines_by_worker(instance: Instance, row: Staffed) -> list[tuple[str, str]]:
    """Each worker, with the machines that they own or serve most, and what they cannot do there."""
    texts = {}
    for (worker, since), own in territories(instance, row).items():
        text = listed(in_natural_order(own.machines), MOST_MACHINES_NAMED) or "none"
        if own.lacking:
            text += f" (a colleague does what needs {either(sorted(own.lacking))})"
        texts[f"{worker} from {since}" if since else worker] = text
    return [(who, texts[who]) for who in in_natural_order(texts)]


def percent(share: float) -> str:
    return f"{round(100 * share, 4):g}%"
