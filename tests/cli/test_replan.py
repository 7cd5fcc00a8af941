import errno
import json
import subprocess
import sys
from dataclasses import replace
from datetime import time

import pytest
from typer.testing import CliRunner

import core
from core.cli import app
from core.formats import replan_json
from core.store.database import Database
from tests.methods.replan.test_cases import LISTS, TWO
from tests.support import ROOT, crewfit


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    core.write(TWO, "plant.json")
    core.write(TWO, "plan.json", core.Result("", 0, "feasible", 0, plan=LISTS))


def replan(*arguments):
    return CliRunner().invoke(app, ["replan", "plant.json", *arguments], catch_exceptions=False)


def test_replanning_again_keeps_what_happened_before():
    """Ann is still gone, so the urgent task makes Bo late for C, and then later still for B."""
    first = replan("--plan", "plan.json", "--now", "5", "--absent", "Ann", "--out", "first.json")
    assert first.stdout.startswith("1 task will start late, by 7 minutes. 1 task changes hands.")
    asked = "--plan", "first.json", "--now", "6", "--add", "Press=8", "--json"
    done = crewfit("replan", "plant.json", *asked)
    second = json.loads(done.stdout)
    assert (done.returncode, second["lateness"], second["moved"], second["left_out"]) == (
        0,
        11,
        [],
        [],
    )
    assert second["late"] == [{"task": "C", "minutes": 2}, {"task": "B", "minutes": 9}]
    assert second["events"] == [
        {"kind": "absent", "at": 5, "worker": "Ann"},
        {"kind": "add", "at": 6, "machine": "Press", "task": "Urgent 1", "minutes": 8},
    ]
    assert core.Store().load_replan(2)[1] == replan_json.from_dict(second)
    assert core.Store().query("FROM runs").empty
    with pytest.raises(core.InputError, match="is a replan"):
        core.read_result("first.json")


def test_a_plan_that_is_written_to_a_file_counts_as_handed_out():
    for more in ((), ("--out", "other.json", "--no-store"), ("--out", "lists.json")):
        CliRunner().invoke(app, ["solve", "plant.json", *more], catch_exceptions=False)
    assert len(core.Store().query("FROM handouts")) == 1
    assert Database().load_handout(1)[1] == core.read_result("lists.json")


@pytest.mark.parametrize("command", ["solve", "replan"])
def test_files_are_written_though_nobody_reads_the_output(command, monkeypatch):
    def closed(*_):
        raise BrokenPipeError(errno.EPIPE, "Broken pipe")

    monkeypatch.setattr(f"core.cli.{command}._describe", closed)
    CliRunner().invoke(app, [command, "plant.json", "--out", "kept.json"])
    assert core.read_plan("kept.json").plan.assignments


def test_the_command_says_which_time_it_understood():
    core.write(replace(TWO, origin=time(10)), "plant.json")
    done = replan("--plan", "plan.json", "--now", "10.05", "--absent", "Ann", "--extra", "Bo")
    assert "From: 10:05\nCrew: Bo, Extra 1" in done.stdout


def test_an_amount_needs_a_name():
    with pytest.raises(core.InputError, match="MACHINE=MINUTES"):
        replan("--delay", "20")


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ({"kind": "flood", "at": 0}, "must be one of absent"),
        ({"kind": "delay", "at": 0, "machine": "Saw"}, "minutes is missing"),
        ({"kind": "overrun", "at": 0, "task": "A", "minutes": -1}, "not be negative"),
    ],
)
def test_a_damaged_event_is_named(event, words):
    data = replan_json.to_dict(core.replan(TWO, LISTS)) | {"events": [event]}
    with pytest.raises(core.InputError, match=f"events entry 1: .*{words}"):
        replan_json.from_dict(data)


def test_solve_offers_a_late_plan_where_it_finds_none():
    done = CliRunner().invoke(app, ["solve", "plant.json", "--workers", "1", "--no-store"])
    assert done.exit_code == 1
    assert "With 1 worker, 1 task starts late, by 7 minutes." in done.stdout


def test_an_ordinary_solve_does_not_load_the_kernels_of_replanning():
    program = (
        "import sys, core.cli.solve, core.reports.export, core.wording.replan; "
        "core.solve(core.generate(), 'anneal'); "
        "loaded = lambda: any('replan.kernels' in name for name in sys.modules); "
        "assert not loaded(); core.replan; assert loaded()"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT).returncode == 0


def test_stress_says_in_a_commands_words_that_it_takes_no_replan():
    replan("--plan", "plan.json", "--now", "5", "--absent", "Ann", "--out", "first.json")
    done = crewfit("stress", "plant.json", "--plan", "first.json", "--variation", 0.2)
    assert (done.returncode, "Give a plan from solve." in done.stderr) == (2, True)
