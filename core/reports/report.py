"""A report for management: one HTML file without scripts, which opens offline and prints well."""

import logging
from pathlib import Path

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from core.analysis.days.summary import DaysSummary
from core.analysis.plan import schedule
from core.analysis.plan.bottleneck import core_of_proof, has_short_proof
from core.analysis.plan.lateness import Lateness
from core.analysis.plant.roster import all_alike
from core.analysis.plant.working_days import has_many_days, spans_days
from core.analysis.replanning.outcome import least_late_plan
from core.analysis.savings.baseline import Baseline, baseline
from core.analysis.savings.saving import Saving
from core.analysis.staffing.advice import Advice
from core.analysis.staffing.background import Background
from core.analysis.staffing.curves import TARGET, Curves, takes_long
from core.charts import busy, gantt
from core.charts.days import head_counts
from core.charts.palette import Chart
from core.charts.staffing import staffing_curves
from core.charts.timeline import Timeline
from core.charts.vega_lite import with_records
from core.model.instance import Instance
from core.model.parameter import VARIATION
from core.model.phrases import counted
from core.model.plan import Plan
from core.model.result import Result
from core.model.text import printable
from core.reports import rendering
from core.simulation.stress import stress
from core.version import __version__
from core.wording.assumptions import NOT_GIVEN, assumptions
from core.wording.days import certainty_of_days, coverage, notes_on_days
from core.wording.grammar import sentences
from core.wording.lateness import lateness_text
from core.wording.proof import bottleneck_text, certainty, what_is_known
from core.wording.replan import offer_text
from core.wording.savings import baseline_note, headline, headline_of_days, saving_figures
from core.wording.staffing import advice_rule, advice_table, advice_text, machines_by_worker
from core.wording.tasks import in_floor_words
from core.wording.warnings import plan_warnings

WIDTH, BUSY_HEIGHT, MOST_TASKS_DRAWN = 760, 140, 400
MISSING_CHART = Markup(
    '<p class="caution"><b>A chart is missing here.</b> {} '
    "No figure depends on it, and the plan as a workbook lists every task.</p>"
)

_notices = logging.getLogger("crewfit")


def report(
    instance: Instance,
    result: Result,
    variation: float = float(VARIATION.default),
    summary: DaysSummary | None = None,
    advice: Advice | None = None,
) -> str:
    """With a `summary`, the answer is that of its many days, and `instance` is the one shown.

    Without an `advice`, it is worked out here unless that would take long. A chart that cannot be
    drawn is left out, which the report and a notice say.
    """
    rendering.get_ready()
    charts = _Charts()
    whole, today = summary.whole if summary else instance, baseline(instance)
    if summary:
        title, saving = headline_of_days(summary), Saving.of_days(summary)
        lead = [coverage(summary), certainty_of_days(summary), *notes_on_days(summary)]
    else:
        title = headline(instance, today, result)
        saving = Saving.of_plan(instance, today, result.plan) if result.plan else None
        lead = [certainty(result), baseline_note(today)] if result.plan else []
        if instance.routines:
            lead.append(f"This is one drawn day, number {instance.day}. Other days may differ.")
    if advice is None and result.metrics and not takes_long(whole):
        advice = _advice(whole, result, variation, summary, today)
    timeline = Timeline(instance, instance.horizon)
    crowded = busy.is_crowded(timeline) or len(instance.tasks) > MOST_TASKS_DRAWN

    def drawn(plan: Plan | None) -> Markup | None:
        if plan is None:
            return None
        activities = schedule.activities(instance, plan)
        if crowded:
            most = schedule.most_on_shift(instance, plan)
            return charts.svg(busy.over_time(activities, timeline, most, BUSY_HEIGHT))
        return charts.svg(gantt.by_worker(activities, schedule.workloads(instance, plan), timeline))

    def expected(plan: Plan | None) -> str | None:
        if plan is None:
            return None
        return lateness_text(instance, Lateness.of(stress(instance, plan, variation)))

    source = Path(__file__).with_name("report.html").read_text("utf-8")
    html = (
        Environment(autoescape=True, undefined=StrictUndefined)
        .from_string(source)
        .render(
            instance=instance,
            result=result,
            offer="" if result.plan else offer_text(instance, least_late_plan(instance, result)),
            today=today,
            whole=whole,
            headline=title,
            lead=sentences(*lead),
            figures=saving_figures(whole, saving) if saving else [],
            warnings=plan_warnings(instance, result.plan) if result.plan else [],
            assumptions=assumptions(whole, variation),
            not_given=NOT_GIVEN,
            days_chart=charts.svg(head_counts(summary)) if summary else None,
            gantt=gantt,
            counted=counted,
            version=__version__,
            expected=[expected(result.plan), expected(today.plan)],
            advice=advice,
            advice_text=advice_text,
            advice_rule=advice_rule,
            advice_rows=advice_table(advice) if advice else [],
            curves_chart=charts.svg(staffing_curves(advice), 220) if advice else None,
            zones=[machines_by_worker(whole, row) for row in advice.best if row.way == "zones"]
            if advice
            else [],
            chart_key=busy.key(timeline) if crowded else gantt.worker_key(instance),
            today_chart=drawn(today.plan),
            plan_chart=drawn(result.plan),
            why_not=_why_not(instance, result),
            bottleneck_chart=_bottleneck(instance, result, charts),
            workloads=schedule.workloads(instance, result.plan).to_dict("records")
            if result.plan
            else [],
        )
    )
    if charts.failures:
        missing = counted(len(charts.failures), "chart")
        _notices.warning(
            "%s", f"The report lacks {missing}, and has all else. {charts.failures[0]}"
        )
    return printable(html)


class _Charts:
    """Draws a report's charts, and remembers why any is missing."""

    def __init__(self) -> None:
        self.failures: list[str] = []

    def svg(self, chart: Chart, height: int | None = None) -> Markup:
        spec = with_records(chart) | {"width": WIDTH, "config": {"view": {"stroke": None}}}
        spec |= {"height": height} if height else {}
        try:
            return Markup(rendering.to_svg(spec))
        except rendering.NotDrawn as error:
            self.failures.append(str(error))
            return MISSING_CHART.format(error)


def _why_not(instance: Instance, result: Result) -> str:
    """Why there are not fewer workers, or no plan. A long proof gives way to its bottleneck."""
    message = in_floor_words(instance, result.message, result.bottleneck)
    if not result.metrics or result.metrics.workers == 1:
        return message
    known = what_is_known(instance, result)
    if has_short_proof(instance, result):
        return message if all_alike(instance) else f"{known} {message}"
    return f"{known} {bottleneck_text(instance, result)}"


def _bottleneck(instance: Instance, result: Result, charts: _Charts) -> Markup | None:
    if not result.bottleneck or (result.plan and not has_short_proof(instance, result)):
        return None
    shown = core_of_proof(instance, result)
    return charts.svg(gantt.bottleneck(schedule.windows(instance, shown), instance))


def _advice(
    whole: Instance,
    result: Result,
    variation: float,
    summary: DaysSummary | None,
    today: Baseline,
) -> Advice:
    """The plan's head count is given as the one on paper only if its cost is proven."""
    assert result.metrics
    assert result.plan
    least = (
        result.metrics.workers if result.status == "optimal" and not has_many_days(whole) else None
    )
    if summary:
        background = Background.of_days(summary)
    else:
        cost = Saving.of_plan(whole, today, result.plan).cost_today
        background = Background(least, today.workers, None if spans_days(whole) else cost)
    curves = Curves.for_advice(whole, variation, background.today)
    return Advice(whole, curves.complete(float(TARGET.default)), float(TARGET.default), background)
