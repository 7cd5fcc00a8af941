"""Charts of sweeps."""

from collections.abc import Mapping, Sequence

import altair as alt
import pandas as pd

from core.analysis.plan.head_count import workers_and_cost
from core.analysis.what_if.sweep import Point
from core.charts.palette import BLUE, GREY, INK, ORANGE, RED, Chart
from core.model.result import Result

VERDICTS = {
    "optimal": "Proven",
    "feasible": "Not proven",
    "infeasible": "Impossible",
    "unknown": "No plan found",
}
MEASURES = {"workers": "Workers", "cost": "Cost"}


def sweep_steps(points: Mapping[Point, Result], lever: str, measure: str) -> Chart:
    """Points without a plan stand on the axis."""
    frame = _frame(points)
    base = alt.Chart(frame.assign(shown=frame[measure].fillna(0))).encode(
        x=alt.X("x:Q", title=lever, scale=alt.Scale(zero=False, padding=14, nice=False))
    )
    axis = alt.Axis(tickMinStep=1, format=",d")
    line = base.mark_line(interpolate="step-after", color=BLUE).encode(
        y=alt.Y(f"{measure}:Q", title=MEASURES[measure], axis=axis)
    )
    kinds, legend = list(VERDICTS.values()), alt.Legend(orient="bottom", columns=2)
    marks = base.mark_point(filled=True, size=90, opacity=1).encode(
        y=alt.Y("shown:Q", title=MEASURES[measure]),
        color=alt.Color(
            "verdict:N",
            title=None,
            scale=alt.Scale(domain=kinds, range=[BLUE, ORANGE, RED, GREY]),
            legend=legend,
        ),
        shape=alt.Shape(
            "verdict:N",
            title=None,
            scale=alt.Scale(domain=kinds, range=["circle", "diamond", "cross", "square"]),
            legend=legend,
        ),
        tooltip=[alt.Tooltip("x", title=lever), "verdict", "workers", "cost"],
    )
    return (line + marks).properties(height=320)


def sweep_map(points: Mapping[Point, Result], levers: Sequence[str], measure: str) -> Chart:
    frame = _frame(points)
    marks = frame["verdict"].map(
        {"Proven": "", "Not proven": " ?", "Impossible": "×", "No plan found": "?"}
    )
    notes = frame[measure].map(lambda value: "" if pd.isna(value) else f"{value:,.0f}") + marks
    base = alt.Chart(frame.assign(note=notes)).encode(
        x=alt.X("x:O", title=levers[0], axis=alt.Axis(labelAngle=0)),
        y=alt.Y("y:O", title=levers[1], sort="descending"),
        tooltip=[
            alt.Tooltip("x", title=levers[0]),
            alt.Tooltip("y", title=levers[1]),
            "verdict",
            "workers",
            "cost",
        ],
    )
    shades = alt.Scale(range=["#e3f0fa", "#5aa7db"])
    colour = alt.Color(f"{measure}:Q", title=MEASURES[measure], scale=shades, legend=None)
    empty = base.mark_rect(color="#f3d9c8", stroke="white")
    cells = (
        base.transform_filter(f"isValid(datum.{measure})")
        .mark_rect(stroke="white")
        .encode(color=colour)
    )
    return (empty + cells + base.mark_text(color=INK).encode(text="note:N")).properties(
        height=alt.Step(36)
    )


def _frame(points: Mapping[Point, Result]) -> pd.DataFrame:
    rows = [
        (point[0], point[-1], VERDICTS[result.status], *workers_and_cost(result))
        for point, result in points.items()
    ]
    frame = pd.DataFrame(rows, columns=["x", "y", "verdict", "workers", "cost"])
    return frame.astype({"workers": float, "cost": float})
