"""An instance as editable grids of text, which are read back like a workbook."""

from collections.abc import Mapping

import pandas as pd

from core.formats import roster_edits
from core.formats.instance_tables import from_sheets, to_sheets
from core.formats.spreadsheets import cell_text
from core.model.clock import format_time
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.parts import Task, work_time
from core.model.phrases import listed

MOST_MACHINES_IN_A_MATRIX = 60


def to_grids(instance: Instance) -> dict[str, pd.DataFrame]:
    """A plant with one walking time gets an empty matrix to fill in, unless it is large."""
    sheets, machines = to_sheets(instance, to_fill_in=True), instance.machines
    if (
        "travel" not in sheets
        and len(machines) <= MOST_MACHINES_IN_A_MATRIX
        and not instance.walks_follow_layout
    ):
        sheets["travel"] = [
            ("from / to (min)", *machines),
            *((m, *[None] * len(machines)) for m in machines),
        ]
    return {
        name: pd.DataFrame(
            [list(map(cell_text, row)) for row in rows], columns=list(header), dtype=str
        )
        for name, (header, *rows) in sheets.items()
    }


def as_edited(
    instance: Instance, before: Mapping[str, pd.DataFrame], after: Mapping[str, pd.DataFrame]
) -> Instance:
    """The instance with what follows from the edits to its grids, whose rows keep their index."""
    after = {name: grid.fillna("").astype(str) for name, grid in after.items()}
    if instance.has_costs:
        after["workers"] = roster_edits.with_usual_pay(before["workers"], after["workers"])
    edited = from_grids(roster_edits.following_the_roster(before, after))
    if newcomers := roster_edits.newcomers(before, after):
        edited = roster_edits.with_usual_shifts(edited, newcomers)
        edited = roster_edits.with_usual_rests(edited, newcomers, instance)
    already = set(_outside_the_horizon(instance))
    if outside := [name for name in _outside_the_horizon(edited) if name not in already]:
        ends = (format_time(t, edited.origin) for t in (edited.horizon.start, edited.horizon.end))
        raise InputError(
            f"{listed(outside, 5)} cannot be done within the horizon, {' to '.join(ends)}. "
            "Widen the horizon under Settings, or empty it to make it fit the tasks."
        )
    return edited


def _outside_the_horizon(instance: Instance) -> list[str]:
    """The tasks that not even the fastest worker with a helper could do within it."""
    opens, closes = instance.horizon.start, instance.horizon.end
    speed = max(1, *(worker.speed for worker in instance.workers))

    def fits(task: Task) -> bool:
        shortest = min(work_time(task.duration, speed), task.with_helper or task.duration)
        return task.latest >= opens and max(task.earliest, opens) + shortest <= closes

    return [task.id for task in instance.tasks if not fits(task)]


def from_grids(grids: Mapping[str, pd.DataFrame]) -> Instance:
    """Faults name a grid's rows from 1. Blanks in a partly filled matrix take the general walk."""
    texts = {name: grid.fillna("").astype(str) for name, grid in grids.items()}
    if (matrix := texts.get("travel")) is not None:
        walk = texts["settings"].set_index("setting").loc["travel (min)", "value"]
        if not (matrix.iloc[:, 1:] != "").any(axis=None):
            del texts["travel"]
        elif walk and matrix.shape[1] == len(matrix) + 1:
            cells = matrix.iloc[:, 1:].to_numpy(copy=True)
            cells[(cells == "") & (cells.T == "")] = walk
            matrix.iloc[:, 1:] = cells
    sheets = {name: [list(grid.columns), *grid.to_numpy().tolist()] for name, grid in texts.items()}
    return from_sheets(sheets, choices={"decimal": "point", "duration_unit": "minutes"})
