"""The control that says "everyone takes 30 minutes between 11:00 and 13:00"."""

from statistics import mode

import streamlit as st

from core import InputError, Instance
from core.analysis.what_if.levers import Levers
from core.analysis.what_if.lunch import Lunch, common_lunch, own_lunches
from core.model.clock import (
    DAY,
    HOUR,
    MINUTE,
    format_minutes,
    since_midnight,
    to_datetime,
    to_seconds,
)
from core.model.phrases import counted, in_minutes
from pages.widgets.persistent_state import persistent
from pages.widgets.text import plain

STEP = 5 * MINUTE
USUAL_MINUTES = 30
USUAL_PERIOD = ("11:00", "13:00")


def lunch_control(instance: Instance, key: str) -> Levers:
    """A switch that begins as the plant is. A lunch that cannot be taken changes nothing."""
    own = [rests[0].duration for rests in map(own_lunches, instance.workers) if rests]
    common, usual = common_lunch(instance), mode(own) if own else USUAL_MINUTES * MINUTE
    key = f"{key}_{bool(own)}_{usual}_{common}_{instance.horizon}_{instance.origin}"
    note = (
        "Lunch is a worker's longest rest. It is taken at a time that suits the plan. A worker "
        "whose shift has no room for it gets none."
    )
    label = "Lunch" if own and not common else "Everyone takes lunch"
    if not st.toggle(label, bool(own), help=note, **persistent(f"{key}_on")):
        return Levers(own_lunch=0 if own else None)
    ends = min(1.0, usual / MINUTE), max(240.0, usual / MINUTE)
    seconds = to_seconds(
        st.number_input(
            "Minutes of lunch", *ends, usual / MINUTE, 5.0, "%g", **persistent(f"{key}_min")
        )
    )
    try:
        if (
            own
            and not common
            and not st.checkbox("At one time for all", **persistent(f"{key}_all"))
        ):
            who = counted(len(own), "worker")
            st.caption(f"The plant has times of its own for the lunch of {who}.")
            levers = Levers(own_lunch=None if seconds == usual else seconds)
        else:
            levers = _for_everyone(instance, common, seconds, key)
        levers.apply(instance)
    except InputError as error:
        st.error(f"{plain(str(error))} Until then, lunch stays as it was.", icon=":material/error:")
        return Levers()
    return levers


def _for_everyone(instance: Instance, common: Lunch | None, seconds: int, key: str) -> Levers:
    moments = _moments(instance, common)
    own = [name for name, t in moments.items() if common and t in (common.start, common.end)]
    usual = (own[0], own[-1]) if own else _usual_period(list(moments))
    first, last = st.select_slider(
        "Taken between", list(moments), usual, **persistent(f"{key}_period")
    )
    if common and (first, last) == usual and seconds == common.duration:
        return Levers()
    lunch = Lunch(moments[first], moments[last], seconds)
    daily = " each day" if instance.horizon.length > DAY else ""
    st.caption(f"Everyone takes {in_minutes(seconds)} between {first} and {last}{daily}.")
    return Levers(lunch=lunch, own_lunch=0 if common else None)


def _moments(instance: Instance, common: Lunch | None) -> dict[str, int]:
    """Round times across the first day of the horizon and those of its lunch, by their labels."""
    origin, horizon = instance.origin, instance.horizon
    first = horizon.start - (horizon.start + since_midnight(origin)) % STEP
    if common and common.end >= first + DAY:
        first = common.start - (common.start + since_midnight(origin)) % STEP
    times = {*range(first, min(horizon.end + STEP, first + DAY), STEP)}

    def label(t: int) -> str:
        if origin is None:
            return f"minute {format_minutes(t)}"
        moment = to_datetime(t, origin)
        return moment.strftime("%H:%M:%S" if moment.second else "%H:%M")

    return {label(t): t for t in sorted(times | ({common.start, common.end} if common else set()))}


def _usual_period(labels: list[str]) -> tuple[str, str]:
    """Around noon if the plant works then, else the two hours in the middle of its day."""
    first, last = USUAL_PERIOD
    if first in labels and last in labels[labels.index(first) :]:
        return USUAL_PERIOD
    middle, reach = len(labels) // 2, HOUR // STEP
    return labels[max(0, middle - reach)], labels[min(len(labels) - 1, middle + reach)]
