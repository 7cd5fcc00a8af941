"""The head count of each day, beside today's."""

import altair as alt
import pandas as pd

from core.analysis.days.summary import DaysSummary
from core.analysis.plant.working_days import DayName
from core.charts.palette import BLUE, GREY, ORANGE, RED, Chart
from core.charts.timeline import ROOM

COLOURS = {"Proven": BLUE, "Not proven": ORANGE, "No plan": RED, "Today": GREY}
PROVEN, OPEN, NO_PLAN, TODAY = COLOURS


def head_counts(summary: DaysSummary, all_days: list[DayName] | None = None) -> Chart:
    """`all_days` keeps room for those that are still being solved."""
    verdicts = {"optimal": PROVEN, "feasible": OPEN}
    frame = pd.DataFrame(
        [(str(d.day), d.workers, d.today, verdicts.get(d.status, NO_PLAN)) for d in summary.days],
        columns=["day", "workers", "today", "verdict"],
    ).astype({"workers": float, "today": float})
    kinds = [kind for kind in COLOURS if kind == TODAY or kind in set(frame["verdict"])]
    scale = alt.Scale(domain=kinds, range=[COLOURS[kind] for kind in kinds])
    legend = alt.Legend(orient="top", columns=alt.ExprRef(f"{ROOM} < 340 ? 2 : 4"))
    colour = alt.Color("verdict:N", title=None, scale=scale, legend=legend)
    names = list(map(str, all_days or frame["day"]))
    base = alt.Chart(frame).encode(
        x=alt.X(
            "day:O",
            title="Drawn day" if summary.drawn else "Day",
            scale=alt.Scale(domain=names),
            axis=alt.Axis(labelAngle=0, labelOverlap="greedy", labelSeparation=8),
        ),
        tooltip=["day", "workers", "today", "verdict"],
    )
    axis = alt.Axis(tickMinStep=1, format="d", labelPadding=4, titlePadding=4)
    bars = base.mark_bar().encode(y=alt.Y("workers:Q", title="Workers", axis=axis), color=colour)
    marks = (
        base.transform_filter(f"datum.verdict != '{PROVEN}'")
        .transform_calculate(top="datum.workers || 0", sign="isValid(datum.workers) ? '?' : '×'")
        .mark_text(dy=-8, fontSize=14)
        .encode(y="top:Q", text="sign:N", color=colour)
    )
    today = (
        base.transform_calculate(verdict=f"'{TODAY}'")
        .mark_tick(orient="horizontal", thickness=3, opacity=1, width=alt.RelativeBandSize(1))
        .encode(y="today:Q", color=colour)
    )
    return alt.layer(bars, marks, today).properties(height=240)
