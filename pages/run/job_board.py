"""Following jobs, which live outside the session."""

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
    """All running jobs, or else the last one. It redraws itself while any is running."""
    busy = any(job.state == "running" for job in background.jobs(Database()))

    @st.fragment(run_every=SECONDS_BETWEEN_LOOKS if busy else None)
    def board() -> None:
        jobs = background.jobs(Database())
        running = [job for job in jobs if job.state == "running"]
        if busy and not running:
            st.rerun()
        for job in running or jobs[:1]:
            with st.container(border=True), friendly_errors():
                _show(job)

    board()


def _show(job: Job) -> None:
    count = f"{job.finished:,} of {counted(job.total, 'run')}" if job.total else "starting"
    if job.without_plan:
        count += f", {job.without_plan:,} without a plan"
    with st.container(horizontal=True, vertical_alignment="center"):
        if job.state == "running":
            st.progress(
                job.finished / max(1, job.total), f"**Running** {plain(job.title)}: {count}"
            )
            st.button(
                "Cancel", key=f"cancel_{job.name}", icon=":material/stop:", on_click=job.cancel
            )
        else:
            st.markdown(f"**{ENDINGS[job.state]}** {plain(job.title)}: {count}", width="stretch")
            link("Compare", "Compare the results", batch=job.name)
    for note in job.notes:
        st.warning(plain(note), icon=":material/warning:")
    if job.reasons:
        st.info(plain("\n".join(f"No plan: {why}" for why in job.reasons)), icon=":material/info:")
    if job.finished:
        runs = queries.runs(Database(wait=1), job.name)
        run_table(runs.iloc[::-1], f"job_{job.name}", height=min(250, 38 + 35 * len(runs)))
