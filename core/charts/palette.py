"""Colours that people with colour-vision deficiency can tell apart, on light and on dark."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import altair as alt

Chart = Any
"""Any Altair chart, layered or not."""

BLUE, ORANGE, GREEN, RED, GREY = "#2b85c2", "#e69f00", "#009e73", "#d55e00", "#8a8f98"
INK = "#16181d"
PAGE_INK = "currentColor"
"""That of the text around a chart, on light and dark. In a file it is black."""
TEAM = "#7a5fd0"
"""An outline that shows on light and dark pages, and around every machine's colour."""

MACHINE_COLOURS = (
    "#77aadd", "#ee8866", "#eedd88", "#ffaabb", "#99ddff", "#44bb99", "#bbcc33", "#c8a2e8",
    "#aaaa00", "#d98c8c", "#d9a066", "#8fd6c8", "#e58fd0", "#9aa5ff", "#ffcc99", "#b5d99c",
)  # fmt: skip
"""Paul Tol's light scheme, extended. Dark text is readable on each of them.

None is grey, which is for walks, rests and time on shift.
"""

METHOD_COLOURS = {
    "auto": BLUE,
    "auto+steady": "#44aa99",
    "anneal": "#56b4e9",
    "per-machine": GREY,
    "per-machine+insertion": "#a6761d",
    "per-machine+insertion+balance": "#999933",
    "random": ORANGE,
    "random+insertion": RED,
    "random+insertion+balance": "#cc79a7",
    "milp-cost": GREEN,
    "milp-minmax": "#8877dd",
    "milp-deviation": "#aa4499",
}
SPARE_COLOURS = ("#cc6677", "#6699cc", "#ddaa33", "#77aa44", "#bb77dd")
GAP_COLOURS = (BLUE, "#92c5de", "#dcecf2", "#fee391", "#fe9929", "#cc4c02", "#7a2e06")
"""From no cost gap to the largest: blue while a gap is small change, warm once it is not."""
DASHES = ([1, 0], [8, 4], [2, 3], [10, 3, 2, 3], [4, 4], [14, 4], [6, 3, 2, 3, 2, 3])
SHAPES = (
    "circle",
    "square",
    "triangle-up",
    "diamond",
    "cross",
    "triangle-down",
    "triangle-left",
    "triangle-right",
)


def machine_scale(machines: Sequence[str]) -> alt.Scale:
    colours = [colour for colour, _ in zip(cycle(MACHINE_COLOURS), machines)]
    return alt.Scale(domain=list(machines), range=colours)


def method_scale(variants: Sequence[str]) -> alt.Scale:
    """A method's colour depends on its name alone, so it is the same on every page."""

    def colour(variant: str) -> str:
        spare = SPARE_COLOURS[sum(variant.encode()) % len(SPARE_COLOURS)]
        return METHOD_COLOURS.get(variant.removesuffix(" (no warm start)"), spare)

    return alt.Scale(domain=list(variants), range=[colour(variant) for variant in variants])
