"""Charts of the methods' means and differences. The frames are those of `comparison.figures`."""

import json
from collections.abc import Sequence

import altair as alt
import pandas as pd

from core.analysis.comparison.measures import MEASURES
from core.charts.methods import NARROW, ROW, method_colour, method_rows
from core.charts.palette import PAGE_INK, Chart, method_scale
from core.model.phrases import counted
from core.wording.measures import decimals, number

FILLED = 0.85
"""The part of a column that its longest bar or interval fills."""


def means(summary: pd.DataFrame, key: str, beside: str | None = None) -> Chart:
    """Bars with 95% intervals. `beside` is a measure whose mean is written next to each."""
    measure, methods = MEASURES[key], summary["method"].tolist()
    rows = _scaled(summary, key, key)
    if beside:
        rows["note"] += summary[beside].map(f", {{:.1f}} {beside}".format)
    longest = rows["end"].max() or 1
    base = alt.Chart(rows).encode(y=method_rows(methods), tooltip=_TIPS)
    room = alt.Scale(domain=[0, longest * (1.45 if beside else 1.15)], nice=False)
    axis = alt.Axis(values=[0, 25, 50, 75, 100]) if measure.most == 1 else alt.Axis(tickCount=5)
    x = alt.X("value:Q", title=f"{measure.title}, mean", scale=room, axis=axis)
    return alt.layer(
        base.mark_bar(height=14, opacity=0.75).encode(x=x, color=method_colour(methods)),
        _whisker(base),
        base.mark_text(align="left", dx=6, color=PAGE_INK).encode(x="end:Q", text="note:N"),
    ).properties(height=alt.Step(ROW))


def differences(paired: pd.DataFrame, key: str, reference: str) -> Chart:
    """Mean differences with 95% intervals. A point is filled if the difference is clear."""
    methods = paired["method"].tolist()
    rows = _scaled(paired, key, "difference").assign(clear=paired["verdict"] != "not clear")
    base = alt.Chart(rows).encode(y=method_rows(methods), tooltip=_TIPS)
    title = [MEASURES[key].title, f"less that of {reference}"]
    x = alt.X("value:Q", title=title, axis=alt.Axis(tickCount=5))
    return alt.layer(
        alt.Chart(pd.DataFrame({"value": [0]}))
        .mark_rule(color=PAGE_INK, strokeDash=[4, 3])
        .encode(x=x),
        _whisker(base),
        base.mark_point(size=90, opacity=1, strokeWidth=2).encode(
            x=x,
            stroke=alt.Stroke("method:N", scale=method_scale(methods), legend=None),
            fill=alt.Fill("method:N", scale=method_scale(methods), legend=None),
            fillOpacity=alt.when("datum.clear").then(alt.value(1)).otherwise(alt.value(0)),
        ),
    ).properties(height=alt.Step(ROW))


def across_scenarios(by_scenario: pd.DataFrame, keys: Sequence[str]) -> Chart:
    """A column of bars for each measure, each to its own scale, and rows by scenario and method.

    It is one view, as Vega-Lite cannot fit several side by side to the width of a page.
    """
    methods = by_scenario["method"].unique().tolist()
    groups = by_scenario.groupby("scenario", sort=False).ngroup()
    heads = by_scenario.assign(row=by_scenario.reset_index().index + groups)
    cells = []
    for column, key in enumerate(keys):
        rows = _scaled(by_scenario, key, key)
        if column == 0:
            rows["note"] += by_scenario["missing"].str.capitalize()
        stretch = FILLED / (rows["end"].max() or 1)
        places = {f"{name}_at": column + rows[name] * stretch for name in ("value", "low", "high")}
        cells.append(rows.assign(**places, left=column, row=heads["row"] + 1))
    labels = dict(zip(heads["row"] + 1, heads["method"], strict=True))
    sizes = heads.groupby("scenario")["instances"].max()
    heads = heads.drop_duplicates("scenario")
    names = [
        (name or "No scenario") + (f" ({counted(sizes[name], 'instance')})" if sizes[name] else "")
        for name in heads["scenario"]
    ]
    titles = [[MEASURES[key].name, *_unit(key)] for key in keys]
    broken = [
        [*name.rsplit(" ", 1), *(u.replace(" of shift", "") for u in unit)]
        for name, *unit in titles
    ]
    columns = alt.Axis(
        orient="top",
        values=list(range(len(keys))),
        labelExpr=f"({NARROW} ? {broken} : {titles})[datum.value]",
        labelAlign="left",
        labelBaseline="top",
        labelPadding=34,
        labelFlush=False,
        labelOverlap=False,
        labelFontSize=alt.ExprRef(f"{NARROW} ? 10 : 12"),
        ticks=False,
        grid=False,
        domain=False,
    )
    x = alt.X(
        "left:Q", title=None, axis=columns, scale=alt.Scale(domain=[0, len(keys)], nice=False)
    )
    every = list(range(len(by_scenario) + len(heads)))
    name = f"{json.dumps([labels.get(row, '') for row in every])}[datum.value]"
    y = method_rows(methods, "row:O", every, name)
    base = alt.Chart(pd.concat(cells, ignore_index=True)).encode(y=y, tooltip=_TIPS)
    return alt.layer(
        base.mark_bar(height=7, yOffset=6, opacity=0.75).encode(
            x=x, x2="value_at:Q", color=method_colour(methods)
        ),
        base.mark_rule(color=PAGE_INK, strokeWidth=1, yOffset=6).encode(
            x="low_at:Q", x2="high_at:Q"
        ),
        base.mark_text(align="left", dy=-4, color=PAGE_INK).encode(x="left:Q", text="note:N"),
        alt.Chart(pd.DataFrame({"row": heads["row"].tolist(), "name": names}))
        .mark_text(
            align="left",
            dy=3,
            fontWeight="bold",
            fontSize=12,
            color=PAGE_INK,
            limit=alt.ExprRef("width"),
        )
        .encode(x=alt.value(0), y=y, text="name:N"),
    ).properties(height=alt.Step(ROW))


_TIPS = [
    alt.Tooltip("method:N", title="Method"),
    alt.Tooltip("mean:N", title="Mean"),
    alt.Tooltip("interval:N", title="95% interval"),
]


def _unit(key: str) -> list[str]:
    return [f"({MEASURES[key].unit})"] if MEASURES[key].unit else []


def _scaled(frame: pd.DataFrame, key: str, column: str) -> pd.DataFrame:
    """Adds `value`, `low` and `high` in the measure's unit, the outermost of them, and texts."""
    names = {column: "value", f"{column}_low": "low", f"{column}_high": "high"}
    rows = frame[list(names)].rename(columns=names) * MEASURES[key].scale
    places = decimals(key, frame[column])
    notes = [number(value, places) for value in rows["value"]]
    intervals = [
        "None" if pd.isna(low) else f"{number(low, places)} to {number(high, places)}"
        for low, high in zip(rows["low"], rows["high"], strict=True)
    ]
    texts = {"note": notes, "mean": notes, "interval": intervals}
    return rows.assign(end=rows.max(axis=1), method=frame["method"], **texts)


def _whisker(base: Chart) -> Chart:
    return base.mark_rule(color=PAGE_INK, strokeWidth=1.5).encode(x="low:Q", x2="high:Q")
