"""The plans that went to the floor: those that were downloaded or printed, and kept replans.

The latest of a plant is in force. A plan's row holds the plan and names its instance, and a
replan's row points to the replan. Neither is a run.
"""

from core.formats import replan_json, result_json
from core.model.replan import Replan
from core.model.result import Result
from core.store import records, replans
from core.store.opening import Connection
from core.store.records import Record
from core.version import __version__


def handout_record(
    instance: Record, plan: Result | Replan, plant: str | None, kept_as: int | None = None
) -> Record:
    """`plant` is the dashboard's id for it, if it has one. `kept_as` is a stored replan's id.

    The token follows from the content, so handing out the same again only makes it the latest.
    """
    if isinstance(plan, Replan):
        content = replan_json.to_dict(plan) | {"runtime": 0}
        workers, document = len(plan.crew), None
    else:
        assert plan.plan is not None
        content = result_json.plan_to_dict(plan.plan)
        workers = len({row.worker for row in plan.plan.assignments})
        document = records.compact(result_json.to_dict(plan))
    token = records.token_of(plant, instance["digest"], content)
    row: Record = {"token": token, "created": records.now(), "plant": plant, "replan_id": kept_as}
    row |= {"product_version": __version__, "workers": workers, "document": document}
    if isinstance(plan, Replan) and kept_as is None:
        row["replan"] = replans.replan_record(instance, plan) | {"token": token}
    return row


def insert_handout(connection: Connection, instance: Record, row: Record) -> int:
    """Returns the replan's id if it is one, and else its own."""
    row = {**row, **{key: instance[key] for key in ("name", "digest", "assumed")}}
    if replan := row.pop("replan", None):
        row["replan_id"] = replans.insert_replan(connection, instance, replan)
    records.insert_content(connection, instance)
    [(number,)] = connection.execute(
        "SELECT min(id) FROM stored_handouts WHERE token = ?", [row["token"]]
    ).fetchall()
    if number is None:
        [(number,)] = connection.execute(
            """INSERT INTO stored_handouts VALUES (
                DEFAULT, $token, $created, $plant, $name, $digest, $assumed, $product_version,
                $workers, $replan_id, $document
            ) RETURNING id""",
            row,
        ).fetchall()
    else:
        connection.execute(
            "UPDATE stored_handouts SET created = greatest(created, ?::TIMESTAMP) WHERE id = ?",
            [row["created"], number],
        )
    return int(row["replan_id"] or number)
