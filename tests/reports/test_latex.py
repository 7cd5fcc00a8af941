"""The tables of a comparison in LaTeX. The soak tests print them in a standard article."""

import random
import re
import shutil
import subprocess
import sys
import unicodedata
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.formats.latex import to_latex
from core.jobs.study import HEURISTICS
from core.reports import comparison_tables as tables
from tests.analysis.stored import population, run

METHODS = ["auto", *HEURISTICS, "milp-cost", "milp-minmax", "milp-deviation+insertion+balance"]
NAMES = [
    "σ ≤ 5",  # noqa: RUF001
    "Gießerei Łódź, Þórshöfn",
    "Цех 2, 车间 🏭",
    r"50% & \input{x}_1 --- [a]",
    "W" * 70,
    "export_of_the_moulding_hall_on_monday_early_shift_final",
]
MEASURES = ["cost_gap", "runtime", "workers", "cost", "spread", "deviation", "max_break", "walking"]


def sheets(instances):
    draw = random.Random(0)
    found = population(
        *(
            run(
                n,
                method,
                draw.randrange(10_000, 25_000),
                spread=draw.uniform(0, 1200),
                runtime=draw.uniform(0, 60),
                name=f"{NAMES[n % len(NAMES)]} {n}",
                scenario=NAMES[n % len(NAMES)],
            )
            for n in range(instances)
            for method in METHODS
        )
    )
    return [
        *(tables.summary_table(found, tables.MeasureForm(), which) for which in tables.STATISTICS),
        tables.paired_table(found, "spread", METHODS[-1]),
        tables.scenario_table(found, MEASURES),
        tables.instance_table(found, "cost"),
        tables.instance_table(found, "cost_gap"),
    ]


def test_a_wide_table_is_split_into_labelled_parts_that_lose_no_figure():
    rows = [["Name", *(f"Title {n}" for n in range(20))], ["Row", *map(str, range(1000, 1020))]]
    latex = to_latex(rows, 1, "Wide.", ["A note."])
    parts = re.findall(r"^Row & (.*) \\\\$", latex, re.MULTILINE)
    assert (len(parts), " & ".join(parts).split(" & ")) == (3, rows[1][1:])
    assert re.findall(r"\\label{(.*?)}", latex) == ["tab:table", "tab:table-2", "tab:table-3"]
    assert (latex.count("A note."), "resizebox" in latex) == (1, False)


@pytest.mark.parametrize(
    ("name", "written"),
    [
        (NAMES[0], r"$\sigma$ $\leq$ 5"),
        ("Mu\u0308ller, Łódź", r"M\"{u}ller, \L{}\'{o}d\'{z}"),
        ("Цех 车间", "Tsekh CheJian"),
        ("a\x1bb\u200d --- c", "a b -{}-{}- c"),
    ],
)
def test_names_stay_legible(name, written):
    assert f"\n{written} & 1 " in to_latex([["Name", "Gap"], [name, "1"]], 1, "Gaps.", [])


@given(st.text(st.characters(), max_size=30))
def test_any_name_becomes_ascii_with_balanced_braces(name):
    latex = to_latex([[name, name], [name, "1"]], 1, name, [name])
    bare = re.sub(r"\\[\\{}]", "", latex)
    assert (latex.isascii(), bare.count("{")) == (True, bare.count("}"))


def printed(folder, latex, options=""):
    """The texts in the PDF. Nothing may be left over, too wide, too high or labelled twice."""
    if not (shutil.which("pdflatex") and shutil.which("pdftohtml")):
        pytest.skip("It needs pdflatex and pdftohtml: texlive-latex-recommended and poppler-utils.")
    (folder / "paper.tex").write_text(
        rf"\documentclass[{options}]{{article}}\usepackage{{booktabs,longtable}}"
        f"\\begin{{document}}\n{latex}\n\\end{{document}}\n",
        "utf-8",
    )
    for _ in range(2):  # a longtable learns its widths in the first pass
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
        done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace", text=True)
        assert done.returncode == 0, done.stdout[-1500:]
    log = (folder / "paper.log").read_text("latin-1")
    faults = "Overfull.*|Float too large.*|.*multiply defined|Missing character.*"
    assert re.findall(faults, log) == []
    command = ["pdftohtml", "-xml", "-stdout", "-i", "-zoom", "3", "paper.pdf"]
    xml = subprocess.check_output(command, cwd=folder, text=True, errors="replace")
    root = ElementTree.fromstring(re.sub(r"[\x00-\x08\x0b-\x1f]", "", xml))
    points = {font.get("id"): int(font.get("size")) / 3 for font in root.iter("fontspec")}
    return [("".join(text.itertext()), points[text.get("font")]) for text in root.iter("text")]


@pytest.mark.soak
@pytest.mark.parametrize(("instances", "options"), [(3, ""), (60, "11pt,a4paper"), (36, "12pt")])
def test_every_table_fits_a_standard_article_at_a_legible_size(instances, options, tmp_path):
    made = sheets(instances)
    texts = printed(tmp_path, "\n".join(sheet.latex() for sheet in made), options)
    assert min(points for _, points in texts) > 7.5
    whole = " ".join(text for text, _ in texts)
    assert all(cell in whole for row in made[-2].texts() for cell in row[2:])


@pytest.mark.soak
def test_any_character_compiles_and_fits(tmp_path):
    signs = [chr(code) for code in range(0x500)] + [chr(code) for code in range(0x1E00, 0x2300)]
    known = [c for c in map(chr, range(0x500, sys.maxunicode)) if unicodedata.category(c) != "Cn"]
    signs += random.Random(0).sample(known, 1500)
    names = ["".join(signs[first : first + 12]) for first in range(0, len(signs), 12)]
    names += [sign * 60 for sign in signs[:0x100] + list("≤→∞…Ω€")]
    rows = [["Name", "Again", "Figure"], *([name, name, "1,000,000.0" * 3] for name in names)]
    assert printed(tmp_path, to_latex(rows, 2, names[80], names[70:90]))
