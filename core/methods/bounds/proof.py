"""What a bound claims."""

from dataclasses import dataclass
from typing import Literal

Reason = Literal[
    "order",
    "horizon",
    "nobody",
    "overlap",
    "capacity",
    "clique",
    "energetic",
    "dual prices",
    "exact",
]


@dataclass(frozen=True)
class Proof:
    """No crew of a lower price can do these tasks. An infinite price says that no crew can."""

    price: float
    tasks: tuple[int, ...]
    reason: Reason

    def covers(self, price: float) -> bool:
        """Whether nothing is cheaper than `price`, to the six decimals that costs are kept in."""
        return round(self.price, 6) >= round(price, 6)
