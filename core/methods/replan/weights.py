"""How much lateness counts at each machine."""

import math

from core.model.instance import Instance

HEAVIEST = 10**6
"""Larger weights are scaled down, so that sums of weighted seconds fit in 64 bits."""


def weights(instance: Instance) -> tuple[dict[str, int], bool]:
    """What a second of lateness counts at each machine, and whether the ratios are exact.

    Lateness is never free: a machine without a price, or with 0, counts as one with a cent an hour.
    """
    prices = [instance.waiting_costs.get(machine, 0) for machine in instance.machines]
    units = [round(price * 10**4) or 100 for price in prices]
    divisor = math.gcd(*units)
    scale = max(divisor, math.ceil(max(units) / HEAVIEST))
    scaled = [max(1, round(unit / scale)) for unit in units]
    return dict(zip(instance.machines, scaled, strict=True)), scale == divisor
