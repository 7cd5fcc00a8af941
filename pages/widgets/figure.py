"""One figure of an answer."""

import streamlit as st

from pages.widgets.text import plain


def figure(label: str, value: str, note: str) -> None:
    """A number with a neutral line under it. Both are plain text."""
    st.metric(label, plain(value), plain(note), "off", delta_arrow="off")
