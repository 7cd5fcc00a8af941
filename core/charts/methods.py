"""How every chart of a comparison names and marks the methods."""

from collections.abc import Sequence
from itertools import cycle, islice
from typing import Any

import altair as alt

from core.charts.palette import DASHES, SHAPES, Chart, method_scale

ROW, LABEL_LIMIT = 28, 320
PHONE, NARROW = "containerSize()[0] < 520", "containerSize()[0] < 820"
"""Vega expressions. They are false in a file, which has no container."""


def method_rows(
    methods: Sequence[str],
    field: str = "method:N",
    domain: Sequence[Any] = (),
    label: str = "datum.value",
) -> alt.Y:
    """On a narrow page, a long name breaks before its first step or its settings."""
    broken = f"split(replace({label}, /(\\+| \\()/, '|$1'), '|')"
    axis = alt.Axis(
        labelExpr=f"{NARROW} && length({label}) > 16 ? {broken} : {label}",
        labelLimit=alt.ExprRef(f"{PHONE} ? 120 : {NARROW} ? 200 : {LABEL_LIMIT}"),
        labelFontSize=alt.ExprRef(f"{PHONE} ? 10 : {NARROW} ? 11 : 12"),
        labelLineHeight=10,
        labelOverlap=False,
        labelFlush=False,
        ticks=False,
        domain=False,
        grid=False,
        labelPadding=6,
    )
    return alt.Y(field, title=None, scale=alt.Scale(domain=list(domain or methods)), axis=axis)


def method_colour(methods: Sequence[str]) -> alt.Color:
    return alt.Color("method:N", scale=method_scale(methods), legend=None)


def method_marks(methods: Sequence[str], lines: bool = False) -> dict[str, Chart]:
    """A colour and a shape or a dash for each method, in one legend."""
    legend = alt.Legend(
        orient="bottom",
        direction="vertical",
        columns=alt.ExprRef(f"{PHONE} ? 1 : {NARROW} ? 2 : 3"),
        labelLimit=LABEL_LIMIT,
        symbolLimit=0,
        symbolType="stroke" if lines else alt.Undefined,
        symbolSize=700 if lines else 80,
    )
    cues: list[Any] = list(islice(cycle(DASHES if lines else SHAPES), len(methods)))
    scale = alt.Scale(domain=list(methods), range=cues)
    channel, kind = ("strokeDash", alt.StrokeDash) if lines else ("shape", alt.Shape)
    return {
        "color": alt.Color("method:N", title="Method", scale=method_scale(methods), legend=legend),
        channel: kind("method:N", title="Method", scale=scale, legend=legend),
    }
