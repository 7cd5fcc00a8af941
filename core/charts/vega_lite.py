"""An Altair chart as a Vega-Lite specification, with its data frames beside it.

Altair's own `to_dict` consults a data transformer and a theme that all threads share, and that a
notebook or Streamlit may switch at any moment. Here Altair never sees a frame as data, and is never
asked for a top-level specification, so neither setting has any effect.
"""

import json
from hashlib import sha256
from typing import Any

import altair as alt
import pandas as pd

from core.charts.palette import Chart

Spec = dict[str, Any]

COMPOSITIONS = ("layer", "hconcat", "vconcat", "concat")


def with_frames(chart: Chart, *, validate: bool = False) -> Spec:
    """The specification, whose `datasets` are the chart's data frames.

    Validation against Vega-Lite's schema takes longer than all the rest, so it is left to tests.
    """
    frames: dict[str, pd.DataFrame] = {}
    spec = {"$schema": alt.SCHEMA_URL, **_part(chart, None, frames)}
    if validate:
        type(chart).validate(spec)
    return spec | {"datasets": frames}


def with_records(chart: Chart) -> Spec:
    """The specification as plain JSON values, with every row of its data."""
    spec = with_frames(chart)
    return spec | {
        "datasets": {
            name: json.loads(frame.to_json(orient="records", date_format="iso"))
            for name, frame in spec["datasets"].items()
        }
    }


def _part(chart: Chart, frame: pd.DataFrame | None, frames: dict[str, pd.DataFrame]) -> Spec:
    """`frame` is the enclosing chart's, from which Altair infers the types of fields."""
    bare = chart.copy(deep=False)
    converted: Spec = {}
    if isinstance(chart.data, pd.DataFrame):
        frame, bare.data = chart.data, alt.Undefined
        frames[name := _name(chart.data)] = chart.data
        converted["data"] = {"name": name}
    for key in COMPOSITIONS:
        if isinstance(parts := getattr(chart, key, None), list):
            converted[key], bare[key] = [_part(part, frame, frames) for part in parts], []
    if isinstance(chart, alt.FacetChart | alt.RepeatChart):
        converted["spec"], bare.spec = _part(chart.spec, frame, frames), alt.Chart()
    context = {"data": frame, "top_level": False, "pre_transform": False}
    return {**bare.to_dict(validate=False, context=context), **converted}


def _name(frame: pd.DataFrame) -> str:
    """A name that follows the content, so that a browser redraws just the charts that changed."""
    rows = pd.util.hash_pandas_object(frame, index=False, categorize=False)
    return sha256(repr(list(frame.columns)).encode() + rows.to_numpy().tobytes()).hexdigest()[:16]
