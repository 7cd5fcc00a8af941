"""The lists and comparisons that pages and commands show. DuckDB does the aggregation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

from core.store.database import Database

if TYPE_CHECKING:
    import pandas as pd

_MEASURES = "COLUMNS('^(cost|cost_gap|runtime|workers|spread|deviation|max_break)$')"
_CHOSEN = f"""
WITH chosen AS (
    SELECT * FROM gaps
    WHERE (len($scenarios::VARCHAR[]) = 0 OR scenario IN (SELECT unnest($scenarios::VARCHAR[])))
    AND (len($instances::BIGINT[]) = 0 OR instance_id IN (SELECT unnest($instances::BIGINT[])))
    AND variant IN (SELECT unnest($variants::VARCHAR[]))
), solved AS (
    SELECT instance_id, instance, scenario, tasks, variant, best_is_proven, avg({_MEASURES})
    FROM chosen WHERE cost IS NOT NULL GROUP BY ALL
), per_instance AS (
    SELECT *,
        count(*) OVER (PARTITION BY instance_id) AS solvers,
        solvers = len($variants::VARCHAR[]) AS is_common,
        least(ceil(cost_gap / 0.2), 4)::INT AS band
    FROM solved
)
"""
_SUMMARY = f"""
SELECT * FROM (
    SELECT variant, count(*) AS runs, count(*) - count(cost) AS failed,
        avg((status = 'optimal')::INT) AS proven_share,
        avg(coalesce(cost = best_cost, false)::INT) AS best_share
    FROM chosen GROUP BY ALL
) LEFT JOIN (
    SELECT variant, avg({_MEASURES}),
        min({_MEASURES}) AS 'least_\\1', max({_MEASURES}) AS 'greatest_\\1'
    FROM per_instance WHERE is_common GROUP BY ALL
) USING (variant)
ORDER BY cost_gap, deviation + max_break, variant
"""
_BY_SCENARIO = f"""
SELECT scenario, variant, count(*) AS instances, avg({_MEASURES})
FROM per_instance
JOIN (SELECT scenario, count(DISTINCT variant) AS solvers FROM chosen GROUP BY ALL)
USING (scenario, solvers)
GROUP BY ALL ORDER BY ALL
"""
_BANDS = (
    "SELECT variant, band, count(*) AS instances FROM per_instance WHERE is_common GROUP BY ALL"
)
_RUNS = """
SELECT id, scenario, instance, variant, seed, status, workers, cost, cost_gap, best_is_proven,
    runtime, spread, deviation, max_break, walking, tasks, message
FROM chosen ORDER BY id DESC
"""


@dataclass(frozen=True)
class Comparison:
    """Means count each instance once, and cover only those that every chosen method solved."""

    runs: pd.DataFrame
    summary: pd.DataFrame
    per_instance: pd.DataFrame
    by_scenario: pd.DataFrame
    """Here, the chosen methods are those of them that ran in the scenario."""
    by_size: pd.DataFrame
    bands: pd.DataFrame
    """Instances by cost gap: band 0 is none, 1 to 3 are steps of 20%, and 4 is the rest."""


def compare(
    database: Database,
    variants: Sequence[str],
    scenarios: Sequence[str] = (),
    instances: Sequence[int] = (),
) -> Comparison:
    """No scenarios, or no instances, means all of them."""
    values = {
        "variants": list(variants),
        "scenarios": list(scenarios),
        "instances": list(instances),
    }
    questions = (
        _RUNS,
        _SUMMARY,
        "FROM per_instance ORDER BY tasks, instance_id",
        _BY_SCENARIO,
        "SELECT tasks, variant, avg(runtime) AS runtime FROM per_instance GROUP BY ALL",
        _BANDS,
    )
    return Comparison(*database.queries([(_CHOSEN + sql, values) for sql in questions]))


def coverage(database: Database) -> pd.DataFrame:
    """Which methods have run on which instances."""
    return _ask(
        database, "SELECT DISTINCT scenario, instance_id, instance, variant FROM runs ORDER BY ALL"
    )


class Entry(NamedTuple):
    id: int
    name: str
    scenario: str
    created: datetime


def entries(database: Database) -> list[Entry]:
    """Enough to name every instance, newest first. It does without pandas, which loads slowly."""
    sql = "SELECT id, name, scenario, created FROM instances ORDER BY id DESC"
    return [Entry(*row) for row in database.rows(sql)]


def instances(database: Database) -> pd.DataFrame:
    return _ask(
        database,
        """SELECT i.*, (SELECT count(*) FROM stored_runs WHERE instance_id = i.id) AS runs
        FROM instances i ORDER BY id DESC""",
    )


def runs(database: Database, batch: str | None = None) -> pd.DataFrame:
    """Oldest first."""
    sql = "SELECT * EXCLUDE (digest, batch) FROM runs WHERE $1::VARCHAR IS NULL OR batch = $1"
    return _ask(database, f"{sql} ORDER BY id", batch)


def plans(database: Database) -> pd.DataFrame:
    """Enough to name every run, newest first."""
    return _ask(
        database,
        "SELECT id, instance_id, scenario, instance, digest, variant, seed, workers "
        "FROM runs ORDER BY id DESC",
    )


def _ask(database: Database, sql: str, *values: object) -> pd.DataFrame:
    return database.queries([(sql, values)])[0]
