"""Choosing an instance: a demo or a stored one. The choice holds on every page."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from core import Instance, StoreError
from core.formats.samples import DEMOS, demo
from core.jobs.study import STUDIES
from core.model.phrases import counted, rule_names
from core.store import queries
from core.store.database import Database
from pages.widgets.text import plain, show_error

Value = TypeVar("Value")

KEY, WANTED = "plant", "plant_wanted"


@dataclass(frozen=True)
class Plant:
    instance: Instance
    scenario: str = ""
    id: int | None = None
    key: Hashable = None
    """It changes whenever the instance does."""


def remembered(key: object, compute: Callable[[], Value]) -> Value:
    """The value, computed once for each key's repr. All sessions share it."""
    value: Value = _remembered(repr(key), compute)
    return value


@st.cache_resource(max_entries=64, show_spinner=False)
def _remembered(key: str, _compute: Callable[[], Any]) -> Any:
    return _compute()


def label(name: str, scenario: str, number: int) -> str:
    return f"{name}{f' · {scenario}' if scenario else ''} · #{number}"


def stored_plant(row: queries.Entry) -> Plant:
    database = Database()
    key = str(database.path), row.id, row.name, str(row.created)
    return Plant(remembered(key, lambda: database.load_instance(row.id)), row.scenario, row.id, key)


def select_plant(instance_id: int) -> None:
    """Make this stored instance the choice when a page is next drawn."""
    st.session_state[WANTED] = instance_id


def choose_plant() -> Plant:
    """The demos work even if the store does not."""
    rows: dict[int, queries.Entry] = {}
    try:
        rows = {row.id: row for row in queries.entries(Database(wait=2))}
    except StoreError as error:
        show_error(error)
    names: dict[int | str, str] = {name: demo(name).name for name in DEMOS}
    studies = {study.scenario for study in STUDIES.values()}
    for key, row in sorted(rows.items(), key=lambda pair: pair[1].scenario in studies):
        names[key] = label(row.name, row.scenario, row.id)
    linked = next((key for key in names if str(key) == st.query_params.get(KEY)), None)
    if (wanted := st.session_state.pop(WANTED, st.session_state.get(KEY, linked))) in names:
        st.session_state[KEY] = wanted
    else:
        st.session_state[KEY] = DEMOS[0]
    chosen = st.selectbox(
        "Plant", list(names), format_func=names.__getitem__, key=KEY, persist_state="session"
    )
    if chosen != (linked or DEMOS[0]):
        st.query_params[KEY] = str(chosen)  # so that a reload stays with it
    return (
        Plant(demo(chosen), key=chosen) if isinstance(chosen, str) else stored_plant(rows[chosen])
    )


def describe(instance: Instance) -> str:
    """Markdown: "38 tasks on 8 machines over 6 hours"."""
    hours = instance.horizon.length / 3600
    size = f"{counted(len(instance.tasks), 'task')} on {counted(len(instance.machines), 'machine')}"
    rules = f", with {rule_names(instance)}" if instance.rules else ""
    return plain(f"{size} over {round(hours, 1):,g} hours{rules}")
