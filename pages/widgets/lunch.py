"""The control that says "everyone takes 30 minutes between 11:00 and 13:00"."""

import streamlit as st

from core import InputError, Instance
from core.analysis.lunch import Lunch, with_lunch
from core.model.clock import DAY, MINUTE, format_minutes, since_midnight, to_datetime

HOUR = 60 * MINUTE
STEP = 5 * MINUTE
USUAL_MINUTES = 30
USUAL_PERIOD = ("11:00", "13:00")


def lunch_control(instance: Instance, key: str) -> Lunch | None:
    """A switch that opens into one sentence. None while it is off or its lunch cannot be taken.

    Apply the answer with `core.analysis.lunch.with_lunch`.
    """
    if not st.toggle(
        "Everyone takes lunch",
        key=f"{key}_on",
        help="Each worker gets the rest at a time that suits the plan, in place of any other rest "
        "in that period. A worker whose shift has no room for it gets none.",
    ):
        return None
    moments = _moments(instance)
    minutes = st.number_input("Minutes of lunch", 1, 240, USUAL_MINUTES, 5, key=f"{key}_minutes")
    first, last = st.select_slider(
        "Taken between",
        list(moments),
        _usual_period(list(moments)),
        key=f"{key}_period_{instance.horizon}_{instance.origin}",
    )
    try:
        lunch = Lunch(moments[first], moments[last], minutes * MINUTE)
        with_lunch(instance, lunch)
    except InputError as error:
        st.error(f"{error} Until then, lunch is left out.", icon=":material/error:")
        return None
    daily = " each day" if instance.horizon.length > DAY else ""
    st.caption(f"Everyone takes {minutes} minutes between {first} and {last}{daily}.")
    return lunch


def _moments(instance: Instance) -> dict[str, int]:
    """Round times across the first day of the horizon, by their labels."""
    origin, horizon = instance.origin, instance.horizon
    first = horizon.start - (horizon.start + since_midnight(origin)) % STEP
    return {
        f"{to_datetime(t, origin):%H:%M}" if origin else f"minute {format_minutes(t)}": t
        for t in range(first, min(horizon.end + STEP, first + DAY), STEP)
    }


def _usual_period(labels: list[str]) -> tuple[str, str]:
    """Around noon if the plant works then, else the two hours in the middle of its day."""
    first, last = USUAL_PERIOD
    if first in labels and last in labels[labels.index(first) :]:
        return USUAL_PERIOD
    middle, reach = len(labels) // 2, HOUR // STEP
    return labels[max(0, middle - reach)], labels[min(len(labels) - 1, middle + reach)]
