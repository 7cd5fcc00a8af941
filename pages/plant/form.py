"""The form of the Plant page. It shows the draft, and what is typed goes into the draft."""

from contextlib import suppress
from dataclasses import replace
from datetime import time
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import InputError
from core.analysis.plant.parameters import SHIFTS_PER_YEAR
from core.formats.description import Description, Placing, machine_names
from core.model import limits
from core.plants.floor_plans import MOST_ROWS
from pages.plant import drafts, grids
from pages.plant.drafts import widget_key as key
from pages.widgets import plant_parameters
from pages.widgets.plant_parameters import FIELD

PLACINGS: dict[Placing, str] = {
    "rows": "In rows",
    "coordinates": "At coordinates",
    "walk": "Just a walking time",
}
FLOOR_HEIGHT = 270
"""It is fixed, so that the buttons below stay under the pointer when the floor plan changes."""
KEPT = {
    "workers": ("a roster of its own", ("workers", "assumed")),
    "travel": ("a table of walking times", ("travel",)),
    "horizon": ("a working period of its own", ("origin", "time_zone", "horizon")),
    "tasks": ("single tasks beside its routines", ("tasks", "machines")),
}
AS_TYPED = (
    *("name", "currency", "placing", "rows", "spacing", "walk"),
    *("hours", "lunch", "shifts_per_year", "waiting_cost"),
)
ZERO_IS_NOT_GIVEN = ("today", "wage", "walking_speed")


def keep_fields() -> None:
    """Put the fields into the draft, as the browser last sent them.

    It is each field's callback, because a click on a link ends the script before the form is drawn.
    """
    plant = drafts.current().description

    def sent(name: str, otherwise: Any) -> Any:
        return st.session_state.get(key(name), otherwise)

    def clock(name: str, otherwise: str | None) -> str | None:
        value = sent(name, otherwise)
        return f"{value:%H:%M}" if isinstance(value, time) else value

    first, last = plant.lunch_starts
    drafts.change(
        **{name: sent(name, getattr(plant, name)) for name in AS_TYPED},
        **{name: sent(name, getattr(plant, name)) or None for name in ZERO_IS_NOT_GIVEN},
        start=clock("start", plant.start) or plant.start,
        lunch_starts=(clock("lunch_from", first), clock("lunch_until", last)),
    )


def needs(plant: Description) -> None:
    st.subheader("What the machines need", anchor=False)
    st.caption("Times are minutes, or as you say them: 90 s, 2 h, 14-25, once a shift.")
    grids.routine_grid(plant.routines)
    _note_kept(plant, "tasks")


def floor_and_crew(plant: Description) -> DeltaGenerator | None:
    """Returns the place for the floor plan, if the plant has one."""
    st.subheader("Where they stand", anchor=False)
    if not _note_kept(plant, "travel"):
        _places(plant)
    has_floor = plant.placing != "walk" and "travel" not in plant.kept
    floor = st.container(height=FLOOR_HEIGHT, border=False) if has_floor else None
    st.subheader("Who works", anchor=False)
    _crew(plant)
    _shift(plant)
    with st.expander("More rules: lunch times, skills, waiting costs, the year"):
        _more(plant)
    st.text_input("Name of the plant", plant.name, 100, **_bound("name"), persist_state="session")
    return floor


def _bound(name: str) -> dict[str, Any]:
    """The arguments that tie a widget to the draft."""
    return {"key": key(name), "on_change": keep_fields}


def _places(plant: Description) -> None:
    st.segmented_control(
        "How the machines stand",
        list(PLACINGS),
        default=plant.placing,
        format_func=PLACINGS.__getitem__,
        required=True,
        label_visibility="collapsed",
        **_bound("placing"),
    )
    if plant.placing == "coordinates":
        facts = plant.machines
        with suppress(InputError):
            if not any(own.get("x") is not None for own in facts.values()):
                rows = replace(plant, placing="rows").places(plant.read_routines())
                facts = facts | {name: facts.get(name, {}) | own for name, own in rows.items()}
        grids.machine_grid(_machines(plant), facts, "xy")
    elif plant.placing == "walk":
        plant_parameters.walk_input(plant.walk, **_bound("walk"))
    else:
        with st.container(horizontal=True):
            st.number_input("Rows", 1, MOST_ROWS, plant.rows, **_bound("rows"), **FIELD)
            _number("Metres apart", plant.spacing, "spacing", 0, 1000, 1)


def _crew(plant: Description) -> None:
    own_roster = _note_kept(plant, "workers")
    with st.container(horizontal=True):
        plant_parameters.today_input(plant.today, **_bound("today"))
        if not own_roster:
            plant_parameters.wage_input(plant.wage, **_bound("wage"))
        plant_parameters.currency_input(plant.currency, **_bound("currency"))


def _shift(plant: Description) -> None:
    if _note_kept(plant, "horizon"):
        return
    with st.container(horizontal=True):
        _clock("Shift starts", plant.start, "start")
        _number("Shift (hours)", plant.hours, "hours", 0.1, limits.MAX_HORIZON / 3600, 0.5)
        if "workers" not in plant.kept:
            _number("Lunch (min)", plant.lunch, "lunch", 0, 240, 5)


def _more(plant: Description) -> None:
    own_roster = "workers" in plant.kept
    with st.container(horizontal=True):
        if not own_roster:
            note = "Empty: in the middle quarter of the shift."
            _clock("Lunch starts from", plant.lunch_starts[0], "lunch_from", note)
            _clock("and at the latest", plant.lunch_starts[1], "lunch_until", note)
        usual = int(SHIFTS_PER_YEAR.default)
        plant_parameters.year_input(plant.shifts_per_year, usual=usual, **_bound("shifts_per_year"))
        plant_parameters.amount_input(
            "Walking (m a second)",
            plant.walking_speed,
            placeholder="Taken as 1",
            most=20,
            **_bound("walking_speed"),
        )
        plant_parameters.amount_input(
            "Waiting cost per hour",
            plant.waiting_cost,
            placeholder="Not given",
            most=10**6,
            note="What an hour of one machine's waiting costs. Replan weighs delays by it.",
            **_bound("waiting_cost"),
        )
    priced = any(own.get("waiting_cost") is not None for own in plant.machines.values())
    if (
        st.toggle("Waiting costs differ by machine", priced, key("priced"), disabled=priced)
        or priced
    ):
        grids.machine_grid(_machines(plant), plant.machines, ["waiting_cost"])
    if not own_roster:
        st.caption(
            "Specialists. Without any, everyone has every skill. With them, the others have none."
        )
        grids.specialist_grid(plant.specialists)


def _machines(plant: Description) -> list[str]:
    try:
        return machine_names(plant.read_routines())
    except InputError:
        return list(plant.machines)


def _number(label: str, value: float, name: str, least: float, most: float, step: float) -> None:
    ends = float(min(least, value)), float(max(most, value))
    st.number_input(label, *ends, float(value), float(step), "%g", **_bound(name), **FIELD)


def _clock(label: str, value: str | None, name: str, note: str | None = None) -> None:
    given = time.fromisoformat(value) if value else None
    st.time_input(label, given, help=note, **_bound(name), **FIELD)


def _note_kept(plant: Description, part: str) -> bool:
    """Whether the plant has this part in a shape that the form cannot show."""
    if part not in plant.kept:
        return False
    what, keys = KEPT[part]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"This plant has {what}. It is kept, and can be edited under Instances.")
        if st.button("Drop it", key=f"plant_drop_{part}"):
            kept = {name: value for name, value in plant.kept.items() if name not in keys}
            drafts.start_from(replace(drafts.current(), description=replace(plant, kept=kept)))
            st.rerun()
    return True
