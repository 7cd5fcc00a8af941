"""The currency and the shifts a year. They are set once and hold on every page."""

from dataclasses import replace

import streamlit as st

from core import Instance
from core.analysis.money import LONGEST_CURRENCY, SHIFTS_PER_YEAR, Money

CURRENCY_KEY, SHIFTS_KEY = "money_currency", "money_shifts"


def current_money(instance: Instance) -> Money:
    """The user's terms, for figures that are drawn above the inputs or on a page without them."""
    currency = st.session_state.get(CURRENCY_KEY, "").strip()
    usual = Money.for_plant(instance, currency)
    return replace(usual, shifts_per_year=st.session_state.get(_key(usual), usual.shifts_per_year))


def money_inputs(instance: Instance) -> Money:
    """Draw the two inputs, at most once on a page."""
    usual = Money.for_plant(instance)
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
            value=usual.shifts_per_year,
            step=10,
            key=_key(usual),
            help=SHIFTS_PER_YEAR.help,
            persist_state="session",
        )
    return current_money(instance)


def _key(money: Money) -> str:
    """What was typed for a list of one day does not hold for a list of five."""
    return f"{SHIFTS_KEY}_{money.days}"
