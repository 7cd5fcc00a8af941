"""The stress test's figure for stored runs. It can be computed again, and is kept to save time."""

from collections.abc import Mapping

from core.store.database import Database
from core.version import __version__


def load(database: Database, variation: float) -> dict[int, float]:
    """The shares of tasks on time, by run id. Only this release's count, as its test may differ."""
    sql = """SELECT run_id, on_time_tasks FROM stored_punctuality
    WHERE variation = ? AND product_version = ?"""
    return dict(database.rows(sql, [variation, __version__]))


def save(database: Database, variation: float, shares: Mapping[int, float]) -> None:
    """Store the shares, apart from those of runs that were deleted while they were tested."""
    if shares:
        database.execute(
            """INSERT OR REPLACE INTO stored_punctuality
            SELECT id, $variation, $version, share
            FROM (SELECT unnest($ids::BIGINT[]) AS id, unnest($shares::DOUBLE[]) AS share)
            SEMI JOIN stored_runs USING (id)""",
            {
                "variation": variation,
                "version": __version__,
                "ids": list(shares),
                "shares": list(shares.values()),
            },
        )
