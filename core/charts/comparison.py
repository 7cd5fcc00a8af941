"""Charts that compare methods. Each takes a frame of `core.store.queries.Comparison`."""

from collections.abc import Sequence
from itertools import cycle, islice

import altair as alt
import pandas as pd

from core.charts.palette import GREY, SHAPES, Chart, method_scale

TITLES = {
    "cost_gap": "Cost gap (%)",
    "runtime": "Runtime (s)",
    "workers": "Workers",
    "spread": "Workload spread (min)",
    "deviation": "Deviation (min)",
    "max_break": "Longest break (min)",
}
FORMATS = {"cost_gap": ".1%", "runtime": ".3~r"}
BANDS = ("None", "Up to 20%", "20 to 40%", "40 to 60%", "Over 60%")
BAND_COLOURS = ("#2b85c2", "#fee391", "#fe9929", "#cc4c02", "#7a2e06")
MOST_INSTANCES, MOST_NAMED, MOST_SCENARIOS = 150, 30, 12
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
    axis = alt.Axis(labels=named, ticks=named, labelAngle=-40, labelLimit=130)
    return (
        alt.Chart(shown[["name", "variant", "tasks", "cost_gap", "workers"]])
        .mark_point(filled=True, size=55, opacity=0.8)
        .encode(
            x=alt.X("name:N", title="Instance, from fewest to most tasks", sort=None, axis=axis),
            y=alt.Y("cost_gap:Q", title=TITLES["cost_gap"], axis=alt.Axis(format="%")),
            tooltip=["name", "variant", "tasks", _tip("cost_gap"), _tip("workers")],
            **_by_method(variants),
        )
        .properties(height=440)
    )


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
            tooltip=["variant", "tasks", _tip("runtime")],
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
    bars = base.mark_bar().encode(
        color=alt.Color("variant:N", scale=method_scale(variants), legend=None)
    )
    text = base.mark_text(align="left", dx=5, color=GREY).encode(text="note:N")
    return (bars + text).properties(height=alt.Step(26))


def across_scenarios(by_scenario: pd.DataFrame, variants: Sequence[str], measure: str) -> Chart:
    names = sorted(set(by_scenario["scenario"]))[:MOST_SCENARIOS]
    shown = by_scenario[by_scenario["scenario"].isin(names)].replace(
        {"scenario": {"": "No scenario"}}
    )
    note = shown[measure].map(("{:.1%}" if measure == "cost_gap" else "{:,.3g}").format)
    if measure != "workers":
        note += shown["workers"].map(", {:.1f} workers".format)
    base = alt.Chart(shown.assign(note=note)).encode(
        x=alt.X(
            f"{measure}:Q",
            title=f"{TITLES[measure]}, mean",
            axis=alt.Axis(format="%" if measure == "cost_gap" else "~g"),
            scale=alt.Scale(domain=[0, shown[measure].max() * 1.3 or 1]),
        ),
        y=alt.Y("scenario:N", title="Scenario", axis=alt.Axis(labelLimit=LABEL_LIMIT)),
        yOffset=alt.YOffset("variant:N", sort=list(variants)),
        tooltip=["scenario", "variant", _tip(measure), _tip("workers")],
    )
    bars = base.mark_bar().encode(color=_by_method(variants)["color"])
    text = base.mark_text(align="left", dx=5, color=GREY).encode(text="note:N")
    return (bars + text).properties(height=alt.Step(18, **{"for": "offset"}))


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
