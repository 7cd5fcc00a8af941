"""What leaves the Compare page as a file."""

import csv
import io
import re

import pytest

from core.analysis.comparison import figures
from core.charts import comparison, distributions
from core.charts.vega_lite import with_records
from core.formats.latex import to_latex
from core.model.elapsed import elapsed
from core.reports import comparison_tables as tables
from core.reports import figure_files
from core.wording import comparison as wording
from tests.analysis.stored import population, run

NAME = r"=50% & <b>\input{x}_1"
FOUND = population(
    run(0, "auto", 10_000, proven=True, name=NAME, limit=5),
    run(0, "random", 10_004, name=NAME),
    run(1, "auto", 10_000, limit=5),
    run(1, "random", 11_500),
)


def test_the_heat_map_tells_small_gaps_from_large_and_marks_what_is_not_proven():
    chart = distributions.gap_per_instance(figures.gaps(FOUND), FOUND.methods)
    (rows,) = with_records(chart)["datasets"].values()
    assert [(row["label"], row["gap"]) for row in rows if row["method"] == "random"] == [
        (NAME, "Up to 0.1%"),
        ("Plant 1 *", "Up to 20%"),
    ]
    svg = figure_files.svg(chart, "Gaps", wording.notes(FOUND))
    assert "random 30 s" in svg
    assert "&lt;b&gt;" in svg
    assert "<b>" not in svg
    assert figure_files.png(chart, "Gaps", []).startswith(b"\x89PNG")


def test_charts_write_figures_as_the_tables_do():
    costs = (204_900, 123_456, 100_040, 100_000)
    found = population(
        *(run(n, "auto", 100_000) for n in range(4)),
        *(run(n, "random", cost) for n, cost in enumerate(costs)),
    )
    heat_map = distributions.gap_per_instance(figures.gaps(found), found.methods)
    written = re.findall(r">([\d.]+%)</text>", figure_files.svg(heat_map, "Gaps", []))
    assert written == ["0%", "104.9%", "0%", "23.5%", "0%", "0.04%", "0%", "0%"]
    bars = comparison.means(figures.summary(found), "cost")
    assert "Mean: 132,099;" in figure_files.svg(bars, "Cost", [])


def test_a_runtime_of_microseconds_does_not_read_as_none():
    found = population(run(0, "auto", 100, runtime=2.5), run(0, "random", 100, runtime=0.00004))
    sheet = tables.summary_table(found, tables.MeasureForm(), "Mean")
    assert [row[-1] for row in sheet.texts()] == ["2.50000", "0.00004"]


@pytest.mark.parametrize(
    ("seconds", "text"),
    [
        (0, "under 0.1 ms"),
        (0.00042, "0.4 ms"),
        (0.00996, "10 ms"),
        (0.9996, "1.00 s"),
        (9.999, "10 s"),
        (1234.4, "1,234 s"),
    ],
)
def test_a_runtime_has_the_unit_that_suits_it(seconds, text):
    assert elapsed(seconds) == text


def test_instances_by_methods_keep_names_as_text_and_state_the_limits():
    sheet = tables.instance_table(FOUND, "cost_gap")
    latex = sheet.latex()
    name = r"=50\% \& \textless{}b\textgreater{}\textbackslash{}input\{x\}\_1"
    assert rf"{name} & proven & 1 & 0.00 & 0.04 \\" in latex
    assert "auto had 5 s, and random 30 s." in latex
    first, _ = csv.DictReader(io.StringIO(sheet.csv().decode("utf-8-sig")))
    assert (first["instance"], first["random: cost_gap [time_limit=30]"]) == (f"'{NAME}", "0.0004")


def test_every_other_table_has_its_time_limits_too():
    for sheet in (
        *(tables.summary_table(FOUND, tables.MeasureForm(), which) for which in tables.STATISTICS),
        tables.paired_table(FOUND, "runtime", "auto"),
        tables.scenario_table(FOUND, ["cost"]),
    ):
        *_, last = csv.DictReader(io.StringIO(sheet.csv().decode("utf-8-sig")))
        assert (last["method"], last["time_limit"]) == ("random", "30")
        assert "random 30 s" in sheet.latex()


def test_a_long_table_goes_on_over_pages():
    latex = to_latex([["Name", "Gap"], *[["[a]", "−1"]] * 41], 1, "Gaps", [])
    assert r"\begin{longtable}{@{}lr@{}}" in latex
    assert latex.count(r"{[}a{]} & $-$1 \\") == 41
