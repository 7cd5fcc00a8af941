"""A chart as a file that stands alone: with a title, and with notes on what it shows."""

import textwrap
from collections.abc import Sequence

import vl_convert

from core.charts.palette import Chart
from core.charts.vega_lite import Spec, with_records

WIDTH, NOTE_LENGTH = 640, 135
PIXELS_PER_POINT = 3


def svg(chart: Chart, title: str, notes: Sequence[str]) -> str:
    """The renderer escapes all text, and may fetch nothing."""
    return vl_convert.vegalite_to_svg(_spec(chart, title, notes), allowed_base_urls=[])


def png(chart: Chart, title: str, notes: Sequence[str]) -> bytes:
    return vl_convert.svg_to_png(svg(chart, title, notes), scale=PIXELS_PER_POINT)


def _spec(chart: Chart, title: str, notes: Sequence[str]) -> Spec:
    lines = [line for note in notes for line in textwrap.wrap(note, NOTE_LENGTH)]
    return with_records(chart) | {
        "width": WIDTH,
        "background": "white",
        "padding": 12,
        "title": {
            "text": title,
            "subtitle": lines,
            "orient": "bottom",
            "anchor": "start",
            "offset": 16,
            "subtitleFontSize": 10,
        },
        "config": {"view": {"stroke": None}},
    }
