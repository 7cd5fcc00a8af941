"""The currency and the shifts a year. They are set once and hold on every page."""

import streamlit as st

from core.analysis.money import LONGEST_CURRENCY, SHIFTS_PER_YEAR, Money

CURRENCY_KEY, SHIFTS_KEY = "money_currency", "money_shifts"


def current_money() -> Money:
    """The user's terms, for figures that are drawn above the inputs or on a page without them."""
    return Money(
        st.session_state.get(CURRENCY_KEY, "").strip(),
        st.session_state.get(SHIFTS_KEY, SHIFTS_PER_YEAR.default),
    )


def money_inputs() -> Money:
    """Draw the two inputs, at most once on a page."""
    with st.container(horizontal=True):
        st.text_input(
            "Currency",
            key=CURRENCY_KEY,
            max_chars=LONGEST_CURRENCY,
            placeholder="€, $, SEK",
            help="The currency of the workers' costs. Nothing is converted.",
            persist_state="session",
        )
        st.number_input(
            SHIFTS_PER_YEAR.label,
            min_value=int(SHIFTS_PER_YEAR.low),
            max_value=int(SHIFTS_PER_YEAR.high),
            value=int(SHIFTS_PER_YEAR.default),
            step=10,
            key=SHIFTS_KEY,
            help=SHIFTS_PER_YEAR.help,
            persist_state="session",
        )
    return current_money()
