from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

import core
from core import Instance, Store, Worker
from pages.widgets.shell import PAGES
from tests.support import DATA, task, wait_until

TITLES = {
    "Plant": "Describe your plant",
    "What_if": "needs 4 workers",
    "Replan": "No task will start late.",
    **{name: name for name in ("Instances", "Run", "Schedule", "Compare")},
}


def heading(page, text):
    expect(page.get_by_role("heading", name=text)).to_be_visible()


def settled(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    expect(page.locator("[data-stale=true]")).to_have_count(0)


def click(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def go(page, name):
    page.get_by_test_id("stSidebar").get_by_role("link", name=name).click()


def choose(page, label, option):
    settled(page)
    box = page.get_by_role("combobox", name=label).first
    box.hover()
    page.evaluate("new Promise(requestAnimationFrame)")  # a late scroll event would close the list
    box.click()
    page.get_by_role("option", name=option).first.click()


def chart_with(page, text):
    return page.get_by_test_id("stVegaLiteChart").filter(has_text=text).first


def test_the_demo_its_report_and_the_back_button(page):
    Store().save_instance(Instance.build([task("A", "Saw", 0, 5, 9), task("B", "Mill", 30, 35, 9)]))
    page.goto("/")
    heading(page, "4 workers can do the work of 8.")
    heading(page, "Why not 3?")
    expect(page.get_by_text("Proven: no cheaper plan exists.")).to_be_visible()
    charts = page.get_by_test_id("stVegaLiteChart").locator("svg.marks")
    expect(charts).to_have_count(4)
    expect(page.get_by_text("4 can do it on paper. With times that vary, take")).to_be_visible()
    times = charts.nth(1).get_by_text("09:00").bounding_box()  # under both plans
    assert times["y"] + times["height"] <= 720
    with page.expect_download() as download:
        click(page, "Report")
    assert "4 workers can do the work of 8." in download.value.path().read_text("utf-8")
    with page.expect_download() as download:
        click(page, "Plan as Excel")
    texts = ZipFile(download.value.path()).read("xl/sharedStrings.xml").decode()
    assert "4 can do it on paper. With times that vary, take" in texts
    choose(page, "Plant", "#1")
    heading(page, "1 worker can do the work of 2.")

    for name, title in (("What-if", "needs 1 worker"), ("Instances", "Instances")):
        go(page, name)
        heading(page, title)
    for title in ("needs 1 worker", "the work of 2.", "the work of 8."):  # each takes one press
        settled(page)
        page.go_back()
        heading(page, title)
    page.set_viewport_size({"width": 390, "height": 1800})
    page.reload()
    expect(charts).to_have_count(4)
    frame = charts.nth(1).locator(".role-frame path.background").first
    wait_until(lambda: frame.bounding_box()["width"] > 290)


@pytest.mark.soak
@pytest.mark.parametrize("path", TITLES)
def test_a_page_opens_by_its_own_address_on_a_cold_server(cold, path):
    page, address = cold
    page.goto(f"{address}/{path}")
    expect(page.get_by_role("heading", level=1, name=TITLES[path])).to_be_visible()
    links = page.get_by_test_id("stSidebar").get_by_test_id("stPageLink-NavLink")
    expect(links).to_have_count(len(PAGES))


@pytest.mark.soak
def test_generate_run_three_methods_compare_and_open_a_schedule(page):
    page.goto("/Instances")
    click(page, "Generate", "tab")
    click(page, "Save 1 instance")
    expect(page.get_by_text("Saved 1 instance.")).to_be_visible()
    go(page, "Run")
    click(page, "Start 3 runs")
    click(page, "Compare the results", "link")
    expect(page.get_by_text("Gaps are measured against a proven optimum.")).to_be_visible()
    expect(chart_with(page, "random+insertion")).to_be_visible()
    for tab, text in (
        ("Runtime", "fastest"),
        ("Balance", "Deviation"),
        ("Head to head", "less that of auto"),
        ("Across", "No scenario"),
    ):
        click(page, tab, "tab")
        expect(chart_with(page, text)).to_be_visible()
    with page.expect_download() as download:
        click(page, "SVG")
    assert "Time limit: 30 s." in download.value.path().read_text("utf-8")
    page.reload()
    expect(chart_with(page, "No scenario")).to_be_visible()
    page.go_back()
    heading(page, "The thesis study")
    page.go_forward()
    click(page, "Runs", "tab")
    grid = page.get_by_role("tabpanel").get_by_test_id("data-grid-canvas")
    expect(grid).to_be_visible()
    settled(page)
    box = grid.bounding_box()
    page.mouse.move(box["x"] + 16, box["y"] + 50)
    page.mouse.click(box["x"] + 16, box["y"] + 50, delay=50)
    click(page, "Open schedule")
    heading(page, "workers for Generated")
    expect(page).to_have_url(page.url.split("?")[0] + "?run=3")
    choose(page, "Beside it", "run 1")
    expect(page.get_by_test_id("stVegaLiteChart").filter(has_text="Worker")).to_have_count(2)
    page.reload()
    expect(page.get_by_text("Run 1:").last).to_be_visible()

    click(page, "Delete this run")
    heading(page, "Delete for good?")
    assert len(Store().query("FROM runs")) == 3
    click(page, "Yes, delete")
    expect(page.get_by_text("Deleted 1 run.")).to_be_visible()
    assert Store().query("FROM runs")["id"].tolist() == [1, 2]


@pytest.mark.soak
def test_upload_shows_what_was_understood_and_asks_about_the_rest(page):
    page.goto("/")
    click(page, "Bring a list or log")
    page.locator("input[type=file]").set_input_files(DATA / "files" / "bad-column-misspelt.csv")
    choose(page, "Which column is “latest”?", "lattest")
    expect(page.get_by_text("Understood: 14 tasks on 4 machines")).to_be_visible()
    assert Store().query("FROM instances").empty
    click(page, "Save and show the saving")
    heading(page, "3 workers can do the work of 4.")

    go(page, "Instances")
    click(page, "Upload", "tab")
    page.locator("input[type=file]").set_input_files(DATA / "files" / "bad-window-reversed.csv")
    expect(page.get_by_text("latest start 43 is before earliest start 48")).to_be_visible()
    click(page, "Edit", "tab")
    page.get_by_text("Everyone takes lunch").click()
    expect(page.get_by_text("Everyone takes 30 minutes between")).to_be_visible()
    settled(page)
    box = page.get_by_test_id("data-grid-canvas").first.bounding_box()
    page.mouse.move(box["x"] + 60, box["y"] + 50)
    page.mouse.click(box["x"] + 60, box["y"] + 50, delay=50)
    expect(page.locator("[data-testid=data-grid-canvas]:focus-within")).to_have_count(1)
    page.keyboard.press("Enter")
    page.locator("#portal textarea").fill("Typed")
    page.keyboard.press("Enter")
    expect(page.get_by_text("not saved yet: Tasks.")).to_be_visible()
    page.reload()  # the tab, the switch and the cell all stay
    expect(page.get_by_text("not saved yet: Tasks.")).to_be_visible()
    click(page, "Save as new")
    expect(page.get_by_test_id("stToast").filter(has_text="misspelt, edited.")).to_be_in_viewport()
    assert Store().load_instance(2).tasks[0].id == "Typed"
    assert Store().query("FROM instances ORDER BY id")["rules"].tolist() == ["", "rests"]


@pytest.mark.soak
def test_a_job_goes_on_after_a_reload_and_can_be_cancelled(page):
    # Nothing is proven on so crowded a plant, so each run of auto takes its whole time limit.
    Store().save_instance(core.generate(tasks=2500, machines=120, window=20, skills=5, lunch=30))
    page.goto("/Run")
    click(page, "Start 3 runs")
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    page.reload()
    expect(page.get_by_text("2 of 3 runs")).to_be_visible()
    click(page, "Cancel")
    expect(page.get_by_text("Cancelled")).to_be_visible()
    assert sorted(Store().query("FROM runs")["method"]) == ["per-machine", "random+insertion"]


@pytest.mark.soak
def test_a_lever_changes_the_head_count_and_the_scenario_appears_on_compare(page):
    page.goto("/What_if")
    heading(page, "3 workers would do if 3 tasks could start up to 4 minutes later.")
    page.get_by_role("slider", name="Start window").focus()
    for _ in range(4):
        page.keyboard.press("ArrowRight")
    heading(page, "the plant needs 3 workers instead of 4.")
    click(page, "A bad day", "tab")
    heading(page, "late start")
    click(page, "How many", "tab")
    expect(page.get_by_text("3 can do it on paper.")).to_be_visible()
    click(page, "Try a range", "tab")
    expect(chart_with(page, "Start window")).to_be_visible()
    click(page, "Save as a scenario")
    click(page, "Find it on Compare", "link")
    expect(chart_with(page, "windows +4 min")).to_contain_text("3.0")


def test_names_are_shown_as_plain_text(page):
    name = """**b** <img src=x> [l](x) "q" 'r' $m$ `c`"""
    tasks = [task(f"{name}{n}", f"{name}{n}", 0, 0, 30) for n in (1, 2)]
    instance = Instance.build(tasks, workers=[Worker(name), Worker(":smile: www.x.org")], name=name)
    for _ in range(2):
        Store().save_run(instance, core.solve(instance), name)
    main = page.get_by_test_id("stMain")
    for path in ("Schedule?run=1&beside=2", "", "What_if", "Compare"):
        page.goto(f"/{path}")
        if path in ("", "What_if"):
            choose(page, "Plant", "#1")
        if path == "Compare":
            click(page, "Across", "tab")
        expect(main).to_contain_text(name[:30] if path == "Compare" else name)
        settled(page)
        expect(main.locator("img, code, .katex, a[href$='x'], a[href*='x.org']")).to_have_count(0)


def test_a_damaged_store_is_explained_and_the_demo_still_works(page, database):
    database.write_text("not a database")
    page.goto("/")
    expect(page.get_by_text("is not a Crewfit database")).to_be_visible()
    heading(page, "4 workers can do the work of 8.")
