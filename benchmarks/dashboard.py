"""How long people wait: for the command line, for pages in Chromium, and for what-if answers."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from unittest.mock import patch

from playwright.sync_api import Browser, Page, sync_playwright

import core
from benchmarks.common import load, seconds, table
from core.analysis import parallel
from core.analysis.what_if.levers import Levers
from core.analysis.what_if.lunch import Lunch
from core.analysis.what_if.sweep import sweep_grid
from core.jobs.study import HEURISTICS
from core.simulation.stress import stress
from core.store.database import Database
from core.store.records import instance_record, run_record

CREWFIT = [sys.executable, "-m", "core.cli"]
PORT = 8599
INSTANCES, SEEDS = 500, 4
LEVERS = (
    Levers(wider=6),
    Levers(wider=24),
    Levers(travel=5),
    Levers(duration=1.15),
    Levers(machines_off=("CUT1",), workers_absent=("W1",)),
    Levers(lunch=Lunch(18_000, 25_200, 1800)),
)
LIVE_SECONDS = 0.5
WINDOWS = {"window": range(0, 21, 2)}
COLD_STARTS = 5
START_STEPS = (
    "`crewfit app`, until it prints its address",
    "From there, until the first page shows its answer",
    "From there, until every chart is drawn",
)
DRAWN = """text => document.querySelector('[data-test-script-state=notRunning]')
    && !document.querySelector('[data-stale=true]')
    && [...document.querySelectorAll('svg.marks')].some(svg => svg.textContent.includes(text))"""
ALL_DRAWN = """() => document.querySelector('[data-test-script-state=notRunning]')
    && (document.querySelector('canvas.marks')
        || document.querySelectorAll('svg.marks path').length > 3000)"""


def what_if() -> Iterator[Sequence[object]]:
    plant = load("plant-0291")
    plan = core.solve(plant).plan
    assert plan is not None

    def answer(levers: Levers) -> float:
        return seconds(lambda: core.solve(levers.apply(plant), time_limit=LIVE_SECONDS))

    yield f"`auto` for the slowest of {len(LEVERS)} levers, 291 tasks", max(map(answer, LEVERS))
    yield "Stress test, 291 tasks, 10,000 days", seconds(lambda: stress(plant, plan, 0.2))


def cores() -> Iterator[Sequence[object]]:
    plant, skills = load("plant-0291"), load("rules-skills")
    for name, action in {
        "Staffing curves, plant-0291": lambda: core.staffing(plant),
        "Sweep of 11 windows, plant-0291": lambda: list(sweep_grid(plant, WINDOWS, 2)),
        "Sweep of 11 windows, rules-skills": lambda: list(sweep_grid(skills, WINDOWS, 2)),
    }.items():
        with patch.object(parallel, "MOST_THREADS", 1):
            one = seconds(action)
        yield name, one, (every := seconds(action)), one / every


def fill(database: Database) -> None:
    """Store 10,000 runs, and then one of 3,000 tasks."""
    pairs = []
    for number in range(INSTANCES):
        plant = core.generate(tasks=24 + number % 50, seed=number)
        record = instance_record(plant, f"Scenario {number % 5}")
        for result in (core.solve(plant, method) for method in HEURISTICS[:5]):
            pairs += [(record, run_record(replace(result, seed=seed))) for seed in range(SEEDS)]
    large = load("plant-3000")
    database.save_runs([*pairs, (instance_record(large, ""), run_record(core.solve(large)))])


def until_drawn(page: Page, text: str, began: float) -> float:
    page.wait_for_function(DRAWN, arg=text, timeout=60_000)
    return perf_counter() - began


@contextmanager
def server(browser: Browser) -> Iterator[Page]:
    """An empty page with an empty cache, once a new server has printed its address."""
    command = [*CREWFIT, "app", "--port", str(PORT), "--no-browser"]
    with (
        browser.new_page(
            base_url=f"http://127.0.0.1:{PORT}", viewport={"width": 1280, "height": 1400}
        ) as page,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process,
    ):
        try:
            assert process.stdout is not None
            process.stdout.readline()
            yield page
        finally:
            process.kill()


def first_page(page: Page) -> tuple[float, float]:
    began = perf_counter()
    page.goto("/")
    page.wait_for_function("document.querySelector('h1')?.textContent.includes('can do the work')")
    return perf_counter() - began, until_drawn(page, "Pickup, ", began)


def cold_start(browser: Browser) -> tuple[float, ...]:
    began = perf_counter()
    with server(browser) as page:
        return perf_counter() - began, *first_page(page)


def without_auto(page: Page) -> float:
    """`auto` has run on the large plant alone, so with it Compare has nothing to draw."""
    page.get_by_role("heading", name="no solved instance in common").wait_for()
    page.wait_for_selector("[data-test-script-state=notRunning]")
    began = perf_counter()
    page.get_by_role("button", name="without auto").first.click()
    return until_drawn(page, "over the best", began)


def pages(page: Page) -> Iterator[Sequence[object]]:
    first_page(page)
    page.goto("/Compare")
    without_auto(page)
    whole = []
    for _ in range(3):
        page.get_by_role("combobox", name="Methods").click()
        page.get_by_role("option", name="auto").click()
        page.keyboard.press("Escape")
        whole.append(without_auto(page))
    yield "Compare with 10,000 runs, the whole page for other methods", median(whole)
    times = []
    for tab, text in [
        ("Runtime", "fastest"),
        ("Balance", "Deviation"),
        ("Head to head", "less that of"),
        ("Across", "Scenario 1"),
        ("Cost gap", "over the best"),
    ] * 2:
        began = perf_counter()
        page.get_by_role("tab", name=tab).click()
        times.append(until_drawn(page, text, began))
    yield "Compare with 10,000 runs, another tab, median", median(times)
    yield "Compare with 10,000 runs, another tab, slowest", max(times)

    began = perf_counter()
    page.get_by_role("link", name="Schedule").click()
    yield "Schedule with 3,000 tasks, opening on workers busy", until_drawn(page, "Worker", began)
    page.get_by_role("heading", name="plant-3000").wait_for()
    began = perf_counter()
    page.get_by_role("radio", name="Single tasks").click()
    page.wait_for_function(ALL_DRAWN, timeout=60_000)
    yield "Schedule with 3,000 tasks, drawing them all", perf_counter() - began


def measurements(folder: Path) -> Iterator[Sequence[object]]:
    yield "`crewfit --help`", seconds(lambda: subprocess.check_output([*CREWFIT, "--help"]))
    yield from what_if()
    os.environ["CREWFIT_DB"] = str(folder / "crewfit.duckdb")
    fill(Database())
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        starts = zip(*(cold_start(browser) for _ in range(COLD_STARTS)), strict=True)
        yield from zip(START_STEPS, map(median, starts), strict=True)
        with server(browser) as page:
            yield from pages(page)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        table(("what", "seconds"), measurements(Path(scratch)))
    table(("what", "one core (s)", "all cores (s)", "ratio"), cores())
