"""Charts of how the methods fare from instance to instance."""

from collections.abc import Sequence

import altair as alt
import pandas as pd

from core.analysis.comparison.figures import BAND_ENDS
from core.analysis.comparison.labels import short_names
from core.charts.methods import NARROW, PHONE, ROW, method_marks, method_rows
from core.charts.palette import GAP_COLOURS, INK, Chart
from core.wording.measures import worded

BANDS = (
    "None",
    *(f"Up to {100 * end:g}%" for end in BAND_ENDS[1:]),
    f"Over {100 * BAND_ENDS[-1]:g}%",
)
DARK_BANDS = (0, len(BANDS) - 2, len(BANDS) - 1)
MOST_INSTANCES, MOST_NAMED = 150, 40
"""More instances make no heat map, or one without names."""
UNPROVEN = " *"
LETTER = 5.6
"""Pixels, in a cell of the heat map."""


def gap_distribution(gaps: pd.DataFrame, methods: Sequence[str]) -> Chart:
    """The thesis's Figure 9."""
    counts = gaps.groupby(["method", "band"]).size().reset_index(name="instances")
    scale = alt.Scale(domain=[0, gaps["digest"].nunique()], nice=False)
    axis = alt.Axis(tickMinStep=1, tickCount=6, format="d")
    return (
        alt.Chart(_with_band_names(counts))
        .mark_bar()
        .encode(
            x=alt.X("instances:Q", title="Instances", axis=axis, scale=scale),
            y=method_rows(methods),
            color=_band_colour(),
            order="band:Q",
            tooltip=["method:N", "gap:N", "instances:Q"],
        )
        .properties(height=alt.Step(ROW))
    )


def gap_per_instance(gaps: pd.DataFrame, methods: Sequence[str]) -> Chart:
    """A star marks an instance whose best cost is not proven."""
    plants = gaps.drop_duplicates("digest")
    short = short_names(plants)
    labels = [
        name + UNPROVEN * (not proven)
        for name, proven in zip(short, plants["best_is_proven"], strict=True)
    ]
    rows = _with_band_names(gaps).assign(
        label=gaps["digest"].map(dict(zip(plants["digest"], labels, strict=True))),
        written=gaps["cost_gap"].map(_percent),
        against=gaps["best_is_proven"].map(
            {True: "a proven optimum", False: "the best stored run"}
        ),
    )
    named, title = len(labels) <= MOST_NAMED, ["Instance, from fewest to most tasks"]
    if not plants["best_is_proven"].all():
        title.append("* The best cost is not proven")
    axis = alt.Axis(
        labelAngle=alt.ExprRef(f"{NARROW} ? -90 : -45") if named else 0,
        labelAlign="right" if named else "center",
        labelBaseline="middle",
        labelPadding=8,
        labelExpr="datum.value" if named else f"slice(datum.value, -2) === '{UNPROVEN}' ? '*' : ''",
        labelLimit=260,
        maxExtent=280,
        labelOverlap=alt.ExprRef("bandwidth('x') < 11") if named else False,
        ticks=False,
    )
    columns = ["label", "name", "method", "tasks", "written", "workers", "band", "gap", "against"]
    base = alt.Chart(rows[columns]).encode(
        x=alt.X("label:N", title=title, scale=alt.Scale(domain=labels), axis=axis),
        y=method_rows(methods),
        tooltip=[
            alt.Tooltip("name:N", title="Instance"),
            alt.Tooltip("method:N", title="Method"),
            alt.Tooltip("tasks:Q", title="Tasks"),
            alt.Tooltip("written:N", title="Cost gap"),
            alt.Tooltip("against:N", title="Against"),
            alt.Tooltip("workers:Q", title="Workers", format=".1~f"),
        ],
    )
    layers = [base.mark_rect(stroke="white", strokeWidth=0.5 * named).encode(color=_band_colour())]
    if named:
        dark = alt.FieldOneOfPredicate(field="band", oneOf=list(DARK_BANDS))
        fits = f"bandwidth('x') < {max(34, LETTER * rows['written'].str.len().max()):g} ? 0 : 1"
        layers.append(
            base.mark_text(fontSize=10, opacity=alt.ExprRef(fits)).encode(
                text="written:N",
                color=alt.when(dark).then(alt.value("white")).otherwise(alt.value(INK)),
            )
        )
    return alt.layer(*layers).properties(height=alt.Step(ROW))


def profile(steps: pd.DataFrame, methods: Sequence[str], measure: str) -> Chart:
    """A performance profile of "cost" or "runtime"."""
    if measure == "cost":
        # Equal crews differ by tenths of a percent and a worker more by tens, and both must show.
        steps = steps.assign(ratio=100 * (steps["ratio"] - 1))
        last, title = (
            max(steps["ratio"].max() * 1.2, 1),
            "Cost over the best (%, log scale from 0.1)",
        )
        scale = alt.Scale(type="symlog", constant=0.05, domain=[0, last], nice=False, padding=6)
        ticks = [0, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 10_000]
    else:
        last, title = max(steps["ratio"].max() * 1.2, 2), "Multiple of the fastest (log scale)"
        scale = alt.Scale(type="log", domain=[1, last], nice=False, padding=6)
        ticks = [factor * 10**power for power in range(12) for factor in (1, 3)]
    ends = steps.drop_duplicates("method", keep="last").assign(ratio=last)
    values = [tick for tick in ticks if tick <= last]
    axis = alt.Axis(
        labelExpr="format(datum.value, ',~r')",
        values=values,
        labelOverlap="greedy",
        labelFlush=False,
    )
    return (
        alt.Chart(pd.concat([steps, ends], ignore_index=True))
        .mark_line(interpolate="step-after", strokeWidth=2, aria=False)
        .encode(
            x=alt.X("ratio:Q", title=title, scale=scale, axis=axis),
            y=alt.Y(
                "share:Q",
                title="Instances within it (%)",
                scale=alt.Scale(domain=[0, 1], padding=6, nice=False),
                axis=alt.Axis(format="%", tickCount=5),
            ),
            **method_marks(methods, lines=True),
        )
        .properties(height=_height(methods))
    )


def runtime_by_size(by_size: pd.DataFrame, methods: Sequence[str]) -> Chart:
    """The thesis's Figure 10."""
    written = [worded("runtime", seconds) for seconds in by_size["runtime"]]
    return (
        alt.Chart(by_size.assign(runtime=by_size["runtime"].clip(lower=1e-6), written=written))
        .mark_point(filled=True, size=45, opacity=0.8)
        .encode(
            x=alt.X("tasks:Q", title="Tasks", scale=alt.Scale(zero=False, padding=10)),
            y=alt.Y(
                "runtime:Q",
                title="Runtime (s, log scale)",
                scale=alt.Scale(type="log"),
                axis=alt.Axis(format="~g", tickCount=5),
            ),
            tooltip=["method:N", "tasks:Q", alt.Tooltip("written:N", title="runtime")],
            **method_marks(methods),
        )
        .properties(height=_height(methods))
    )


def _percent(gap: float) -> str:
    """To a tenth of a percent, as in the tables. A gap that is there never reads as none."""
    if 0 < gap < 1e-5:
        return "<0.001%"
    return worded("cost_gap", gap).replace(".0%", "%")


def _height(methods: Sequence[str]) -> int:
    """On a page, it includes the legend."""
    return 340 + 14 * len(methods)


def _with_band_names(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.assign(gap=frame["band"].map(dict(enumerate(BANDS))))


def _band_colour() -> alt.Color:
    columns = alt.ExprRef(f"{PHONE} ? 2 : {NARROW} ? 4 : {len(BANDS)}")
    legend = alt.Legend(orient="bottom", columns=columns, symbolStrokeWidth=0)
    scale = alt.Scale(domain=list(BANDS), range=list(GAP_COLOURS))
    return alt.Color("gap:N", title="Cost gap", scale=scale, legend=legend)
