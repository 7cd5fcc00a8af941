"""Saving, editing and deleting plants, by someone who does not press Enter before a click."""

from datetime import time

import pytest
from playwright.sync_api import expect

import core
from core import Instance, Store, Worker
from core.analysis.plant.parameters import PlantParameters
from core.formats.description import Description
from tests.browser.conftest import opened
from tests.browser.server import server
from tests.browser.test_pages import click, heading, settled
from tests.browser.test_plant import fill
from tests.support import CREWFIT, DATA, rest, task

ROUTINE = {"machine": "Saw", "count": "2", "every": "30", "duration": "2", "window": "10"}
SAWS = Description("Saws", [ROUTINE], hours=1, today=2)
ROW_HEIGHT, LUNCH = 33, rest(60, 60, 30)


def names():
    return Store().query("FROM instances ORDER BY id")["name"].tolist()


def button(page, name):
    return page.get_by_role("button", name=name).first


def slow_click(page, box):
    """The rerun that leaving a field sets off ends between press and release."""
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=400)


def toast(page, text):
    expect(page.get_by_test_id("stToast").filter(has_text=text).first).to_be_visible()


def open_the_form(page, address=""):
    page.goto(f"{address}/?plant=1")
    click(page, "Change the plant")
    expect(page.get_by_role("textbox", name="Name of the plant")).to_have_value("Saws")
    heading(page, "can do the work of 2.")
    settled(page)


def start_typing(page, row, text, x=60, is_new=False):
    """Into a cell of the grid that is shown. The cell's editor stays open."""
    settled(page)
    box = page.locator("[data-testid=data-grid-canvas]:visible").bounding_box()
    page.mouse.move(box["x"] + x, box["y"] + ROW_HEIGHT * (row + 1.5))
    page.mouse.click(box["x"] + x, box["y"] + ROW_HEIGHT * (row + 1.5), delay=50)
    editor = page.locator("#portal textarea")
    if not is_new:  # the click on the last row adds one, and opens its editor
        expect(page.locator("[data-testid=data-grid-canvas]:focus-within")).to_have_count(1)
        page.keyboard.press("Enter")
    editor.fill(text)
    return editor


def type_into(page, row, text, x=60):
    editor = start_typing(page, row, text, x)
    page.keyboard.press("Enter")
    expect(editor).to_have_count(0)


@pytest.mark.soak
def test_a_new_name_never_replaces_the_saved_plant_unasked(page):
    Store().save_instance(SAWS.instance())
    open_the_form(page)
    name = page.get_by_role("textbox", name="Name of the plant")
    name.fill("Mills")
    slow_click(page, place := button(page, "Save as new").bounding_box())
    toast(page, "Saved Mills.")
    settled(page)
    assert button(page, "Save as new").bounding_box() == place
    slow_click(page, place)
    settled(page)
    assert names() == ["Saws", "Mills"]

    name.fill("Lathes")
    slow_click(page, button(page, "Save changes").bounding_box())
    heading(page, "Replace the saved plant?")
    assert names() == ["Saws", "Mills"]
    click(page, "Replace Mills")
    toast(page, "Saved Lathes.")
    assert names() == ["Saws", "Lathes"]


@pytest.mark.soak
def test_edits_are_saved_with_what_follows_from_them_and_deletion_names_the_plant(page):
    crew = [Worker(name, rests=(LUNCH,)) for name in ("Ann", "Bo")]
    tasks = [task("A", "Saw", 0, 5, 9), task("B", "Mill", 120, 125, 9)]
    Store().save_instance(Instance.build(tasks, workers=crew, name="Hall", origin=time(6)))
    page.goto("/Instances?plant=1")
    click(page, "Edit", "tab")
    settled(page)
    place = button(page, "Save as new").bounding_box()
    click(page, "Workers", "tab")
    type_into(page, 0, "Anna")
    expect(page.get_by_text("not saved yet: Workers.")).to_be_visible()
    assert button(page, "Save as new").bounding_box()["x"] == place["x"]
    start_typing(page, 2, "Cy", is_new=True)
    button(page, "Save as new").click(delay=80)
    toast(page, "Saved Hall, edited.")
    edited = Store().load_instance(2)
    assert {w.id: w.rests for w in edited.workers} == dict.fromkeys(("Anna", "Bo", "Cy"), (LUNCH,))

    click(page, "Library", "tab")
    click(page, "Delete")
    expect(page.get_by_role("dialog")).to_contain_text("Hall, edited · #2")


@pytest.mark.soak
def test_the_generator_takes_a_click_after_typing_and_refuses_a_mean_under_the_lowest(page):
    page.goto("/Instances")
    click(page, "Generate", "tab")
    heading(page, "Preview")
    expect(page.get_by_role("spinbutton", name="Spread of machine paces")).to_be_visible()
    expect(page.get_by_test_id("stVegaLiteChart").locator("svg.marks")).to_be_visible()
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)  # fields grow as they load
    settled(page)
    page.get_by_role("spinbutton", name="Instances").fill("2")
    slow_click(page, button(page, "Save 1 instance").bounding_box())
    toast(page, "Saved 2 instances.")
    page.get_by_text("Costs", exact=True).click()
    fill(page, "Mean cost of a worker", "500")
    expect(page.get_by_text("is under the lowest cost, 2,000")).to_be_visible()


@pytest.mark.soak
def test_figures_and_the_form_keep_each_other_across_a_restart(browser, database, tmp_path):
    Store().save_instance(SAWS.instance())
    with server(CREWFIT, tmp_path) as (address, _), opened(browser, address) as page:
        open_the_form(page, address)
        fill(page, "Workers today", "3")
        heading(page, "can do the work of 3.")
        page.goto(f"{address}/?plant=1")
        expect(page.get_by_test_id("stMetric").filter(has_text="Saving a shift")).to_contain_text(
            "1 hour"
        )
        expect(page.get_by_text("1 hours")).to_have_count(0)
        settled(page)
        click(page, "Your figures")
        page.get_by_role("spinbutton", name="Wage per hour").fill("40")
        click(page, "Keep with the plant")
        toast(page, "Kept with the plant.")
    with server(CREWFIT, tmp_path) as (address, _), opened(browser, address) as page:
        page.goto(f"{address}/Plant")
        expect(page.get_by_role("spinbutton", name="Wage per hour")).to_have_value("40")
        settled(page)
        click(page, "Save changes")
        toast(page, "Saved Saws.")
    assert PlantParameters.of(Store().load_instance(1)) == PlantParameters(today=3, hourly_wage=40)


@pytest.mark.soak
def test_the_server_outlives_the_report_on_a_name_with_a_control_character(page):
    Store().save_instance(core.read(DATA / "faults" / "control-character.csv"))
    page.goto("/?plant=1")
    heading(page, "can do the work of 2.")
    settled(page)
    with page.expect_download() as download:
        click(page, "Report")
    assert "<svg" in download.value.path().read_text("utf-8")
