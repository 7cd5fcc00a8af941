"""Keeping, printing and deleting.

Only a kept replan can be printed. A file is made without a run of the page, so one of the replan
that is shown would miss a value whose field the click has only just left.
"""

from functools import partial

import streamlit as st

from core import Replan
from core.model.clock import format_time, to_seconds
from core.reports.export import REPLAN_FORMS
from core.store.database import Database
from pages.replan.happenings import clear_form
from pages.replan.plans import Start
from pages.widgets import query_parameters
from pages.widgets.downloads import download
from pages.widgets.handouts import handing_out
from pages.widgets.shell import announce

FILES = (
    ("Lists to print", ".html", "A page for each worker."),
    ("Replan as JSON", ".json", "`crewfit replan --plan` goes on from it."),
)


def keep_or_print(start: Start, shown: Replan) -> None:
    if shown is start.replan and start.stored:
        for label, ending, note in FILES:
            make = partial(REPLAN_FORMS[ending], start.instance, shown)
            stored = handing_out(make, start.instance, shown, start.plant, start.stored.id)
            download(label, stored, f"{start.instance.name}-replan{ending}", note)
        return
    if st.button("Keep this plan", "keep_replan", type="primary", icon=":material/save:"):
        mark = start.plant.mark if start.plant else None
        number = Database().hand_out(start.instance, shown, mark)
        query_parameters.put(plan=None if start.plant else f"replan-{number}")
        clear_form(start)
        now = format_time(to_seconds(shown.now), start.instance.origin)
        announce(f"Kept as the plan from {now}. You can now print its lists.")
    st.caption("You can then print its lists, and the next replan starts from it.", width="content")


def offer_deletion(start: Start) -> None:
    if (stored := start.stored) is None:
        return
    with st.popover(f"Delete this {stored.kind}", icon=":material/delete:", type="tertiary"):
        if st.button("Yes, delete it for good", key=f"delete_{stored.key}"):
            database = Database()
            delete = database.delete_replan if stored.kind == "replan" else database.delete_handout
            delete(stored.id)
            query_parameters.put(plan=None)
            announce(f"Deleted the {stored.kind}.")
