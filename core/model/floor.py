"""Where the machines stand, and the walks that follow from it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from core.model import field_types

DEFAULT_WALKING_SPEED = 1
"""Metres a second."""

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Machine:
    """What is known of a machine: its place in metres, and what an hour of its waiting costs."""

    name: str
    x: float | None = None
    y: float | None = None
    waiting_cost: float | None = None

    def __post_init__(self) -> None:
        field_types.conform(self, field_types.MACHINE)


class FloorWalks(Mapping[str, Mapping[str, int]]):
    """Walking times along aisles: the distance along x plus that along y.

    They are computed on demand, since 5,000 machines have 25 million of them.
    """

    def __init__(self, layout: Iterable[Machine], speed: float | None = None) -> None:
        self._points = {m.name: (m.x, m.y) for m in layout if m.x is not None and m.y is not None}
        self._speed = speed or DEFAULT_WALKING_SPEED

    def __getitem__(self, machine: str) -> Mapping[str, int]:
        return _WalksFrom(self._points[machine], self._points, self._speed)

    def __iter__(self) -> Iterator[str]:
        return iter(self._points)

    def __len__(self) -> int:
        return len(self._points)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, FloorWalks):
            return vars(self) == vars(other)
        return super().__eq__(other)

    def __repr__(self) -> str:
        return f"FloorWalks({self._points}, {self._speed})"


@dataclass(frozen=True, slots=True, eq=False)
class _WalksFrom(Mapping[str, int]):
    origin: Point
    points: Mapping[str, Point]
    speed: float

    def __getitem__(self, machine: str) -> int:
        x, y = self.points[machine]
        return round((abs(x - self.origin[0]) + abs(y - self.origin[1])) / self.speed)

    def __iter__(self) -> Iterator[str]:
        return iter(self.points)

    def __len__(self) -> int:
        return len(self.points)
