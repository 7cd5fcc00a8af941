"""Options and output that the commands share."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

import core
from core.model.errors import InputError

NO_PLAN = 1

File = Annotated[Path, typer.Argument(metavar="FILE", help="JSON, CSV, TSV, xlsx or ods.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
TimeLimit = Annotated[float, typer.Option(help="Seconds for each run. It stops sooner when done.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print only JSON.")]
Scenario = Annotated[str, typer.Option(help="A name that groups runs for comparison.")]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="NAME=VALUE", help="A parameter; see `crewfit methods`. Repeatable."
    ),
]
ReadingOptions = Annotated[
    list[str] | None,
    typer.Option(
        "--read",
        metavar="NAME=VALUE",
        help="A reading option, such as date_order=day-first or latest=HEADER. Repeatable.",
    ),
]


def pairs(items: list[str] | None, reserved: Sequence[str] = ()) -> dict[str, Any]:
    """`reserved` are names that have an option of their own."""
    found = {}
    for item in items or ():
        name, equals, value = item.partition("=")
        if not equals:
            raise InputError(f'"{item}" must have the form NAME=VALUE.')
        if (name := name.strip().replace("-", "_")) in reserved:
            raise InputError(f'"{name}" cannot be set in this way. See --help.')
        found[name] = value.strip()
    return found


def read_instance(path: Path, options: list[str] | None) -> core.Instance:
    """An instance without a name takes the file's."""
    from dataclasses import replace

    from core.formats.reading import stem

    instance = core.read(path, **pairs(options, ["path"]))
    return instance if instance.name else replace(instance, name=stem(path))


def spare(source: Path, out: Path) -> None:
    """Refuse to write over the file that is read."""
    if source.exists() and out.exists() and out.samefile(source):
        raise InputError(f"{out} is the file that is read, and would be lost. Choose another name.")


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Plain columns that are never cut short, so that they survive a pipe."""
    lines = [list(header), *([_cell(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def printable(text: str) -> str:
    """Names come from files, and must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.3f}".rstrip("0").rstrip(".")
    return "-" if value in (None, "") else printable(str(value)).replace("\n", " ")
