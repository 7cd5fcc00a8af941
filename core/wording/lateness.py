"""Late starts, as a person would tell them."""

from core.analysis.plan.lateness import Lateness
from core.analysis.plant.working_days import spans_days
from core.model.clock import HOUR
from core.model.instance import Instance
from core.model.phrases import counted

LONGEST_SHIFT, LONGEST_DAY = 12 * HOUR, 36 * HOUR
RARELY = 0.75
"""Fewer late starts a shift than this are told as "1 in so many shifts"."""


def lateness_text(instance: Instance, late: Lateness) -> str:
    """As in "about 1 late start a shift, by 2 minutes"."""
    words = "practically no late start"
    if late.starts:
        words = f"about {_rate(instance, late.starts, 'late start')}, {by_how_much(late)}"
    if late.undone:
        words += f", and about {_rate(instance, late.undone, 'task')} left undone"
    return words


def lateness_figure(instance: Instance, late: Lateness) -> str:
    """Short, as in "3 a shift" or "1 in 20 shifts"."""
    return _rate(instance, late.starts + late.undone) if late.starts or late.undone else "None"


def by_how_much(late: Lateness) -> str:
    if late.minutes < 0.75:
        return "by under a minute"
    return f"by {counted(_roughly(late.minutes), 'minute')}"


def _rate(instance: Instance, count: float, thing: str = "") -> str:
    times = 1 if count < RARELY else _roughly(count)
    things = counted(times, thing) if thing else f"{times:,}"
    if count < RARELY:
        return f"{things} in {max(2, _roughly(1 / count)):,} {_period(instance)}s"
    return f"{things} a {_period(instance)}"


def _period(instance: Instance) -> str:
    """What one simulated day is called."""
    length = instance.horizon.length
    if length <= LONGEST_SHIFT:
        return "shift"
    dated = spans_days(instance) and not instance.routines
    return "day" if length <= LONGEST_DAY or dated else "round"


def _roughly(number: float) -> int:
    """To two significant digits, and at least 1."""
    return max(1, round(float(f"{number:.2g}")))
