"""Following jobs, which live outside the session."""

from datetime import datetime

import streamlit as st

from core.jobs import background
from core.jobs.background import Job
from core.model.phrases import counted
from core.store import queries
from core.store.database import Database
from pages.widgets.runs import run_table
from pages.widgets.shell import friendly_errors, link
from pages.widgets.text import plain

SECONDS_BETWEEN_LOOKS = 1
ENDINGS = {"finished": "Finished", "cancelled": "Cancelled", "failed": "Stopped"}


def job_board() -> None:
    """The latest jobs, and all that are running. It redraws itself while any is.

    A job that ends keeps its place, so that no other's Cancel moves under the pointer.
    """
    busy = any(job.state == "running" for job in background.jobs(Database()))

    @st.fragment(run_every=SECONDS_BETWEEN_LOOKS if busy else None)
    def board() -> None:
        jobs = background.latest(Database())
        if busy and not any(job.state == "running" for job in jobs):
            st.rerun()
        for job in jobs:
            with st.container(border=True), friendly_errors():
                _show(job)

    board()


def _show(job: Job) -> None:
    count = f"{job.finished:,} of {counted(job.total, 'run')}" if job.total else "starting"
    if job.without_plan:
        count += f", {job.without_plan:,} without a plan"
    text = f"{plain(job.title)}: {count} :gray[· begun {datetime.fromtimestamp(job.began):%H:%M}]"
    with st.container(horizontal=True, vertical_alignment="center"):
        if job.state == "running":
            st.progress(job.finished / max(1, job.total), f"**Running** {text}")
            st.button(
                "Cancel", key=f"cancel_{job.name}", icon=":material/stop:", on_click=job.cancel
            )
        else:
            st.markdown(f"**{ENDINGS[job.state]}** {text}", width="stretch")
            if job.finished:
                link("Compare", "Compare the results", batch=job.name)
    for note in job.notes:
        st.warning(plain(note), icon=":material/warning:")
    if job.reasons:
        st.info(plain("\n".join(f"No plan: {why}" for why in job.reasons)), icon=":material/info:")
    if job.finished:
        runs = queries.runs(Database(wait=1), job.name)
        run_table(runs.iloc[::-1], f"job_{job.name}", height=min(250, 38 + 35 * len(runs)))
