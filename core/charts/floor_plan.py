"""Where the machines stand."""

from collections.abc import Mapping

import altair as alt
import pandas as pd

from core.analysis.plant.names import in_natural_order
from core.charts.palette import GREY, INK, Chart, machine_scale
from core.model.instance import Instance

MOST_NAMED = 60


def has_floor_plan(instance: Instance) -> bool:
    return set(instance.machines) <= {m.name for m in instance.layout if m.x is not None}


def floor_plan(instance: Instance, owners: Mapping[str, str] | None = None) -> Chart:
    """The machines that have a place and tasks, in the colours of the other charts, or in those of
    their `owners`, who are named beside them.
    """
    working = set(instance.machines)
    frame = pd.DataFrame(
        [(m.name, m.x, m.y) for m in instance.layout if m.x is not None and m.name in working],
        columns=["machine", "x", "y"],
    )
    if owners:
        frame["owner"] = frame["machine"].map(owners).fillna("nobody")
    scale = alt.Scale(zero=False, nice=False, padding=34)
    base = alt.Chart(frame).encode(
        x=alt.X("x:Q", title="Along the hall (m)", scale=scale, axis=alt.Axis(format="~f")),
        y=alt.Y("y:Q", title="Across (m)", scale=scale, axis=alt.Axis(tickCount=4, format="~f")),
        tooltip=list(frame.columns),
    )
    colours = machine_scale(in_natural_order(instance.machines))
    colour = alt.Color("machine:N", scale=colours, legend=None)
    named = len(frame) <= MOST_NAMED and frame["x"].nunique() <= 10
    chart = base.mark_square(size=300 if named else 80, opacity=1, stroke=INK, strokeWidth=0.5)
    layers = [chart.encode(color=colour)]
    if owners:
        names = machine_scale(in_natural_order(set(frame["owner"])))
        legend = alt.Legend(orient="top", title=None, symbolStrokeWidth=0)
        layers = [chart.encode(color=alt.Color("owner:N", scale=names, legend=legend))]
        if len(frame) <= MOST_NAMED:
            label = base.mark_text(dy=-18, color=GREY, fontWeight="bold", limit=70)
            layers.append(label.encode(text="owner:N"))
    if named:
        layers.append(base.mark_text(dy=19, color=GREY, limit=70).encode(text="machine:N"))
    return alt.layer(*layers).properties(
        height=min(480, 110 + (75 if owners else 50) * frame["y"].nunique())
    )
