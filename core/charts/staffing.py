"""What each further worker buys, in each way of working."""

import altair as alt
import pandas as pd

from core.analysis.staffing.advice import Advice
from core.charts.palette import BLUE, GREEN, GREY, ORANGE, RED, SHAPES, Chart
from core.model.instance import Instance
from core.wording.lateness import lateness_text
from core.wording.staffing import NAMES

LEAST_LATE_SHARE = 1e-4
"""The axis is logarithmic in the share of late tasks, and ends here."""
HIGHEST_COST = 1.6
"""Times the dearest recommended crew. Crews far too small would flatten the part that matters."""


def staffing_curves(advice: Advice) -> Chart:
    """Wages plus waiting if waiting has a price, and else the share of tasks on time."""
    instance, rows, target = advice.instance, advice.rows, advice.target
    priced, today = advice.priced, advice.background.today
    frame = pd.DataFrame(
        {
            "way": NAMES[row.way],
            "workers": row.workers,
            "value": row.total_cost if priced else max(LEAST_LATE_SHARE, 1 - row.on_time_tasks),
            "on_time": row.on_time_tasks,
            "output": row.output,
            "risk": lateness_text(instance, row.lateness),
            "recommended": row.recommended,
        }
        for row in rows
    )
    if priced:
        shown = frame[frame["recommended"] | (frame["workers"] == today)]
        top = HIGHEST_COST * shown["value"][shown["recommended"]].max()
        top = min(frame["value"].max(), max(top, shown.groupby("workers")["value"].min().max()))
        y = _cost_axis(instance, frame["value"].min(), top)
    else:
        y = _on_time_axis(max(frame["value"].max(), 1 - target))
    names, legend = list(NAMES.values()), alt.Legend(orient="top", title=None, symbolSize=90)
    counts = [*frame["workers"], today or rows[0].workers]
    x = alt.X(
        "workers:Q",
        title="Workers",
        axis=alt.Axis(tickMinStep=1, format="d", grid=False),
        scale=alt.Scale(domain=[min(counts) - 0.4, max(counts) + 0.4], nice=False),
    )
    colour = alt.Color(
        "way:N", scale=alt.Scale(domain=names, range=[BLUE, ORANGE, GREEN]), legend=legend
    )
    shape = alt.Shape("way:N", scale=alt.Scale(domain=names, range=SHAPES[:3]), legend=legend)
    base = alt.Chart(frame).encode(x=x, y=y, color=colour)
    tooltip = [
        alt.Tooltip("way", title="Way of working"),
        alt.Tooltip("workers", title="Workers"),
        alt.Tooltip("risk", title="Expect"),
        alt.Tooltip("on_time", title="Tasks on time", format=".2%"),
        alt.Tooltip("output", title="Output", format=".1%"),
    ]
    if priced:
        tooltip.append(alt.Tooltip("value", title="Wages plus waiting", format=",.0f"))
    layers = [
        base.mark_line(clip=True),
        base.mark_point(filled=True, size=70, opacity=1, clip=True).encode(
            shape=shape, tooltip=tooltip
        ),
        alt.Chart(frame[frame["recommended"]])
        .mark_point(size=420, strokeWidth=2, opacity=1)
        .encode(x=x, y=y, stroke=alt.Stroke("way:N", scale=colour["scale"], legend=None)),
    ]
    if today:
        mark = alt.Chart(pd.DataFrame({"workers": [today]})).encode(x=x)
        layers.insert(0, mark.mark_rule(color=GREY, strokeDash=[3, 3]))
        layers.append(
            mark.mark_text(text="Today", color=GREY, y="height", dy=-9, dx=-5, align="right")
        )
    if not priced:
        goal = alt.Chart(pd.DataFrame({"value": [max(LEAST_LATE_SHARE, 1 - target)]})).encode(y=y)
        layers.insert(0, goal.mark_rule(color=RED, strokeDash=[5, 3]))
        layers.append(goal.mark_text(text="Target", color=RED, align="left", x=4, dy=-8))
    return alt.layer(*layers).properties(height=340)


def _on_time_axis(worst: float) -> alt.Y:
    return alt.Y(
        "value:Q",
        title="Tasks on time (%)",
        scale=alt.Scale(
            type="log", domain=[min(1.3, max(0.1, 1.5 * worst)), LEAST_LATE_SHARE / 1.6], nice=False
        ),
        axis=alt.Axis(
            labelOverlap=False,
            values=[1, 0.1, 0.01, 0.001, LEAST_LATE_SHARE],
            labelExpr="format(1 - datum.value, '.2~%')",
        ),
    )


def _cost_axis(instance: Instance, lowest: float, highest: float) -> alt.Y:
    margin = 0.08 * (highest - lowest) or 1
    return alt.Y(
        "value:Q",
        title="Wages plus waiting" + (f" ({instance.currency})" if instance.currency else ""),
        scale=alt.Scale(domain=[max(0, lowest - margin), highest + margin], nice=False),
    )
