"""Writes docs/api.md from the signatures and docstrings of the public API. Run `make docs`.

Types and defaults are spelt out here and not by `repr`, which differs between versions of Python
and would show internal modules.
"""

import dataclasses
import inspect
import re
import textwrap
import typing
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, get_args, get_origin

import pandas as pd
from docstring_parser import Docstring, google

import core

PAGE = Path(__file__).with_name("api.md")
UNDESCRIBED = "*Not described.*"
INTRODUCTION = """\
# Python API

<!-- Generated from the docstrings by `make docs`. Change those, and not this file. -->

The names in `core` are the public API. Its submodules, and any attribute that is not listed here,
are internal and may change. [The tutorial](tutorial.md) shows the API at work.

All values are frozen. In an instance and in a plan, times are whole **seconds**. `core.Metrics`,
the analyses, the parameters of `core.generate` and all files use **minutes**.

An analysis returns one row, or a `core.Table` of rows. On either, `to_frame()` gives a pandas data
frame whose columns are the keys of the command's `--json`. A field marked † is not a column. The
classes of rows are listed where they are returned, and cannot be imported from `core`.

`core.__version__` is the number of the release, as text."""
TOPICS = {
    "Files": ("read", "write", "read_result", "read_plan"),
    "Instances": ("generate", "Instance", "Task", "Worker", "Period", "Rest", "Machine", "Routine"),
    "Plans": ("solve", "check", "Result", "Metrics", "Plan", "Assignment", "RestTaken"),
    "Replanning": ("replan", "Replan"),
    "Analyses": ("stress", "days", "staffing", "sweep", "one_fewer", "Table"),
    "Stored runs": ("Store", "batch", "compare"),
    "Errors": ("CrewfitError", "InputError", "StoreError"),
}
METHODS = {
    "Instance": ("build",),
    "Table": ("to_frame",),
    "Store": tuple(name for name in vars(core.Store) if not name.startswith("_")),
}
"""The other methods of instances and their parts are the solver's helpers, and no promise."""
STATISTICS = ("_low", "_high", "_seed_sd")
"""A field with such an ending shares the row of its measure, unless it has its own description."""

SPELLINGS: dict[object, str] = {NoneType: "None", ...: "...", pd.DataFrame: "pandas.DataFrame"}

Blocks = Iterator[str]
"""Headings, paragraphs and tables in Markdown."""


def page() -> str:
    """The whole reference."""
    contents = [(topic, ", ".join(map(_link, names))) for topic, names in TOPICS.items()]
    blocks = [INTRODUCTION, _table(("Topic", "Names"), contents)]
    for topic, names in TOPICS.items():
        blocks.append(f"## {topic}")
        for name in names:
            value = getattr(core, name)
            blocks.append(f"### `core.{name}`")
            blocks += _class(name, value) if isinstance(value, type) else _function(name, value)
    return "\n\n".join(blocks) + "\n"


def _function(name: str, function: Callable[..., Any]) -> Blocks:
    docstring, hints = _docstring(function), _hints(function)
    yield _signature(name, function)
    yield _prose(docstring.description)
    yield from _parameters(function, _described(docstring, "param"))
    if hints["return"] is not NoneType:
        returns = docstring.returns.description if docstring.returns else None
        own_class = f"core.{name.partition('.')[0]}"
        kind = own_class if hints["return"] is typing.Self else _type(hints["return"])
        yield f"**Returns** `{kind}`. {_line(returns)}"
    yield from _raises(docstring)
    for row in _rows_in(hints["return"]):
        yield from _row(row)


def _class(name: str, kind: type) -> Blocks:
    docstring = _docstring(kind)
    attributes = _described(docstring, "attribute")
    constructor = vars(kind).get("__init__") or vars(kind).get("__new__")
    if constructor:
        constructor = inspect.unwrap(constructor)
        yield _signature(name, constructor)
    yield _prose(docstring.description)
    if dataclasses.is_dataclass(kind):
        yield from _fields(kind)
    else:
        if constructor:
            yield from _parameters(constructor, _described(docstring, "param"))
        if attributes:
            rows = [(f"`{key}`", _line(text)) for key, text in attributes.items()]
            yield _table(("Attribute", "Meaning"), rows)
    yield from _raises(docstring)
    for method in METHODS.get(name, ()):
        yield f"#### `core.{name}.{method}`"
        yield from _function(f"{name}.{method}", getattr(kind, method))


def _rows_in(hint: Any) -> Iterator[Any]:
    """The dataclasses in this type that have no public name, and so no section of their own."""
    if isinstance(hint, type) and dataclasses.is_dataclass(hint) and not _is_public(hint):
        yield hint
    for argument in get_args(hint):
        yield from _rows_in(argument)


def _row(kind: type) -> Blocks:
    yield f"#### `{kind.__name__}`"
    yield _prose(_docstring(kind).description)
    yield from _fields(kind)


def _fields(kind: Any) -> Blocks:
    described, hints = _described(_docstring(kind), "attribute"), _hints(kind)
    folded = {name + ending for name in hints for ending in STATISTICS} - described.keys()
    rows = []
    for field in dataclasses.fields(kind):
        if field.name in folded:
            continue
        statistics = [field.name + ending for ending in STATISTICS]
        names = [field.name, *(name for name in statistics if name in hints and name in folded)]
        is_no_column = hasattr(kind, "to_frame") and not field.repr
        label = ", ".join(f"`{name}`" for name in names) + (" †" if is_no_column else "")
        rows.append((label, f"`{_type(hints[field.name])}`", _line(described.get(field.name))))
    yield _table(("Field", "Type", "Meaning"), rows)
    for field in dataclasses.fields(kind):
        for row in _rows_in(hints[field.name]):
            # A small row may be described in full by the field that holds it.
            named = re.findall(r"`(\w+)`", described.get(field.name) or "")
            if _docstring(row).params or not _hints(row).keys() <= set(named):
                yield from _row(row)


def _parameters(function: Callable[..., Any], described: Mapping[str, str | None]) -> Blocks:
    hints = _hints(function)
    rows = [
        (f"`{_starred(p)}`", f"`{_type(hints[p.name])}`", _line(described.get(p.name)))
        for p in _own_parameters(function)
    ]
    if rows:
        yield _table(("Parameter", "Type", "Meaning"), rows)


def _raises(docstring: Docstring) -> Blocks:
    for error in docstring.raises:
        name = f"core.{error.type_name}" if error.type_name in core.__all__ else error.type_name
        yield f"**Raises** `{name}`. {_line(error.description)}"


def _signature(name: str, function: Callable[..., Any]) -> str:
    """The call without its types, which the table below it has."""
    parts: list[str] = []
    for parameter in _own_parameters(function):
        if parameter.kind is parameter.KEYWORD_ONLY and not any("*" in part for part in parts):
            parts.append("*")
        default = "" if parameter.default is parameter.empty else f"={_value(parameter.default)}"
        parts.append(_starred(parameter) + default)
    call = textwrap.fill(f"core.{name}({', '.join(parts)})", 100, subsequent_indent="    ")
    return f"```text\n{call}\n```"


def _own_parameters(function: Callable[..., Any]) -> list[inspect.Parameter]:
    parameters = inspect.signature(function).parameters.values()
    return [parameter for parameter in parameters if parameter.name not in ("self", "cls")]


def _starred(parameter: inspect.Parameter) -> str:
    if parameter.kind is parameter.VAR_POSITIONAL:
        return f"*{parameter.name}"
    if parameter.kind is parameter.VAR_KEYWORD:
        return f"**{parameter.name}"
    return parameter.name


def _value(value: object) -> str:
    """A default. One that is no plain value, such as a dataclass's factory, is left open."""
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, float):
        return f"{value:g}"
    if value is None or isinstance(value, int) or value in ((), frozenset()):
        return repr(value)
    return "..."


def _type(hint: Any) -> str:
    """The type with its aliases resolved, and without modules other than `core`."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (typing.Union, UnionType):
        return " | ".join(map(_type, arguments))
    if origin is Literal:
        return " | ".join(map(_value, arguments))
    if origin:
        return f"{_type(origin)}[{', '.join(map(_type, arguments))}]"
    if hint in SPELLINGS:
        return SPELLINGS[hint]
    if isinstance(hint, typing.TypeVar):
        return _type(hint.__bound__)
    return f"core.{hint.__name__}" if _is_public(hint) else str(hint.__name__)


def _is_public(hint: Any) -> bool:
    return any(hint is getattr(core, name) for name in core.__all__)


def _hints(value: Any) -> dict[str, Any]:
    # The package imports pandas late, so its modules name it only for the type checker.
    return typing.get_type_hints(value, localns={"pd": pd})


def _docstring(value: Any) -> Docstring:
    text = value.__doc__ or ""
    is_made_by_dataclass = text.startswith(f"{value.__name__}(")
    return google.parse("" if is_made_by_dataclass else text)


def _described(docstring: Docstring, section: str) -> dict[str, str | None]:
    """The entries of `Args:` ("param") or `Attributes:` ("attribute"), by their bare names."""
    entries = (entry for entry in docstring.params if entry.args[0] == section)
    return {entry.arg_name.lstrip("*"): entry.description for entry in entries}


def _prose(text: str | None) -> str:
    """The text, in which the pages of the manual have become links."""
    return re.sub(r"`?docs/([\w-]+\.md)`?", r"[\1](\1)", (text or "").strip()) or UNDESCRIBED


def _line(text: str | None) -> str:
    return " ".join(_prose(text).split())


def _link(name: str) -> str:
    # A function and a class may differ only in case. The later heading's anchor then gets a number.
    names = [other for topic in TOPICS.values() for other in topic]
    earlier = sum(other.lower() == name.lower() for other in names[: names.index(name)])
    return f"[`{name}`](#core{name.lower()}{f'-{earlier}' if earlier else ''})"


def _table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = (header, ("---",) * len(header), *rows)
    escaped = ([cell.replace("|", r"\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(cells)} |" for cells in escaped)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
