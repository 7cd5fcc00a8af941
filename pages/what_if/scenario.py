"""Keeping a what-if as a scenario."""

import threading
from dataclasses import replace

import streamlit as st

from core import Result
from core.analysis.search import policy
from core.store import queries, records
from core.store.database import Database
from core.store.records import Record
from pages.what_if.answers import WhatIf
from pages.widgets.persistent_state import persistent
from pages.widgets.shell import link
from pages.widgets.text import plain
from pages.widgets.variation import current_variation

_saving = threading.Lock()
"""Each click of a double click may have a thread of its own."""


def scenario_saver(what_if: WhatIf, shown: Result) -> None:
    changes = what_if.changes
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Scenario name", changes, **persistent(f"scenario_{changes}"))
        if not st.button("Save as a scenario", icon=":material/save:", type="primary"):
            return
    _save(what_if, shown, scenario := name.strip() or changes)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(f"Saved the scenario {plain(scenario)}.", icon=":material/check_circle:")
        link("Compare", "Find it on Compare", scenarios="1")
    st.toast("Saved the scenario.", icon=":material/check_circle:")


def _save(what_if: WhatIf, shown: Result, scenario: str) -> None:
    """The unchanged plant gets a run by the same method, if it has none as cheap as was shown."""
    database, plant, before = Database(), what_if.plant, what_if.before()
    instance, variation = plant.instance, current_variation()
    if plant.whole:
        instance = replace(instance, name=f"{instance.name}, day {instance.day}")
    shown = policy.as_scenario_run(shown, variation)
    variant = replace(what_if.changed, name=f"{instance.name}, {what_if.changes}")
    changed, run = records.instance_record(variant, scenario), records.run_record(shown)
    unchanged = records.instance_record(instance, plant.scenario, plant.id)
    with _saving:
        pairs = []
        earlier = _stored(database, unchanged, run["variant"])
        if not any(_is_as_cheap(result, before) for result in earlier):
            best = policy.run_beside_scenario(instance, what_if.changed, before, variation)
            pairs.append((unchanged, records.run_record(best)))
        saved = _stored(database, changed, run["variant"])
        if not any((r.status, r.metrics) == (shown.status, shown.metrics) for r in saved):
            pairs.append((changed, run))
        database.save_runs(pairs)


def _stored(database: Database, instance: Record, variant: str) -> list[Result]:
    """The method's results for this plant in its own scenario."""
    runs = queries.plans(database)
    same = (runs["digest"] == instance["digest"]) & (runs["scenario"] == instance["scenario"])
    ids = runs["id"][same & (runs["variant"] == variant)].tolist()
    return [result for _, result in database.load_runs(ids)]


def _is_as_cheap(result: Result, other: Result) -> bool:
    if other.metrics is None:
        return True
    return result.metrics is not None and result.metrics.cost <= other.metrics.cost
