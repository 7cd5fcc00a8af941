"""The lists that pages and commands show."""

from __future__ import annotations

from datetime import datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from core.store.database import Database

if TYPE_CHECKING:
    import pandas as pd


def compared_runs(database: Database) -> pd.DataFrame:
    """Every run with its cost gap, newest first."""
    return database.frame(
        """SELECT id, scenario, instance, method, variant, seed, status, workers, cost, cost_gap,
            best_is_proven, runtime, max_workload, spread, deviation, max_break, walking, tasks,
            message, parameters, batch, instance_id, digest
        FROM gaps ORDER BY id DESC""",
    )


def scenarios(database: Database) -> list[str]:
    sql = "SELECT DISTINCT scenario FROM stored_instances WHERE scenario <> '' ORDER BY ALL"
    return [name for (name,) in database.rows(sql)]


def scenario_contents(database: Database, scenario: str) -> tuple[dict[int, str], list[int]]:
    """The names of its instances by id, and the ids of its runs."""
    named, runs = (
        database.rows(f"SELECT {what} WHERE scenario = ? ORDER BY id", [scenario])
        for what in ("id, name FROM instances", "id FROM runs")
    )
    return dict(named), [number for (number,) in runs]


class Entry(NamedTuple):
    id: int
    name: str
    scenario: str
    created: datetime


def entries(database: Database) -> list[Entry]:
    """Enough to name every instance, newest first. It does without pandas, which loads slowly."""
    sql = "SELECT id, name, scenario, created FROM instances ORDER BY id DESC"
    return [Entry(*row) for row in database.rows(sql)]


def described_entries(database: Database) -> list[Entry]:
    """The instances that have routines, newest first.

    A name cannot match the search by chance, because its quotation marks would be escaped.
    """
    sql = """SELECT id, name, scenario, created
    FROM stored_instances JOIN stored_contents USING (digest)
    WHERE NOT removed AND contains(document, '"routines":[{') ORDER BY id DESC"""
    return [Entry(*row) for row in database.rows(sql)]


def instances(database: Database) -> pd.DataFrame:
    return database.frame(
        """SELECT i.*, (SELECT count(*) FROM stored_runs WHERE instance_id = i.id) AS runs
        FROM instances i ORDER BY id DESC""",
    )


def runs(database: Database, batch: str | None = None) -> pd.DataFrame:
    """All runs, or those of one batch, oldest first."""
    sql = "SELECT * EXCLUDE (digest, batch) FROM runs WHERE $1::VARCHAR IS NULL OR batch = $1"
    return database.frame(f"{sql} ORDER BY id", [batch])


def plans(database: Database) -> pd.DataFrame:
    """Enough to name every run, newest first."""
    return database.frame(
        "SELECT id, instance_id, scenario, instance, digest, variant, seed, workers "
        "FROM runs ORDER BY id DESC",
    )


def runs_with_plans(database: Database, instance_id: int | None) -> list[tuple[Any, ...]]:
    """The id, variant and head count of each run of the instance that has a plan, newest first."""
    runs = f"FROM runs WHERE instance_id = {int(instance_id or 0)} AND cost IS NOT NULL"
    return database.rows(f"SELECT id, variant, workers {runs} ORDER BY id DESC")
