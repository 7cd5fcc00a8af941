"""The table of methods, and the switches that hold for the whole page."""

import streamlit as st

from core.analysis.comparison.population import Population
from core.reports.comparison_tables import STATISTICS, USUAL, summary_table
from pages.compare import exhibits
from pages.compare.choices import PUNCTUAL, SHARES, measures, shown
from pages.widgets.persistent_state import persistent
from pages.widgets.variation import variation_input


def table(population: Population) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        statistic = st.segmented_control(
            "Values",
            list(STATISTICS),
            default="Mean",
            required=True,
            label_visibility="collapsed",
            **persistent("compare_statistic"),
        )
        st.toggle(
            "Share of the shift",
            help="Spread and deviation in percent of the shift.",
            **persistent(SHARES),
        )
        punctual = st.toggle(
            "Punctuality",
            help="Puts each plan to the stress test, once, and adds its share of tasks on time.",
            **persistent(PUNCTUAL),
        )
    if punctual:
        with st.container(width=460):
            variation_input()
    chosen = measures("compare_summary_measures", USUAL)
    exhibits.table("Summary", summary_table(population, shown(), statistic, chosen))
