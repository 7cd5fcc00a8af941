import altair as alt
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

from core.charts.vega_lite import with_frames, with_records

ROWS = pd.DataFrame({"x": range(6000), "name": "a"})
"""More than the 5,000 rows at which Altair's default transformer gives up."""
GOAL = pd.DataFrame({"x": [0.5, None]})


def layered():
    points = alt.Chart(ROWS).mark_point().encode(x="x", y="name")
    return points + alt.Chart(GOAL).mark_rule().encode(x="x")


def test_each_layer_gets_its_own_rows_and_the_types_of_its_fields():
    spec = with_records(layered())
    points, rule = (spec["datasets"][layer["data"]["name"]] for layer in spec["layer"])
    assert (len(points), rule) == (6000, [{"x": 0.5}, {"x": None}])
    assert spec["layer"][0]["encoding"]["y"] == {"field": "name", "type": "nominal"}


def test_charts_inside_facets_and_rows_get_their_rows_too():
    points = alt.Chart(ROWS).mark_point().encode(x="x")
    spec = with_frames(points.facet(row="name") & layered(), validate=True)
    assert sorted(map(len, spec["datasets"].values())) == [2, 6000]


@pytest.mark.parametrize(
    "switch",
    [
        lambda: alt.data_transformers.enable("vegafusion"),
        lambda: alt.data_transformers.enable(consolidate_datasets=False),
        lambda: alt.theme.enable("dark"),
        lambda: alt.utils.schemapi.debug_mode(True),
        lambda: alt.utils.schemapi.debug_mode(False),
    ],
)
def test_no_setting_of_altair_changes_a_chart(switch):
    usual = with_records(layered())
    with switch():
        assert with_records(layered()) == usual


def test_validation_finds_a_wrong_chart():
    with pytest.raises(Exception, match="sideways"):
        with_frames(alt.Chart(GOAL, mark="sideways"), validate=True)


def test_a_page_switches_nothing_that_other_threads_share(monkeypatch):
    def page():
        from pages.widgets.charts import draw
        from tests.charts.test_vega_lite import layered

        draw(layered())

    switched = []
    for registry in (alt.data_transformers, alt.theme):
        monkeypatch.setattr(registry, "enable", lambda *name, **_: switched.append(name))
    app = AppTest.from_function(page, default_timeout=60).run()
    assert (list(app.exception), switched) == ([], [])
    assert len(app.get("vega_lite_chart")[0].proto.datasets) == 2
