"""The crew to really plan with, in each way of working. Savings and What-if share it."""

from collections.abc import Hashable
from dataclasses import dataclass
from time import perf_counter

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Instance, Result
from core.analysis.staffing.advice import Advice
from core.analysis.staffing.background import Background
from core.analysis.staffing.curves import TARGET, Curves, takes_long
from core.charts.floor_plan import floor_plan, has_floor_plan
from core.charts.staffing import staffing_curves
from core.wording.staffing import (
    MEANINGS,
    PHRASES,
    advice_rule,
    advice_table,
    advice_text,
    machines_by_worker,
    percent,
)
from pages.widgets.charts import draw
from pages.widgets.persistent_state import persistent, recall
from pages.widgets.plants import remembered
from pages.widgets.text import plain
from pages.widgets.variation import current_variation, variation_input

TARGET_KEY = "on_time_target"
TARGETS = (0.9, 0.95, 0.98, 0.99, 0.995, 0.998, 0.999)
SECONDS_BETWEEN_DRAWINGS = 1.0


@dataclass(frozen=True)
class StaffingSection:
    """`solved` is the plant's steady plan, if that is at hand."""

    instance: Instance
    key: Hashable
    background: Background
    solved: Result | None = None

    def curves(self) -> Curves:
        instance, variation, today = self.instance, current_variation(), self.background.today
        return remembered(
            ("curves", self.key, variation, today, self.background.on_paper),
            lambda: Curves.for_advice(instance, variation, today, self.solved),
        )

    def draw(self, sentence: DeltaGenerator) -> Advice | None:
        """Draws the curves as their points arrive, and last writes the advice into `sentence`."""
        chart, progress, details = st.empty(), st.empty(), st.container()
        self._settings()
        if not self._is_wanted(chart):
            sentence.empty()
            return None
        target, curves, drawn_at = float(recall(TARGET_KEY, TARGET.default)), self.curves(), 0.0

        def draw_so_far() -> Advice:
            advice = Advice(self.instance, curves.table(target), target, self.background)
            with chart:
                draw(staffing_curves(advice))
            return advice

        for share in curves.measure(target):
            progress.progress(share, "Simulating each crew")
            if len(curves.points) > 2 and perf_counter() - drawn_at > SECONDS_BETWEEN_DRAWINGS:
                draw_so_far()
                drawn_at = perf_counter()
        progress.empty()
        advice = draw_so_far()
        sentence.markdown(f"**{advice_text(advice)}**")
        with details:
            _details(advice)
        return advice

    def _is_wanted(self, slot: DeltaGenerator) -> bool:
        asked = remembered(("curves wanted", self.key), set[bool])
        if takes_long(self.instance) and not asked:
            note = "On a plant of this size, that takes a minute or more."
            if not slot.button(
                "Try the three ways of working", help=note, icon=":material/groups:"
            ):
                return False
            asked.add(True)
        return True

    def _settings(self) -> None:
        left, right = st.columns(2, gap="large")
        with left:
            variation_input()
        priced, has_wages = self.instance.waiting_costs, self.instance.has_costs
        if not (priced and has_wages):
            label, usual = "Tasks that must start on time", float(TARGET.default)
            right.select_slider(label, TARGETS, usual, percent, **persistent(TARGET_KEY))
        if priced and not has_wages:
            right.caption("Give a wage, and Crewfit weighs it against the cost of waiting.")


def _details(advice: Advice) -> None:
    st.caption(f"{advice_rule(advice)} The rings mark them.")
    rows = [{name: plain(text) for name, text in row.items()} for row in advice_table(advice)]
    st.table(rows, border="horizontal")
    with st.expander("Who looks after which machine"):
        for row in sorted(advice.best, key=lambda row: row.way != "zones"):
            whose = "owns" if row.way == "zones" else "serves most"
            st.markdown(
                f"**{row.workers:,} {PHRASES[row.way]}.** {MEANINGS[row.way]} "
                f"The machines that each {whose}:"
            )
            fixed = row.way == "zones" and not any(owner.since for owner in row.owners)
            if fixed and has_floor_plan(advice.instance):
                owners = {owner.machine: owner.worker for owner in row.owners}
                draw(floor_plan(advice.instance, owners))
            lines = (
                f"- {plain(who)}: {plain(own)}"
                for who, own in machines_by_worker(advice.instance, row)
            )
            st.markdown("\n".join(lines))
