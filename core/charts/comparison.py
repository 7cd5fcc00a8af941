"""Charts that compare methods. Each takes a frame of `core.store.queries.Comparison`."""

from collections.abc import Sequence
from itertools import cycle, islice

import altair as alt
import pandas as pd

from core.charts.palette import GREY, INK, SHAPES, Chart, method_scale

TITLES = {
    "cost_gap": "Cost gap (%)",
    "runtime": "Runtime (s)",
    "workers": "Workers",
    "cost": "Cost",
    "spread": "Workload spread (min)",
    "deviation": "Deviation (min)",
    "max_break": "Longest break (min)",
}
FORMATS = {"cost": ",.0f", "cost_gap": ".1%", "runtime": ".3~r"}
NOTES = {
    "cost_gap": "{:.1%}",
    "runtime": "{:.3f} s",
    "workers": "{:.1f} workers",
    "cost": "{:,.0f}",
}
BANDS = ("None", "Up to 20%", "20 to 40%", "40 to 60%", "Over 60%")
BAND_COLOURS = ("#2b85c2", "#fee391", "#fe9929", "#cc4c02", "#7a2e06")
MOST_INSTANCES, MOST_NAMED, MOST_LABELLED, MOST_SCENARIOS = 150, 30, 16, 12
LABEL_LIMIT = 220


def gap_distribution(bands: pd.DataFrame, variants: Sequence[str]) -> Chart:
    """The thesis's Figure 9."""
    scale = alt.Scale(domain=list(BANDS), range=list(BAND_COLOURS))
    return (
        alt.Chart(bands.assign(gap=bands["band"].map(dict(enumerate(BANDS)))))
        .mark_bar()
        .encode(
            x=alt.X("instances:Q", title="Instances", axis=alt.Axis(tickMinStep=1, format="d")),
            y=_methods(variants),
            color=alt.Color(
                "gap:N", title="Cost gap", scale=scale, legend=alt.Legend(orient="bottom")
            ),
            order="band:Q",
            tooltip=["variant", "gap", "instances"],
        )
        .properties(height=alt.Step(26))
    )


def gap_per_instance(per_instance: pd.DataFrame, variants: Sequence[str]) -> Chart:
    """Instances from small to large. Of very many, an even selection is shown."""
    ids = per_instance["instance_id"].unique()
    shown = per_instance[
        per_instance["instance_id"].isin(ids[:: 1 + (len(ids) - 1) // MOST_INSTANCES])
    ]
    twins = shown.groupby("instance")["instance_id"].transform("nunique") > 1
    shown = shown.assign(
        name=shown["instance"].mask(
            twins, shown["instance"] + " #" + shown["instance_id"].astype(str)
        )
    )
    named = len(ids) <= MOST_NAMED
    axis = alt.Axis(labels=named, ticks=named, labelAngle=-45, labelLimit=130, labelOverlap=False)
    base = alt.Chart(shown[["name", "variant", "tasks", "cost_gap", "workers", "band"]]).encode(
        x=alt.X(
            "name:N",
            title="Instance, from fewest to most tasks",
            sort=list(shown["name"].unique()),
            axis=axis,
        ),
        y=_methods(variants),
        tooltip=["name", "variant", "tasks", _tip("cost_gap"), _tip("workers")],
    )
    bands = alt.Scale(domain=list(range(len(BANDS))), range=list(BAND_COLOURS))
    chart = base.mark_rect(stroke="white", strokeWidth=0.5).encode(
        color=alt.Color("band:O", scale=bands, legend=None)
    )
    if len(ids) <= MOST_LABELLED:
        ink = (
            alt.when("datum.band === 1 || datum.band === 2")
            .then(alt.value(INK))
            .otherwise(alt.value("white"))
        )
        chart += base.mark_text(fontSize=10).encode(
            text=alt.Text("cost_gap:Q", format=".2~p"), color=ink
        )
    return chart.properties(height=alt.Step(26))


def runtime_by_size(by_size: pd.DataFrame, variants: Sequence[str]) -> Chart:
    """The thesis's Figure 10."""
    return (
        alt.Chart(by_size[by_size["runtime"] > 0])
        .mark_point(filled=True, size=45, opacity=0.8)
        .encode(
            x=alt.X("tasks:Q", title="Tasks"),
            y=alt.Y(
                "runtime:Q",
                title="Runtime (s, log scale)",
                scale=alt.Scale(type="log"),
                axis=alt.Axis(format="~g"),
            ),
            tooltip=["variant:N", "tasks:Q", _tip("runtime")],
            **_by_method(variants),
        )
        .properties(height=420)
    )


def mean_by_method(summary: pd.DataFrame, measure: str) -> Chart:
    """Each bar is labelled with the head count that goes with it."""
    known = summary.dropna(subset=measure)
    notes = [
        f"{v:,.1f} min, {n:.1f} workers"
        for v, n in zip(known[measure], known["workers"], strict=True)
    ]
    variants, room = (
        list(known["variant"]),
        alt.Scale(domainMax=max(1, known[measure].max() * 1.35)),
    )
    base = alt.Chart(known[["variant", measure]].assign(note=notes)).encode(
        x=alt.X(f"{measure}:Q", title=f"{TITLES[measure]}, mean", scale=room), y=_methods(variants)
    )
    return _labelled_bars(base, variants)


def across_scenarios(by_scenario: pd.DataFrame, variants: Sequence[str], measure: str) -> Chart:
    names = sorted(set(by_scenario["scenario"]))[:MOST_SCENARIOS]
    shown = by_scenario[by_scenario["scenario"].isin(names)].dropna(subset=measure)
    rows = shown["scenario"].replace("", "No scenario")
    if len(variants) > 1:
        rows += " · " + shown["variant"]
    notes = shown[measure].map(NOTES.get(measure, "{:,.1f} min").format)
    if measure != "workers":
        notes += shown["workers"].map(", {:.1f} workers".format)
    base = alt.Chart(shown.assign(row=rows, note=notes)).encode(
        x=alt.X(
            f"{measure}:Q",
            title=f"{TITLES[measure]}, mean",
            axis=alt.Axis(format="%" if measure == "cost_gap" else ",f", tickCount=6),
            scale=alt.Scale(domain=[0, max([0, *shown[measure]]) * 1.4 or 1]),
        ),
        y=alt.Y("row:N", title="Scenario", axis=alt.Axis(labelLimit=300, labelOverlap=False)),
        tooltip=["scenario", "variant", "instances", _tip(measure), _tip("workers")],
    )
    return _labelled_bars(base, variants)


def _labelled_bars(base: Chart, variants: Sequence[str]) -> Chart:
    bars = base.mark_bar().encode(
        color=alt.Color("variant:N", scale=method_scale(variants), legend=None)
    )
    text = base.mark_text(align="left", dx=5, color=GREY).encode(text="note:N")
    return (bars + text).properties(height=alt.Step(26))


def _methods(variants: Sequence[str]) -> alt.Y:
    return alt.Y(
        "variant:N",
        title="Method",
        sort=list(variants),
        axis=alt.Axis(labelLimit=LABEL_LIMIT, labelOverlap=False),
    )


def _by_method(variants: Sequence[str]) -> dict[str, Chart]:
    legend = alt.Legend(orient="bottom", columns=3, labelLimit=LABEL_LIMIT)
    shapes = alt.Scale(domain=list(variants), range=list(islice(cycle(SHAPES), len(variants))))
    return {
        "color": alt.Color(
            "variant:N", title="Method", scale=method_scale(variants), legend=legend
        ),
        "shape": alt.Shape("variant:N", title="Method", scale=shapes, legend=legend),
    }


def _tip(measure: str) -> alt.Tooltip:
    return alt.Tooltip(f"{measure}:Q", title=TITLES[measure], format=FORMATS.get(measure, ".1~f"))
