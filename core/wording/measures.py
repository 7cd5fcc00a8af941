"""The values of a comparison's measures, as they are shown."""

import math
from collections.abc import Iterable

from core.analysis.comparison.measures import MEASURES
from core.model.elapsed import elapsed


def decimals(key: str, values: Iterable[float]) -> int:
    """The measure's usual decimals, or a few more so that no value reads as 0 that is not."""
    measure = MEASURES[key]
    smallest = min((abs(value) for value in values if abs(value) > 1e-12), default=1)
    needed = -math.floor(math.log10(smallest * measure.scale))
    return min(max(measure.decimals, needed), measure.decimals + measure.more_decimals)


def worded(key: str, value: float) -> str:
    """One value with its unit, as in "104.9%" and "12.5 min"."""
    measure = MEASURES[key]
    if key == "runtime":
        return elapsed(value)
    digits = number(value * measure.scale, decimals(key, [value]))
    return f"{digits}{measure.unit}" if measure.scale > 1 else f"{digits} {measure.unit}".strip()


def number(value: float, places: int) -> str:
    return "" if math.isnan(value) else f"{value:z,.{places}f}".replace("-", "−")
