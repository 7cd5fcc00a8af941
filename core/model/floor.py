"""Where the machines stand, and the walks that follow from it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from core.model import field_types

DEFAULT_WALKING_SPEED = 1
"""Metres a second."""

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Machine:
    """A machine has a place on the floor and a cost of waiting, as far as those are known.

    Tasks only name their machine, so an instance needs this value only to say more about it.

    Attributes:
        name: The name by which tasks refer to it.
        x: Its place along one axis of the floor, in metres. Give both `x` and `y`, or neither.
        y: Its place along the other axis, in metres. A walk is the distance along x plus that along
            y.
        waiting_cost: What an hour of its waiting costs. With None, the instance's figure holds.

    Raises:
        InputError: If a field has the wrong type.
    """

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
