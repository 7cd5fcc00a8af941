"""The plan that pages show for a plant."""

from collections.abc import Hashable

import streamlit as st

from core import Instance, Result, solve
from core.analysis.known import improved
from core.methods.pipeline import SHARE_BEFORE_A_STEP, go_on
from pages.widgets.plants import remembered
from pages.widgets.variation import current_variation

START, METHOD, TIME_LIMIT = "anneal", "auto+steady", 10
FIRST_START = "Planning. The very first start also compiles the solver, which takes a minute."


def cheapest_plan(instance: Instance, key: Hashable) -> Result:
    """The first stage of the method, which already settles the head count and the cost."""
    with st.spinner(FIRST_START):
        seconds = SHARE_BEFORE_A_STEP * TIME_LIMIT
        return remembered((START, key), lambda: solve(instance, START, time_limit=seconds))


def made_steady(
    instance: Instance, key: Hashable, start: Result, seconds: float = TIME_LIMIT
) -> Result:
    """The rest of the method at the chosen variation, from the cheapest plan that is known."""
    if start.plan is None:
        return start
    if start.method != START:
        start = improved(instance, Result(START, 0, "unknown", 0), instance, start)
    seconds = max(seconds, round(start.runtime + (1 - SHARE_BEFORE_A_STEP) * seconds, 1))
    variation = current_variation()
    with st.spinner("Making the plan punctual"):
        return remembered(
            (METHOD, key, hash(start.plan), start.cost_bound, seconds, variation),
            lambda: go_on(instance, start, METHOD, time_limit=seconds, variation=variation),
        )
