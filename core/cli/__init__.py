"""The `crewfit` command. Commands import what they need when they run, so that help is quick."""

import logging
import sys
from typing import Annotated

import typer

from core.cli import (
    batch,
    compare,
    dashboard,
    days,
    files,
    replan,
    runs,
    solve,
    staffing,
    terminal,
    what_if,
)
from core.model.errors import CrewfitError
from core.runtime.interruption import ending_on_ctrl_c
from core.version import __version__

BAD_INPUT = 2

app = typer.Typer(
    help="How few workers can cover a plant's machine tasks, with proof.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    dashboard.app,
    solve.solve,
    replan.replan,
    files.generate,
    files.convert,
    batch.batch,
    runs.runs,
    compare.compare,
    days.days,
    staffing.staffing,
    what_if.sweep,
    what_if.stress,
    solve.methods,
):
    app.command()(command)


@app.callback(invoke_without_command=True)
def _options(
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    if version:
        print(__version__)
        raise typer.Exit


def main() -> None:
    terminal.guard()
    notices = logging.StreamHandler()
    notices.setFormatter(logging.Formatter("Note: %(message)s"))
    logging.getLogger("crewfit").addHandler(notices)
    logging.getLogger("crewfit").setLevel(logging.INFO)
    try:
        with ending_on_ctrl_c():
            app()
    except CrewfitError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
