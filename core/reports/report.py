"""A report for management: one HTML file without scripts, which opens offline and prints well."""

from pathlib import Path

import altair as alt
import vl_convert
from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from core.analysis import savings, schedule
from core.analysis.money import Money
from core.charts import gantt
from core.charts.palette import Chart
from core.charts.timeline import Timeline
from core.model.instance import Instance
from core.model.plan import Plan
from core.model.result import Result
from core.simulation.stress import VARIATION, format_share, stress
from core.version import __version__

WIDTH, MOST_TASKS_DRAWN = 760, 400


def report(
    instance: Instance,
    result: Result,
    money: Money | None = None,
    variation: float = float(VARIATION.default),
) -> str:
    today = savings.baseline(instance)
    timeline = Timeline(
        instance, schedule.opening_view(instance, MOST_TASKS_DRAWN, result.bottleneck)
    )

    def drawn(plan: Plan | None) -> Markup | None:
        if plan is None:
            return None
        frames = schedule.activities(instance, plan), schedule.workloads(instance, plan)
        return _svg(gantt.by_worker(*frames, timeline))

    def on_time(plan: Plan | None) -> str | None:
        return format_share(stress(instance, plan, variation).on_time_tasks) if plan else None

    clash = schedule.windows(instance, result.bottleneck)
    source = Path(__file__).with_name("report.html").read_text("utf-8")
    return (
        Environment(autoescape=True, undefined=StrictUndefined)
        .from_string(source)
        .render(
            instance=instance,
            result=result,
            today=today,
            money=money or Money.for_plant(instance),
            savings=savings,
            gantt=gantt,
            version=__version__,
            variation=variation,
            on_time=[on_time(result.plan), on_time(today.plan)],
            partial=timeline.period != instance.horizon,
            today_chart=drawn(today.plan),
            plan_chart=drawn(result.plan),
            bottleneck_chart=_svg(gantt.bottleneck(clash, instance)) if result.bottleneck else None,
            workloads=schedule.workloads(instance, result.plan).to_dict("records")
            if result.plan
            else [],
        )
    )


def _svg(chart: Chart) -> Markup:
    """The renderer escapes all text, and may fetch nothing."""
    with alt.data_transformers.enable("default", max_rows=None):
        spec = chart.properties(width=WIDTH).configure_view(stroke=None).to_dict()
    return Markup(vl_convert.vegalite_to_svg(spec, allowed_base_urls=[]))
