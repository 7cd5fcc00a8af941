"""`crewfit sweep` and `crewfit stress`."""

from pathlib import Path
from typing import Annotated

import typer

import core
from core.cli import common, progress
from core.model.errors import InputError
from core.model.table import record

RISKS_SHOWN = 10


def sweep(
    file: common.File,
    vary: Annotated[str, typer.Option(metavar="window|travel|duration", help="The lever.")],
    values: Annotated[str, typer.Option(metavar="A,B,C", help="Minutes, or factors for duration.")],
    as_json: common.AsJson = False,
    time_limit: common.TimeLimit = 10,
    seed: common.Seed = 0,
    read: common.ReadingOptions = None,
) -> None:
    """List head count and cost for each value of one lever."""
    try:
        numbers = [float(text) for text in values.split(",")]
    except ValueError:
        raise InputError(f'--values must be numbers with commas between, not "{values}".') from None
    instance = common.read_instance(file, read)
    with progress.shown("Values"):
        steps = core.sweep(instance, vary, numbers, time_limit=time_limit, seed=seed)
    rows = [record(step) for step in steps]
    if as_json:
        common.print_json(rows)
    else:
        common.print_table(list(rows[0]), (list(row.values()) for row in rows))
        common.note_defaults(instance)


def stress(
    file: common.File,
    plan: Annotated[Path, typer.Option(metavar="RESULT.json", help="From `crewfit solve --json`.")],
    variation: Annotated[
        float, typer.Option(help="Standard deviation of task times over their mean.")
    ],
    seed: common.Seed = 0,
    as_json: common.AsJson = False,
    read: common.ReadingOptions = None,
) -> None:
    """Try a plan on thousands of days whose task times vary."""
    from core.wording.grammar import format_share

    instance, result = common.read_instance(file, read), core.read_plan(plan)
    if isinstance(result, core.Replan):
        raise InputError(f"{plan} is a replan, which cannot be tried. Give a plan from solve.")
    if result.plan is None:
        raise InputError(f"{plan} holds no plan: its status is {result.status}.")
    trial = core.stress(instance, result, variation, seed=seed)
    risks = trial.at_risk[:RISKS_SHOWN]
    if as_json:
        common.print_json(record(trial) | {"at_risk": [record(risk) for risk in risks]})
        return
    print(f"Tasks on time: {format_share(trial.on_time_tasks)}")
    print(f"Days with every task on time: {format_share(trial.on_time_days)} of {trial.days:,}")
    print(f"95th percentile of lateness: {trial.p95_lateness:.1f} min")
    print(f"95th percentile of a day's worst lateness: {trial.p95_worst_lateness:.1f} min")
    if risks:
        print()
        common.print_table(
            ("task at risk", "machine", "worker", "late on", "then by (min)"),
            (
                (r.task, r.machine, r.worker, format_share(r.late_share), round(r.mean_lateness, 1))
                for r in risks
            ),
        )
