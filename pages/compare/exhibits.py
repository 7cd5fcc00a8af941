"""Charts and tables, each with its downloads."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st
from streamlit.column_config import NumberColumn, TextColumn

from core.analysis.comparison.population import Population
from core.charts.palette import Chart
from core.reports import figure_files
from core.reports.comparison_tables import ComparisonTable
from core.wording import comparison as wording
from pages.widgets.charts import draw
from pages.widgets.text import plain

HELP = {
    "Cost gap (%)": "How much more a plan costs than the best. It is not the saving.",
    "Best": "The instances on which all its plans have the best known cost.",
    "Optimal": "The instances on which all its plans came with a proof of that.",
    "No plan": "Of its runs on these instances. They are in no mean.",
    "Wins": "The instances on which the method is the better of the two.",
}
MOST_ROWS_UNSCROLLED = 16
WIDEST, LETTER = 340, 6.1
"""Pixels."""


def chart(
    population: Population,
    title: str,
    made: Chart,
    notes: Callable[[Population], Sequence[str]] = wording.notes,
) -> None:
    def file(make: Callable[..., bytes | str]) -> Callable[[], bytes | str]:
        return lambda: make(made, title, notes(population))

    with st.container(gap="xsmall"):
        st.markdown(f"**{plain(title)}**")
        draw(made)
        with _bar():  # above the chart, its own toolbar would cover them
            downloads(title, {"SVG": file(figure_files.svg), "PNG": file(figure_files.png)})


def table(name: str, sheet: ComparisonTable) -> None:
    """The caption stands under it."""
    columns: dict[str, Any] = {}
    for number, title in enumerate(sheet.shown):
        note = HELP.get(title := str(title))
        if title in sheet.decimals:
            columns[title] = NumberColumn(format=f"%,.{sheet.decimals[title]}f", help=note)
        elif number < sheet.text_columns:
            # The grid would size the column by its first rows alone.
            longest = max(len(title), sheet.shown[title].str.len().max())
            columns[title] = TextColumn(width=min(WIDEST, 18 + round(LETTER * longest)))
        else:
            columns[title] = TextColumn(help=note, alignment="right")
    st.dataframe(
        sheet.shown,
        column_config=columns,
        hide_index=True,
        placeholder="",
        height="content" if len(sheet.shown) <= MOST_ROWS_UNSCROLLED else 500,
    )
    with _bar():
        st.caption(plain(f"{sheet.caption}."), width="stretch")
        downloads(name, {"CSV": sheet.csv, "LaTeX": sheet.latex})


def downloads(name: str, files: dict[str, Callable[[], bytes | str]]) -> None:
    stem = re.sub(r"\W+", "-", name.lower()).strip("-")[:80]
    pair = st.container(horizontal=True, width="content", wrap=False)
    for form, make in files.items():
        file = f"{stem}.{'tex' if form == 'LaTeX' else form.lower()}"
        pair.download_button(
            form,
            make,
            file,
            key=f"download_{file}",
            icon=":material/download:",
            type="tertiary",
            on_click="ignore",
        )


def _bar() -> Any:
    return st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="right")
