"""What is typed on the Plant page, kept so that it outlives a reload.

Each tab has its own draft, which the page's address names. A tab without one goes on from the draft
that was changed last.
"""

from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

import streamlit as st

from core.formats.description import Description
from core.formats.description_merge import fields_of
from core.formats.examples import EXAMPLES
from core.formats.json_values import Json
from pages.widgets import persistent_state, query_parameters

DRAFT, FORMER, ROUND, LAST = "plant_draft", "plant_former_draft", "plant_form_round", "last_draft"


@dataclass(frozen=True)
class Draft:
    description: Description
    stored_as: int | None = None
    base: Json = field(default_factory=dict)
    """The fields of that stored plant as the form last saw them, to tell who has changed what."""

    @classmethod
    def of_saved(cls, description: Description, number: int) -> Self:
        return cls(description, number, fields_of(description))


def current() -> Draft:
    if DRAFT not in st.session_state:
        saved = map(_read, (query_parameters.get("draft"), persistent_state.recall(LAST)))
        st.session_state[DRAFT] = next(filter(None, saved), Draft(EXAMPLES[0]))
    draft: Draft = st.session_state[DRAFT]
    return draft


def change(**fields: Any) -> None:
    """Set these fields of the draft's description."""
    draft = current()
    if (description := replace(draft.description, **fields)) != draft.description:
        put(replace(draft, description=description))


def start_from(draft: Draft) -> None:
    """Fill the form anew. What it held can be had back from `former`."""
    st.session_state[FORMER] = current()
    refill(draft)


def refill(draft: Draft) -> None:
    """The next run of the page makes all fields anew."""
    st.session_state[ROUND] = st.session_state.get(ROUND, 0) + 1
    put(draft)


def former() -> Draft | None:
    return st.session_state.get(FORMER)


def widget_key(name: str) -> str:
    return f"plant_{name}_{st.session_state.get(ROUND, 0)}"


def put(draft: Draft) -> None:
    st.session_state[DRAFT], token = (
        draft,
        query_parameters.get("draft") or query_parameters.new_draft(),
    )
    query_parameters.put(draft=token)
    persistent_state.persist(f"draft_{token}", asdict(draft))
    persistent_state.persist(LAST, token)


def _read(token: query_parameters.Value) -> Draft | None:
    try:
        saved = persistent_state.recall(f"draft_{token}")
        return Draft(Description(**saved["description"]), saved["stored_as"], saved.get("base", {}))
    except (TypeError, KeyError):
        return None
