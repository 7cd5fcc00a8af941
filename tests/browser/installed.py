"""An installed copy, named by CREWFIT_INSTALLED. `.ci/check-wheel` runs this file."""

import json
import os
import subprocess

import psutil
from playwright.sync_api import expect

from tests.browser.server import server

PAGES = {
    "": "4 workers can do the work of 8.",
    "What_if": "needs 4 workers",
    "Instances": "Instances",
    "Schedule": "workers for Generated",
    "Plant": "Describe your plant",
    "Replan": "No task will start late.",
    "Compare": "Compare",
    "Run": "Run",
}


def test_an_installed_copy_works_outside_the_checkout(browser, tmp_path, monkeypatch):
    crewfit = os.environ["CREWFIT_INSTALLED"]
    monkeypatch.delenv("CREWFIT_DB")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    monkeypatch.chdir(tmp_path)
    subprocess.run([crewfit, "generate", "plant.xlsx"], check=True)
    solved = subprocess.check_output(
        [crewfit, "solve", "plant.xlsx", "--json", "--out", "report.html"]
    )
    assert json.loads(solved)["status"] == "optimal"
    assert (tmp_path / "share" / "crewfit" / "crewfit.duckdb").exists()

    with server([crewfit], tmp_path) as (address, process):
        sockets = psutil.Process(process.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
        page = browser.new_page()
        for path, title in PAGES.items():
            page.goto(f"{address}/{path}")
            expect(page.get_by_role("heading", name=title, level=1)).to_be_visible()
        start = page.get_by_role("button", name="Start 3 runs")
        expect(start).to_have_css("background-color", "rgb(0, 103, 165)")  # the theme's
        start.click()
        expect(page.get_by_text("3 of 3 runs")).to_be_visible()
