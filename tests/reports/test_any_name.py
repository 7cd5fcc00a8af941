"""Names may hold any character. Every output takes them, and none loses the finished run."""

import csv
import io
import json
import logging
import re
import sys
import zipfile
from contextlib import redirect_stderr, redirect_stdout, suppress
from unittest import mock
from xml.etree import ElementTree

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import core
import core.cli
from core import InputError, Instance, Machine, Worker
from core.analysis.comparison import figures
from core.analysis.plan import schedule
from core.charts import distributions, floor_plan, gantt, reading
from core.charts.timeline import Timeline
from core.reports import comparison_tables, figure_files, rendering
from core.wording import comparison as wording
from tests.analysis import stored
from tests.support import DATA, crewfit, task

pytestmark = pytest.mark.usefixtures("brief_simulations")

FAULTS = DATA / "faults"
STEERING = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
HALF_A_PAIR = "\ud83d"
PIECES = [
    *("\x00", "\x07", "\x08", "\t", "\n", "\x0b", "\r", "\x7f", "\x85", "\u2028", "\ufffe"),
    *("\x1b[2J", "\x1b]0;title\x07", "\x9b31m"),  # escape codes
    *("🔥", "👷🏽‍♀️", "🇸🇪", "𠮷", "\U0010ffff", "\ue000"),
    *("e\u0301", "\u0301", "\u200f", "\u202e", "\u2067", "\ufeff", "שלום", "ß", "İ", "ς"),
    *("'", '"', "!", "=", "/", ",", ";", " ", "<r>", "&", "_x000B_", "%s", "{0}", "[/]", "\\"),
]
RESERVED = ["Plan", "summary", "History", "constructor", "__proto__", "null", "NaN", "1e3"]
CUTS = (11, 12, 23, 24, 30, 31)
"""Near the lengths at which a label or a sheet's name is cut."""

pieces = st.lists(st.sampled_from(PIECES) | st.characters(codec="utf-8"), min_size=1, max_size=4)
name = st.sampled_from(RESERVED) | st.builds(
    lambda length, parts: "M" * length + "".join(parts),
    st.sampled_from(CUTS) | st.integers(0, 40),
    pieces,
)


@st.composite
def near_twins(draw):
    """Names, of which some differ only in case, or in what an output may cut or drop."""
    first, second = draw(name), draw(name)
    twins = [first.swapcase(), f"{first}\x0b", f"{first}\x0c", f"{first} ", f"{first}🔥"]
    names = [first, second, *draw(st.lists(st.sampled_from(twins), min_size=1, max_size=2))]
    return list(dict.fromkeys(["Saw", *filter(str.strip, names)]))


def plant_of(names):
    """All its tasks are due at once, so each worker is in the plan and in the proof."""
    return Instance.build(
        [task(n, n, 0, 0, 30, label=n, skill=n) for n in names],
        workers=[Worker(n, skills=frozenset(names)) for n in names],
        layout=[Machine(n, 5 * place, 0) for place, n in enumerate(names)],
        name=names[-1],
    )


def printed(*arguments):
    """What the command writes to both streams. It runs in this process, which is quicker."""
    screen = io.TextIOWrapper(io.BytesIO(), "utf-8", newline="")
    with (
        redirect_stdout(screen),
        redirect_stderr(screen),
        mock.patch.object(sys, "argv", ["crewfit", *map(str, arguments)]),
        mock.patch.object(logging.getLogger("crewfit"), "handlers", []),
        suppress(SystemExit),
    ):
        core.cli.main()
    screen.flush()
    return screen.buffer.getvalue().decode()


def sheet_names(path):
    """Every part of the workbook must be well-formed."""
    with zipfile.ZipFile(path) as book:
        parts = {part: ElementTree.fromstring(book.read(part)) for part in book.namelist()}
    return [sheet.get("name") for sheet in parts["xl/workbook.xml"].iterfind(".//{*}sheet")]


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def as_in_csv(names):
    return {f"'{n}" if re.match(r"'*[=+\-@\t\r]", n) else n for n in names}


def check_instance_files(plant, folder):
    for ending in ("json", "xlsx", "csv", "tsv"):
        core.write(plant, folder / f"plant.{ending}")
    assert core.read(folder / "plant.json") == core.read(folder / "plant.xlsx") == plant
    written = rows_of((folder / "plant.csv").read_bytes())
    assert {row["machine"] for row in written} == as_in_csv(plant.machines)


def check_plan_files(plant, result, folder):
    for ending in ("json", "xlsx", "csv", "html"):
        core.write(plant, folder / f"plan.{ending}", result)
    assert core.read_result(folder / "plan.json").plan == result.plan
    written = rows_of((folder / "plan.csv").read_bytes())
    assert {row["worker"] for row in written} == as_in_csv(plant.worker_by_id)
    sheets = sheet_names(folder / "plan.xlsx")
    assert len({sheet.casefold() for sheet in sheets}) == 2 + len(plant.workers)
    assert max(len(sheet.encode("utf-16-le")) for sheet in sheets) <= 2 * 31
    html = (folder / "plan.html").read_text("utf-8")
    assert "chart is missing" not in html
    assert not STEERING.search(html)
    charts = re.findall("<svg.*?</svg>", html, re.DOTALL)
    assert len([ElementTree.fromstring(chart) for chart in charts]) >= 2


def check_replan_files(plant, result, folder):
    answer = core.replan(plant, result.plan, now=0, absent=[plant.workers[-1].id], time_limit=0.1)
    for ending in ("json", "csv", "html"):
        core.write(plant, folder / f"replan.{ending}", answer)
    assert core.read_plan(folder / "replan.json") == answer


def check_charts(plant, result):
    timeline = Timeline(plant, plant.horizon)
    work = schedule.activities(plant, result.plan), schedule.workloads(plant, result.plan)
    by_worker = drawn(gantt.by_worker(*work, timeline), plant.name)
    bars = by_worker.iterfind(".//{*}path[@aria-roledescription='bar']")
    tops = {re.match(r"M[\d.]+,([\d.]+)", bar.get("d"))[1] for bar in bars}
    assert len(tops) == len(plant.workers), "each worker has a row of their own"
    drawn(gantt.by_machine(schedule.machine_states(plant, result.plan), timeline), plant.name)
    drawn(floor_plan.floor_plan(plant, {n: n for n in plant.machines}), plant.name)
    drawn(reading.tasks_and_shifts(plant)[0], plant.name)


def drawn(chart, title, notes=()):
    svg = figure_files.svg(chart, title, notes)
    assert "chart is missing" not in svg
    return ElementTree.fromstring(svg)


def check_comparison(names):
    found = stored.population(
        *(
            stored.run(number, method, 10_000 + number, name=n, scenario=n)
            for number, n in enumerate(names)
            for method in ("auto", "random")
        )
    )
    for sheet in (
        comparison_tables.instance_table(found, "cost_gap"),
        comparison_tables.scenario_table(found, ["cost"]),
    ):
        assert len(rows_of(sheet.csv())) >= len(names)
        assert not STEERING.search(sheet.latex())
    chart = distributions.gap_per_instance(figures.gaps(found), found.methods)
    drawn(chart, names[-1], wording.notes(found))


def check_commands(plant, folder):
    file, last = folder / "plant.json", plant.workers[-1].id
    solved = printed("solve", file, "--scenario", last)
    number = int(re.search(r"Stored as run (\d+)\.\n$", solved)[1])
    assert core.Store().load_run(number)[0] == plant
    replan = "replan", file, "--plan", folder / "plan.json", "--now", 0, "--time-limit", 0.1
    said = [
        solved,
        printed("solve", file, "--workers", 1, "--no-store"),
        printed(*replan, "--absent", last, "--no-store"),
        printed(*replan, "--absent", f"{last} (nobody)"),
        printed("convert", folder / "plant.csv", folder / "again.json"),
        printed("convert", folder / f"{last.replace(chr(0), '')}.csv", folder / "none.json"),
        printed("runs"),
        printed("runs", f"{last} is no option"),
        printed("compare", "--scenario", last),
    ]
    assert not STEERING.search("".join(said))


def check_all_outputs(names, folder):
    plant = plant_of(names)
    result = core.solve(plant)
    check_instance_files(plant, folder)
    check_plan_files(plant, result, folder)
    check_replan_files(plant, result, folder)
    check_charts(plant, result)
    check_comparison(names)
    check_commands(plant, folder)
    document = json.loads((folder / "plant.json").read_bytes())
    document["workers"][0]["id"] = names[-1] + HALF_A_PAIR
    (folder / "half.json").write_text(json.dumps(document))
    assert "is not valid Unicode text" in printed("solve", folder / "half.json")


@settings(max_examples=2)
@example(names=["Saw\x0b", "Saw\x0c", "🔥" * 40, "M" + "🔥" * 40, "\x1b[2J\u202e"])
@given(names=near_twins())
def test_any_name_goes_through_every_output(names, tmp_path):
    check_all_outputs(names, tmp_path)


@pytest.mark.soak
@settings(max_examples=60)
@given(names=near_twins())
def test_many_more_names_go_through_every_output(names, tmp_path):
    check_all_outputs(names, tmp_path)


@pytest.mark.parametrize("file", ["control-character.csv", "emoji-names.json"])
def test_every_export_works_and_the_run_is_stored(file, tmp_path):
    files = [tmp_path / f"{'🔥' * 62}.{ending}" for ending in ("html", "xlsx", "csv", "json")]
    said = printed("solve", FAULTS / file, *(f"--out={path}" for path in files))
    assert said.endswith("Stored as run 1.\n")
    assert all(path.exists() for path in files)
    assert files[0].read_text("utf-8").count("<svg") == 4


def test_the_run_is_stored_before_anything_is_exported(tmp_path, monkeypatch):
    runs_then = []
    count = "SELECT count(*) AS n FROM runs"
    monkeypatch.setattr(core, "write", lambda *_: runs_then.append(core.Store().query(count).n[0]))
    printed("solve", FAULTS / "emoji-names.json", "--out", tmp_path / "plan.csv")
    assert runs_then == [1]


def test_a_file_that_cannot_be_written_does_not_cost_the_next(tmp_path):
    outs = f"--out={tmp_path}/no folder/plan.csv", f"--out={tmp_path}/plan.csv"
    assert "Error: Cannot write" in printed("solve", FAULTS / "emoji-names.json", *outs)
    assert (tmp_path / "plan.csv").exists()


def test_half_a_surrogate_pair_is_refused_before_any_work():
    with pytest.raises(InputError, match=r"The name 'Saw\\ud83d' is not valid Unicode"):
        Instance.build([task("T", f"Saw{HALF_A_PAIR}", 0, 0, 5)])
    said = printed("solve", FAULTS / "emoji-names.json", "--scenario", "caf\udce9")
    assert said.startswith("Error: The scenario")


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap.")
def test_under_a_cap_on_address_space_the_report_says_what_it_lacks(tmp_path):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (16 * 2**30, 16 * 2**30))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    out = tmp_path / "report.html"
    done = crewfit("solve", FAULTS / "emoji-names.json", "--out", out, preexec_fn=cap)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "Stored as run 1.")
    html = out.read_text("utf-8")
    assert "Workloads" in html
    assert html.count("<svg") + html.count("A chart is missing here") == 4
    assert ("The report lacks" in done.stderr) == ("A chart is missing here" in html)


def test_a_renderer_that_dies_costs_one_chart():
    chart = floor_plan.floor_plan(plant_of(["Saw"]))
    with mock.patch.object(rendering._StandIns, "put_into", lambda _, spec: spec):
        assert "This chart is missing" in figure_files.svg(chart, "Saw\x0bA", [])
        assert figure_files.png(chart, "Saw\x0bA", []).startswith(b"\x89PNG")
    drawn(chart, "Saw\x0bA")
