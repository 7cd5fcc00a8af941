"""Users' text in places where Streamlit renders Markdown."""

import re

import streamlit as st

from core import CrewfitError

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into links, emoji and arrows even when they are escaped.
_REWRITTEN = re.compile(r"(?i):(?=[\w+/-]+:|//)|www(?=\.)|@|-(?=[->])|<(?=[-=])|[>~](?==)")
_INVISIBLE = "\u2060"


def plain(text: str) -> str:
    """Markdown that shows exactly this text."""
    guarded = _REWRITTEN.sub(lambda found: found[0] + _INVISIBLE, text)
    return _PUNCTUATION.sub(lambda found: "\\" + found[0], guarded).replace("\n", "  \n")


def show_error(error: CrewfitError | str) -> None:
    st.error(plain(str(error)), icon=":material/error:")
