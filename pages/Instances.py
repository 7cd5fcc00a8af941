"""The Instances page: generate, upload, edit and organise plants."""

import streamlit as st

from pages.instances.editor import editor
from pages.instances.generator import generator
from pages.instances.library import library
from pages.widgets.persistent_state import persistent_tabs
from pages.widgets.plants import choose_plant, select_plant
from pages.widgets.shell import announce, page
from pages.widgets.upload import upload

with page("Instances"):
    st.title("Instances", anchor=False)
    st.caption("An instance is one plant: its tasks, workers and walking times.")
    stored, generating, uploading, editing = persistent_tabs(
        ["Library", "Generate", "Upload", "Edit"], "instances_tab"
    )
    if stored.open:
        with stored:
            library()
    elif generating.open:
        with generating:
            generator()
    elif uploading.open:
        with uploading:
            if saved := upload("Save instance"):
                select_plant(saved)
                announce("Saved. It is now the chosen plant on Savings and What-if.")
    else:
        with editing:
            editor(choose_plant())
