"""`crewfit batch`."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from core.cli import common
from core.cli.progress import shown
from core.methods import registry
from core.model.errors import InputError
from core.model.phrases import counted
from core.model.table import record
from core.runtime.interruption import INTERRUPTED

if TYPE_CHECKING:
    from core.api.batch import BatchRun
    from core.jobs.batch import Order, Progress


def batch(
    files: Annotated[list[Path] | None, typer.Argument(metavar="FILE...")] = None,
    method: Annotated[list[str] | None, typer.Option(help="One or more. [default: auto]")] = None,
    seeds: Annotated[int, typer.Option(min=1, help="Run seeds 0 to N - 1.", metavar="N")] = 1,
    scenario: common.Scenario = "",
    jobs: Annotated[
        int | None, typer.Option(min=1, max=256, help="Processes. [default: all cores]")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler.")
    ] = None,
    time_limit: common.TimeLimit = float(registry.TIME_LIMIT.default),
    study: Annotated[
        str | None, typer.Option(metavar="small|full", help="Run the thesis study.")
    ] = None,
    settings: common.Settings = None,
    read: common.ReadingOptions = None,
    as_json: common.AsJson = False,
) -> None:
    """Run and store every combination of files, methods and seeds."""
    from core.jobs.batch import combinations

    paths, methods = _sort_out(files or [], method or [])
    if not paths and not study:
        raise InputError("Name at least one file, or --study small.")
    instances, refused = [], []
    for path in paths:
        try:
            instances.append((common.read_instance(path, read), scenario, None))
        except InputError as error:
            refused.append(f"{path} was left out. {error}")
    parameters = {**common.pairs(settings, ["time_limit"]), "time_limit": time_limit}
    orders = combinations(instances, methods or ["auto"], seeds, parameters) + _study(
        study, scenario
    )
    runs, progress = _run(orders, jobs, scheduler) if orders else ((), None)
    if as_json:
        common.print_json([record(run) for run in runs])
    elif progress:
        _describe(progress)
        if runs:
            print(f"To compare them: crewfit compare --batch {runs[0].batch}")
    if refused:
        raise InputError(*refused)
    if progress and progress.without_plan == progress.total:
        raise typer.Exit(common.NO_PLAN)


def _sort_out(files: list[Path], methods: list[str]) -> tuple[list[Path], list[str]]:
    """In `--method a b`, b arrives among the files."""
    paths, names = [], [name for text in methods for name in text.split(",")]
    for path in files:
        if methods and not path.exists() and not path.suffix and len(path.parts) == 1:
            names.append(path.name)
        else:
            paths.append(path)
    return paths, names


def _study(size: str | None, scenario: str) -> list["Order"]:
    from dataclasses import replace

    from core.jobs.study import STUDIES

    if size is None:
        return []
    if size not in STUDIES:
        raise InputError(f'--study must be {" or ".join(STUDIES)}, not "{size}".')
    return list(replace(STUDIES[size], scenario=scenario or STUDIES[size].scenario).orders())


def _run(
    orders: list["Order"], jobs: int | None, scheduler: str | None
) -> tuple[Sequence["BatchRun"], "Progress"]:
    from core.api.batch import run_orders
    from core.jobs.pools import ClusterPool, LocalPool

    pool = ClusterPool(scheduler) if scheduler else LocalPool(jobs)
    try:
        with shown("Runs") as display:

            def show(progress: "Progress") -> bool:
                display(progress.finished, progress.total)
                return True

            runs, progress = run_orders(orders, pool, show)
            show(progress)
    except KeyboardInterrupt:
        print("Interrupted. The runs that had finished are stored.", file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None
    for note in progress.notes:
        print(f"Note: {note}", file=sys.stderr)
    return runs, progress


def _describe(progress: "Progress") -> None:
    print(
        f"Finished {counted(progress.finished, 'run')}, {progress.without_plan:,} without a plan."
    )
    for reason in progress.reasons:
        print(f"No plan: {reason}")
