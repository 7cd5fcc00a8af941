"""The measures that are made on request. Plans are tested after the page is drawn."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

import streamlit as st

from core.analysis.comparison.from_plans import Punctuality, with_shares
from core.analysis.comparison.population import Population
from core.store.database import Database
from pages.compare.choices import PUNCTUAL, shown
from pages.widgets.persistent_state import recall
from pages.widgets.variation import current_variation

SECONDS_BETWEEN_NEWS = 0.25
TESTED = "compare_tested"


@contextmanager
def measured(population: Population, database: Database) -> Iterator[Population]:
    """Yield the population with the measures so far, then test the remaining plans and redraw.

    A click interrupts the testing, which goes on where it stopped in the page's next run.
    """
    slot = st.empty()
    if shown().shares:
        population = with_shares(population, database)
    if not recall(PUNCTUAL):
        yield population
        return
    variation, told = current_variation(), 0.0
    unstored = st.session_state.setdefault(TESTED, {}).setdefault(variation, {})
    punctuality = Punctuality(database, variation, unstored)

    def tell(done: int, count: int) -> None:
        nonlocal told
        if monotonic() > told + SECONDS_BETWEEN_NEWS:
            slot.progress(done / count, f"Testing plans for punctuality: {done:,} of {count:,}")
            told = monotonic()

    if count := len(punctuality.untested(population)):
        tell(0, count)
    yield punctuality.added_to(population)
    if count:
        punctuality.test(population, tell)
        st.rerun()
