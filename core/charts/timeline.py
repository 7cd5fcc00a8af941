"""What all charts over time share: the axis, the rows, and the machines' colours."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time

import altair as alt
import pandas as pd

from core.analysis.schedule import in_natural_order
from core.charts.palette import machine_scale
from core.model.clock import DAY, MINUTE, since_midnight, to_datetime
from core.model.instance import Instance, Period

STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10_080, 43_200, 86_400)
"""Minutes between ticks."""
MOST_TICKS, MOST_IN_LEGEND, MOST_ROWS = 12, 16, 120
LABEL_WIDTH, ROW_HEIGHT, LOW_ROW_HEIGHT = 84, 26, 17


@dataclass(frozen=True)
class Timeline:
    """Charts that are drawn on one timeline line up when they stand above each other."""

    instance: Instance
    period: Period

    def visible(self, frame: pd.DataFrame) -> pd.DataFrame:
        """The rows that reach into the period, cut off at its ends."""
        low, high = self.period.start / MINUTE, self.period.end / MINUTE
        shown = frame[(frame["end"] > low) & (frame["start"] < high)]
        return shown.assign(
            **{key: shown[key].clip(low, high) for key in ("start", "end", "earliest", "latest")}
        )

    def ticks(self, most: int = MOST_TICKS) -> list[int]:
        """Round times, in seconds."""
        step = MINUTE * next(
            (s for s in STEPS if self.period.length <= s * MINUTE * most), STEPS[-1]
        )
        offset = since_midnight(self.instance.origin)
        first = self.period.start + -(self.period.start + offset) % step
        return list(range(first, self.period.end + 1, step))

    def label(self, seconds: int) -> str:
        if (origin := self.instance.origin) is None:
            return f"{seconds / MINUTE:,.10g}"
        moment, horizon = to_datetime(seconds, origin), self.instance.horizon
        if horizon.length <= DAY:
            return f"{moment:%H:%M}"
        if isinstance(origin, datetime):
            return f"{moment.day} {moment:%b %H:%M}"
        day = (moment.date() - to_datetime(horizon.start, origin).date()).days + 1
        return f"Day {day} {moment:%H:%M}"

    def x(self, field: str = "start") -> alt.X:
        ticks = self.ticks()
        labels = {f"{tick}": self.label(tick) for tick in ticks}
        origin = self.instance.origin
        axis = alt.Axis(
            values=[tick / MINUTE for tick in ticks],
            labelExpr=f"{json.dumps(labels)}[toString(round(datum.value * 60))]",
            labelOverlap="parity",
            labelSeparation=8,
            labelFlush=True,
            grid=True,
        )
        domain = [self.period.start / MINUTE, self.period.end / MINUTE]
        title = "Time of day" if isinstance(origin, time | datetime) else "Time (min)"
        return alt.X(
            f"{field}:Q", title=title, axis=axis, scale=alt.Scale(domain=domain, nice=False)
        )

    def colour(self, legend: bool) -> alt.Color:
        machines = in_natural_order(self.instance.machines)
        shown = legend and len(machines) <= MOST_IN_LEGEND
        key = (
            alt.Legend(
                orient="bottom", columns=6, labelLimit=70, symbolType="square", symbolStrokeWidth=0
            )
            if shown
            else None
        )
        return alt.Color("machine:N", title="Machine", scale=machine_scale(machines), legend=key)

    def fits(self, field: str) -> str:
        """A filter for the bars that are wide enough for this text."""
        minutes = self.period.length / MINUTE
        return f"(datum.end - datum.start) / {minutes} * width > 6.2 * length(datum.{field}) + 2"


def rows(field: str, title: str, names: Sequence[str]) -> alt.Y:
    axis = alt.Axis(
        minExtent=LABEL_WIDTH, maxExtent=LABEL_WIDTH, labelLimit=LABEL_WIDTH - 4, labelOverlap=False
    )
    return alt.Y(
        f"{field}:N",
        title=title,
        axis=axis,
        scale=alt.Scale(domain=list(names), paddingInner=0.22, paddingOuter=0.15),
    )


def height(count: int) -> alt.Step:
    return alt.Step(ROW_HEIGHT if count <= MOST_IN_LEGEND else LOW_ROW_HEIGHT)
