"""`crewfit staffing`."""

from typing import Annotated

import typer

import core
from core.cli import common, progress
from core.model.crew_size import WORKERS
from core.model.table import record


def staffing(
    file: common.File,
    way: Annotated[
        list[str] | None,
        typer.Option(metavar="plan|pool|zones", help="A way of working. Repeat it for several."),
    ] = None,
    workers: Annotated[
        str | None, typer.Option(metavar="A,B,C", help="Head counts, in place of the usual range.")
    ] = None,
    variation: Annotated[
        float, typer.Option(help="Standard deviation of task times over their mean.")
    ] = 0.2,
    distribution: Annotated[
        str, typer.Option(metavar="lognormal|exponential", help="Of task times.")
    ] = "lognormal",
    target: Annotated[
        float, typer.Option(metavar="SHARE", help="Of tasks on time, if waiting has no price.")
    ] = 0.995,
    as_json: common.AsJson = False,
    time_limit: Annotated[
        float | None, typer.Option(help="Seconds for each plan. By default, 2 and more.")
    ] = None,
    seed: common.Seed = 0,
    read: common.ReadingOptions = None,
) -> None:
    """Find the crew that holds when task times vary: with lists, as a pool and in zones."""
    from core.analysis.staffing.advice import Advice
    from core.analysis.staffing.background import Background
    from core.wording.lateness import lateness_text
    from core.wording.staffing import PHRASES, advice_text, machines_by_worker

    counts = None if workers is None else [WORKERS.parse(text) for text in workers.split(",")]
    instance = common.read_instance(file, read)
    with progress.shown("Crews"):
        rows = core.staffing(
            instance,
            way,
            counts,
            variation=variation,
            distribution=distribution,
            target=target,
            seed=seed,
            time_limit=time_limit,
        )
    if as_json:
        common.print_json([record(r) | {"owners": [record(o) for o in r.owners]} for r in rows])
    else:
        cells = (
            (
                row.way,
                row.workers,
                row.cost,
                f"{row.on_time_tasks:.2%}",
                f"{row.on_time_days:.0%}",
                f"{row.waiting:,.1f}",
                f"{row.output:.1%}",
                row.total_cost and round(row.total_cost),
                "yes" if row.recommended else "",
            )
            for row in rows
        )
        common.print_table(list(record(rows[0])), cells)
        advice = Advice(instance, rows, target, Background())
        print(f"\n{advice_text(advice)}")
        for row in advice.best:
            print(f"{row.workers:,} {PHRASES[row.way]}: {lateness_text(instance, row.lateness)}.")
            for worker, machines in machines_by_worker(instance, row) if row.way == "zones" else ():
                print(f"  {worker}: {machines}")
    common.note_defaults(instance)
