"""An instance as editable grids of text, which are read back like a workbook."""

from collections.abc import Mapping

import pandas as pd

from core.formats.instance_tables import from_sheets, to_sheets
from core.formats.spreadsheets import cell_text
from core.model.instance import Instance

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
