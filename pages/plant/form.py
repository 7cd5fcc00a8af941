"""The form of the Plant page. Each part takes the description, and returns it as edited."""

from contextlib import suppress
from dataclasses import replace
from datetime import time

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import InputError
from core.analysis.money import SHIFTS_PER_YEAR
from core.formats.description import Description, Placing, machine_names
from core.model import limits
from core.plants.floor_plans import MOST_ROWS
from pages.plant import drafts, grids
from pages.plant.drafts import widget_key as key
from pages.widgets import terms
from pages.widgets.terms import FIELD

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


def needs(plant: Description) -> Description:
    st.subheader("What the machines need", anchor=False)
    st.caption("Times are minutes, or as you say them: 90 s, 2 h, 14-25, once a shift.")
    plant = replace(plant, routines=grids.routine_grid(plant.routines))
    _note_kept(plant, "tasks")
    return plant


def floor_and_crew(plant: Description) -> tuple[Description, DeltaGenerator | None]:
    """The description, and the place for its floor plan if it has one."""
    st.subheader("Where they stand", anchor=False)
    plant = plant if _note_kept(plant, "travel") else _places(plant)
    has_floor = plant.placing != "walk" and "travel" not in plant.kept
    floor = st.container(height=FLOOR_HEIGHT, border=False) if has_floor else None
    st.subheader("Who works", anchor=False)
    plant = _shift(_crew(plant))
    with st.expander("More rules: lunch times, skills, waiting costs, the year"):
        plant = _more(plant)
    plant = replace(
        plant,
        name=st.text_input(
            "Name of the plant", plant.name, 100, key("name"), persist_state="session"
        ),
    )
    return plant, floor


def _places(plant: Description) -> Description:
    placing = st.segmented_control(
        "How the machines stand",
        list(PLACINGS),
        default=plant.placing,
        format_func=PLACINGS.__getitem__,
        required=True,
        key=key("placing"),
        label_visibility="collapsed",
    )
    if placing == "coordinates":
        facts = plant.machines
        with suppress(InputError):
            if not any(own.get("x") is not None for own in facts.values()):
                rows = replace(plant, placing="rows").places(plant.read_routines())
                facts = facts | {name: facts.get(name, {}) | own for name, own in rows.items()}
        return replace(
            plant, placing=placing, machines=grids.machine_grid(_machines(plant), facts, "xy")
        )
    if placing == "walk":
        return replace(plant, placing=placing, walk=terms.walk_input(plant.walk, key("walk")))
    with st.container(horizontal=True):
        count = st.number_input("Rows", 1, MOST_ROWS, plant.rows, key=key("rows"), **FIELD)
        spacing = _number("Metres apart", plant.spacing, "spacing", 0, 1000, 1)
    return replace(plant, placing=placing, rows=count, spacing=spacing)


def _crew(plant: Description) -> Description:
    own_roster = _note_kept(plant, "workers")
    with st.container(horizontal=True):
        today = terms.today_input(plant.today, key("today"))
        wage = plant.wage if own_roster else terms.wage_input(plant.wage, key("wage"))
        currency = terms.currency_input(plant.currency, key("currency"))
    return replace(plant, today=today, wage=wage, currency=currency)


def _shift(plant: Description) -> Description:
    if _note_kept(plant, "horizon"):
        return plant
    with st.container(horizontal=True):
        start = _clock("Shift starts", plant.start, "start") or plant.start
        hours = _number("Shift (hours)", plant.hours, "hours", 0.1, limits.MAX_HORIZON / 3600, 0.5)
        plant = replace(plant, start=start, hours=hours)
        if "workers" in plant.kept:
            return plant
        return replace(plant, lunch=_number("Lunch (min)", plant.lunch, "lunch", 0, 240, 5))


def _more(plant: Description) -> Description:
    own_roster = "workers" in plant.kept
    with st.container(horizontal=True):
        if not own_roster:
            note = "Empty: in the middle quarter of the shift."
            first = _clock("Lunch starts from", plant.lunch_starts[0], "lunch_from", note)
            last = _clock("and at the latest", plant.lunch_starts[1], "lunch_until", note)
            plant = replace(plant, lunch_starts=(first, last))
        year = terms.year_input(plant.shifts_per_year, key("year"), int(SHIFTS_PER_YEAR.default))
        label = "Walking (m a second)"
        speed = (
            terms.amount_input(label, plant.walking_speed, key("speed"), "Taken as 1", 20) or None
        )
        note = "What an hour of one machine's waiting costs. Replan weighs delays by it."
        waiting = terms.amount_input(
            "Waiting cost per hour", plant.waiting_cost, key("waiting"), "Not given", 10**6, note
        )
    plant = replace(plant, shifts_per_year=year, walking_speed=speed, waiting_cost=waiting)
    priced = any(own.get("waiting_cost") is not None for own in plant.machines.values())
    if (
        st.toggle("Waiting costs differ by machine", priced, key("priced"), disabled=priced)
        or priced
    ):
        facts = grids.machine_grid(_machines(plant), plant.machines, ["waiting_cost"])
        plant = replace(plant, machines=facts)
    if own_roster:
        return plant
    st.caption(
        "Specialists. Without any, everyone has every skill. With them, the others have none."
    )
    return replace(plant, specialists=grids.specialist_grid(plant.specialists))


def _machines(plant: Description) -> list[str]:
    try:
        return machine_names(plant.read_routines())
    except InputError:
        return list(plant.machines)


def _number(label: str, value: float, name: str, least: float, most: float, step: float) -> float:
    ends = float(min(least, value)), float(max(most, value))
    return st.number_input(label, *ends, float(value), float(step), "%g", key(name), **FIELD)


def _clock(label: str, value: str | None, name: str, note: str | None = None) -> str | None:
    given = time.fromisoformat(value) if value else None
    chosen = st.time_input(label, given, key(name), note, **FIELD)
    return f"{chosen:%H:%M}" if chosen else None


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
