"""What an answer rests on: asking for the figures that a plant lacks, and listing all of them."""

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Literal, TypedDict

import streamlit as st

from core import Instance, Plan, Store
from core.analysis.plant.parameters import SHIFTS_PER_YEAR, PlantParameters, rounds_a_year
from core.model import limits
from core.model.phrases import listed
from core.store.database import Database
from core.wording.assumptions import NOT_GIVEN, assumptions, lacking
from core.wording.warnings import plan_warnings
from pages.widgets.plants import Plant, select_plant
from pages.widgets.shell import announce
from pages.widgets.text import plain


class _Field(TypedDict):
    width: int
    persist_state: Literal["session"]


FIELD: _Field = {"width": 150, "persist_state": "session"}
"""A field keeps its value even if the page is left before the script has read it."""
LONGEST_WALK = 24 * 60.0
SHOWN = "terms_shown"
Callback = Callable[[], None] | None


def today_input(
    value: int | None, key: str, placeholder: str = "Not given", on_change: Callback = None
) -> int | None:
    """A field that began with a value cannot be emptied, so 0 stands for none."""
    count = st.number_input(
        "Workers today",
        0,
        limits.MAX_SEATS,
        value,
        key=key,
        on_change=on_change,
        placeholder=placeholder,
        help="How many do this work now. The saving is measured against them. 0: not given.",
        **FIELD,
    )
    return count or None


def amount_input(
    label: str,
    value: float | None,
    key: str,
    placeholder: str,
    most: float,
    note: str | None = None,
    on_change: Callback = None,
) -> float | None:
    """A number from 0 that may be left empty."""
    value = None if value is None else float(value)
    most = float(max(most, value or 0))
    return st.number_input(
        label, 0.0, most, value, 1.0, "%g", key, note, on_change, placeholder=placeholder, **FIELD
    )


def wage_input(
    value: float | None, key: str, placeholder: str = "Not given", on_change: Callback = None
) -> float | None:
    note = "What an hour of a worker costs you. Empty or 0: not given."
    return amount_input("Wage per hour", value, key, placeholder, 10**6, note, on_change) or None


def currency_input(value: str, key: str, on_change: Callback = None) -> str:
    return st.text_input(
        "Currency",
        value,
        limits.LONGEST_CURRENCY,
        key,
        on_change=on_change,
        placeholder="€, $, SEK",
        **FIELD,
    )


def walk_input(
    value: float | None, key: str, placeholder: str = "Taken as 2", on_change: Callback = None
) -> float | None:
    note = "From any machine to any other."
    return amount_input("Walk (min)", value, key, placeholder, LONGEST_WALK, note, on_change)


def year_input(value: int | None, key: str, usual: int, on_change: Callback = None) -> int | None:
    return st.number_input(
        SHIFTS_PER_YEAR.label,
        1,
        limits.MAX_SHIFTS_PER_YEAR,
        value,
        10,
        key=key,
        on_change=on_change,
        help=SHIFTS_PER_YEAR.help,
        placeholder=f"Taken as {usual}",
        **FIELD,
    )


def plant_parameter_inputs(
    instance: Instance, key: str, only_lacking: bool = False
) -> PlantParameters:
    """The instance's figures, as the user leaves them."""
    figures, ask_all = PlantParameters.of(instance), not only_lacking
    named, table = instance.head_count_today, not isinstance(instance.travel, int)
    with st.container(horizontal=True):
        if ask_all or not named:
            hint = "From log" if named and not instance.today else "Not given"
            figures = replace(figures, today=today_input(figures.today, f"{key}_today", hint))
        if ask_all or not instance.has_costs:
            hint = "From roster" if instance.has_costs else "Not given"
            figures = replace(
                figures, hourly_wage=wage_input(figures.hourly_wage, f"{key}_wage", hint)
            )
        if ask_all or not instance.currency:
            figures = replace(figures, currency=currency_input(figures.currency, f"{key}_currency"))
        if ask_all or not instance.has_walks:
            hint = "From plant" if table else "Taken as 2"
            figures = replace(figures, walk=walk_input(figures.walk, f"{key}_walk", hint))
        if ask_all:
            usual = rounds_a_year(instance)
            year = year_input(figures.shifts_per_year, f"{key}_year", usual)
            figures = replace(figures, shifts_per_year=year)
    return figures


def parameters_editor(plant: Plant) -> None:
    """The figures are kept with the plant. Those for a demo are kept with a copy of it.

    Another tab may have changed the plant since the form was drawn. So the form is read as it was
    shown, and only the figures that were changed in it are kept.
    """
    submit, shown = f"terms_submit_{plant.mark}", plant
    if st.session_state.get(submit):
        shown = st.session_state.get(SHOWN, plant)
    st.session_state[SHOWN] = shown
    with st.popover("Your figures", icon=":material/edit:"), st.form("terms", border=False):
        typed = asdict(plant_parameter_inputs(shown.instance, f"terms_{shown.key}"))
        if not st.form_submit_button("Keep with the plant", type="primary", key=submit):
            return
        before = asdict(PlantParameters.of(shown.instance))
        edits = {name: value for name, value in typed.items() if value != before[name]}
        changed = replace(PlantParameters.of(plant.instance), **edits).apply(plant.instance)
        if plant.id is None:
            select_plant(
                Store().save_instance(replace(changed, name=f"{changed.name}, my figures"))
            )
        else:
            Database().revise_instance(plant.id, changed)
        announce("Kept with the plant." if plant.id else "Kept with a copy of the demo.")


def note_lacking(instance: Instance, advice: str = "", remark: str = "") -> None:
    """One small line. The remark is shown even if nothing is lacking."""
    if lacks := lacking(instance):
        mark = f":orange-badge[{NOT_GIVEN.capitalize()}]"
        st.markdown(f"{mark} :small[{plain(listed(lacks))}. {f'{remark} {advice}'.strip()}]")
    elif remark:
        st.caption(remark)


def show_warnings(instance: Instance, plan: Plan) -> None:
    for warning in plan_warnings(instance, plan):
        st.warning(plain(warning), icon=":material/warning:")


def show_assumptions(instance: Instance, variation: float | None = None) -> None:
    mark = f" :orange-badge[{NOT_GIVEN}]"
    st.markdown(
        "\n".join(
            f"- **{row.topic}:** {plain(row.text)}{'' if row.given else mark}"
            for row in assumptions(instance, variation)
        )
    )
