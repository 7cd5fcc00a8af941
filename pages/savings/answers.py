"""The top of the Savings page: the answer in a sentence and in figures."""

from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Instance, Plan
from core.analysis.days.summary import DaysSummary
from core.analysis.plan.lateness import Lateness
from core.analysis.savings.baseline import Baseline, baseline
from core.analysis.savings.saving import Saving
from core.analysis.staffing.background import Background
from core.simulation.stress import stress
from core.wording.assumptions import note_on_generated_costs
from core.wording.lateness import by_how_much, lateness_figure
from core.wording.proof import certainty
from core.wording.savings import baseline_note, headline, headline_of_days
from pages.widgets.answer import badge, many_days_in_words, show_notes, show_saving
from pages.widgets.figure import figure
from pages.widgets.many_days import solve_days
from pages.widgets.planning import best_plan, cheapest_known
from pages.widgets.plant_parameters import note_lacking, show_warnings
from pages.widgets.plants import Plant, describe, remembered
from pages.widgets.text import plain
from pages.widgets.variation import current_variation


class PageTop(NamedTuple):
    """What the top of the page has shown, and the line that it keeps free for the advice."""

    line: DeltaGenerator
    background: Background


def one_day_answer(plant: Plant) -> PageTop:
    instance, result, today = plant.instance, cheapest_known(plant), today_of(plant)
    with st.container(gap="xxsmall"):  # so that the plans are on the first screen
        st.title(headline(instance, today, result), anchor=False)
        if not result.plan or not result.metrics:
            return PageTop(st.empty(), Background(None, today.workers))
        sure = badge(result.status == "optimal")
        st.markdown(f"{sure} {certainty(result)} :gray[{describe(instance)}.]")
        line = _line_for_the_advice()
        with st.container(horizontal=True):
            saving = Saving.of_plan(instance, today, result.plan)
            show_saving(instance, saving)
            risk = st.container()
        _what_was_not_given(instance)
    if note := baseline_note(today):
        st.info(plain(note), icon=":material/info:")
    with risk:
        plan = best_plan(plant).plan or result.plan
        late = lateness(plant, plan)
        figure(
            "Late starts",
            lateness_figure(instance, late),
            by_how_much(late).capitalize() if late.starts else "Simulated",
        )
    show_warnings(instance, plan)
    return PageTop(line, Background(result.metrics.workers, today.workers, saving.cost_today))


def many_days_answer(plant: Plant) -> tuple[PageTop, DaysSummary]:
    lines = []

    def show(summary: DaysSummary) -> None:
        with st.container(gap="xsmall"):
            st.title(headline_of_days(summary), anchor=False)
            many_days_in_words(summary)
            lines.append(_line_for_the_advice())
        show_notes(summary)
        if saving := Saving.of_days(summary):
            with st.container(horizontal=True):
                show_saving(plant.instance, saving)
        _what_was_not_given(plant.instance)

    summary = solve_days(plant.instance, plant.key, show)
    return PageTop(lines[-1], Background.of_days(summary)), summary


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
