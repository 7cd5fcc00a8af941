"""Replans are kept apart from runs, so that no comparison or best cost can count one."""

import json
from uuid import uuid4

from core.formats import replan_json
from core.model.replan import Replan
from core.store import records
from core.store.opening import Connection
from core.store.records import Record
from core.version import __version__


def replan_record(instance: Record, replan: Replan) -> Record:
    """The replan as a row. Its token makes sure that it is stored once, even if that is retried."""
    document = replan_json.to_dict(replan) | {"assumed": instance["assumed"]}
    return {
        "token": uuid4().hex,
        "created": records.now(),
        "product_version": __version__,
        "now": replan.now,
        "workers": len(replan.crew),
        "late": len(replan.late),
        "lateness": replan.lateness,
        "left_out": len(replan.left_out),
        "moved": len(replan.moved),
        "proven": replan.proven,
        "document": json.dumps(document, ensure_ascii=False),
    }


def insert_replan(connection: Connection, instance: Record, row: Record) -> int:
    records.insert_content(connection, instance)
    sql = "SELECT id FROM stored_replans WHERE token = ?"
    found = connection.execute(sql, [row["token"]]).fetchall()
    found = (
        found
        or connection.execute(
            """INSERT INTO stored_replans VALUES (
            DEFAULT, $token, $created, $name, $digest, $product_version, $now, $workers, $late,
            $lateness, $left_out, $moved, $proven, $document
        ) RETURNING id""",
            {**row, "name": instance["name"], "digest": instance["digest"]},
        ).fetchall()
    )
    return int(found[0][0])
