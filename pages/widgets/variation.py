"""How much task times vary. It is set once and holds on every page."""

import streamlit as st

from core.model.parameter import VARIATION
from core.simulation.duration_factors import usual_range
from pages.widgets.persistent_state import persistent, recall

KEY = "variation_percent"
USUAL_PERCENT = round(100 * float(VARIATION.default))


def current_variation() -> float:
    """The coefficient of variation, also for figures that are drawn above the slider."""
    return float(recall(KEY, USUAL_PERCENT)) / 100


def variation_input() -> None:
    """Draw the slider, at most once on a page."""
    st.slider(
        "How much task times vary",
        0,
        100,
        USUAL_PERCENT,
        format="%d%%",
        help="The standard deviation of a task's time, as a share of its planned time.",
        **persistent(KEY),
    )
    low, high = usual_range(current_variation())
    st.caption(f"A 10-minute task takes {10 * low:.1f} to {10 * high:.1f} minutes on 8 days in 10.")
