"""The types of an instance's parts, which a program may get wrong where a file cannot."""

from collections.abc import Iterable, Mapping
from datetime import datetime, time
from numbers import Real
from typing import Any

from core.model.errors import InputError

NOTHING = type(None)
Kinds = Mapping[str, tuple[str, type | tuple[type, ...]]]
"""For each field, what it must be: in words, and as types."""

TEXT, OPTIONAL_TEXT = ("text", str), ("text or None", (str, NOTHING))
SECONDS, NAMES = ("whole seconds", int), ("a set of names or None", (frozenset, NOTHING))
NUMBER = ("a number", (int, float))
WINDOW: Kinds = {"earliest": SECONDS, "latest": SECONDS, "duration": SECONDS}
TASK: Kinds = {
    "id": TEXT,
    "machine": TEXT,
    **WINDOW,
    "sequence": ("a whole number or None", (int, NOTHING)),
    "label": OPTIONAL_TEXT,
    "skill": OPTIONAL_TEXT,
}
PERIOD: Kinds = {"start": SECONDS, "end": SECONDS}
WORKER: Kinds = {
    "id": TEXT,
    "cost": NUMBER,
    "skills": NAMES,
    "machines": NAMES,
    "speed": NUMBER,
    "max_work": ("whole seconds or None", (int, NOTHING)),
}
INSTANCE: Kinds = {
    "travel": ("whole seconds or a table of them", (int, Mapping)),
    "name": TEXT,
    "origin": ("a time, a datetime or None", (time, datetime, NOTHING)),
}


def conform(value: Any, kinds: Kinds) -> None:
    """Convert the fields of a new frozen value where nothing is lost, and refuse the others."""
    for name, (words, types) in kinds.items():
        if not isinstance(given := getattr(value, name), types):
            if not isinstance(converted := _plain(given), types):
                owner = f"{type(value).__name__} {getattr(value, 'id', '')}".strip()
                raise InputError(f"{owner}: {name} must be {words}, not {given!r:.60}.")
            object.__setattr__(value, name, converted)


def require(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{name} must be a core.{kind.__name__}, not {value!r:.60}.")


def tuple_of(name: str, values: Iterable[Any], kind: type) -> tuple[Any, ...]:
    found = tuple(values) if isinstance(values, Iterable) else (values,)
    for value in found:
        if not isinstance(value, kind):
            require(f"Each of the {name}", value, kind)
    return found


def _plain(value: Any) -> object:
    """NumPy's numbers, 6.0 and lists of names, as the types that the rest of the code expects."""
    if isinstance(value, Real):
        return int(float(value)) if float(value).is_integer() else float(value)
    if isinstance(value, list | tuple | set) and all(isinstance(name, str) for name in value):
        return frozenset(value)
    return value
