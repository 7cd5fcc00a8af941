"""What all charts over time share: the axis, the rows, and the machines' colours."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time
from functools import cached_property
from typing import Any

import altair as alt
import pandas as pd

from core.analysis.plant.names import in_natural_order
from core.charts.palette import machine_scale
from core.model.clock import DAY, MINUTE, since_midnight, to_datetime
from core.model.instance import Instance
from core.model.parts import Period

STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10_080, 43_200, 86_400)
"""Minutes between ticks."""
MOST_TICKS, MOST_IN_LEGEND, MOST_ROWS = 12, 16, 120
ROW_HEIGHT, LOW_ROW_HEIGHT = 26, 17
FONT_SIZE, LETTER_WIDTH, WIDEST_LABEL, LONGEST_NAME = 13, 7, 200, 12
REST_GREY = "#6b7078"
ROOM = "(containerSize()[0] || 800)"
NARROW = f"{ROOM} < 520"
"""Vega's expressions for the width that a chart is given, which only the browser knows."""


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

    def step(self, most: int) -> int:
        """The round number of seconds that divides the period into at most so many parts."""
        fitting = (step for step in STEPS if self.period.length <= step * MINUTE * most)
        return MINUTE * next(fitting, STEPS[-1])

    def ticks(self, most: int = MOST_TICKS) -> list[int]:
        """Round times, in seconds."""
        step = self.step(most)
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

    def x(self, field: str = "start", bare: bool = False) -> alt.X:
        """A `bare` axis has only its grid, for a chart that stands on top of another."""
        ticks = self.ticks()
        labels = {f"{tick}": self.label(tick) for tick in ticks}
        origin = self.instance.origin
        axis = alt.Axis(
            values=[tick / MINUTE for tick in ticks],
            labelExpr=f"{json.dumps(labels)}[toString(round(datum.value * 60))]",
            labelOverlap="parity",
            labelSeparation=8,
            labelFlush=True,
            labelFontSize=FONT_SIZE,
            labelPadding=4,
            titlePadding=4,
            labels=not bare,
            grid=True,
        )
        domain = [self.period.start / MINUTE, self.period.end / MINUTE]
        title = "Time of day" if isinstance(origin, time | datetime) else "Time (min)"
        scale = alt.Scale(domain=domain, nice=False)
        return alt.X(f"{field}:Q", title=None if bare else title, axis=axis, scale=scale)

    def side_axis(self, **more: Any) -> alt.Axis:
        """As wide as a worker's name, and their utilisation unless the chart is narrow."""
        return side_axis(self._name_letters + len(" · 100%") - 1, self._name_letters, **more)

    @cached_property
    def _name_letters(self) -> int:
        return max(3, min(LONGEST_NAME, max(len(worker.id) for worker in self.instance.workers)))

    def colour(self, legend: bool) -> alt.Color:
        machines = in_natural_order(self.instance.machines)
        shown = legend and len(machines) <= MOST_IN_LEGEND
        entry = 30 + min(90, 8 * max(map(len, machines)))
        key = (
            alt.Legend(
                orient="bottom",
                columns=alt.ExprRef(f"max(2, floor(({ROOM} - 100) / {entry}))"),
                labelLimit=90,
                offset=8,
                symbolType="square",
                symbolStrokeWidth=0,
            )
            if shown
            else None
        )
        return alt.Color("machine:N", title=None, scale=machine_scale(machines), legend=key)

    def fits(self, field: str) -> str:
        """A filter for the bars that are wide enough for this text."""
        minutes = self.period.length / MINUTE
        return f"(datum.end - datum.start) / {minutes} * width > 6.6 * length(datum.{field}) + 2"


def side_axis(letters: int, narrow_letters: int, **more: Any) -> alt.Axis:
    """Its width is fixed, so that charts line up. On a phone it leaves them two thirds."""
    wide, narrow = (min(WIDEST_LABEL, LETTER_WIDTH * n + 16) for n in (letters, narrow_letters))
    extent = alt.ExprRef(f"{NARROW} ? min({narrow}, {ROOM} / 4) : {wide}")
    settings: dict[str, Any] = {
        "minExtent": extent,
        "maxExtent": extent,
        "labelLimit": alt.ExprRef(f"({extent.expr}) - 6"),
        "labelFontSize": FONT_SIZE,
        "labelOverlap": False,
        "labelPadding": 4,
        "titlePadding": 4,
    }
    return alt.Axis(**settings | more)


def rows(field: str, title: str, names: Sequence[str], axis: alt.Axis | None = None) -> alt.Y:
    letters = max(map(len, names), default=0)
    axis = axis or side_axis(letters, letters)
    return alt.Y(
        f"{field}:N",
        title=title,
        axis=axis,
        scale=alt.Scale(domain=list(names), paddingInner=0.22, paddingOuter=0.15),
    )


def height(count: int) -> alt.Step:
    return alt.Step(ROW_HEIGHT if count <= MOST_IN_LEGEND else LOW_ROW_HEIGHT)
