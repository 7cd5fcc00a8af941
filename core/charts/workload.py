"""How each worker's time is spent."""

import altair as alt
import pandas as pd

from core.charts.palette import BLUE, GREY, Chart
from core.charts.timeline import MOST_ROWS, height, rows


def busiest(workloads: pd.DataFrame) -> float:
    """The minutes of the longest bar."""
    return float((workloads["workload"] + workloads["walking"]).max())


def workload_bars(workloads: pd.DataFrame, longest: float) -> Chart:
    """The axis reaches `longest`, so that charts of two plans can share their scale."""
    crew = workloads.head(MOST_ROWS).rename(columns={"workload": "Tasks", "walking": "Walking"})
    return (
        alt.Chart(crew.melt("worker", ["Tasks", "Walking"], "activity", "minutes"))
        .mark_bar()
        .encode(
            x=alt.X(
                "minutes:Q", title="Time (min)", scale=alt.Scale(domain=[0, longest], nice=True)
            ),
            y=rows("worker", "Worker", list(crew["worker"])),
            color=alt.Color(
                "activity:N",
                title=None,
                scale=alt.Scale(range=[BLUE, GREY]),
                legend=alt.Legend(orient="bottom"),
            ),
            order="activity:N",
            tooltip=["worker", "activity", alt.Tooltip("minutes", format=".1~f")],
        )
        .properties(height=height(len(crew)))
    )
