"""`crewfit runs`."""

import json
from typing import Annotated

import typer

from core.cli import common
from core.model.elapsed import elapsed

COLUMNS = (
    "id", "scenario", "instance", "method", "seed", "status", "runtime",
    "workers", "cost", "max_workload", "spread", "deviation", "max_break", "walking",
)  # fmt: skip


def runs(
    as_json: common.AsJson = False,
    scenario: Annotated[str | None, typer.Option(help="List only this scenario's runs.")] = None,
) -> None:
    """List the stored runs."""
    from core.store import queries
    from core.store.database import Database

    table = queries.runs(Database())
    table = table if scenario is None else table[table["scenario"] == scenario]
    table = table.assign(created=table["created"].dt.tz_localize("UTC"))
    rows = json.loads(table.to_json(orient="records", date_format="iso"))
    if as_json:
        common.print_json([row | {"parameters": json.loads(row["parameters"])} for row in rows])
    elif rows:
        shown = (row | {"runtime": elapsed(row["runtime"])} for row in rows)
        common.print_table(COLUMNS, ([row[column] for column in COLUMNS] for row in shown))
    elif scenario is not None:
        print("No run is stored under that scenario.")
    else:
        print("No runs are stored yet. Try `crewfit batch --study small`.")
