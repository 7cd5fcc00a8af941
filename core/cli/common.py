"""Options and output that the commands share."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Annotated, Any

import typer

import core
from core.cli import terminal
from core.model.errors import InputError, StoreError
from core.model.text import unicode_faults
from core.runtime import standard_output

NO_PLAN = 1


def _keep_output_for_json(wanted: bool) -> bool:
    if wanted:
        with redirect_stdout(terminal.unguarded(sys.stdout)):
            standard_output.reserve()
    return wanted


def _storable(scenario: str) -> str:
    """A name that the store cannot hold is refused before the work begins."""
    if faults := list(unicode_faults("The scenario", scenario)):
        raise InputError(*faults)
    return scenario


File = Annotated[Path, typer.Argument(metavar="FILE", help="JSON, CSV, TSV, xlsx or ods.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
TimeLimit = Annotated[float, typer.Option(help="Seconds for each run. It stops sooner when done.")]
AsJson = Annotated[
    bool, typer.Option("--json", help="Print only JSON.", callback=_keep_output_for_json)
]
Scenario = Annotated[
    str, typer.Option(help="A name that groups runs for comparison.", callback=_storable)
]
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


def pairs(
    items: list[str] | None, reserved: Sequence[str] = (), repeatable: Sequence[str] = ()
) -> dict[str, Any]:
    """`reserved` names have an option of their own. A `repeatable` one gets a line per value."""
    found: dict[str, str] = {}
    for item in items or ():
        name, equals, value = item.partition("=")
        if not equals:
            raise InputError(f'"{item}" must have the form NAME=VALUE.')
        if (name := name.strip().replace("-", "_")) in reserved:
            raise InputError(f'"{name}" cannot be set in this way. See --help.')
        again = name in repeatable and name in found
        found[name] = f"{found[name]}\n{value.strip()}" if again else value.strip()
    return found


def reading_options(options: list[str] | None) -> dict[str, str]:
    from core.formats.tables.choices import REPEATABLE

    return pairs(options, ["path"], REPEATABLE)


def read_instance(path: Path, options: list[str] | None) -> core.Instance:
    """An instance without a name takes the file's."""
    from dataclasses import replace

    from core.formats.reading import stem

    instance = core.read(path, **reading_options(options))
    return instance if instance.name else replace(instance, name=stem(path))


def refuse_to_overwrite(source: Path, out: Path) -> None:
    """Refuse to write over the file that is read."""
    if source.exists() and out.exists() and out.samefile(source):
        raise InputError(f"{out} is the file that is read, and would be lost. Choose another name.")


@contextmanager
def written_after(
    instance: core.Instance, paths: Iterable[Path], result: core.Result | core.Replan
) -> Iterator[None]:
    """Write the files after the block, also if that fails, as when nobody reads its output.

    A file that cannot be written does not keep the others from it.
    """
    try:
        yield
    finally:
        faults: list[str] = []
        for path in paths:
            try:
                core.write(instance, path, result)
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(*faults)


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False), file=standard_output.stream(), flush=True)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Plain columns that are never cut short, so that they survive a pipe."""
    lines = [list(header), *([_cell(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)


def note_defaults(instance: core.Instance, today: bool = False) -> None:
    """Say which figures behind the output were not given. `today`: it shows today's crew."""
    from core.model.parts import DEFAULT_COST

    notes = {
        f"No cost or wage is given, so costs are the default of {DEFAULT_COST:,} a worker, "
        "and no money.": not instance.has_costs,
        "No walking time is given, so it is the default of 2 minutes.": not instance.has_walks,
        "Today's crew is not given, so it is taken as one per machine.": today
        and instance.head_count_today is None,
    }
    print_notes(note for note, applies in notes.items() if applies)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.3f}".rstrip("0").rstrip(".")
    return "-" if value in (None, "") else str(value).replace("\n", " ")


@contextmanager
def stored_first(
    save: Callable[["core.Store"], int] | None, done: str, quiet: bool
) -> Iterator[None]:
    """Store before anything is printed or exported, and say last how that went.

    So no failure in the block loses the result, and a store that fails does not withhold it.
    A store that is only locked gives a note, and no error.
    """
    from core.store.opening import StoreLocked

    number, failure = None, None
    try:
        number = save(core.Store()) if save else None
    except StoreError as error:
        failure = error
    try:
        yield
    finally:
        if isinstance(failure, StoreLocked):
            print_notes([str(failure)])
        elif failure:
            raise failure
        elif number is not None and not quiet:
            print(f"\n{done} {number}.")
