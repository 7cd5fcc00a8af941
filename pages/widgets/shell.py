"""What every page has. Each stands alone, as a cold server may be asked for any of them first."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from core import CrewfitError
from pages.widgets import query_parameters
from pages.widgets.text import show_error

GROUPS = {
    "Decide": {
        "Savings": ("app.py", ":material/savings:"),
        "Plant": ("pages/Plant.py", ":material/factory:"),
        "What-if": ("pages/What_if.py", ":material/tune:"),
        "Replan": ("pages/Replan.py", ":material/update:"),
    },
    "Analyse": {
        "Instances": ("pages/Instances.py", ":material/inventory_2:"),
        "Run": ("pages/Run.py", ":material/play_circle:"),
        "Schedule": ("pages/Schedule.py", ":material/view_timeline:"),
        "Compare": ("pages/Compare.py", ":material/leaderboard:"),
    },
}
PAGES = {name: entry for group in GROUPS.values() for name, entry in group.items()}
SIDEBAR_WIDTH = 200
ICON = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">
<path d="M1 2h8v3H1zM5 6.5h10v3H5zM2 11h9v3H2z" fill="#2b85c2"/></svg>"""
"""The icon of the browser's tab. It is inline, as a Material icon would come from the internet."""


@contextmanager
def page(title: str) -> Iterator[None]:
    """The frame of a page. An error meant for the user ends the page with its message."""
    st.set_page_config(f"{title} · Crewfit", ICON, "wide", SIDEBAR_WIDTH)
    query_parameters.follow(title)
    sidebar, carried = st.sidebar.empty(), [*map(query_parameters.for_page, PAGES)]
    with sidebar.container():
        _links()
    _announcement()
    with friendly_errors():
        yield
    if carried != [*map(query_parameters.for_page, PAGES)]:
        with sidebar.container():
            _links()


def _links() -> None:
    st.header("Crewfit", anchor=False)
    for group, names in GROUPS.items():
        st.caption(group)
        for name in names:
            link(name)


@contextmanager
def friendly_errors() -> Iterator[None]:
    try:
        yield
    except CrewfitError as error:
        show_error(error)


def link(name: str, label: str | None = None, **query: str) -> None:
    path, icon = PAGES[name]
    st.page_link(
        path, label=label or name, icon=icon, query_params=query_parameters.for_page(name) | query
    )


def go_to(name: str, **query: str) -> None:
    """Streamlit writes the new query into this page's address first, so that keeps its own."""
    here = query_parameters.for_page(st.session_state[query_parameters.PAGE])
    st.switch_page(PAGES[name][0], query_params=here | query_parameters.for_page(name) | query)


def announce(message: str) -> None:
    """Draw the page again, with this Markdown message in view however far it is scrolled."""
    st.session_state["announcement"] = message
    st.rerun()


def _announcement() -> None:
    if message := st.session_state.pop("announcement", None):
        st.toast(message, icon=":material/check_circle:", duration="long")
