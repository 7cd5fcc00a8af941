"""The query parameters of a page's address: the plant, a plan, a draft, or a run and its view.

Streamlit adds a step to the browser's history whenever a script changes the address. So links carry
these values from page to page, and only a choice by the user writes one. Back then takes one press,
and undoes that choice. Each value also stands in the session's state, under its key.
"""

import re
from collections.abc import Callable
from typing import Any
from uuid import uuid4

import streamlit as st

from pages.widgets.persistent_state import persist, recall

Value = int | str | None

NAMED_BY = {
    "Savings": ("plant",),
    "Plant": ("draft",),
    "What-if": ("plant",),
    "Replan": ("plant", "plan"),
    "Instances": ("plant",),
    "Schedule": ("run", "beside", "view", "from", "to", "show", "list", "list_beside"),
}
PAGE, SEEN, VISIT = "address_page", "address_seen", "address_visit"


def follow(page: str) -> None:
    """Copy the query parameters into the session. A page without a plant keeps the last one."""
    state = st.session_state
    if state.get(PAGE) != page:
        state[VISIT] = visit() + 1
    state[PAGE], seen = page, state.setdefault(SEEN, set())
    plant = get("plant")
    for key in _own_keys():
        text = st.query_params.get(key, "")
        if text or key in seen:
            state[key] = int(text) if re.fullmatch("[1-9][0-9]{0,17}", text) else text or None
        if text:
            seen.add(key)
    if get("plant") != plant and "plan" not in _own_keys():
        state["plan"] = None  # it was the other plant's
    if "draft" not in _own_keys() and get("draft") is None:
        state["draft"] = new_draft()  # so that the first edit need not write the address
    if "plant" not in state:
        state["plant"] = None if "plant" in _own_keys() else recall("address_plant")
    if state["plant"] != recall("address_plant"):
        persist("address_plant", state["plant"])


def visit() -> int:
    """A number that changes whenever the user comes from another page."""
    return int(st.session_state.get(VISIT, 0))


def new_draft() -> str:
    return uuid4().hex[:12]


def get(key: str) -> Value:
    value: Value = st.session_state.get(key)
    return value


def put(**values: Value) -> None:
    """Set values in the session, and in the address if this page has them. None removes one."""
    st.session_state.update(values)
    st.session_state.setdefault(SEEN, set()).update(values)
    if "plant" in values:
        persist("address_plant", values["plant"])
    now = st.query_params.to_dict()
    others = {key: text for key, text in now.items() if key not in _own_keys()}
    if (wanted := others | for_page(st.session_state.get(PAGE, ""))) != now:
        st.query_params.from_dict(wanted)


def put_afresh(page: str, **values: Value) -> None:
    """As `put`, and forget all else that the page's address named."""
    put(**dict.fromkeys(NAMED_BY[page]) | values)


def bound(name: str, value: object, choice: Callable[[Any], dict[str, Value]]) -> dict[str, Any]:
    """The arguments that make a widget show the value, and `put` what the user makes of it."""
    st.session_state[key := f"address_widget_{name}"] = value
    return {"key": key, "on_change": lambda: put(**choice(st.session_state[key]))}


def for_page(page: str) -> dict[str, str]:
    """What a link to the page must carry."""
    return {key: str(get(key)) for key in NAMED_BY.get(page, ()) if get(key) is not None}


def _own_keys() -> tuple[str, ...]:
    return NAMED_BY.get(st.session_state.get(PAGE, ""), ())
