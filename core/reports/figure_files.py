"""A chart as a file that stands alone: with a title, and with notes on what it shows."""

import textwrap
from collections.abc import Sequence

from markupsafe import escape

from core.charts.palette import Chart
from core.charts.vega_lite import Spec, with_records
from core.model.text import printable
from core.reports import rendering

WIDTH, NOTE_LENGTH, LINE_HEIGHT = 640, 135, 22
PIXELS_PER_POINT = 3


def svg(chart: Chart, title: str, notes: Sequence[str]) -> str:
    """A download cannot show an error, so the file itself says if the chart is missing."""
    try:
        return rendering.to_svg(_spec(chart, title, notes))
    except rendering.NotDrawn as error:
        return _words_alone([title, "This chart is missing.", str(error)])


def png(chart: Chart, title: str, notes: Sequence[str]) -> bytes:
    return rendering.to_png(svg(chart, title, notes), PIXELS_PER_POINT)


def _words_alone(lines: Sequence[str]) -> str:
    texts = "".join(
        f'<text x="12" y="{LINE_HEIGHT * number}">{escape(printable(line))}</text>'
        for number, line in enumerate(lines, 1)
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" '
        f'height="{LINE_HEIGHT * (len(lines) + 1)}" font-family="sans-serif" font-size="13">'
        f'<rect width="100%" height="100%" fill="white"/>{texts}</svg>'
    )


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
