"""Drawing an Altair chart."""

from functools import partial

import altair as alt
import streamlit as st

from core.charts.palette import Chart

VALIDATE = False
"""Checking against Vega-Lite's schema takes a third of a page's time. The tests switch it on."""

alt.utils.schemapi.disable_debug_mode()  # else each part of a chart is checked when it is made


def draw(chart: Chart) -> None:
    # Streamlit calls `to_dict` without arguments, and Altair takes attributes for properties.
    object.__setattr__(chart, "to_dict", partial(chart.to_dict, validate=VALIDATE))
    st.altair_chart(chart, width="stretch")
