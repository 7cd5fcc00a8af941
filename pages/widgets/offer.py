"""What a page offers where it has no plan: one in which tasks start late."""

from collections.abc import Hashable

import streamlit as st

import core
from core.model.phrases import counted
from core.store.database import Database
from pages.widgets import query_parameters
from pages.widgets.plants import remembered
from pages.widgets.shell import go_to


def short_handed(instance: core.Instance, key: Hashable, workers: int | None) -> core.Replan:
    """The least late plan for so many workers, or the whole roster. All pages share it."""
    with st.spinner("Looking for the least late plan"):
        return remembered(("offer", key, workers), lambda: core.replan(instance, workers=workers))


def offer(
    instance: core.Instance, key: Hashable, workers: int | None = None, plant: str | None = None
) -> None:
    """`plant` is the mark of the chosen plant, if the instance is that plant or a day of it."""
    from core.wording.replan import offer_text  # it loads the search

    answer = short_handed(instance, key, workers and min(workers, len(instance.workers)))
    st.info(offer_text(instance, answer), icon=":material/schedule:")
    if st.button("Keep that plan and open it", icon=":material/update:"):
        number = Database().hand_out(instance, answer, plant)
        query_parameters.put(plan=None if plant else f"replan-{number}")
        go_to("Replan")


def folded_offer(
    instance: core.Instance, key: Hashable, workers: int, plant: str | None = None
) -> None:
    """Its search has kernels of its own, which are loaded only once the user asks."""
    label = f"What if only {counted(workers, 'worker')} came?"
    fold = st.expander(label, icon=":material/schedule:", key="offer", on_change="rerun")
    if fold.open:
        with fold:
            offer(instance, key, workers, plant)
