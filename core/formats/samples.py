"""The bundled demos, and the templates that users fill in."""

from datetime import timedelta
from functools import cache

from core.formats import read
from core.formats.examples import EXAMPLES
from core.formats.instance_tables import (
    RARE_TASK_COLUMNS,
    REST_HEADER,
    SHIFT_HEADER,
    TASK_HEADER,
    TODAY_MEANS,
    WAGE_HEADER,
    WORKER_HEADER,
)
from core.formats.routine_grid import routine_rows
from core.formats.spreadsheets import Rows, to_csv, to_workbook
from core.model.instance import Instance
from core.runtime.paths import APP_ROOT

DEMOS = ("plant", "two-shifts")


@cache
def demo(name: str = DEMOS[0]) -> Instance:
    return read(APP_ROOT / "data" / "samples" / f"{name}.json")


def csv_template() -> bytes:
    return to_csv(_example_tasks(TASK_HEADER[:5]))


def workbook_template() -> bytes:
    return to_workbook(
        {
            "tasks": _example_tasks((*TASK_HEADER, *RARE_TASK_COLUMNS)),
            "workers": [(*WORKER_HEADER, WAGE_HEADER)],
            "rests": [REST_HEADER],
            "shifts": [SHIFT_HEADER],
            "travel": [("from / to (min)",)],
            "settings": [
                ("setting", "value", "meaning"),
                ("name", None, "Empty: the file's name"),
                ("horizon start", None, "The working period. Empty: fit it to the tasks"),
                ("horizon end", None, None),
                (
                    "travel (min)",
                    None,
                    "Between any two machines, unless the sheet travel is filled",
                ),
                ("today", None, TODAY_MEANS),
                ("currency", None, "A sign or a code"),
            ],
        }
    )


def routine_template() -> bytes:
    return to_workbook({"routines": routine_rows(EXAMPLES[0].read_routines())})


def _example_tasks(header: tuple[str, ...]) -> Rows:
    tasks = [("Saw", 0, 12), ("Press", 5, 8), ("Lathe", 20, 10), ("Saw", 40, 15), ("Press", 45, 9)]
    rows = [
        (
            f"T{n}",
            machine,
            timedelta(hours=6, minutes=at),
            timedelta(hours=6, minutes=at + 6),
            length,
        )
        for n, (machine, at, length) in enumerate(tasks, 1)
    ]
    return [header, *rows]
