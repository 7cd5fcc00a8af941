"""What every page has. Each stands alone, as a cold server may be asked for any of them first."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from core import CrewfitError
from pages.widgets.text import show_error

PAGES = {
    "Savings": ("app.py", ":material/savings:"),
    "What-if": ("pages/What_if.py", ":material/tune:"),
    "Instances": ("pages/Instances.py", ":material/factory:"),
    "Run": ("pages/Run.py", ":material/play_circle:"),
    "Schedule": ("pages/Schedule.py", ":material/view_timeline:"),
    "Compare": ("pages/Compare.py", ":material/leaderboard:"),
}
SIDEBAR_WIDTH = 200
ICON = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">
<path d="M1 2h8v3H1zM5 6.5h10v3H5zM2 11h9v3H2z" fill="#2b85c2"/></svg>"""
"""A Material icon in the browser's tab would be fetched from the internet."""


@contextmanager
def page(title: str) -> Iterator[None]:
    """The frame of a page. An error meant for the user ends the page with its message."""
    st.set_page_config(f"{title} · Crewfit", ICON, "wide", SIDEBAR_WIDTH)
    with st.sidebar:
        st.header("Crewfit", anchor=False)
        for name in PAGES:
            link(name)
    with friendly_errors():
        yield


@contextmanager
def friendly_errors() -> Iterator[None]:
    try:
        yield
    except CrewfitError as error:
        show_error(error)


def link(name: str, label: str | None = None, **query: str) -> None:
    path, icon = PAGES[name]
    st.page_link(path, label=label or name, icon=icon, query_params=query)


def go_to(name: str, **query: str) -> None:
    st.switch_page(PAGES[name][0], query_params=query)


def announce(message: str) -> None:
    """Draw the page again, with this Markdown message where `announcements` stands."""
    st.session_state["announcement"] = message
    st.rerun()


def announcements() -> None:
    slot = st.empty()
    if message := st.session_state.pop("announcement", None):
        slot.success(message, icon=":material/check_circle:")
