"""Which handed-out plans and kept replans belong to a plant."""

import json
import re
from collections.abc import Callable
from datetime import datetime
from functools import cache
from typing import Any, Literal, NamedTuple

from core.store.database import Database
from core.store.records import Record

_A_DAY = re.compile(r", (day \d+|\d{4}-\d\d-\d\d)$")
_ALL = """
SELECT 'plan', id, created, plant, name, digest, workers, NULL
FROM stored_handouts WHERE replan_id IS NULL
UNION ALL
SELECT 'replan', r.id, coalesce(h.created, r.created), h.plant, r.name, r.digest, r.workers, r.now
FROM stored_replans r LEFT JOIN stored_handouts h ON h.replan_id = r.id
ORDER BY 3 DESC, 2 DESC"""


class Handout(NamedTuple):
    kind: Literal["plan", "replan"]
    id: int
    created: datetime
    """When it was last handed out or kept, in UTC."""
    plant: str | None
    name: str
    digest: str
    workers: int
    now: float | None
    """The minute from which a replan holds."""

    @property
    def key(self) -> str:
        return f"{self.kind}-{self.id}"

    @property
    def day(self) -> str:
        """Which day of its plant it is for, if its name says so."""
        return found[1] if (found := _A_DAY.search(self.name)) else ""


def all_plans(database: Database) -> list[Handout]:
    """Every plan and replan that was handed out or kept, the latest first."""
    return [Handout(*row) for row in database.rows(_ALL)]


def of_plant(
    database: Database, plans: list[Handout], plant: str, record: Callable[[], Record]
) -> list[Handout]:
    """Those that were handed out for the `plant`, whose `record` is made only where it is needed.

    A plan from a command or an earlier release names no plant, and one from a stored copy names
    that copy. They are told by their content.
    """

    @cache
    def content(digest: str) -> dict[str, Any]:
        """The stored document, with its day set to 0 so that all days of a plant are equal."""
        if digest == record()["digest"]:
            text = record()["document"]
        else:
            rows = database.rows("SELECT document FROM stored_contents WHERE digest = ?", [digest])
            text = rows[0][0] if rows else "{}"
        return {**json.loads(text), "day": 0}

    def belongs(plan: Handout) -> bool:
        if plan.plant == plant or (plan.plant is None and plan.digest == record()["digest"]):
            return True
        if record()["name"] not in (plan.name, _A_DAY.sub("", plan.name)):
            return False
        theirs, ours = content(plan.digest), content(record()["digest"])
        same_work = all(theirs.get(key) == ours.get(key) for key in ("tasks", "routines"))
        return theirs == ours or (plan.plant is None and same_work)

    latest: dict[str, Handout] = {}
    for plan in filter(belongs, plans):
        latest.setdefault(plan.key, plan)
    return list(latest.values())
