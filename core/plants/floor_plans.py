"""Machines that stand in rows."""

from collections.abc import Mapping, Sequence

from core.model.floor import Point

MOST_ROWS = 50


def in_rows(machines: Sequence[str], rows: int, spacing: float) -> dict[str, Point]:
    """Numbered across the rows, like houses in a street. Neighbours are `spacing` metres apart."""
    return {
        name: (round(number // rows * spacing, 3), round(number % rows * spacing, 3))
        for number, name in enumerate(machines)
    }


def rows_of(machines: Sequence[str], places: Mapping[str, Point]) -> tuple[int, float] | None:
    """The rows and the spacing that give these places, if any do."""
    rows = len({y for _, y in places.values()})
    spacing = min(
        (metres for point in places.values() for metres in point if metres > 0), default=1
    )
    fits = 0 < rows <= MOST_ROWS and in_rows(machines, rows, spacing) == places
    return (rows, spacing) if fits else None
