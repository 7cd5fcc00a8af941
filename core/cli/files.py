"""`crewfit generate` and `crewfit convert`."""

from pathlib import Path
from typing import Annotated

import typer

import core
from core.cli import common
from core.model.phrases import counted

Out = Annotated[Path, typer.Argument(metavar="OUT", help="Ends in .json, .xlsx, .csv or .tsv.")]


def generate(
    out: Out,
    machines: Annotated[int, typer.Option(help="There is one worker for each.")] = 8,
    tasks: Annotated[int, typer.Option(help="More tasks make a longer day.")] = 38,
    seed: common.Seed = 0,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="Such as window=10; see `crewfit methods`. Repeatable.",
        ),
    ] = None,
) -> None:
    """Write a generated plant of cutting and welding machines."""
    parameters = common.pairs(settings, ["machines", "tasks", "seed"])
    _write(core.generate(seed=seed, machines=machines, tasks=tasks, **parameters), out)


def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="JSON, CSV, TSV, xlsx or ods.")],
    out: Out,
    read: common.ReadingOptions = None,
) -> None:
    """Read any accepted file, and write the form that OUT's ending names."""
    common.refuse_to_overwrite(source, out)
    _write(core.read(source, **common.reading_options(read)), out)


def _write(instance: core.Instance, out: Path) -> None:
    core.write(instance, out)
    size = f"{counted(len(instance.tasks), 'task')} on {counted(len(instance.machines), 'machine')}"
    print(f"Wrote {size} to {out}.")
