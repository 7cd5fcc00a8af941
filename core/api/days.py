"""`core.days`."""

from core.analysis.days.counts import DayCount, count_days
from core.analysis.plant.working_days import USUAL_DRAWN_DAYS, day_makers
from core.methods.registry import TIME_LIMIT
from core.model.field_types import require
from core.model.instance import Instance
from core.model.parameter import SEED, Parameter
from core.model.table import Table

COUNT = Parameter("count", USUAL_DRAWN_DAYS, "Days", "How many days to count.", 1, 1000)


def days(
    instance: Instance, count: int | None = None, *, time_limit: float = 10, seed: int = 0
) -> Table[DayCount]:
    """This function finds the cheapest crew for each day of a plant.

    Days are drawn from the plant's routines if it has any. A task list is cut at midnight.

    Args:
        instance: The plant.
        count: How many days, from 1 to 1,000. By default 20 drawn days, or all days of a list.
        time_limit: Seconds of search for each day.
        seed: The seed of the search. The days that are drawn do not depend on it.

    Returns:
        A table with a `DayCount` for each day, in order of time.

    Raises:
        InputError: An argument has the wrong type or is out of range.
    """
    require("The instance", instance, Instance)
    TIME_LIMIT.parse(time_limit)
    SEED.parse(seed)
    makers = day_makers(instance, None if count is None else int(COUNT.parse(count)), hour=0)
    return Table(count_days(instance, makers, time_limit, seed), DayCount)
