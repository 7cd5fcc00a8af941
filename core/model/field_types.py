"""The types of an instance's parts, which a program may get wrong where a file cannot."""

from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, time
from numbers import Real
from operator import attrgetter
from typing import Any

from core.model.cause import Cause
from core.model.diagnostic import Place
from core.model.errors import refusal

NOTHING = type(None)
Types = Mapping[str, tuple[str, type | tuple[type, ...]]]
"""For each field, what it must be: in words, and as types."""

TEXT, OPTIONAL_TEXT = ("text", str), ("text or None", (str, NOTHING))
SECONDS, NAMES = ("whole seconds", int), ("a set of names or None", (frozenset, NOTHING))
OPTIONAL_SECONDS = ("whole seconds or None", (int, NOTHING))
NUMBER = ("a number", (int, float))
OPTIONAL_NUMBER = ("a number or None", (int, float, NOTHING))
WINDOW: Types = {"earliest": SECONDS, "latest": SECONDS, "duration": SECONDS}
TASK: Types = {
    "id": TEXT,
    "machine": TEXT,
    **WINDOW,
    "sequence": ("a whole number or None", (int, NOTHING)),
    "label": OPTIONAL_TEXT,
    "skill": OPTIONAL_TEXT,
    "crew": ("a whole number", int),
    "with_helper": OPTIONAL_SECONDS,
    "run": SECONDS,
    "occupies": ("True or False", bool),
    "pinned": OPTIONAL_TEXT,
    "done_by": OPTIONAL_TEXT,
}
PERIOD: Types = {"start": SECONDS, "end": SECONDS}
WORKER: Types = {
    "id": TEXT,
    "cost": NUMBER,
    "skills": NAMES,
    "machines": NAMES,
    "speed": NUMBER,
    "max_work": OPTIONAL_SECONDS,
    "hourly_wage": OPTIONAL_NUMBER,
}
MACHINE: Types = {"name": TEXT, **dict.fromkeys(("x", "y", "waiting_cost"), OPTIONAL_NUMBER)}
ROUTINE: Types = {
    **{key: TASK[key] for key in ("machine", "label", "skill", "crew")},
    "count": ("a whole number or None", (int, NOTHING)),
    "stops": ("True or False", bool),
}
INSTANCE: Types = {
    "travel": ("whole seconds or a table of them", (int, Mapping)),
    "name": TEXT,
    "origin": ("a time, a datetime or None", (time, datetime, NOTHING)),
    "today": ("a whole number or None", (int, NOTHING)),
    "shifts_per_year": ("a whole number or None", (int, NOTHING)),
    "currency": OPTIONAL_TEXT,
    "waiting_cost": OPTIONAL_NUMBER,
    "walking_speed": OPTIONAL_NUMBER,
    "day": ("a whole number", int),
    "stated": ("a set of names", frozenset),
}


_quick_checks: dict[int, tuple[Callable[[Any], Any], list[Any]]] = {}
"""For each table above, a test of all its fields at once, as it runs for every row of a file."""


def conform(value: Any, fields: Types) -> None:
    """Convert the fields of a new frozen value where nothing is lost, and refuse the others."""
    if id(fields) not in _quick_checks:
        _quick_checks[id(fields)] = attrgetter(*fields), [types for _, types in fields.values()]
    values_of, expected = _quick_checks[id(fields)]
    if all(map(isinstance, values_of(value), expected)):
        return
    for name, (words, types) in fields.items():
        if not isinstance(given := getattr(value, name), types):
            if not isinstance(converted := _plain(given), types):
                owner = f"{type(value).__name__} {getattr(value, 'id', '')}".strip()
                raise refusal(
                    Cause.WRONG_TYPE,
                    f"{owner}: {name} must be {words}, not {given!r:.60}.",
                    Place(key=name),
                )
            object.__setattr__(value, name, converted)


def conform_amount(value: Any, name: str, optional: bool) -> None:
    """As `conform`, for a field that holds whole seconds or a pair of them."""
    if (given := getattr(value, name)) is None and optional:
        return
    pair = isinstance(given, list | tuple) and len(given) == 2
    low, high = map(_plain, given if pair else (given, given))
    if not isinstance(low, int) or not isinstance(high, int):
        words = "whole seconds or a pair of them"
        raise refusal(
            Cause.WRONG_TYPE,
            f"{type(value).__name__}: {name} must be {words}, not {given!r:.60}.",
            Place(key=name),
        )
    object.__setattr__(value, name, low if low == high else (low, high))


def require(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise refusal(
            Cause.WRONG_TYPE, f"{name} must be a core.{kind.__name__}, not {value!r:.60}."
        )


def tuple_of(name: str, values: Iterable[Any], kind: type) -> tuple[Any, ...]:
    found = tuple(values) if isinstance(values, Iterable) else (values,)
    for value in found:
        if not isinstance(value, kind):
            require(f"Each of the {name}", value, kind)
    return found


def _plain(value: Any) -> object:
    """NumPy's numbers, 6.0 and lists of names, as the types that the rest of the code expects."""
    if getattr(value, "dtype", None) == "bool" and not isinstance(value, Iterable):
        return bool(value)
    if isinstance(value, Real):
        return int(float(value)) if float(value).is_integer() else float(value)
    if isinstance(value, list | tuple | set) and all(isinstance(name, str) for name in value):
        return frozenset(value)
    return value
