"""Who may come during the day: one who had left, and someone from outside."""

from dataclasses import replace

import pytest

import core
from core import InputError, Worker
from core.analysis.replanning.one_more import one_more
from core.formats import replan_json
from core.wording.changes import changes
from core.wording.one_more import one_more_text
from tests.methods.replan.test_cases import LISTS, TWO


def doers(answer):
    return {row.task: row.worker for row in answer.plan.assignments}


def test_a_worker_who_left_comes_back():
    gone = core.replan(TWO, LISTS, now=5, absent="Ann")
    back = core.replan(TWO, gone, now=8, call="Ann")
    assert (gone.lateness, back.lateness, back.crew) == (7, 0, ("Ann", "Bo"))


def test_someone_from_outside_joins_and_stays_and_may_leave():
    come = core.replan(TWO, LISTS, now=5, absent="Ann", extra="Ann")
    assert (come.crew, come.lateness, doers(come)["B"]) == (("Bo", "Extra 1"), 0, "Extra 1")
    assert [(row.worker, row.change) for row in changes(TWO, come)] == [
        ("Extra 1", "New, from Ann.")
    ]
    assert replan_json.from_dict(replan_json.to_dict(come)) == come
    kept = core.Store().load_replan(core.Store().save_replan(TWO, come))[1]
    later = core.replan(TWO, kept, now=6, absent="Extra 1", extra=["Bo", "Bo"])
    assert (later.crew, later.lateness) == (("Bo", "Extra 2", "Extra 3"), 0)


def test_the_advice_names_an_outsider_whom_the_form_offers():
    """Cy is at home, but may serve neither machine."""
    crew = TWO.workers[0], replace(TWO.workers[1], machines={"Press"})
    instance = replace(TWO, workers=(*crew, Worker("Cy", machines={"Drill"})))
    asked = {"now": 5, "absent": ["Ann"]}
    answer = core.replan(instance, LISTS, **asked)
    said = one_more_text(instance, answer, one_more(instance, LISTS, answer, asked))
    assert said == "Calling in someone from outside like Ann would get 1 more task done."
    assert core.replan(instance, LISTS, extra="Ann", **asked).left_out == ()


def test_an_unknown_name_is_still_taken_for_a_slip():
    with pytest.raises(InputError, match=r'Zed is not on the roster.*outside.*"extra"'):
        core.replan(TWO, LISTS, call="Zed")
    with pytest.raises(InputError, match="Zed is not on the roster"):
        core.replan(TWO, LISTS, extra="Zed")


def test_a_head_count_above_the_roster_is_refused():
    with pytest.raises(InputError, match='not "5000": the roster has 2 workers'):
        core.replan(TWO, workers=5000)
    assert core.replan(TWO, core.solve(TWO, workers=5000)).crew == ("Ann", "Bo")
