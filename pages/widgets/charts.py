"""Drawing an Altair chart."""

import altair as alt
import streamlit as st

from core.charts.palette import Chart
from core.charts.vega_lite import with_frames

VALIDATE = False
"""Checking against Vega-Lite's schema takes a third of a page's time. The tests switch it on."""

# Otherwise Altair checks each part of a chart as it is made. This is set once, only in the
# dashboard's own process, and changes how long a chart takes but never what it holds.
alt.utils.schemapi.disable_debug_mode()


def draw(chart: Chart) -> None:
    """`st.altair_chart` is avoided: it switches Altair's transformer and theme for all threads."""
    st.vega_lite_chart(spec=with_frames(chart, validate=VALIDATE), width="stretch")
