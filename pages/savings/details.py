"""The Savings page below its answer."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Result
from core.analysis.days.summary import DaysSummary
from core.analysis.staffing.advice import Advice
from core.model.phrases import counted
from core.store.database import Database
from core.wording.lateness import lateness_text
from pages.savings.answers import PageTop, lateness, today_of
from pages.widgets import handouts, plan_views, query_parameters, why_not
from pages.widgets.downloads import plan_downloads
from pages.widgets.offer import folded_offer, offer
from pages.widgets.persistent_state import persistent
from pages.widgets.planning import best_plan
from pages.widgets.plant_parameters import show_assumptions, show_warnings
from pages.widgets.plants import Plant, describe
from pages.widgets.shell import go_to, link
from pages.widgets.staffing import StaffingSection
from pages.widgets.variation import current_variation

ALL_DAYS = "All days as one plan"


def details(plant: Plant, answer: PageTop) -> None:
    result = best_plan(plant)
    _plans(plant, result)
    staffing, downloads = st.container(), _after_the_plans(plant, result)
    _assumptions(plant)
    with staffing:
        advice = _staffing(plant, answer, result)
    with downloads:
        _take_away(plant, result, advice)


def details_of_a_day(plant: Plant, answer: PageTop, summary: DaysSummary) -> None:
    """It opens on the day that decides the crew."""
    days = {
        f"Day {d.day}" if isinstance(d.day, int) else d.day: d for d in summary.days if d.instance
    }
    names = [*days] if summary.drawn else [*days, ALL_DAYS]
    usual = next((n for n, day in enumerate(days.values()) if day is summary.deciding_day), 0)
    staffing = st.container()
    st.subheader("One day in detail", anchor=False)
    name = st.selectbox("Day", names, usual, width=260, **persistent(f"day_{plant.key}"))
    shown = plant
    if name in days and (own := days[name].instance):
        own = replace(own, name=f"{plant.instance.name}, {name.lower()}")
        shown = replace(plant.on_day(own, days[name].day), instance=own)
        plant.keep_shown_day(days[name].day)
    result = best_plan(shown)
    late = lateness_text(shown.instance, lateness(shown, result.plan)) if result.plan else ""
    said = f"{describe(shown.instance)}."
    if late:
        said += f" With this plan, expect {late}."
    if late and name in days and answer.background.on_paper is not None:
        said += " That is for this day alone. The table above is a mean over several days."
    st.caption(said)
    if name in days and result.metrics and result.metrics.workers != days[name].workers:
        st.caption("This plan comes from a longer search than the day's bar above.")
    if result.plan:
        show_warnings(shown.instance, result.plan)
    _plans(shown, result)
    downloads = _after_the_plans(shown, result)
    _assumptions(plant)
    with staffing:
        advice = _staffing(plant, answer, None)
    with downloads:
        _take_away(shown, result, advice, None if shown is plant else summary)


def _plans(plant: Plant, result: Result) -> None:
    if not result.plan or not result.metrics:
        why_not.cause(plant.instance, result)
        link("What-if", "Try wider windows or other changes")
        offer(plant.instance, plant.key, plant=plant.mark)
        return
    today, heads = today_of(plant), result.metrics.workers
    rows = heads + (today.workers if today.plan else 0)
    view = plan_views.View.persistent(plant.instance, f"savings_{plant.mark}", rows)
    central = f"Planned centrally: {counted(heads, 'worker')}"
    with st.container(gap="xxsmall"):
        if today.plan:
            before = "Today: one worker per machine", today.plan
            plan_views.one_above_the_other(before, (central, result.plan), view)
        else:
            plan_views.heading(central)
            plan_views.by_worker(result.plan, view)
    view.controls_if_needed()


def _staffing(plant: Plant, answer: PageTop, solved: Result | None) -> Advice | None:
    """It takes seconds, so it is drawn last, into the place that was kept for it."""
    if answer.background.on_paper is None:
        answer.line.empty()
        return None
    st.subheader("The crew to plan with", anchor=False)
    return StaffingSection(plant.instance, plant.key, answer.background, solved).draw(answer.line)


def _after_the_plans(plant: Plant, result: Result) -> DeltaGenerator:
    """Returns the place for the downloads, whose report waits for the advice."""
    if result.metrics and result.metrics.workers > 1:
        why_not.fewer(plant.instance, result)
        folded_offer(plant.instance, plant.key, result.metrics.workers - 1, plant.mark)
        link("What-if", "See what would save another worker")
    return st.container()


def _take_away(
    plant: Plant, result: Result, advice: Advice | None, summary: DaysSummary | None = None
) -> None:
    if result.plan:
        st.subheader("Take it with you", anchor=False)
        plan_downloads(plant.instance, result, summary, advice, plant)
        st.caption(_what_a_download_does(plant, result))
        if st.button("Keep this run and open its schedule", icon=":material/save:"):
            run = Database().save_run_once(plant.instance, result, plant.scenario)
            query_parameters.put_afresh("Schedule", run=run)
            go_to("Schedule")


def _what_a_download_does(plant: Plant, result: Result) -> str:
    stored = "A plan that you download is stored, and Replan starts from it."
    if not (plans := handouts.of_plant(plant)):
        return stored
    latest, when = plans[0], handouts.when(plans[0])
    if latest.kind == "plan" and handouts.loaded(latest)[1].plan == result.plan:
        return f"This plan was handed out on {when}, and Replan starts from it."
    return f"{stored} It then takes the place of the {latest.kind} of {when}, which differs."


def _assumptions(plant: Plant) -> None:
    st.subheader("Assumptions", anchor=False)
    show_assumptions(plant.instance, current_variation())
