"""The Compare page: methods against each other, over stored runs."""

import streamlit as st

from core.charts import comparison as charts
from core.store import queries
from core.store.database import Database
from pages.run.job_board import study_button
from pages.widgets import comparison
from pages.widgets.charts import draw
from pages.widgets.shell import announcements, link, page
from pages.widgets.text import plain

with page("Compare"):
    announcements()
    database = Database()
    coverage = queries.coverage(database)
    if coverage.empty:
        st.title("Compare", anchor=False)
        st.write("This page compares methods over stored runs. No run is stored yet.")
        study_button("small", "Fill it with a small study", primary=True)
        link("Run", "Or choose your own runs")
        st.stop()

    answer = st.container()
    scenarios, instances, methods = comparison.filters(coverage)
    found = queries.compare(database, methods, scenarios, instances)
    common = found.per_instance[found.per_instance["is_common"]]
    order, count = list(found.summary["variant"]), common["instance_id"].nunique()
    answer.title(plain(comparison.headline(found.summary)), anchor=False)
    if found.runs.empty:
        st.info("Choose at least one method.", icon=":material/info:")
        st.stop()
    answer.markdown(comparison.basis(found.runs, common))
    if not count:
        st.info(
            "No instance was solved by all of these methods, so there are no means. Choose fewer.",
            icon=":material/info:",
        )
    comparison.summary_table(found.summary)

    names = ["Cost gap", "Runtime", "Balance and breaks", "Across scenarios", "Runs"]
    gaps, runtime, balance, across, everything = st.tabs(
        names,
        default=names[3 if "scenarios" in st.query_params else 0],
        key="compare_tab",
        on_change="rerun",
    )
    if everything.open:
        with everything:
            comparison.all_runs(found.runs)
    elif runtime.open:
        with runtime:
            draw(charts.runtime_by_size(found.by_size, order))
    elif gaps.open:
        with gaps:
            st.caption(
                "The cost gap is how much more a plan costs than the best. It is not the saving."
            )
            if count:
                draw(charts.gap_distribution(found.bands, order))
            if len(found.per_instance):
                draw(charts.gap_per_instance(found.per_instance, order))
    elif balance.open:
        with balance:
            st.caption(
                "These compare fairly only at equal head counts, so each has its count beside it."
            )
            for measure in ("spread", "deviation", "max_break") if count else ():
                draw(charts.mean_by_method(found.summary, measure))
    elif len(found.by_scenario):
        with across:
            st.caption("Each scenario's means cover the instances that all its methods solved.")
            measure = st.segmented_control(
                "Measure",
                list(charts.TITLES),
                default="workers",
                format_func=charts.TITLES.__getitem__,
                required=True,
            )
            draw(charts.across_scenarios(found.by_scenario, order, measure))
            if found.by_scenario["scenario"].nunique() > charts.MOST_SCENARIOS:
                st.caption(
                    f"The first {charts.MOST_SCENARIOS} scenarios are shown. Filter to see others."
                )
