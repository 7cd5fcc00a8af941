"""The form that asks for the time and for what happened."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import streamlit as st

from core import InputError, Instance
from core.analysis.plant.names import in_natural_order, task_names
from core.methods.replan.events import after_events, as_named, starts_of
from core.methods.replan.now import doubt, moment, working_span
from core.model.clock import MINUTE, format_time, to_minutes, to_seconds
from core.model.day import teams
from core.wording.one_more import outsiders
from core.wording.replan import what_happened
from pages.replan.plans import Start
from pages.widgets.persistent_state import persist, persistent, recall
from pages.widgets.text import plain

MOST_TASKS_OFFERED, MOST_FROM_OUTSIDE = 500, 50
FROM_OUTSIDE = "\0"
"""It begins the option for someone from outside, and is followed by whom they are like."""


def any_in(asked: Mapping[str, Any]) -> bool:
    return any(value for name, value in asked.items() if name != "now")


def ask(start: Start) -> dict[str, Any]:
    """The arguments of `core.replan`. Each plan has a form of its own."""
    last, mark = start.replan, f"{start.mark}_{recall(_round(start), 0)}"
    instance = after_events(start.instance, last.events if last else (), start.rows)
    crew = last.crew if last else {row.worker for row in start.rows.assignments}
    since = to_seconds(last.now) if last else instance.horizon.start
    first, second, third = st.columns(3)
    typed = first.text_input(
        "Time now" if instance.origin else "Minute now",
        _written(instance, since if last else _mid_shift(instance)),
        help="What began before this time stays as it is.",
        **persistent(f"now_{mark}"),
    )
    with first:
        now = _understood(instance, start, typed, since)

    def pick(label: str, key: str, names: Sequence[str], text: Callable[[str], str]) -> list[str]:
        own = persistent(f"{key}_{mark}")
        return st.multiselect(
            label, names, format_func=text, placeholder="None", select_all=False, **own
        )

    def amounts(
        label: str, key: str, names: Sequence[str], text: Callable[[str], str], unit: str
    ) -> dict[str, float]:
        return {
            name: st.number_input(
                f"{plain(text(name))}: {unit}",
                min_value=0.1,
                value=10.0,
                step=5.0,
                format="%g",
                **persistent(f"{key}_{mark}_{name}"),
            )
            for name in pick(label, key, names, text)
        }

    asked: dict[str, Any] = {"now": to_minutes(now)}
    machines, tasks = in_natural_order(instance.machines), _unfinished(instance, start, now)
    with second:
        asked["absent"] = pick("Who has left", "absent", in_natural_order(crew), str)
    with third:
        options = _who_may_come(instance, start, set(crew), now)
        come = pick("Who has come", "call", list(options), options.__getitem__)
        asked["call"], asked["extra"] = [name for name in come if name in instance.worker_by_id], []
        for option in (name for name in come if name not in instance.worker_by_id):
            label, own = f"{plain(options[option])}: how many", persistent(f"extra_{mark}_{option}")
            count = st.number_input(label, 1, MOST_FROM_OUTSIDE, **own)
            asked["extra"] += [option.removeprefix(FROM_OUTSIDE)] * count
    first, second, third = st.columns(3)
    with first:
        asked["delay"] = amounts("A machine stood", "delay", machines, str, "minutes it stood")
    with second:
        label = "A task is taking longer"
        asked["overrun"] = amounts(label, "overrun", list(tasks), tasks.__getitem__, "minutes more")
    with third:
        asked["add"] = amounts("An urgent task arrived at", "add", machines, str, "minutes of work")
    if last and last.events:
        earlier = "; ".join(what_happened(start.instance, last))
        st.caption(plain(f"So far: {earlier}."))
    if any_in(asked):
        clear = partial(clear_form, start)
        st.button("Clear the form", icon=":material/undo:", type="tertiary", on_click=clear)
    return asked


def clear_form(start: Start) -> None:
    persist(_round(start), recall(_round(start), 0) + 1)


def _understood(instance: Instance, start: Start, typed: str, since: int) -> int:
    """The time in seconds, said back under its field. One after all the work is refused."""
    now = moment(instance, typed, since, by_the_clock=True)
    question, last_start = doubt(instance, now), max(starts_of(start.rows).values(), default=0)
    if now > max(working_span(instance).end, last_start):
        raise InputError(
            f"{question} This plan has no task left then. Check the time and the plan."
        )
    if question:
        st.warning(f"{question} Is that the time?", icon=":material/help:")
    else:
        st.caption(f"Read as {format_time(now, instance.origin)}.")
    return now


def _who_may_come(instance: Instance, start: Start, crew: set[str], now: int) -> dict[str, str]:
    """Those who have left, the rest of the roster, and people from outside."""
    events = start.replan.events if start.replan else ()
    gone = {event.worker for event in events if event.kind == "absent"}
    others = in_natural_order(instance.worker_by_id.keys() - crew)
    options = {name: f"{name} is back" for name in others if name in gone}
    options |= {name: name for name in others if name not in gone}
    for model, words in outsiders(start.instance, to_minutes(now)).items():
        options[FROM_OUTSIDE + model] = words[0].upper() + words[1:]
    return options


def _round(start: Start) -> str:
    """The key of how often the form was cleared. Each time, its fields get new keys."""
    return f"replan_round_{start.mark}"


def _mid_shift(instance: Instance) -> int:
    quarter = 15 * MINUTE
    return instance.horizon.start + instance.horizon.length // 2 // quarter * quarter


def _written(instance: Instance, seconds: int) -> str:
    """As `moment` reads it back. Minutes stand in where a clock time would mean another day."""
    if instance.origin is None:
        return str(to_minutes(seconds))
    clock = format_time(seconds, instance.origin)
    with suppress(InputError):
        if moment(instance, clock, instance.horizon.start) == seconds:
            return clock
    return f"{to_minutes(seconds)} min"


def _unfinished(instance: Instance, start: Start, now: int) -> dict[str, str]:
    """Names for the tasks that can still take longer. Those under way come first."""
    starts, team_of = starts_of(start.rows), teams(instance, start.rows)
    open_ = [
        name
        for name in sorted(starts, key=starts.__getitem__)
        if starts[name] + instance.task_by_id[name].time_for(team_of[name]) >= now
    ]
    named = as_named(start.instance, start.replan.events if start.replan else (), start.rows)
    return task_names(named, open_[:MOST_TASKS_OFFERED])
