"""The run that fills an empty Schedule page."""

import threading

from core import Store
from core.formats.samples import demo
from core.store import queries
from core.store.database import Database
from pages.widgets.known import best_plan
from pages.widgets.plants import Plant

_storing = threading.Lock()
"""Each click of a double click may have a thread of its own."""


def store_demo_run() -> None:
    result = best_plan(Plant(demo(), key="plant"))
    with _storing:
        if queries.plans(Database()).empty:
            Store().save_run(demo(), result)
