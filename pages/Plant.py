"""The Plant page: describe a plant in a short form, with the answer beside it."""

import streamlit as st

from core import InputError
from core.charts.floor_plan import floor_plan
from pages.plant import drafts, form
from pages.plant.answer import answer
from pages.plant.saving import saving
from pages.plant.sources import sources
from pages.widgets.charts import draw
from pages.widgets.shell import page
from pages.widgets.text import plain

HEADLINE_HEIGHT = 130
"""It is fixed, so that the grid below does not move while the user types in it."""

with page("Plant"):
    title, headline = st.columns(2, gap="medium")
    headline = headline.container(height=HEADLINE_HEIGHT, border=False)
    with title:
        st.title("Describe your plant", anchor=False)
        sources()
    form.keep_fields()  # a quick second edit may have cut the callback short
    form.needs(drafts.current().description)
    left, right = st.columns([3, 2], gap="large")
    with left:
        floor = form.floor_and_crew(drafts.current().description)
    instance = None
    try:
        instance = drafts.current().description.instance()
    except InputError as error:
        for place in (headline, right):
            place.warning(f"**No answer yet.** {plain(str(error))}", icon=":material/edit:")
    if floor and instance and instance.walks_follow_layout:
        with floor:
            draw(floor_plan(instance))
    with left:
        saving()
    if instance:
        with right:
            answer(instance, headline.empty())
