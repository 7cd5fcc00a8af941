"""Buttons that make their file only when they are pressed."""

import re
from collections.abc import Callable, Iterator
from functools import partial

import streamlit as st

from core import Instance, Result
from core.analysis.days.summary import DaysSummary
from core.analysis.staffing.advice import Advice
from core.formats.instance_tables import lost_in_csv
from core.formats.writing import INSTANCE_FORMS
from core.model.phrases import listed
from core.reports.export import RESULT_FORMS
from core.reports.plan_workbook import Fact, plan_workbook
from core.wording.days import certainty_of_days, coverage, notes_on_days
from core.wording.grammar import sentences
from core.wording.savings import headline_of_days
from core.wording.staffing import advice_text
from pages.widgets.handouts import handing_out
from pages.widgets.plants import Plant
from pages.widgets.variation import current_variation

FORMS = {".xlsx": "Excel", ".csv": "CSV", ".json": "JSON"}


def download(
    label: str,
    make: Callable[[], bytes | str],
    name: str,
    note: str | None = None,
    key: str | None = None,
) -> None:
    """Without a `key`, a click is lost if the file's name changes just then."""
    safe = re.sub(r"[^\w.-]+", "-", name).strip("-.")[-80:]
    icon = ":material/download:"
    st.download_button(label, make, safe, key=key, help=note, icon=icon, on_click="ignore")


def instance_downloads(instance: Instance) -> None:
    lost = lost_in_csv(instance)
    for ending, form in FORMS.items():
        note = (
            f"The tasks alone, without the {listed(lost)}." if lost and ending == ".csv" else None
        )
        download(form, partial(INSTANCE_FORMS[ending], instance), f"{instance.name}{ending}", note)


def plan_downloads(
    instance: Instance,
    result: Result,
    summary: DaysSummary | None = None,
    advice: Advice | None = None,
    plant: Plant | None = None,
) -> None:
    """Whichever form is downloaded, the plan is stored as handed out."""
    variation = current_variation()

    def make_report() -> str:
        from core.reports.report import report

        return report(instance, result, variation, summary, advice)

    forms = RESULT_FORMS | {".xlsx": partial(plan_workbook, beyond=[*_beyond(summary, advice)])}
    with st.container(horizontal=True):
        download(
            "Report",
            handing_out(make_report, instance, result, plant),
            f"{instance.name}-report.html",
            "One page that opens offline and prints.",
        )
        for ending, form in FORMS.items():
            download(
                f"Plan as {form}",
                handing_out(partial(forms[ending], instance, result), instance, result, plant),
                f"{instance.name}-plan{ending}",
            )


def _beyond(summary: DaysSummary | None, advice: Advice | None) -> Iterator[Fact]:
    """The answer over all days and the advice, so that one day's plan is not mistaken for them."""
    if summary:
        parts = (
            headline_of_days(summary),
            coverage(summary),
            certainty_of_days(summary),
            *notes_on_days(summary),
        )
        yield "Over all days", sentences(*parts)
    if advice:
        yield "The crew to plan with", advice_text(advice)
