"""Choices and edits that outlive a change of page and a reload.

    minutes = st.slider("Minutes", 0, 30, **persistent("minutes"))
    first, second = persistent_tabs(["First", "Second"], "part")

Each browser tab has its own values, and a new or reloaded tab begins with those that were set last.
They lie in small files beside the store, so a value must be one that JSON can hold. Query
parameters are not used, as Streamlit adds a step to the browser's history for each change to them.
"""

import json
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any

import streamlit as st

from core import InputError
from core.formats.writing import save
from core.runtime import paths
from core.store.opening import beside

MOST_VALUES = 1000
"""Beyond so many values, those that were set longest ago are dropped."""
_NOTHING = object()


def persistent(key: str) -> dict[str, Any]:
    """The arguments that make a widget keep its value.

    An option that it no longer offers is dropped. Bounds that may change belong in its key.
    """
    value = recall(key, _NOTHING)
    if value is not _NOTHING and value != st.session_state.get(key, _NOTHING):
        st.session_state[key] = value
    return {"key": key, "on_change": partial(_persist_widget, key)}


def persistent_tabs(names: Sequence[str], key: str) -> Sequence[Any]:
    """Tabs of which only the `open` one needs drawing."""
    return st.tabs(names, **persistent(key))


def recall(key: str, default: Any = None) -> Any:
    """The value last persisted under the key, also before its widget is drawn."""
    values = _values()
    if key not in values:
        try:
            saved = json.loads(_file(key).read_bytes())
            values[key] = tuple(saved["value"]) if saved["is_range"] else saved["value"]
        except (OSError, ValueError, TypeError, KeyError):
            values[key] = _NOTHING
    return default if values[key] is _NOTHING else values[key]


def persist(key: str, value: Any) -> None:
    """Where no file can be written, the value still lasts as long as the tab."""
    _values()[key], file = value, _file(key)
    saved = {"value": value, "is_range": isinstance(value, tuple)}  # a slider takes no list
    with suppress(OSError, InputError):
        if not file.exists():
            file.parent.mkdir(parents=True, exist_ok=True)
            files = sorted(file.parent.glob("*.json"), key=lambda other: -other.stat().st_mtime_ns)
            for old in files[MOST_VALUES - 1 :]:
                old.unlink(missing_ok=True)
        save(file, json.dumps(saved, default=lambda number: number.item()).encode())


def _persist_widget(key: str) -> None:
    if key in st.session_state:
        persist(key, st.session_state[key])


def _values() -> dict[str, Any]:
    values: dict[str, Any] = st.session_state.setdefault("kept_values", {})
    return values


def _file(key: str) -> Path:
    name = sha256(key.encode(errors="replace")).hexdigest()[:24]
    return beside(paths.database(), ".choices") / f"{name}.json"
