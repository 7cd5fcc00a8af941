import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import ModuleType

import pytest

import core
from core.formats.reading import load
from core.methods import registry
from core.plants.generator import PARAMETERS
from tests.support import ROOT, python_files

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
ADD_A_METHOD = ROOT / "docs" / "architecture.md"
ADD_A_RULE = ROOT / "docs" / "add-a-rule.md"


def examples(language, pages=PAGES):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    return [code for page in pages for code in pattern.findall(page.read_text("utf-8"))]


@pytest.mark.parametrize(
    "code", examples("python", [p for p in PAGES if p not in (ADD_A_METHOD, ADD_A_RULE)]), ids=len
)
def test_python_examples(code, tmp_path, monkeypatch):
    assert "assert " in code
    monkeypatch.chdir(tmp_path)
    exec(code, {})


@pytest.mark.parametrize("code", examples("sh"), ids=len)
def test_shell_examples(code, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["sh", "-ec", code],
        cwd=tmp_path,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("code", examples("json") + examples("csv"), ids=len)
def test_example_files(code):
    assert core.solve(load(code.encode()).instance).status == "optimal"


@pytest.mark.parametrize("code", examples("sql"), ids=len)
def test_sql_examples(code):
    plant = core.generate()
    core.Store().save_run(plant, core.solve(plant, "anneal"))
    assert len(core.Store().query(code)) == 1


def test_add_a_method(monkeypatch):
    source, entry = examples("python", [ADD_A_METHOD])
    stage = eval(entry, vars(registry))
    exec(source, vars(module := ModuleType(stage.module)))
    monkeypatch.setitem(sys.modules, stage.module, module)
    monkeypatch.setitem(registry.STARTS, stage.name, stage)
    assert core.solve(core.generate(tasks=8), "one-each+smooth").metrics.workers == 8


def test_add_a_rule(tmp_path):
    shutil.copytree(ROOT / "core", tmp_path / "core")
    for changes in "".join(examples("diff", [ADD_A_RULE])).split("--- ")[1:]:
        name, _, hunks = changes.partition("\n")
        source = (file := tmp_path / name).read_text("utf-8")
        for hunk in hunks.split("@@\n"):
            lines = hunk.splitlines(keepends=True)
            old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
            assert source.count(old) == 1, hunk
            source = source.replace(old, new)
        file.write_text(source, "utf-8")
    [example] = examples("python", [ADD_A_RULE])
    env = os.environ | {"PYTHONPATH": str(tmp_path)}
    command = [sys.executable, "-c", example]
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_source_files_that_a_page_names_exist(page):
    sources = [f"/{file.relative_to(ROOT).as_posix()}" for file in python_files()]
    named = set(re.findall(r"`([\w/]+\.py)`", page.read_text("utf-8")))
    named.discard("core/methods/one_each.py")  # which the reader is to write
    assert [name for name in named if not any(s.endswith(f"/{name}") for s in sources)] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    names = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
    repeats = (f"{name}-{number}" for name in names for number in range(1, names.count(name)))
    return {*names, *repeats}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\(([^)]+)\)", page.read_text("utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


def test_every_parameter_is_documented():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    names = {name.removesuffix("_sd") for name in (*PARAMETERS, *registry.parameters_of())}
    assert (
        sorted(name for name in names if f"`{name}" not in text and f" {name} " not in text) == []
    )
