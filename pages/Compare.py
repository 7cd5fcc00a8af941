"""The Compare page: methods against each other, over stored runs."""

import streamlit as st

from core.analysis.comparison.population import Population
from core.store import queries
from core.store.database import Database
from core.wording import comparison as wording
from pages.compare import choices, summary, tabs
from pages.compare.punctuality import measured
from pages.widgets.deletion import scenario_deletion
from pages.widgets.shell import link, page
from pages.widgets.study import study_button
from pages.widgets.text import plain

with page("Compare"):
    database = Database()
    stored = queries.compared_runs(database)
    if stored.empty:
        st.title("Compare", anchor=False)
        st.write("This page compares methods over stored runs. No run is stored yet.")
        study_button("small", "Fill it with a small study", primary=True)
        link("Run", "Or choose your own runs")
        scenario_deletion()
        st.stop()

    choices.follow_link(stored)
    answer = st.container()
    runs, methods = choices.filters(stored)
    with measured(Population.of(runs, methods), database) as population:
        with answer:
            conclusion = wording.conclusion(population)
            st.title(plain(conclusion.headline), anchor=False)
            st.markdown(plain(f"{conclusion.reason} {wording.basis(population)}".strip()))
            if conclusion.leads:
                st.markdown("\n".join(f"- {plain(lead)}" for lead in conclusion.leads))
            choices.what_is_left_out(population, len(stored) - len(runs))
        if not methods:
            st.info("Choose at least one method.", icon=":material/info:")
        elif population.measured.empty:
            tabs.runs(population)
        else:
            if not population.runs.empty:
                summary.table(population)
            tabs.draw(population)
        scenario_deletion()
