"""The tabs of the Compare page."""

from collections.abc import Sequence

import streamlit as st

from core.analysis.comparison import figures
from core.analysis.comparison.measures import MEASURES, PUNCTUALITY
from core.analysis.comparison.population import Population
from core.charts import comparison, distributions
from core.reports import comparison_tables as tables
from core.wording import comparison as wording
from pages.compare import exhibits
from pages.compare.choices import OFFERED, PUNCTUAL, TAB, measures, shown
from pages.widgets import query_parameters
from pages.widgets.deletion import confirm_deletion
from pages.widgets.persistent_state import persist, persistent, persistent_tabs, recall
from pages.widgets.runs import run_table
from pages.widgets.shell import friendly_errors, go_to
from pages.widgets.text import plain

ACROSS = ("workers", "cost", "cost_gap", "runtime", "spread", "max_break", PUNCTUALITY)
MOST_ROWS_DRAWN = 120


def cost_gap(population: Population) -> None:
    gaps, methods = figures.gaps(population), population.methods
    exhibits.chart(
        population, "Instances by cost gap", distributions.gap_distribution(gaps, methods)
    )
    _profile(population, "cost")
    if len(population.instances) > distributions.MOST_INSTANCES:
        st.caption("So many instances make no heat map. **By instance** lists them all.")
    else:
        heat_map = distributions.gap_per_instance(gaps, methods)
        exhibits.chart(population, "Cost gap on each instance", heat_map)


def runtime(population: Population) -> None:
    points = distributions.runtime_by_size(figures.runtime_by_size(population), population.methods)
    exhibits.chart(population, "Runtime by size", points)
    _profile(population, "runtime")


def balance(population: Population) -> None:
    st.caption("These compare fairly only at equal head counts, so each has its count beside it.")
    summary = figures.summary(population)
    for key in shown().keys(population, (PUNCTUALITY, "spread", "deviation", "max_break")):
        title = f"{MEASURES[key].name}{_with_intervals(population)}"
        exhibits.chart(population, title, comparison.means(summary, key, beside="workers"))


def head_to_head(population: Population) -> None:
    if len(population.methods) < 2:
        st.info("Choose at least two methods.", icon=":material/info:")
        return
    with st.container(horizontal=True):
        key = _measure(population)
        reference = _choice(
            "Against", "compare_against", {name: name for name in population.methods}
        )
    exhibits.table("Head to head", tables.paired_table(population, key, reference))
    title = f"Mean differences{_with_intervals(population)}"
    paired = figures.paired(population, key, reference)
    exhibits.chart(population, title, comparison.differences(paired, key, reference))
    st.caption("A filled point is a clear difference: the corrected p is below 0.05.")


def across_scenarios(population: Population) -> None:
    st.caption(plain(wording.scenario_basis(population)))
    keys = shown().keys(population, measures("compare_scenario_measures", ACROSS))
    by_scenario = figures.by_scenario(population)
    if len(by_scenario) > MOST_ROWS_DRAWN:
        st.caption("So many scenarios and methods make no chart. Choose fewer to see one.")
    else:
        intervals = ", with 95% intervals" if by_scenario["instances"].max() > 1 else ""
        made = comparison.across_scenarios(by_scenario, keys)
        exhibits.chart(population, f"Means by scenario{intervals}", made, wording.scenario_notes)
    exhibits.table("Scenarios", tables.scenario_table(population, keys))


def by_instance(population: Population) -> None:
    exhibits.table("Instances", tables.instance_table(population, _measure(population)))


def runs(population: Population) -> None:
    groups = {"Compared": population.runs, "Left out": population.left_out}
    groups = {name: own for name, own in groups.items() if len(own)}
    which = next(iter(groups))
    if len(groups) > 1:
        which = st.segmented_control(
            "Runs",
            list(groups),
            default=which,
            required=True,
            label_visibility="collapsed",
            **persistent("compare_runs"),
        )
    ticked = run_table(groups[which], "all_runs", selectable=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(
            "Open schedule",
            icon=":material/view_timeline:",
            disabled=len(ticked) not in (1, 2),
            help="Tick one run, or two of one instance.",
        ):
            query_parameters.put_afresh(
                "Schedule", **dict(zip(("run", "beside"), ticked, strict=False))
            )
            go_to("Schedule")
        if st.button("Delete ticked", icon=":material/delete:", disabled=not ticked):
            confirm_deletion(runs=ticked)
        exhibits.downloads("Runs", {"CSV": lambda: tables.frame_csv(groups[which])})


TABS = {
    "Cost gap": cost_gap,
    "Runtime": runtime,
    "Balance and breaks": balance,
    "Head to head": head_to_head,
    "Across scenarios": across_scenarios,
    "By instance": by_instance,
    "Runs": runs,
}


def draw(population: Population) -> None:
    """A change of tab redraws the tabs alone, unless that would wait for plans to be tested."""
    views = TABS
    if population.runs.empty:
        views = {name: view for name, view in TABS.items() if view in (across_scenarios, runs)}

    def tabs() -> None:
        for tab, view in zip(persistent_tabs(list(views), TAB), views.values(), strict=True):
            if tab.open:
                with tab, friendly_errors():
                    view(population)

    testing = recall(PUNCTUAL) and not population.has_punctuality
    (tabs if testing else st.fragment(tabs))()


def _profile(population: Population, measure: str) -> None:
    made = distributions.profile(figures.profile(population, measure), population.methods, measure)
    exhibits.chart(population, f"Performance profile of {measure}", made)


def _with_intervals(population: Population) -> str:
    return ", with 95% intervals" if len(population.instances) > 1 else ""


def _measure(population: Population) -> str:
    """Let the user choose a measure. The choice stays when minutes change to shares."""
    forms = {key: form for key in OFFERED for form in shown().keys(population, [key])}
    titles = {key: MEASURES[form].title for key, form in forms.items()}
    return forms[_choice("Measure", "compare_measure", titles)]


def _choice(label: str, key: str, titles: dict[str, str]) -> str:
    """The first, unless the user has chosen another that is still offered."""
    options: Sequence[str] = list(titles)
    st.session_state[key] = recall(key) if recall(key) in titles else options[0]
    return st.selectbox(
        label,
        options,
        format_func=titles.__getitem__,
        key=key,
        on_change=lambda: persist(key, st.session_state[key]),
        width=280,
    )
