"""A manager describes a hall, starting from an empty store."""

import pytest
from playwright.sync_api import expect

import core
from tests.browser.test_pages import click, go, heading, settled

CHANGES = [(1, 3, "3 hours"), (0, 3, "14 to 25 minutes"), (2, 0, "IM 3")]
"""Row, column and text. The example is a moulding hall already."""
ROW_HEIGHT, COLUMN_WIDTHS = 33, (110, 80, 135, 110, 90, 80, 100, 85)


def type_into_grid(page, row, column, text):
    box = page.get_by_test_id("data-grid-canvas").first.bounding_box()
    x, y = box["x"] + 60 + sum(COLUMN_WIDTHS[:column]), box["y"] + ROW_HEIGHT * (row + 1.5)
    page.mouse.click(x, y, delay=50)
    page.keyboard.press("Enter")
    (editor := page.locator("#portal textarea")).fill(text)
    page.keyboard.press("Enter")
    expect(editor).to_have_count(0)


def fill(page, label, text, role="spinbutton"):
    page.get_by_role(role, name=label).first.fill(text)
    page.keyboard.press("Enter")


@pytest.mark.soak
def test_from_an_empty_store_to_a_yearly_saving_on_one_page(page):
    page.goto("/")
    click(page, "Describe your plant")
    heading(page, "can do the work of 7.")
    year = page.get_by_test_id("stMetric").filter(has_text="Saving a year")
    expect(year).not_to_contain_text("€")
    for row, column, text in CHANGES:
        type_into_grid(page, row, column, text)
    fill(page, "Workers today", "8")
    fill(page, "Wage per hour", "31")
    fill(page, "Currency", "€", "textbox")
    heading(page, "can do the work of 8.")
    expect(year).to_contain_text("€")

    go(page, "Instances")
    heading(page, "Instances")
    page.reload()
    go(page, "Plant")
    expect(page.get_by_role("spinbutton", name="Wage per hour")).to_have_value("31")
    expect(page.get_by_text("these 20 drawn days")).to_be_visible()
    settled(page)
    crew = int(page.get_by_role("heading", name="can do the work of 8.").inner_text().split()[0])
    expect(year).to_contain_text(f"€{(8 - crew) * 8 * 31 * 220:,}")

    with page.expect_download() as download:
        click(page, "Excel")
    plant = core.read(download.value.path())
    assert [(r.machine, r.every) for r in plant.routines] == [
        ("IM", (840, 1500)),
        ("IM", 10800),
        ("IM 3", 28800),
    ]
    assert (plant.today, plant.currency, plant.workers[0].hourly_wage) == (8, "€", 31)
