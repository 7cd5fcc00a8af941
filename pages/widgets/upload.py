"""Taking in a file or pasted text: show what was understood, ask what is open, then save."""

from dataclasses import replace
from hashlib import sha256

import pandas as pd
import streamlit as st

from core import InputError, Instance, Store
from core.analysis import schedule
from core.formats.reading import Reading, load, stem
from core.formats.samples import csv_template, workbook_template
from core.formats.tables.choices import FIXED, Question
from core.formats.tables.headers import TASK_COLUMNS
from core.formats.tables.tasks import WINDOW_MINUTES
from core.model.clock import format_time
from core.model.phrases import counted, listed
from pages.widgets.plants import describe, remembered
from pages.widgets.text import plain, show_error

ENDINGS = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "json"]
QUESTIONS = {
    "date_order": "What comes first in a date?",
    "decimal": "What marks decimals?",
    "time_unit": "What are the start times in?",
    "duration_unit": "What are the durations in?",
    "sheet": "Which sheet holds the tasks?",
}
ROWS_SHOWN, NOTICES_SHOWN = 5, 8


def upload(button: str) -> int | None:
    """The id of the instance, once the user has saved it."""
    round_ = st.session_state.setdefault("upload_round", 0)
    data, filename = _source(round_)
    if not data:
        return None
    prefix = sha256(data).hexdigest()[:16]
    if not (reading := _read(data, filename, prefix)):
        return None
    _understood(reading)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Name", reading.instance.name or stem(filename), key=f"{prefix}_name")
        scenario = st.text_input("Scenario (optional)", key=f"{prefix}_scenario")
        if not st.button(button, type="primary"):
            return None
    saved = Store().save_instance(replace(reading.instance, name=name.strip()), scenario.strip())
    st.session_state["upload_round"] += 1
    return saved


def _source(round_: int) -> tuple[bytes, str]:
    way = st.segmented_control(
        "Source", ["File", "Paste"], default="File", required=True, label_visibility="collapsed"
    )
    if way == "Paste":
        pasted = st.text_area(
            "Cells copied from a spreadsheet, with their header", key=f"paste_{round_}"
        )
        data, filename = pasted.encode(errors="replace"), "Pasted tasks.txt"
    else:
        file = st.file_uploader("A task list", ENDINGS, key=f"file_{round_}")
        data, filename = (file.getvalue() or b" ", file.name) if file else (b"", "")
    if not data:
        st.caption(
            "One row for each task, with the columns machine, earliest, latest and duration."
        )
        with st.container(horizontal=True):
            for text, make, ending in (
                ("Excel", workbook_template, "xlsx"),
                ("CSV", csv_template, "csv"),
            ):
                st.download_button(
                    f"{text} template",
                    make,
                    f"crewfit-template.{ending}",
                    icon=":material/download:",
                    on_click="ignore",
                )
    return data, filename


def _read(data: bytes, filename: str, prefix: str) -> Reading | None:
    """Each question that the reader raises becomes a choice, until none is left."""
    choices = _overrides(prefix)
    while True:
        try:
            return remembered((prefix, filename, choices), lambda: load(data, filename, choices))
        except Question as question:
            one_start = question.key == "latest" and not {"latest", "window_minutes"} & {*choices}
            if one_start and (minutes := _ask_for_a_window(prefix)) is not None:
                choices["window_minutes"] = str(minutes)
                continue
            if one_start and not question.answers:
                return None
            if question.key in choices or not question.answers:
                show_error(question.problem)
                return None
            label = QUESTIONS.get(question.key, f"Which column is “{question.key}”?")
            answer = st.selectbox(label, question.answers, None, key=f"{prefix}_ask_{question.key}")
            if answer is None:
                st.warning(plain(question.problem), icon=":material/help:")
                return None
            choices[question.key] = answer
        except InputError as error:
            show_error(error)
            return None


def _ask_for_a_window(prefix: str) -> float | None:
    return st.number_input(
        "No column gives a latest start. How many minutes may each task wait?",
        0.0,
        float(WINDOW_MINUTES.high),
        None,
        1.0,
        "%g",
        key=f"{prefix}_window_minutes",
        placeholder="Such as 6",
    )


def _overrides(prefix: str) -> dict[str, str]:
    given: dict[str, str | None] = {}
    with st.expander("Read it differently"):
        columns = st.columns(4)
        for column, (key, answers) in zip(columns, FIXED.items(), strict=True):
            given[key] = column.selectbox(
                QUESTIONS[key], answers, None, key=f"{prefix}_{key}", placeholder="Detect"
            )
        free = {"sheet": "Sheet", "encoding": "Encoding", "day_starts": "The day starts at"}
        free |= {key: f"Header of “{key}”" for key in TASK_COLUMNS}
        for number, (key, label) in enumerate(free.items()):
            given[key] = columns[number % 4].text_input(
                label, key=f"{prefix}_{key}", placeholder="Detect"
            )
    return {key: value.strip() for key, value in given.items() if value and value.strip()}


def _understood(reading: Reading) -> None:
    instance = reading.instance
    span = " to ".join(
        format_time(t, instance.origin) for t in (instance.horizon.start, instance.horizon.end)
    )
    columns = [
        f"{column.header} as {key}"
        + (f" in {unit}" if (unit := _unit(instance, key, column.unit)) else "")
        for key, column in reading.columns.items()
    ]
    walks = (
        f"{instance.travel / 60:g} min between machines"
        if isinstance(instance.travel, int)
        else "from a table"
    )
    st.success(
        f"Understood: {describe(instance)}, from {plain(span)}.", icon=":material/check_circle:"
    )
    wages = sum(worker.cost for worker in instance.workers)
    facts = {
        "Columns": listed(columns),
        "Machines": listed(schedule.in_natural_order(instance.machines)),
        "Workers": f"{counted(len(instance.workers), 'worker')}, costing {wages:,.0f} in all",
        "Walks": walks,
    }
    st.markdown("  \n".join(f"**{key}:** {plain(text)}" for key, text in facts.items() if text))
    if reading.notices:
        hidden = len(reading.notices) - NOTICES_SHOWN
        lines = [*reading.notices[:NOTICES_SHOWN], *[f"... and {hidden} more."] * (hidden > 0)]
        st.info(plain("\n".join(lines)), icon=":material/info:")
    first = [
        (
            t.id,
            t.machine,
            *(schedule.moment_text(instance, x) for x in (t.earliest, t.latest)),
            t.duration / 60,
        )
        for t in instance.tasks[:ROWS_SHOWN]
    ]
    st.dataframe(
        pd.DataFrame(first, columns=["Task", "Machine", "Earliest", "Latest", "Duration (min)"]),
        hide_index=True,
    )


def _unit(instance: Instance, key: str, unit: str | None) -> str | None:
    if key in ("earliest", "latest"):
        return "clock time" if instance.origin else unit or "minutes"
    return unit or "minutes" if key in ("duration", "window") else None
