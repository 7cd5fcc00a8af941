"""Generating one instance or a series."""

import streamlit as st

from core import InputError, generate
from core.model.parameter import SEED
from core.model.phrases import counted
from core.plants.generator import GROUPS
from core.store.database import Database
from pages.widgets.parameters import parameter_input, parameter_inputs
from pages.widgets.persistent_state import persistent
from pages.widgets.plan_views import preview
from pages.widgets.plants import describe, select_plant
from pages.widgets.shell import announce

MOST_IN_A_SERIES, MOST_TASKS_IN_A_SERIES = 500, 500_000


def generator() -> None:
    first, *others = GROUPS
    given = parameter_inputs(GROUPS[first], "generate", 3)
    for group in others:
        with st.expander(group):
            given |= parameter_inputs(GROUPS[group], "generate")
    columns = st.columns(4)
    with columns[0]:
        seed = parameter_input(SEED, "generate")
    count = columns[1].number_input(
        "Instances",
        1,
        MOST_IN_A_SERIES,
        1,
        help="A series counts the seed up.",
        **persistent("series"),
    )
    last = columns[2].number_input(
        "Tasks in the last",
        1,
        50_000,
        None,
        disabled=count == 1,
        placeholder="The same",
        help="Sizes grow evenly.",
        **persistent("series_last"),
    )
    scenario = columns[3].text_input(
        "Scenario", placeholder="Optional", **persistent("series_scenario")
    )

    if st.button(f"Save {counted(count, 'instance')}", "generate_save", type="primary"):
        stride = ((last or given["tasks"]) - given["tasks"]) / max(1, count - 1)
        sizes = [given["tasks"] + round(number * stride) for number in range(count)]
        if sum(sizes) > MOST_TASKS_IN_A_SERIES:
            raise InputError(f"A series may have {MOST_TASKS_IN_A_SERIES:,} tasks in all.")
        with st.spinner("Generating"):
            series = [
                generate(seed=seed + n, **given | {"tasks": size}) for n, size in enumerate(sizes)
            ]
            select_plant(Database().save_instances(series, scenario.strip())[0])
        announce(f"Saved {counted(count, 'instance')}.")
    instance = generate(seed=seed, **given)
    st.subheader("Preview", anchor=False)
    st.caption(describe(instance))
    preview(instance)
