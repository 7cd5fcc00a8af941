"""Instances and runs as the plain rows that are stored, or kept aside while the file is locked."""

import json
from dataclasses import asdict, fields
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any
from uuid import uuid4

from core.formats import instance_json, result_json, stated
from core.methods import registry
from core.model.instance import Instance
from core.model.metrics import Metrics
from core.model.result import Result
from core.store.opening import Connection
from core.version import __version__

Record = dict[str, Any]

CONTENT_COLUMNS = ("digest", "tasks", "machines", "roster", "rules", "document")


def now() -> str:
    return datetime.now(UTC).replace(tzinfo=None).isoformat()


def instance_record(instance: Instance, scenario: str, known_id: int | None = None) -> Record:
    """The instance as a row. Its name is not in the digest, so equal plants share a best cost."""
    content = instance_json.to_dict(instance)
    content.pop("name", None)
    document = compact(content)
    return {
        "id": known_id,
        "name": instance.name or "Unnamed",
        "scenario": scenario,
        "digest": sha256(document.encode()).hexdigest()[:32],
        "tasks": len(instance.tasks),
        "machines": len(instance.machines),
        "roster": len(instance.workers),
        "rules": ", ".join(instance.rules),
        "document": document,
        "assumed": " ".join(stated.assumed(instance)),
    }


def instance_from(name: str, document: str, assumed: str | None) -> Instance:
    marks = None if assumed is None else assumed.split()
    return instance_json.from_stored({**json.loads(document), "name": name}, marks)


def run_record(result: Result, batch: str | None = None) -> Record:
    """The run as a row. Its token makes sure that it is stored once, even if that is retried."""
    empty = dict.fromkeys(field.name for field in fields(Metrics))
    shared = ("method", "seed", "status", "runtime", "message", "cost_bound", "objective_proven")
    return {
        "token": uuid4().hex,
        "created": now(),
        "batch": batch,
        "product_version": __version__,
        "variant": registry.variant(result.method, result.parameters),
        "parameters": compact(dict(result.parameters)),
        **{name: getattr(result, name) for name in shared},
        **(asdict(result.metrics) if result.metrics else empty),
        "document": compact(result_json.to_dict(result)),
    }


def insert_instance(connection: Connection, record: Record) -> int:
    """The id of the instance, which is added unless it is there."""
    assumed = record.get("assumed")  # a record that an earlier release left waiting has none
    found = connection.execute(
        """SELECT id FROM stored_instances LEFT JOIN stored_marks ON instance_id = id
        WHERE digest = $digest AND (
            id = $id
            OR name = $name AND scenario = $scenario AND NOT removed
            AND coalesce(assumed = $assumed, true)
        )
        ORDER BY id = $id DESC LIMIT 1""",
        {key: record[key] for key in ("id", "digest", "name", "scenario")} | {"assumed": assumed},
    ).fetchall()
    if not found:
        insert_content(connection, record)
        found = connection.execute(
            "INSERT INTO stored_instances (created, name, scenario, digest) VALUES (?, ?, ?, ?) "
            "RETURNING id",
            [now(), record["name"], record["scenario"], record["digest"]],
        ).fetchall()
    number = int(found[0][0])
    if assumed is not None:
        connection.execute("INSERT OR IGNORE INTO stored_marks VALUES (?, ?)", [number, assumed])
    return number


def revise_instance(connection: Connection, record: Record) -> None:
    """Give the instance new content. Its runs move to a copy of the old, which is not listed."""
    new = {key: record[key] for key in ("id", "digest")}
    for (copy,) in connection.execute(
        """INSERT INTO stored_instances (created, name, scenario, digest, removed)
        SELECT created, name, scenario, digest, true FROM stored_instances
        WHERE id = $id AND digest <> $digest AND id IN (SELECT instance_id FROM stored_runs)
        RETURNING id""",
        new,
    ).fetchall():
        connection.execute(
            "UPDATE stored_runs SET instance_id = ? WHERE instance_id = ?", [copy, record["id"]]
        )
        connection.execute(
            "INSERT INTO stored_marks SELECT ?, assumed FROM stored_marks WHERE instance_id = ?",
            [copy, record["id"]],
        )
    insert_content(connection, record)
    connection.execute(
        "INSERT OR REPLACE INTO stored_marks VALUES (?, ?)", [record["id"], record["assumed"]]
    )
    connection.execute(
        "UPDATE stored_instances SET digest = $digest, name = $name, created = $now WHERE id = $id",
        {**new, "name": record["name"], "now": now()},
    )
    drop_unused_contents(connection)


def drop_unused_contents(connection: Connection) -> None:
    connection.execute(
        """DELETE FROM stored_contents WHERE digest NOT IN (
            SELECT digest FROM stored_instances
            UNION SELECT digest FROM stored_replans
            UNION SELECT digest FROM stored_handouts
        )"""
    )


def insert_content(connection: Connection, record: Record) -> None:
    connection.execute(
        "INSERT OR IGNORE INTO stored_contents VALUES (?, ?, ?, ?, ?, ?)",
        [record[column] for column in CONTENT_COLUMNS],
    )


def insert_run(connection: Connection, instance: Record, run: Record) -> int:
    found = connection.execute(
        "SELECT id FROM stored_runs WHERE token = ?", [run["token"]]
    ).fetchall()
    found = (
        found
        or connection.execute(
            """INSERT INTO stored_runs VALUES (
            DEFAULT, $token, $created, $instance_id, $batch, $product_version, $method, $variant,
            $seed, $parameters, $status, $runtime, $message, $cost_bound, $objective_proven,
            $workers, $cost, $max_workload, $spread, $deviation, $max_break, $walking, $document
        ) RETURNING id""",
            {**run, "instance_id": insert_instance(connection, instance)},
        ).fetchall()
    )
    return int(found[0][0])


def token_of(*content: object) -> str:
    return sha256(compact(content).encode()).hexdigest()[:32]


def compact(data: object) -> str:
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"))
