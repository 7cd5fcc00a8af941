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
from core.analysis import side_by_side
from core.analysis.levers import Levers
from core.analysis.lunch import Lunch
from core.analysis.staffing import staffing_curve
from core.analysis.sweep import sweep
from core.jobs.study import HEURISTICS
from core.simulation.stress import stress
from core.store.database import Database
from core.store.records import instance_record, run_record

CREWFIT = [sys.executable, "-m", "core.cli"]
PORT = 8599
INSTANCES, SEEDS = 500, 4
LEVERS = (
    Levers(window=12),
    Levers(window=30),
    Levers(travel=5),
    Levers(duration=1.15),
    Levers(machines_off=("CUT1",), workers_absent=("W1",)),
    Levers(lunch=Lunch(18_000, 25_200, 1800)),
)
LIVE_SECONDS = 0.4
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


def what_if() -> Iterator[Sequence[object]]:
    plant = load("plant-0291")
    plan = core.solve(plant).plan
    assert plan is not None

    def answer(levers: Levers) -> float:
        return seconds(lambda: core.solve(levers.apply(plant), "anneal", time_limit=LIVE_SECONDS))

    yield f"The slowest of {len(LEVERS)} levers, 291 tasks", max(map(answer, LEVERS))
    yield "Stress test, 291 tasks, 10,000 days", seconds(lambda: stress(plant, plan, 0.2))


def cores() -> Iterator[Sequence[object]]:
    plant, skills = load("plant-0291"), load("rules-skills")
    for name, action in {
        "Staffing curve, plant-0291": lambda: list(staffing_curve(plant, range(4, 9), 0.2)),
        "Sweep of 11 windows, plant-0291": lambda: list(sweep(plant, WINDOWS, 2)),
        "Sweep of 11 windows, rules-skills": lambda: list(sweep(skills, WINDOWS, 2)),
    }.items():
        with patch.object(side_by_side, "MOST_THREADS", 1):
            one = seconds(action)
        yield name, one, (every := seconds(action)), one / every


def fill(database: Database) -> int:
    """Store 10,000 runs, and then one of 3,000 tasks, whose id is returned."""
    pairs = []
    for number in range(INSTANCES):
        plant = core.generate(tasks=24 + number % 50, seed=number)
        record = instance_record(plant, f"Scenario {number % 5}")
        for result in (core.solve(plant, method) for method in HEURISTICS[:5]):
            pairs += [(record, run_record(replace(result, seed=seed))) for seed in range(SEEDS)]
    large = load("plant-3000")
    return database.save_runs(
        [*pairs, (instance_record(large, ""), run_record(core.solve(large)))]
    )[-1]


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
    return perf_counter() - began, until_drawn(page, "T10", began)


def cold_start(browser: Browser) -> tuple[float, ...]:
    began = perf_counter()
    with server(browser) as page:
        return perf_counter() - began, *first_page(page)


def pages(page: Page, run: int) -> Iterator[Sequence[object]]:
    first_page(page)
    page.goto("/Compare")
    until_drawn(page, "Instances", perf_counter())
    times = []
    for tab, text in [
        ("Runtime", "log scale"),
        ("Balance", "Deviation"),
        ("Across", "Scenario 1"),
        ("Cost gap", "fewest"),
    ] * 2:
        began = perf_counter()
        page.get_by_role("tab", name=tab).click()
        times.append(until_drawn(page, text, began))
    yield "Compare with 10,000 runs, median redraw", median(times)
    yield "Compare with 10,000 runs, slowest redraw", max(times)

    began = perf_counter()
    page.get_by_role("link", name="Schedule").click()
    yield "Schedule with 3,000 tasks, opening", until_drawn(page, "Worker", began)
    assert page.url.endswith(f"run={run}")
    slider = page.get_by_role("slider")
    for thumb, key in ((slider.first, "Home"), (slider.last, "End")):
        began = perf_counter()
        thumb.press(key)
        page.wait_for_selector("[data-test-script-state=running]")
        elapsed = until_drawn(page, "Worker", began)
    yield "Schedule with 3,000 tasks, drawing them all", elapsed


def measurements(folder: Path) -> Iterator[Sequence[object]]:
    yield "`crewfit --help`", seconds(lambda: subprocess.check_output([*CREWFIT, "--help"]))
    yield from what_if()
    os.environ["CREWFIT_DB"] = str(folder / "crewfit.duckdb")
    run = fill(Database())
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        starts = zip(*(cold_start(browser) for _ in range(COLD_STARTS)), strict=True)
        yield from zip(START_STEPS, map(median, starts), strict=True)
        with server(browser) as page:
            yield from pages(page, run)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        table(("what", "seconds"), measurements(Path(scratch)))
    table(("what", "one core (s)", "all cores (s)", "ratio"), cores())
