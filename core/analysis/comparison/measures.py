"""What runs are compared by."""

import math
from typing import NamedTuple


class Measure(NamedTuple):
    name: str
    unit: str = ""
    decimals: int = 1
    most: float = math.inf
    """No measure is below 0, and some have a greatest value too."""
    more_is_better: bool = False
    more_decimals: int = 2
    """So many further decimals may be shown for a small value."""

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def scale(self) -> int:
        """Shares are kept from 0 to 1, and shown in percent."""
        return 100 if self.unit.startswith("%") else 1


MEASURES = {
    "cost_gap": Measure("Cost gap", "%"),
    "runtime": Measure("Runtime", "s", 2, more_decimals=4),
    "workers": Measure("Workers"),
    "cost": Measure("Cost", decimals=0),
    "max_workload": Measure("Highest workload", "min"),
    "spread": Measure("Spread", "min"),
    "deviation": Measure("Deviation", "min"),
    "max_break": Measure("Longest break", "min"),
    "walking": Measure("Walking", "min"),
    "spread_share": Measure("Spread", "% of shift"),
    "deviation_share": Measure("Deviation", "% of shift"),
    "on_time_tasks": Measure("Tasks on time", "%", most=1, more_is_better=True),
}
AS_SHARE = {"spread": "spread_share", "deviation": "deviation_share"}
PUNCTUALITY = "on_time_tasks"
