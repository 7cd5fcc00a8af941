"""What the user chooses to compare. The choices outlive a change of page and a reload."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

from core.analysis.comparison.measures import MEASURES, PUNCTUALITY
from core.analysis.comparison.population import Population, narrowed
from core.analysis.comparison.time_limits import parted_by_time_limit
from core.analysis.search.policy import METHOD
from core.model.phrases import counted, listed
from core.reports.comparison_tables import MeasureForm
from core.wording import comparison as wording
from pages.compare import link
from pages.widgets.methods import described
from pages.widgets.persistent_state import persist, persistent, recall
from pages.widgets.plants import label
from pages.widgets.text import plain

Option = TypeVar("Option")

SCENARIOS, BATCHES, INSTANCES = FILTERS = "compare_scenario", "compare_batch", "compare_instance"
METHODS, TAB = "compare_methods", "compare_tab"
SHARES, PUNCTUAL = "compare_shares", "compare_punctual"
DROPPED = "compare_dropped"
"""The methods that the user took out are kept, and not the others, so that a new one joins."""
OFFERED = [key for key in MEASURES if not key.endswith("_share")]
"""Spread and deviation take their unit from a switch."""


def shown() -> MeasureForm:
    return MeasureForm(bool(recall(SHARES)))


def measures(key: str, usual: Sequence[str]) -> list[str]:
    """The choice of a table's measures. Tasks on time join them once they are switched on."""
    chosen = st.multiselect(
        "Measures",
        [name for name in OFFERED if name != PUNCTUALITY],
        [name for name in usual if name != PUNCTUALITY],
        lambda name: MEASURES[name].name,
        placeholder="The usual ones",
        help="They hold for the table and its LaTeX file. The CSV file has all.",
        **persistent(key),
    )
    if not chosen or [*chosen] == [name for name in usual if name != PUNCTUALITY]:
        return list(usual)
    return [*chosen, PUNCTUALITY]


def follow_link(stored: pd.DataFrame) -> None:
    """Show the batch or the saved scenarios that the address names, whatever was chosen before."""
    batch = st.query_params.get(link.BATCH)
    if batch and not (stored["batch"] == batch).any():
        gone = "No run of the batch in the link is stored. These are other runs."
        st.warning(gone, icon=":material/warning:")
        return
    if link.is_new():
        for key in (*FILTERS, DROPPED):
            persist(key, [])
        if batch:
            persist(BATCHES, [batch])
        else:
            persist(TAB, "Across scenarios")
            persist(DROPPED, _not_from_what_if(parted_by_time_limit(stored)))
    link.mark_as_followed()


def _not_from_what_if(runs: pd.DataFrame) -> list[str]:
    """The variants of all methods but the one with which What-if saves its scenarios."""
    saved = runs["variant"][runs["batch"].isna() & (runs["method"] == METHOD)]
    return sorted(set(runs["variant"]) - set(saved)) if len(saved) else []


def filters(stored: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The runs within the filters, and the chosen methods."""
    top, (left, middle, right) = st.container(), st.columns(3)
    with left:
        names = sorted(stored["scenario"].unique())
        runs = narrowed(stored, _pick("Scenarios", SCENARIOS, names, lambda n: n or "No scenario"))
    with middle:
        batches = _batch_names(runs)
        runs = narrowed(runs, batches=_pick("Batches", BATCHES, list(batches), batches.get))
    with right:
        columns = ["instance", "scenario", "instance_id"]
        rows = runs.drop_duplicates("instance_id").sort_values(columns)[columns]
        plants = {row[2]: label(*row) for row in rows.to_numpy().tolist()}
        runs = narrowed(runs, instances=_pick("Instances", INSTANCES, list(plants), plants.get))
    runs = parted_by_time_limit(runs)
    methods = sorted(runs["variant"].unique())
    st.session_state[METHODS] = [name for name in methods if name not in recall(DROPPED, [])]
    chosen = top.multiselect(
        "Methods",
        methods,
        key=METHODS,
        on_change=lambda: _choose(methods, st.session_state[METHODS]),
        help=described(methods),
        wrap=True,
    )
    return runs, chosen


def what_is_left_out(population: Population, filtered: int) -> None:
    """Say which runs the figures leave out. Methods are only dropped if the user agrees."""
    notes = [wording.left_out(population), wording.mixed_limits(population)]
    notes.append(f"The filters hide {counted(filtered, 'run')}." if filtered else "")
    if not any(notes):
        return
    st.caption(plain(" ".join(filter(None, notes))))
    wider = population.widest_choice()
    with st.container(horizontal=True):
        if wider:
            others = [name for name in population.methods if name not in wider[0]]
            who = others[0] if len(others) == 1 else counted(len(others), "method")
            st.button(
                plain(f"Compare {counted(wider[1], 'instance')} without {who}"),
                type="primary" if len(population.instances) < 2 else "secondary",
                help=plain(f"Leaves out {listed(others)}."),
                on_click=_choose,
                args=(population.methods, wider[0]),
            )
        if filtered:
            st.button(
                "Clear the filters", icon=":material/filter_alt_off:", on_click=_clear_filters
            )


def _pick(
    title: str, key: str, options: Sequence[Option], name: Callable[[Option], Any]
) -> list[Option]:
    """What is no longer offered is passed over."""
    offered = set(options)
    st.session_state[key] = [value for value in recall(key, []) if value in offered]
    return st.multiselect(
        title,
        options,
        format_func=name,
        key=key,
        on_change=lambda: _persist_own_choice(key, st.session_state[key]),
        placeholder="All",
    )


def _batch_names(runs: pd.DataFrame) -> dict[str, str]:
    """Newest first. A batch's id begins with the local time of its start."""
    names = {}
    for batch in sorted(runs["batch"].dropna().unique(), reverse=True):
        began = pd.to_datetime(batch[:15], format="%Y%m%d-%H%M%S", errors="coerce")
        names[batch] = batch if pd.isna(began) else f"{began:%d %b %H:%M:%S} · {batch[-6:]}"
    return names


def _choose(offered: Sequence[str], chosen: Sequence[str]) -> None:
    _persist_own_choice(DROPPED, sorted({*recall(DROPPED, []), *offered} - {*chosen}))


def _clear_filters() -> None:
    for key in FILTERS:
        _persist_own_choice(key, [])


def _persist_own_choice(key: str, value: Sequence[object]) -> None:
    """Persist the user's own choice, which ends the effect of a link."""
    persist(key, value)
    link.leave()
