"""Taking in a file or pasted text: show what was understood, ask what is open, then save."""

from dataclasses import dataclass, replace
from hashlib import sha256

import streamlit as st

from core import InputError, Instance, Store
from core.analysis.plant.names import in_natural_order
from core.charts.reading import tasks_and_shifts
from core.formats.reading import Reading, load, stem
from core.formats.samples import csv_template, routine_template, workbook_template
from core.formats.tables.choices import Choices, Question
from core.formats.tables.task_table import Preview
from core.model.clock import format_minutes, format_time
from core.model.diagnostic import Severity
from core.model.phrases import counted, listed
from core.wording.assumptions import lacking
from pages.widgets import upload_choices
from pages.widgets.charts import draw
from pages.widgets.downloads import download
from pages.widgets.plant_parameters import plant_parameter_inputs
from pages.widgets.plants import describe, remembered
from pages.widgets.text import plain, show_error

ENDINGS = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "json"]
NOTICES_SHOWN = 8


@dataclass(frozen=True)
class Attempt:
    outcome: Reading | InputError
    preview: Preview | None


def upload(button: str) -> int | None:
    """The id of the instance, once the user has saved it."""
    if not (reading := take_in()):
        return None
    instance = reading.instance
    key = f"upload_{st.session_state['upload_round']}_{instance.name}"
    if lacking(instance) or not instance.currency:
        st.markdown("**The file does not say these.** Give what you know, now or later on Savings.")
    instance = plant_parameter_inputs(instance, key, only_lacking=True).apply(instance)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Name", instance.name, key=f"{key}_name")
        scenario = st.text_input("Scenario (optional)", key=f"{key}_scenario")
        if not st.button(button, type="primary"):
            return None
    saved = Store().save_instance(replace(instance, name=name.strip()), scenario.strip())
    forget_upload()
    return saved


def take_in(routines: bool = False) -> Reading | None:
    """What was understood, once all questions are answered. `routines` only changes the hints."""
    data, filename = _source(st.session_state.setdefault("upload_round", 0), routines)
    if not data or not (reading := _read(data, filename, sha256(data).hexdigest()[:16])):
        return None
    _understood(reading)
    if reading.instance.name:
        return reading
    return replace(reading, instance=replace(reading.instance, name=stem(filename)))


def forget_upload() -> None:
    st.session_state["upload_round"] += 1


def _source(round_: int, routines: bool) -> tuple[bytes, str]:
    way = st.segmented_control(
        "Source", ["File", "Paste"], default="File", required=True, label_visibility="collapsed"
    )
    if way == "Paste":
        pasted = st.text_area(
            "Cells copied from a spreadsheet, with their header", key=f"paste_{round_}"
        )
        data, filename = pasted.encode(errors="replace"), "Pasted tasks.txt"
    else:
        file = st.file_uploader(
            "A table of routines" if routines else "A task list or a log",
            ENDINGS,
            key=f"file_{round_}",
        )
        data, filename = (file.getvalue() or b" ", file.name) if file else (b"", "")
    if not data and routines:
        st.caption("One row for each routine, with machine, every or run, duration and may wait.")
        download("Excel template", routine_template, "crewfit-routines.xlsx")
    elif not data:
        st.caption(
            "One row for each task, with the columns machine, earliest, latest and duration. "
            "Or a log of what happened, with machine, start and end."
        )
        with st.container(horizontal=True):
            download("Excel template", workbook_template, "crewfit-template.xlsx")
            download("CSV template", csv_template, "crewfit-template.csv")
    return data, filename


def _read(data: bytes, filename: str, prefix: str) -> Reading | None:
    """The reading, or None while a question is open. Answered ones stay in view, to be changed."""

    def attempt(choices: Choices) -> Attempt:
        return remembered((prefix, filename, choices), lambda: _attempt(data, filename, choices))

    table, questions = st.container(), st.container()
    choices = upload_choices.overrides(prefix)
    asked: set[str] = set()
    shown = False
    while True:
        outcome, preview = (found := attempt(choices)).outcome, found.preview
        open_ = [outcome, *outcome.further] if isinstance(outcome, Question) else []
        sheet_is_open = any(question.key == "sheet" for question in open_) and "sheet" not in asked
        if preview and not shown and not sheet_is_open:
            with table:
                choices |= upload_choices.column_meanings(preview, prefix)
                choices |= upload_choices.rows_to_keep(preview, prefix)
            shown = True
            continue
        if isinstance(outcome, Reading):
            return outcome
        with questions:
            if not (new := [question for question in open_ if question.key not in asked]):
                show_error("\n".join(question.problem for question in open_) or outcome)
                return None
            asked.update(question.key for question in new)
            choices |= (answers := upload_choices.answers_to(new, prefix))
        if len(answers) < len(new):
            return None


def _attempt(data: bytes, filename: str, choices: Choices) -> Attempt:
    previews: list[Preview] = []
    outcome: Reading | InputError
    try:
        outcome = load(data, filename, choices, previews.append)
    except InputError as error:
        outcome = error.with_traceback(None)
    return Attempt(outcome, next(iter(previews), None))


def _walks(instance: Instance) -> str:
    if not isinstance(instance.travel, int):
        return "from the machines' places" if instance.walks_follow_layout else "from a table"
    return f"{instance.travel / 60:g} min between machines" if instance.has_walks else ""


def _roster(instance: Instance) -> str:
    if instance.has_default_roster:
        return ""
    size, cost = counted(len(instance.workers), "worker"), sum(w.cost for w in instance.workers)
    return f"{size}, costing {cost:,.0f} in all" if instance.has_costs else size


def _understood(reading: Reading) -> None:
    instance = reading.instance
    span = " to ".join(
        format_time(t, instance.origin) for t in (instance.horizon.start, instance.horizon.end)
    )
    (st.info if reading.doubts else st.success)(
        f"Understood: {describe(instance)}, from {plain(span)}.", icon=":material/check_circle:"
    )
    for doubt in reading.doubts:
        st.warning(plain(doubt), icon=":material/warning:")
    chart, caption = tasks_and_shifts(instance)
    draw(chart)
    st.caption(caption)

    lengths = [task.duration for task in instance.tasks]
    today = instance.head_count_today
    facts = {
        "Durations": " to ".join(map(format_minutes, sorted({min(lengths), max(lengths)})))
        + " min",
        "Machines": listed(in_natural_order(instance.machines), 6),
        "Workers": _roster(instance),
        "Today": counted(today, "worker") if today else "",
        "Routines": f"{len(instance.routines):,}" if instance.routines else "",
        "Walks": _walks(instance),
    }
    st.markdown("  \n".join(f"**{key}:** {plain(text)}" for key, text in facts.items() if text))
    if notices := [d.sentence for d in reading.diagnostics if d.severity is Severity.NOTICE]:
        lines = notices[:NOTICES_SHOWN]
        if hidden := len(notices) - len(lines):
            lines.append(f"... and {hidden} more.")
        st.info(plain("\n".join(lines)), icon=":material/info:")
