import re

from playwright.sync_api import expect

import core
from tests.browser.test_pages import chart_with, choose, click, heading, settled
from tests.support import DATA


def fill(page, label, text):
    settled(page)
    page.get_by_role("spinbutton", name=label).or_(page.get_by_role("textbox", name=label)).fill(
        text
    )
    page.keyboard.press("Enter")


def test_at_a_quarter_past_ten_one_has_gone_home_and_machine_4_stood(page):
    hall = core.read(DATA / "described" / "moulding-hall.json")
    store, result = core.Store(), core.solve(hall, "anneal", time_limit=2)
    run, gone = store.save_run(hall, result), result.plan.assignments[0].worker
    page.goto(f"/Replan?plant=1&plan=run-{run}")
    heading(page, "No task will start late. No task changes hands.")
    fill(page, "Time now", "10:15")
    for label, option in (("Who has left", gone), ("A machine stood", "IM 4")):
        choose(page, label, option)
        page.keyboard.press("Escape")
    fill(page, "minutes it stood", "20")
    expect(page.get_by_role("button", name="Clear the form")).to_be_visible()
    settled(page)
    page.reload()  # nothing that was typed is lost
    expect(page.get_by_role("spinbutton", name="minutes it stood")).to_have_value("20")
    heading(page, re.compile(r"\d+ tasks change hands"))
    expect(chart_with(page, "Time of day")).to_be_visible()
    settled(page)
    with page.expect_download() as download:
        click(page, "Lists to print")
    assert f"New, from {gone}." in download.value.path().read_text("utf-8")
    click(page, "Keep this plan")
    expect(page.get_by_text("IM 4 stood for 20 min.")).to_be_visible()

    kept, now = store.load_replan(1)[1], 255 * 60
    heading(page, f"{len(kept.moved)} tasks change hands")
    past = {row for row in result.plan.assignments if row.start < now}
    assert {row for row in kept.plan.assignments if row.start < now or row.worker == gone} == past
    assert kept.left_out == ()
    assert len(store.query("FROM runs")) == 1
