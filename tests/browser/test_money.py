"""The money that pages show is the pay of people, and only where a wage was given."""

import pytest
from playwright.sync_api import expect

import core
from core import Instance, Worker
from tests.browser.test_pages import click, go, heading, settled
from tests.browser.test_replan import downloaded, sees
from tests.support import DATA, task

pytestmark = pytest.mark.soak


def figure(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label)


def test_whole_shifts_are_paid_and_a_wider_window_lengthens_none(page):
    store = core.Store()
    store.save_instance(core.read(DATA / "faults" / "late-shift-on-the-roster.json"))
    page.goto("/?plant=1")
    heading(page, "2 workers can do the work of 3.")
    expect(figure(page, "Saving a shift")).to_contain_text("€240")

    tasks = [task("A", "Saw", 0, 5, 10), task("B", "Saw", 465, 470, 10)]
    store.save_instance(Instance.build(tasks, workers=[Worker("Ann", hourly_wage=30)]))
    page.goto("/What_if?plant=2")
    heading(page, "As it is")
    settled(page)
    page.get_by_role("slider", name="Start windows").press("End")
    heading(page, "With these changes")
    expect(figure(page, "Cost")).to_contain_text("Cost240Before: 240")


def test_a_roster_without_wages_gains_no_money_on_its_way_through_excel(page):
    core.Store().save_instance(core.read(DATA / "faults" / "roster-without-wages.xlsx"))
    page.goto("/Instances?plant=1")
    heading(page, "Instances")
    data = downloaded(page, "Excel").read_bytes()
    go(page, "Savings")
    click(page, "Bring a list or log")
    file = {"name": "again.xlsx", "mimeType": "application/octet-stream", "buffer": data}
    page.locator("input[type=file]").set_input_files(file)
    sees(page, "Understood:")
    click(page, "Save and show the saving")
    expect(page.get_by_role("dialog")).to_have_count(0)
    sees(page, "a wage (so no money is shown)")
    expect(figure(page, "Saving a year")).not_to_contain_text("880,000")
