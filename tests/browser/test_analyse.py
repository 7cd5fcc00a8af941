"""Run, Schedule and Compare."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import core
from core import Instance, Store
from core.jobs import background
from core.store.database import Database
from tests.analysis.stored import run, store
from tests.browser.test_pages import chart_with, choose, click, go, heading, settled
from tests.support import task, wait_until

TASKS = [task("A", "Saw", 0, 5, 40), task("B", "Mill", 60, 65, 40), task("C", "Drill", 120, 125, 9)]
SHOP = Instance.build(TASKS, name="Shop")


def click_twice(page, name):
    """Both clicks reach the button, also if the page moves in between."""
    settled(page)
    page.get_by_role("button", name=name).first.evaluate(
        "async button => { button.click(); await new Promise(r => setTimeout(r, 60));"
        "button.click() }"
    )


def cell(page, text):
    return page.get_by_role("gridcell", name=text, include_hidden=True)


@pytest.mark.soak
def test_the_address_of_a_schedule_reopens_its_view(page):
    for method in ("per-machine", "anneal"):
        Store().save_run(SHOP, replace(core.solve(SHOP, method), runtime=0.004))
    page.goto("/Schedule?run=2&beside=1")
    expect(cell(page, "4.0 ms")).to_have_count(2)
    settled(page)
    page.get_by_role("slider").first.press("ArrowRight")
    expect(page).to_have_url(re.compile("from="))
    zoom = page.get_by_test_id("stSliderThumbValue").first.inner_text()
    click(page, "Workload", "tab")
    axes = page.locator("[aria-label^=\"X-axis titled 'Time (min)'\"]")
    expect(axes).to_have_count(2)
    assert len({axis.get_attribute("aria-label") for axis in axes.all()}) == 1
    copied = page.url
    click(page, "Task lists", "tab")
    expect(page.get_by_role("combobox", name="Worker")).to_have_count(2)

    Database().delete(runs=[1])
    page.goto(copied)
    expect(page.get_by_text("The second run in the link has been deleted")).to_be_visible()
    expect(page.get_by_role("tab", selected=True)).to_have_text("Workload")
    click(page, "By machine", "tab")
    expect(page.get_by_test_id("stSliderThumbValue").first).to_have_text(zoom)


@pytest.mark.soak
def test_a_double_click_starts_one_job_whose_link_always_shows_its_runs(page):
    Store().save_run(SHOP, core.solve(SHOP, "per-machine"))
    page.goto("/Run")
    click_twice(page, "Start 3 runs")
    for _ in range(2):
        click(page, "Compare the results", "link")
        expect(page.get_by_text("The filters hide 1 run.")).to_be_visible()
        click(page, "Clear the filters")
        expect(page.get_by_text("the same 4 runs")).to_be_visible()
        go(page, "Run")
    assert len(background.jobs(Database())) == 1


@pytest.mark.soak
def test_a_typed_head_count_holds_where_it_can_and_all_jobs_show(page):
    page.goto("/Run")
    click_twice(page, "Full study")
    expect(page.get_by_role("button", name="Cancel")).to_have_count(1)
    page.get_by_text("Parameters").click()
    page.get_by_role("spinbutton", name="Fixed head count").fill("6")
    page.keyboard.press("Enter")
    expect(page.get_by_text("cannot keep a fixed head count, and run without")).to_be_visible()
    page.get_by_role("spinbutton", name="Seeds").fill("2")
    page.get_by_role("button", name="Start 3 runs").click(delay=300)  # typing changes its label
    expect(page.get_by_text(re.compile("Finished.*6 of 6 runs ·"))).to_be_visible()
    expect(page.get_by_text(re.compile("Running Thesis study"))).to_be_visible()
    click(page, "Cancel")
    expect(page.get_by_text("Cancelled")).to_be_visible()
    expect(page.get_by_text("6 of 6 runs")).to_be_visible()
    assert len(background.jobs(Database())) == 2
    runs = Store().query("FROM runs WHERE scenario = '' AND seed = 0 ORDER BY method")
    assert runs["workers"].tolist()[:2] == [6, 8]


@pytest.mark.soak
def test_a_double_click_stores_one_run_and_a_scenario_without_a_plan_hides_no_other(page):
    page.goto("/Schedule")
    click_twice(page, "Plan the demo plant")
    heading(page, "4 workers for")
    settled(page)
    assert len(Store().query("FROM runs")) == 1
    go(page, "What-if")
    heading(page, "3 workers would do if")
    page.get_by_role("slider", name="Start window").press("ArrowRight")
    click_twice(page, "Save as a scenario")
    expect(page.get_by_role("link", name="Find it on Compare")).to_be_visible()
    for number in range(1, 6):
        choose(page, "Workers absent", f"W{number}")
        page.keyboard.press("Escape")
    heading(page, "no plan exists")
    settled(page)
    click(page, "Save as a scenario")
    click(page, "Find it on Compare", "link")
    expect(chart_with(page, "No plan")).to_contain_text("windows +1 min (1 instance)")
    assert len(Store().query("FROM runs")) == 3


@pytest.mark.soak
def test_compare_keeps_limits_and_scenarios_apart_and_says_what_differs(page):
    store(
        *(run(n, "auto", 1000, spread=1, scenario="Thorough") for n in range(20)),
        *(run(n, "auto", 1000, spread=77, scenario="Quick", limit=1) for n in range(20)),
        *(run(n, "random", 2049, spread=90, scenario="Quick") for n in range(20)),
    )
    page.goto("/Compare")
    heading(page, "but auto (30 s) leads on spread.")
    expect(chart_with(page, "Instance, from fewest")).to_contain_text("104.9%")
    choose(page, "Measures", "Walking")
    page.keyboard.press("Escape")
    wait_until(
        lambda: page.get_by_role("columnheader", name="Walking", include_hidden=True).count()
    )
    settled(page)
    with page.expect_download() as download:
        click(page, "LaTeX")
    assert {"Walking", r"\label{tab:summary-mean}"} <= set(
        re.findall(r"Walking|\\label{.*?}", download.value.path().read_text())
    )
    click(page, "Across", "tab")
    expect(chart_with(page, "Thorough (20 instances)")).to_contain_text("77.0")
    expect(page.get_by_role("tabpanel").locator(cell(page, "Thorough"))).to_have_count(1)
