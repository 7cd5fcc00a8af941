"""Prices as whole numbers of their largest common unit, which is how solvers get them."""

import math
from collections.abc import Iterable
from fractions import Fraction

FINEST = Fraction(1, 10**9)
"""Costs are kept to six decimals. Three more keep the sum of many thirds right to those six."""
HALF_A_MILLIONTH = Fraction(1, 2 * 10**6)


class WholePrices:
    """`units` are exact, and so can be far too large to hand to a solver in one piece."""

    def __init__(self, prices: Iterable[float]) -> None:
        finest = [round(_as_written(price) / FINEST) for price in prices]
        divisor = math.gcd(*finest) or 1
        self.units = [amount // divisor for amount in finest]
        self.unit = divisor * FINEST

    def fewest_units(self, price: float) -> int:
        """The least sum of units that is not cheaper than the price, to six decimals."""
        if price == math.inf:
            return sum(self.units) + 1
        return max(0, math.ceil((_as_written(round(price, 6)) - HALF_A_MILLIONTH) / self.unit))

    def price_of(self, units: float) -> float:
        return units if units == math.inf else float(int(units) * self.unit)


def _as_written(price: float) -> Fraction:
    """0.1 is a tenth, and not the binary fraction nearest to it."""
    return Fraction(str(price))
