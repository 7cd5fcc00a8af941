"""`crewfit runs`."""

import json

from core.cli import common

COLUMNS = (
    "id", "scenario", "instance", "method", "seed", "status", "runtime",
    "workers", "cost", "max_workload", "spread", "deviation", "max_break", "walking",
)  # fmt: skip


def runs(as_json: common.AsJson = False) -> None:
    """List the stored runs."""
    from core.store import queries
    from core.store.database import Database

    table = queries.runs(Database())
    rows = json.loads(table.to_json(orient="records", date_format="iso"))
    if as_json:
        common.print_json([row | {"parameters": json.loads(row["parameters"])} for row in rows])
    elif rows:
        common.print_table(COLUMNS, ([row[column] for column in COLUMNS] for row in rows))
    else:
        print("No runs are stored yet. Try `crewfit batch --study small`.")
