"""Strict JSON: safe parsing, and typed access to values that notes each fault with its place."""

import json
import math
from collections import Counter
from collections.abc import Collection
from typing import Any

from core.model import limits
from core.model.cause import Cause
from core.model.clock import to_seconds
from core.model.diagnostic import Diagnostic, Place
from core.model.errors import InputError, refusal, suggest

Json = dict[str, Any]

LONGEST_QUOTE = 60
MOST_FAULTS = 1000


def parse(text: str) -> object:
    try:
        return json.loads(text, object_pairs_hook=_unique_keys)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise refusal(
            Cause.DAMAGED_JSON,
            f"The JSON is damaged at {place}: {error.msg}.",
            Place(row=error.lineno),
        ) from None
    except RecursionError:
        raise refusal(
            Cause.DAMAGED_JSON, "The JSON is nested too deeply. An instance has five levels."
        ) from None
    except ValueError:
        raise refusal(Cause.DAMAGED_JSON, "The JSON holds a number with too many digits.") from None


def dump(data: Json) -> str:
    """JSON with one line for each task, worker or assignment, so that it reads like a table."""

    def line(value: object) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    def block(value: object) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n    " + ",\n    ".join(map(line, value)) + "\n  ]"
        if isinstance(value, dict) and any(isinstance(row, dict) for row in value.values()):
            rows = (f"{line(key)}: {line(row)}" for key, row in value.items())
            return "{\n    " + ",\n    ".join(rows) + "\n  }"
        return line(value)

    return "{\n" + ",\n".join(f"  {line(k)}: {block(v)}" for k, v in data.items()) + "\n}\n"


def quote(value: object) -> str:
    """A value as an error shows it: short, on one line and printable."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    text = str(value)
    shown = "".join(c if c.isprintable() else " " for c in text[:LONGEST_QUOTE])
    shown += "..." if len(text) > LONGEST_QUOTE else ""
    return f'"{shown}"' if isinstance(value, str) else shown


def given(**values: object) -> Json:
    return {key: value for key, value in values.items() if value is not None}


def entry_title(kind: str, row: object, number: int, key: str = "id") -> str:
    """An entry of a list as an error names it, such as "Task T7 (entry 3)"."""
    name = row.get(key) if isinstance(row, dict) else None
    named = isinstance(name, str) and name.isprintable() and len(name) < 100
    return f"{kind} {name} (entry {number})" if named else f"{kind} entry {number}"


def _unique_keys(pairs: list[tuple[str, Any]]) -> Json:
    found = dict(pairs)
    if len(found) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise refusal(
            Cause.DUPLICATE_KEY,
            f"The JSON has the key {quote(key)} twice in one object.",
            Place(key=key),
        )
    return found


class Fields:
    """One JSON object. A getter that finds a fault adds it to `faults` and returns a stand-in.

    A key whose value is null counts as absent.

    Args:
        data: What should be the object.
        title: The words with which a fault names it, such as "Task T7 (entry 3)".
        known: The keys that it may have. With None, it may have any.
        faults: The faults of the whole document.
        path: The keys and indices that lead to it from the top of the document.
    """

    def __init__(
        self,
        data: object,
        title: str,
        known: Collection[str] | None,
        faults: list[Diagnostic],
        path: tuple[str | int, ...] = (),
    ) -> None:
        self.title, self.faults, self.path = title, faults, path
        self.data: Json = data if isinstance(data, dict) else {}
        self._is_object = isinstance(data, dict)
        if not self._is_object:
            self.fault(
                Cause.WRONG_TYPE, f"expected an object in curly brackets, but found {quote(data)}."
            )
        for key in self.data:
            if known is not None and key not in known:
                self.fault(
                    Cause.UNKNOWN_KEY, f"unknown key {quote(key)}. {suggest(str(key), known)}", key
                )

    def fault(self, code: Cause, clause: str, key: str | None = None) -> None:
        place = Place(path=self.path, key=key)
        self.faults.append(Diagnostic.fault(code, f"{self.title}: {clause}", place))
        if len(self.faults) >= MOST_FAULTS:
            raise InputError(*self.faults)

    def has(self, key: str) -> bool:
        return self.data.get(key) is not None

    def child(self, key: str, known: Collection[str] | None = None) -> "Fields":
        """The object under `key`, which must be there."""
        return Fields(self.data[key], f"{self.title}, {key}", known, self.faults, (*self.path, key))

    def child_or_empty(self, key: str) -> "Fields":
        """The object under `key`, which may have any keys, and may be left out."""
        data = self.data.get(key) or {}
        return Fields(data, f"{self.title}, {key}", None, self.faults, (*self.path, key))

    def children(self, key: str, noun: str, known: Collection[str] | None) -> list["Fields"]:
        """The objects in the list under `key`. A fault names one by the `noun` and its number."""
        return [
            Fields(row, f"{self.title}, {noun} {i + 1}", known, self.faults, (*self.path, key, i))
            for i, row in enumerate(self.items(key))
        ]

    def number(self, key: str, default: float | None = None) -> float:
        value = self.data.get(key)
        if value is None and default is not None:
            return default
        if isinstance(value, bool) or not isinstance(value, int | float):
            self._expected(key, "a number")
        elif isinstance(value, float) and not math.isfinite(value):
            self.fault(
                Cause.NOT_A_NUMBER,
                f"{key} is {json.dumps(value)}, which is not a finite number.",
                key,
            )
        elif abs(value) >= 2**64:
            self.fault(Cause.OUT_OF_RANGE, f"{key} {quote(value)} is out of range.", key)
        else:
            return value
        return 1

    def optional(self, key: str) -> float | None:
        return self.number(key) if self.has(key) else None

    def whole(self, key: str, default: int | None = None) -> int:
        value = self.number(key, default)
        if value != int(value):
            self._expected(key, "a whole number")
        return int(value)

    def truth(self, key: str, default: bool) -> bool:
        value = self.data.get(key)
        if value is not None and not isinstance(value, bool):
            self._expected(key, "true or false")
        return value if isinstance(value, bool) else default

    def seconds(self, key: str) -> int:
        """A time, which the file gives in minutes."""
        seconds = to_seconds(self.number(key))
        if abs(seconds) > limits.MAX_TIME:
            self.fault(Cause.OUT_OF_RANGE, f"{key} {quote(self.data[key])} is out of range.", key)
        return seconds

    def text(self, key: str, default: str | None = None) -> str:
        value = self.data.get(key)
        return default if value is None and default is not None else self.name(key, value)

    def name(self, key: str, value: object) -> str:
        """Text. Programs often write numbered ids without quotes, so a whole number counts."""
        if isinstance(value, int) and not isinstance(value, bool):
            return str(value)
        if not isinstance(value, str):
            self._expected(key, "text")
        elif value.isascii() or value.encode(errors="replace").decode() == value:
            return value
        else:
            self.fault(Cause.INVALID_TEXT, f"{key} {quote(value)} is not valid Unicode text.", key)
        return "?"

    def names(self, key: str) -> list[str]:
        return [self.name(key, item) for item in self.items(key)]

    def items(self, key: str) -> list[Any]:
        value = self.data.get(key)
        if value is not None and not isinstance(value, list):
            self._expected(key, "a list in square brackets")
        return value if isinstance(value, list) else []

    def _expected(self, key: str, kind: str) -> None:
        if self.has(key):
            self.fault(
                Cause.WRONG_TYPE, f"{key} must be {kind}, but is {quote(self.data[key])}.", key
            )
        elif self._is_object:
            self.fault(Cause.MISSING_VALUE, f"{key} is missing.", key)
