"""The filled forms that the Plant page starts from. They have no wage, as that is the user's."""

from core.formats.description import Description
from core.formats.routine_grid import GridRow


def _row(
    machine: str, count: str, label: str, takes: str, waits: str, **more: str | bool
) -> GridRow:
    cells = {"machine": machine, "count": count, "label": label, "duration": takes, "window": waits}
    return {**cells, "crew": "1", "stops": False, **more}


EXAMPLES = (
    Description(
        "Moulding hall",
        [
            _row("IM", "12", "unload", "2-4", "5", every="14-25"),
            _row("IM", "12", "refill", "5", "15", every="2 h"),
            _row(
                "IM 7", "", "mould change", "40", "20", every="once a shift", crew="2", stops=True
            ),
        ],
        today=7,
        lunch=30,
    ),
    Description(
        "CNC cell",
        [
            _row("Lathe", "6", "reload", "2", "2", run="10-14"),
            _row("Mill", "2", "reload", "4", "3", run="25-35"),
            _row("Lathe", "6", "clear chips", "3", "30", every="2 h"),
        ],
        spacing=4,
        today=4,
        lunch=30,
    ),
    # The mean times of the thesis. A pickup and the next delivery are one visit here.
    Description(
        "Cutting and welding",
        [
            _row("Cutter", "3", "change over", "40-48", "6", run="26-42"),
            _row("Welder", "5", "change over", "34-42", "6", run="55-95"),
        ],
        placing="walk",
        walk=2,
        today=8,
        hours=6,
    ),
)
