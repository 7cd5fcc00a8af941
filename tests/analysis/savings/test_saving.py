from dataclasses import replace

import pytest

import core
from core.analysis.savings.baseline import baseline
from core.analysis.savings.saving import Saving
from core.formats.samples import demo
from core.wording.proof import certainty
from core.wording.savings import baseline_note, headline
from tests.support import load


def test_the_saving_is_a_share_of_todays_cost():
    today, result = baseline(load("plant-0038")), core.solve(load("plant-0038"), "anneal")
    saving = Saving.of_plan(load("plant-0038"), today, result.plan)
    assert (saving.cost_today, saving.money) == (17_740, 17_740 - 8679)
    assert saving.share == pytest.approx(1 - 8679 / 17_740)
    assert headline(load("plant-0038"), today, result) == "4 workers can do the work of 8."


def test_where_todays_practice_breaks_the_rules_the_baseline_is_the_roster():
    today = baseline(replace(demo(), workers=demo().workers[:6]))
    assert (today.workers, today.plan, today.basis) == (6, None, "roster")
    assert "8 machines but only 6 workers" in baseline_note(today)


def test_a_fixed_head_count_is_not_said_to_be_needed():
    result = core.solve(demo(), "anneal", workers=8)
    assert (
        headline(demo(), baseline(demo()), result) == "This plan has 8 workers, as many as today."
    )
    assert "fixed" in certainty(result)
