"""The form that asks for the time and for what happened."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from core import Instance
from core.analysis.names import in_natural_order, task_names
from core.analysis.replanning import event_text
from core.methods.replan.events import after_events, starts_of
from core.methods.replan.request import moment
from core.model.clock import MINUTE, format_minutes, format_time, to_minutes, to_seconds
from core.model.day import teams
from pages.replan.plans import Start
from pages.widgets.kept import keep, kept, recall
from pages.widgets.text import plain

MOST_TASKS_OFFERED = 500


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
        **kept(f"now_{mark}"),
    )
    now = moment(instance, typed, since)

    def pick(label: str, key: str, names: Sequence[str], text: Callable[[str], str]) -> list[str]:
        own = kept(f"{key}_{mark}")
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
                **kept(f"{key}_{mark}_{name}"),
            )
            for name in pick(label, key, names, text)
        }

    asked: dict[str, Any] = {"now": to_minutes(now)}
    machines, tasks = in_natural_order(instance.machines), _unfinished(instance, start, now)
    with second:
        asked["absent"] = pick("Who has left", "absent", in_natural_order(crew), str)
    with third:
        others = in_natural_order(instance.worker_by_id.keys() - set(crew))
        asked["call"] = pick("Who has come", "call", others, str)
    first, second, third = st.columns(3)
    with first:
        asked["delay"] = amounts("A machine stood", "delay", machines, str, "minutes it stood")
    with second:
        label = "A task is taking longer"
        asked["overrun"] = amounts(label, "overrun", list(tasks), tasks.__getitem__, "minutes more")
    with third:
        asked["add"] = amounts("An urgent task arrived at", "add", machines, str, "minutes of work")
    if last and last.events:
        earlier = "; ".join(event_text(instance, event) for event in last.events)
        st.caption(plain(f"So far: {earlier}."))
    if any_in(asked):
        again = _round(start), recall(_round(start), 0) + 1
        st.button(
            "Clear the form", icon=":material/undo:", type="tertiary", on_click=keep, args=again
        )
    return asked


def _round(start: Start) -> str:
    """The key of how often the form was cleared. Each time, its fields get new keys."""
    return f"replan_round_{start.mark}"


def _mid_shift(instance: Instance) -> int:
    quarter = 15 * MINUTE
    return instance.horizon.start + instance.horizon.length // 2 // quarter * quarter


def _written(instance: Instance, seconds: int) -> str:
    """As `moment` reads it back. Minutes stand in where a clock time would mean another day."""
    clock = format_time(seconds, instance.origin)
    if instance.origin and moment(instance, clock, instance.horizon.start) == seconds:
        return clock
    return str(to_minutes(seconds)) if seconds % MINUTE else format_minutes(seconds)


def _unfinished(instance: Instance, start: Start, now: int) -> dict[str, str]:
    """Names for the tasks that can still take longer. Those under way come first."""
    starts, team_of = starts_of(start.rows), teams(instance, start.rows)
    open_ = [
        name
        for name in sorted(starts, key=starts.__getitem__)
        if starts[name] + instance.task_by_id[name].time_for(team_of[name]) >= now
    ]
    return task_names(instance, open_[:MOST_TASKS_OFFERED])
