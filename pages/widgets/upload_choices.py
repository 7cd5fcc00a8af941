"""The controls with which a user tells the reader what a file means."""

from collections.abc import Sequence

import streamlit as st

from core.formats.tables import filters
from core.formats.tables.choices import FIXED, Question
from core.formats.tables.task_table import Preview
from core.formats.tables.tasks import WINDOW_MINUTES
from core.formats.tables.vocabulary import TASK_COLUMNS
from pages.widgets.text import plain

IGNORED = "none"
MEANINGS = {
    IGNORED: "Not used",
    "machine": "Machine",
    "earliest": "Earliest start",
    "latest": "Latest start",
    "latest_finish": "Latest finish",
    "window": "Start window",
    "duration": "Duration",
    "start": "Start",
    "end": "End",
    "date": "Date",
    "id": "Id",
    "label": "Label",
    "done_by": "Done by",
    "crew": "Crew size",
    "skill": "Skill",
    "sequence": "Sequence",
    "run": "Run time",
    "with_helper": "With helper",
    "occupies": "Occupies",
    "pinned": "Pinned to",
}
LABELS = {
    "date_order": "What comes first in a date?",
    "decimal": "What marks decimals?",
    "time_unit": "What are the start times in?",
    "duration_unit": "What are the durations in?",
    "travel_unit": "What are the walks in?",
    "max_work_unit": "What is max work in?",
    "hidden": "Hidden rows and sheets",
    "bare_names": "Roster rows with only a name",
    "sheet": "Which sheet holds the tasks?",
    "time_parts": "Columns of hours and minutes",
    "sheets_are": "What are the sheets?",
    "day_starts": "When does the day start?",
}
OVERRIDES = [key for key in LABELS if key in FIXED and key != "sheets_are"]
TYPED_OVERRIDES = {
    "sheet": "Sheet, or “all”",
    "day_starts": "The day starts at",
    "time_zone": "Time zone",
    "encoding": "Encoding",
}
COLUMN_WIDTH, LONGEST_CELL, MOST_PILLS = 150, 19, 12


def overrides(prefix: str) -> dict[str, str]:
    given: dict[str, str | None] = {}
    with st.expander("Read it differently"):
        columns = st.columns(4)
        for number, key in enumerate(OVERRIDES):
            given[key] = columns[number % 4].selectbox(
                LABELS[key], FIXED[key], None, key=f"{prefix}_{key}", placeholder="Detect"
            )
        for column, (key, label) in zip(columns, TYPED_OVERRIDES.items(), strict=True):
            given[key] = column.text_input(label, key=f"{prefix}_{key}", placeholder="Detect")
    return {key: value.strip() for key, value in given.items() if value and value.strip()}


def column_meanings(preview: Preview, prefix: str) -> dict[str, str]:
    """The first rows, with a choice above each column. Returns what the user changed."""
    chosen: dict[str, str] = {}
    with st.container(horizontal=True, wrap=False, border=True):
        for number, name in enumerate(preview.columns):
            detected = preview.meanings.get(name, IGNORED)
            with st.container(width=COLUMN_WIDTH, gap=None):
                meaning = st.selectbox(
                    f"Meaning of {plain(name)}",
                    list(MEANINGS),
                    list(MEANINGS).index(detected),
                    format_func=MEANINGS.__getitem__,
                    key=f"{prefix}_meaning_{number}_{name}_{detected}",
                    label_visibility="collapsed",
                )
                header, *cells = (
                    plain(_cut(text)) for text in (name, *(row[number] for row in preview.rows))
                )
                st.caption("  \n".join([f"**{header}**", *(cell or "\xa0" for cell in cells)]))
            if meaning != detected:
                chosen.setdefault(detected, IGNORED)
                chosen[meaning] = name
    chosen.pop(IGNORED, None)
    return chosen


def _cut(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= LONGEST_CELL else f"{text[: LONGEST_CELL - 1]}…"


def rows_to_keep(preview: Preview, prefix: str) -> dict[str, str]:
    """Values to tick. It is open for a log, which mostly holds more than hands-on work."""
    if not preview.categories:
        return {}
    title = "Which rows are hands-on work?" if preview.is_log else "Choose rows"
    with st.expander(title, expanded=preview.is_log):
        names = list(preview.categories)
        free = [name for name in names if name not in preview.meanings]
        columns = st.multiselect("Choose them by", names, free[:1], key=f"{prefix}_by")
        rules = []
        for name in columns:
            counts = preview.categories[name]
            labels = {value: f"{value or '(empty)'} · {n:,}" for value, n in counts.items()}
            key, label = f"{prefix}_only_{name}", f"Rows with this {plain(name)}"
            if len(counts) <= MOST_PILLS:
                st.caption(f"{label}:")
                with st.container(horizontal=True):
                    ticked = [
                        v for v in counts if st.checkbox(plain(labels[v]), True, f"{key}_{v}")
                    ]
            else:
                ticked = st.multiselect(
                    label, list(counts), format_func=labels.__getitem__, key=key, placeholder="All"
                ) or list(counts)
            if not ticked:
                st.warning("Tick at least one value.", icon=":material/help:")
                st.stop()
            if len(ticked) < len(counts):
                rules.append(filters.rule(name, ticked))
    return {"only": "\n".join(rules)} if rules else {}


def answers_to(questions: Sequence[Question], prefix: str) -> dict[str, str]:
    """A control for each question, all at once. Returns the answers that have been given."""
    answers: dict[str, str] = {}
    for question in questions:
        key, widget = question.key, f"{prefix}_ask_{question.key}"
        with st.container(border=True, gap="xsmall"):
            st.markdown(f":orange[:material/help:] {plain(question.problem)}")
            with st.container(horizontal=True):
                if key == "shifts":
                    answers |= _hours_of_shifts(question.answers, widget)
                elif question.answers and (
                    answer := st.selectbox(_label(key), question.answers, None, key=widget)
                ):
                    answers[key] = answer
                if key == "window_minutes" or (
                    "window_minutes" in question.hint and key not in answers
                ):
                    answers |= _wait(key, widget)
    return answers


def _label(key: str) -> str:
    if key in TASK_COLUMNS:
        return f"Which column is “{key}”?"
    return LABELS.get(key) or key.replace("_", " ").capitalize()


def _wait(key: str, widget: str) -> dict[str, str]:
    minutes = st.number_input(
        "Minutes that a task may wait"
        if key == "window_minutes"
        else "Or: minutes that a task may wait",
        0.0,
        float(WINDOW_MINUTES.high),
        None,
        1.0,
        "%g",
        key=f"{widget}_minutes",
        placeholder="Such as 6",
    )
    return {} if minutes is None else {"window_minutes": str(minutes)}


def _hours_of_shifts(names: Sequence[str], widget: str) -> dict[str, str]:
    hours = {
        name: st.text_input(plain(name), key=f"{widget}_{name}", placeholder="06:00-14:00")
        for name in names[:MOST_PILLS]
    }
    if st.checkbox("Ignore the shifts", key=f"{widget}_none"):
        return {"shifts": "none"}
    given = "\n".join(f"{name}={text}" for name, text in hours.items())
    return {"shifts": given} if all(hours.values()) else {}
