"""The top of the Savings page: the answer in a sentence and in figures."""

from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Instance, Plan
from core.analysis.assumptions import note_on_generated_costs
from core.analysis.outlook import Outlook
from core.analysis.risk import Lateness
from core.analysis.savings import Baseline, Saving, baseline, certainty, headline
from core.analysis.staffing.background import Background
from core.simulation.stress import stress
from pages.widgets.answer import badge, many_days_in_words, saving_figures, show_notes
from pages.widgets.figure import figure
from pages.widgets.known import best_plan, cheapest_known
from pages.widgets.many_days import solve_days
from pages.widgets.plants import Plant, describe, remembered
from pages.widgets.terms import note_lacking, show_cautions
from pages.widgets.text import plain
from pages.widgets.variation import current_variation


class Answer(NamedTuple):
    """What the top of the page has shown, and the line that it keeps free for the advice."""

    line: DeltaGenerator
    background: Background


def one_day_answer(plant: Plant) -> Answer:
    instance, result, today = plant.instance, cheapest_known(plant), today_of(plant)
    with st.container(gap="xxsmall"):  # so that the plans are on the first screen
        st.title(headline(today, result), anchor=False)
        if not result.plan or not result.metrics:
            return Answer(st.empty(), Background(None, today.workers))
        sure = badge(result.status == "optimal")
        st.markdown(f"{sure} {certainty(result)} :gray[{describe(instance)}.]")
        line = _line_for_the_advice()
        with st.container(horizontal=True):
            saving = Saving.of_plan(instance, today, result.plan)
            saving_figures(instance, saving)
            risk = st.container()
        _what_was_not_given(instance)
    if today.note:
        st.info(plain(today.note), icon=":material/info:")
    with risk:
        plan = best_plan(plant).plan or result.plan
        late = lateness(plant, plan)
        figure(
            "Late starts",
            late.figure(instance),
            late.by.capitalize() if late.starts else "Simulated",
        )
    show_cautions(instance, plan)
    return Answer(line, Background(result.metrics.workers, today.workers, saving.cost_today))


def many_days_answer(plant: Plant) -> tuple[Answer, Outlook]:
    lines = []

    def show(outlook: Outlook) -> None:
        with st.container(gap="xsmall"):
            st.title(outlook.headline, anchor=False)
            many_days_in_words(outlook)
            lines.append(_line_for_the_advice())
        show_notes(outlook)
        if outlook.saving:
            with st.container(horizontal=True):
                saving_figures(plant.instance, outlook.saving)
        _what_was_not_given(plant.instance)

    outlook = solve_days(plant.instance, plant.key, show)
    return Answer(lines[-1], Background.of_days(outlook)), outlook


def _line_for_the_advice() -> DeltaGenerator:
    line = st.empty()
    line.markdown(":gray[Trying that on days when task times vary…]")
    return line


def today_of(plant: Plant) -> Baseline:
    return remembered(("baseline", plant.key), lambda: baseline(plant.instance))


def lateness(plant: Plant, plan: Plan) -> Lateness:
    variation = current_variation()
    key = "lateness", plant.key, variation, hash(plan)
    return remembered(key, lambda: Lateness.of(stress(plant.instance, plan, variation)))


def _what_was_not_given(instance: Instance) -> None:
    note_lacking(instance, "See **Your figures**.", note_on_generated_costs(instance))
