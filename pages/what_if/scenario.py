"""Keeping a what-if as a scenario."""

from dataclasses import replace

import streamlit as st

from core import Result, solve
from core.analysis.known import improved
from core.store import queries, records
from core.store.database import Database
from pages.what_if.answers import Question
from pages.widgets.kept import kept
from pages.widgets.shell import link
from pages.widgets.text import plain


def scenario_saver(question: Question, shown: Result) -> None:
    changes = question.changes
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Scenario name", changes, **kept(f"scenario_{changes}"))
        if not st.button("Save as a scenario", icon=":material/save:", type="primary"):
            return
    _save(question, shown, scenario := name.strip() or changes)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(f"Saved the scenario {plain(scenario)}.", icon=":material/check_circle:")
        link("Compare", "Find it on Compare", scenarios="1")
    st.toast("Saved the scenario.", icon=":material/check_circle:")


def _save(question: Question, shown: Result, scenario: str) -> None:
    """The unchanged plant gets a run by the same method, if it has none as cheap as was shown."""
    database, plant, before = Database(), question.plant, question.before()
    instance = plant.instance
    if plant.whole:
        instance = replace(instance, name=f"{instance.name}, day {instance.day}")
    variant = replace(question.changed, name=f"{instance.name}, {question.changes}")
    pairs = [(records.instance_record(variant, scenario), records.run_record(shown))]
    unchanged = records.instance_record(instance, plant.scenario, plant.id)
    runs = queries.plans(database)
    own = runs[(runs["digest"] == unchanged["digest"]) & (runs["variant"] == shown.method)]
    if own.empty or (before.metrics and not (own["workers"] <= before.metrics.workers).any()):
        quick = solve(instance, shown.method, time_limit=question.live_seconds)
        pairs.insert(
            0, (unchanged, records.run_record(improved(instance, quick, instance, before)))
        )
    database.save_runs(pairs)
