"""Printing, keeping and deleting. A replan that is printed is kept, as the floor then has it."""

from functools import partial

import streamlit as st

from core import Replan, StoreError
from core.model.clock import format_time, to_seconds
from core.reports.export import REPLAN_FORMS
from core.store.database import Database
from pages.replan.happenings import clear_form
from pages.replan.plans import Start
from pages.widgets import address
from pages.widgets.downloads import download
from pages.widgets.plants import remembered
from pages.widgets.shell import announce, announce_next
from pages.widgets.text import plain

FILES = (
    ("Lists to print", ".html", "A page for each worker. The replan is then kept."),
    ("Replan as JSON", ".json", "`crewfit replan --plan` goes on from it."),
)


def buttons(start: Start, shown: Replan, key: object) -> None:
    """`key` tells this replan from any other."""
    is_new = shown is not start.replan or start.stored is None
    keep = partial(_keep, start, shown, None if is_new or not start.stored else start.stored.id)
    for label, ending, note in FILES:
        data = remembered((ending, key), partial(REPLAN_FORMS[ending], start.instance, shown))
        download(label, data, f"{start.instance.name}-replan{ending}", note, keep)
    if is_new:
        note = "The next replan then starts from this one."
        st.button(
            "Keep this plan", help=note, on_click=keep, type="primary", icon=":material/save:"
        )


def _keep(start: Start, shown: Replan, kept_as: int | None) -> None:
    try:
        mark = start.plant.mark if start.plant else None
        number = Database().hand_out(start.instance, shown, mark, kept_as)
    except StoreError as error:
        announce_next(f"The replan is not kept yet. {plain(str(error))}", ":material/error:")
        return
    address.put(plan=None if start.plant else f"replan-{number}")
    if kept_as is None:
        clear_form(start)
        now = format_time(to_seconds(shown.now), start.instance.origin)
        announce_next(f"Kept as replan {number}. Say what happens after {now} to replan again.")


def offer_deletion(start: Start) -> None:
    if (stored := start.stored) is None:
        return
    with st.popover(f"Delete this {stored.kind}", icon=":material/delete:", type="tertiary"):
        if st.button("Yes, delete it for good", key=f"delete_{stored.key}"):
            database = Database()
            delete = database.delete_replan if stored.kind == "replan" else database.delete_handout
            delete(stored.id)
            address.put(plan=None)
            announce(f"Deleted the {stored.kind}.")
