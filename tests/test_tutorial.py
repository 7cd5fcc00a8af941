"""The tutorial: its examples print what it shows, and its prose quotes what they computed."""

import doctest
import re
from dataclasses import replace
from math import log, sqrt
from statistics import NormalDist, fmean
from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

import core
from tests.support import ROOT

PAGE = ROOT / "docs" / "tutorial.md"
TEXT = PAGE.read_text("utf-8")
PROSE = " ".join(re.sub(r"(?ms)^```.*?^```", "", TEXT).split())


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    """The variables of a reader who has typed every example, their folder, and any wrong output."""
    folder = tmp_path_factory.mktemp("tutorial")
    (tasks,) = re.findall(r"(?ms)^```csv\n(.*?)^```", TEXT)
    (folder / "tasks.csv").write_text(tasks, "utf-8")
    # A blank line ends an example's output, where a fence would count as part of it.
    session = re.sub(r"(?m)^```.*", "", TEXT)
    examples = doctest.DocTestParser().get_doctest(session, {}, PAGE.name, str(PAGE), 0)
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    failures = []
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.setenv("CREWFIT_DB", str(folder / "default.duckdb"))
        runner.run(examples, out=failures.append, clear_globs=False)
    return SimpleNamespace(**examples.globs, folder=folder, failures=failures)


def says(*passages):
    for passage in passages:
        assert passage in PROSE


def clock(seconds):
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}"


def test_the_examples_print_what_the_page_shows(reader):
    assert not reader.failures, "\n".join(reader.failures)


def test_the_workshop(reader):
    plant, worker = reader.plant, reader.plant.workers[0]
    (width,) = {task.latest - task.earliest for task in plant.tasks}
    work = sum(task.duration for task in plant.tasks)
    says(
        f"has {len(plant.machines)} machines",
        f"here {width // 60} minutes wide",
        f"a roster of {len(plant.workers)} workers at €{worker.hourly_wage} an hour",
        f"from {clock(plant.horizon.start)} to {clock(plant.horizon.end)}",
        f"a walk of {plant.travel // 60} minutes",
        f"paid for all {plant.horizon.length // 3600} hours, which costs €{worker.cost}.",
        f"add up to {work // 60} minutes, and the day has {plant.horizon.length // 60}.",
    )


def test_the_proof(reader):
    first, second = (reader.plant.task_by_id[name] for name in reader.result.bottleneck)
    end = first.earliest + first.duration
    says(
        f"a plan that costs €{reader.result.metrics.cost},",
        f"starts {first.id} at {clock(first.earliest)} finishes at {clock(end)}",
        f"reaches the press at {clock(end + reader.plant.travel)}.",
        f"{second.id} had to start by {clock(second.latest)}.",
        f"Check that {reader.result.metrics.workers} are enough",
    )


def test_the_saving(reader):
    before = reader.today.metrics.cost
    saving = before - reader.result.metrics.cost
    yearly = f"€{220 * saving:,}"
    says(
        f"saves €{saving} a day, or {saving / before:.0%}. Over 220 days a year, that is {yearly}."
    )
    assert yearly in (reader.folder / "report.html").read_text("utf-8")


def test_the_lunch(reader):
    plant = reader.lunch_at_noon
    (lunch,) = plant.workers[0].rests
    first, _, third = (plant.task_by_id[name] for name in reader.fed.bottleneck)
    end = first.earliest + first.duration
    arrival = end + lunch.duration + plant.travel
    assert arrival - third.latest == 60 * reader.relief.delay
    says(
        f"a rest of {lunch.duration // 60} minutes",
        f"must start between {clock(lunch.earliest)} and {clock(lunch.latest)}.",
        f"busy until {clock(end)} and must then eat until {clock(end + lunch.duration)}.",
        f"reach the lathe at {clock(arrival)},",
        f"but {third.id} has to start by {clock(third.latest)}.",
        f"the gap between {clock(third.latest)} and {clock(arrival)}",
    )


def test_the_skill(reader):
    operator, setter = reader.operators[0], reader.with_setter.workers[-1]
    says(
        f"Only {setter.id} is one, at €{setter.hourly_wage} an hour.",
        f"€{operator.cost} + €{setter.cost} = €{reader.skilled.metrics.cost}.",
    )


def test_the_late_share_is_that_of_a_lognormal_task_time(reader):
    plant, (risk,) = reader.plant, reader.trial.at_risk
    before, late = plant.task_by_id["T5"], plant.task_by_id[risk.task]
    longest = late.latest - plant.travel - before.earliest
    variance = log(1 + reader.trial.variation**2)
    log_of_time = NormalDist(log(before.duration) - variance / 2, sqrt(variance))
    assert risk.late_share == pytest.approx(1 - log_of_time.cdf(log(longest)), abs=0.005)
    says(
        f"a standard deviation of {reader.trial.variation:.0%}",
        f"Only {risk.task} is ever late. {risk.worker} comes to it from {before.id}",
        f"more than {longest // 60} minutes instead of {before.duration // 60}.",
        f"about 1 day in {1 / risk.late_share:.0f}.",
    )


def test_the_replan(reader):
    alone = reader.alone
    around_noon = (row for row in alone.plan.assignments if row.task in ("T5", "T6", "T7"))
    first, second, third = sorted(clock(row.start) for row in around_noon)
    (minutes,) = {late.minutes for late in alone.late}
    without_w2 = replace(reader.plant, workers=reader.plant.workers[:1])
    assert core.solve(without_w2).status == "infeasible"
    says(
        f"It is {clock(60 * alone.now)},",
        f"takes over {' and '.join(alone.moved)}",
        f"at {first}, {second} and {third}.",
        f"each {minutes} minutes late",
    )


def test_the_cost_gaps(reader):
    runs = reader.store.query("FROM gaps WHERE method = 'per-machine' ORDER BY id")
    first, second, third = gaps = list(runs["cost_gap"])
    says(f"are {first:.0%}, {second:.0%} and {third:.0%}, and their mean is {fmean(gaps):.0%}.")


def test_savings_gives_the_same_answer(reader):
    number = core.Store().save_instance(core.read(reader.folder / "workshop.xlsx"))
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.session_state["plant"] = number
    app.run()
    yearly = next(metric.value for metric in app.metric if metric.label == "Saving a year")
    unescaped = yearly.replace("\\", "")
    says(f'The page then says "{app.title[0].value}"', f"that is {unescaped}.")
