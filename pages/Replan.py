"""The Replan page: what to do now, with the crew that is there."""

import streamlit as st

from core import replan
from core.analysis.replanning.one_more import needs_help, one_more
from core.analysis.search.policy import prepare_for_replans
from core.wording.one_more import one_more_text
from core.wording.replan import replan_certainty, replan_headline
from pages.replan import answer, happenings, keeping, plans
from pages.widgets.plants import choose_plant, remembered
from pages.widgets.shell import page
from pages.widgets.text import plain

with page("Replan"):
    prepare_for_replans()
    with st.container(horizontal=True):
        start = plans.choose_plan(choose_plant())
    plans.say_what_the_floor_has(start)
    instance, top = start.instance, st.container()
    with st.container(border=True):
        asked = happenings.ask(start)
    key = "replan", start.key, asked
    with top, st.spinner("Replanning"):
        if start.replan and not happenings.any_in(asked):
            shown = start.replan
        else:
            shown = remembered(key, lambda: replan(instance, start.plan, **asked))
    top.title(replan_headline(shown), anchor=False)
    if certainty := replan_certainty(instance, shown):
        top.markdown(certainty)
    elif not start.replan and not happenings.any_in(asked):
        top.markdown(":gray[Set the time and say what happened, to see what changes.]")
    advice = top.empty()

    answer.show(instance, shown)
    with st.container(horizontal=True, vertical_alignment="center"):
        if start.replan or happenings.any_in(asked):
            keeping.keep_or_print(start, shown)
        if not happenings.any_in(asked):
            keeping.offer_deletion(start)
    if needs_help(shown):
        helper = remembered(("one more", key), lambda: one_more(instance, start.plan, shown, asked))
        advice.markdown(f":material/person_add: {plain(one_more_text(instance, shown, helper))}")
