import csv
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import core
from core.formats.reading import load
from tests.browser.conftest import opened
from tests.browser.server import server
from tests.browser.test_pages import chart_with, choose, click, go, heading, settled
from tests.support import CREWFIT, DATA

PRESSES = b"""{"name": "Presses", "origin": "06:00", "horizon": {"start": 0, "end": 480},
"workers": [{"id": "Ann"}, {"id": "Bo"}], "travel": 0.5, "routines": [
{"machine": "IM", "count": 4, "label": "unload", "every": 40, "duration": 12, "window": 15}]}"""


def fill(page, label, text):
    settled(page)
    page.get_by_role("spinbutton", name=label).or_(page.get_by_role("textbox", name=label)).fill(
        text
    )
    page.keyboard.press("Enter")


def pick(page, label, option):
    choose(page, label, option)
    page.keyboard.press("Escape")


def downloaded(page, button):
    settled(page)
    with page.expect_download() as download:
        click(page, button)
    return download.value.path()


def sees(page, text):
    expect(page.get_by_text(text).first).to_be_visible()


@pytest.mark.soak
def test_at_a_quarter_past_ten_one_has_gone_home_and_machine_4_stood(page):
    hall = core.read(DATA / "described" / "moulding-hall.json")
    store, result = core.Store(), core.solve(hall, "anneal", time_limit=2)
    run, gone = store.save_run(hall, result), result.plan.assignments[0].worker
    page.goto(f"/Replan?plant=1&plan=run-{run}")
    heading(page, "No task will start late. No task changes hands.")
    fill(page, "Time now", "22:15")
    sees(page, "22:15 lies outside the working period, 06:00 to 14:00.")
    fill(page, "Time now", "10.15")
    sees(page, "Read as 10:15.")
    pick(page, "Who has left", gone)
    pick(page, "A machine stood", "IM 4")
    fill(page, "minutes it stood", "15")
    expect(page.get_by_role("button", name="Clear the form")).to_be_visible()
    settled(page)
    page.reload()  # nothing that was typed is lost
    expect(page.get_by_role("spinbutton", name="minutes it stood")).to_have_value("15")
    heading(page, re.compile(r"\d+ tasks change hands"))
    expect(chart_with(page, "Time of day")).to_be_visible()
    settled(page)
    page.get_by_role("spinbutton", name="minutes it stood").fill("20")
    page.get_by_role("button", name="Keep this plan").click(delay=80)  # straight from the field
    sees(page, "So far:")
    sheets = downloaded(page, "Lists to print").read_text("utf-8")
    assert f"New, from {gone}." in sheets
    assert "10:15: IM 4 stood for 20 min" in sheets

    kept, now = store.load_replan(1)[1], 255 * 60
    heading(page, f"{len(kept.moved)} tasks change hands")
    past = {row for row in result.plan.assignments if row.start < now}
    assert {row for row in kept.plan.assignments if row.start < now or row.worker == gone} == past
    assert kept.left_out == ()
    assert len(store.query("FROM runs")) == 1


@pytest.mark.soak
def test_the_plan_that_was_handed_out_outlives_the_slider_and_a_restart(
    browser, tmp_path, database
):
    store, presses = core.Store(), load(PRESSES).instance
    store.save_instance(presses)
    store.save_instance(other := replace(presses, name="Other", travel=60))
    store.save_replan(other, core.replan(other, workers=1))
    variables = {"CREWFIT_DB": str(database)}
    with server(CREWFIT, tmp_path, **variables) as (address, _), opened(browser, address) as page:
        page.goto(f"{address}/?plant=1")
        heading(page, "Take it with you")
        handed_out = core.read_result(downloaded(page, "Plan as JSON")).plan
    with server(CREWFIT, tmp_path, **variables) as (address, _), opened(browser, address) as page:
        page.goto(f"{address}/?plant=1")
        sees(page, "This plan was handed out on")
        rows = csv.DictReader(downloaded(page, "Plan as CSV").read_text("utf-8-sig").splitlines())
        assert {(row["task"], row["worker"]) for row in rows if row["task"]} == {
            (row.task, row.worker) for row in handed_out.assignments
        }
        page.get_by_role("slider", name="How much task times vary").press("End")
        sees(page, "100%")
        settled(page)

        go(page, "Replan")
        expect(page.get_by_role("combobox", name="Plan", exact=True)).to_have_value(
            re.compile("Handed out")
        )
        fill(page, "Time now", "1015")
        sees(page, "Read as 10:15.")
        pick(page, "Who has left", "Ann")
        sees(page, "Calling in someone from outside would spare")
        settled(page)
        page.get_by_role("button", name="Keep this plan").dblclick()
        sees(page, re.compile("So far: 10:.?15: Ann left."))
        first = store.load_replan(2)[1]
        assert first.previous == handed_out

        fill(page, "Time now", "11")
        pick(page, "Who has come", "Ann is back")
        pick(page, "Who has come", "Someone from outside")
        expect(page.get_by_role("spinbutton", name="how many")).to_be_visible()
        settled(page)
        click(page, "Keep this plan")
        sees(page, re.compile("11:.?00: Extra 1 came from outside"))
        second = store.load_replan(3)[1]
        assert (second.previous, second.crew) == (first.plan, ("Ann", "Bo", "Extra 1"))

        settled(page)
        page.get_by_role("combobox", name="Plan", exact=True).click()
        expect(page.get_by_role("option")).to_have_text(
            [re.compile(name) for name in ("from 11:00", "from 10:15", "Handed out", "The best")]
        )
        page.get_by_role("option", name="The best plan").click()
        sees(page, "went to the floor last")

        go(page, "Savings")
        sees(page, "It then takes the place of the replan")
        downloaded(page, "Plan as CSV")
        page.goto(f"{address}/Replan?plant=1")
        click(page, "Yes, go on from the replan")
        sees(page, "Extra 1 came from outside")
