"""The tables of a comparison, as they are shown and as CSV and LaTeX."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from core.analysis.comparison import figures
from core.analysis.comparison.labels import short_names
from core.analysis.comparison.measures import AS_SHARE, MEASURES, PUNCTUALITY
from core.analysis.comparison.population import Population
from core.formats.latex import to_latex
from core.formats.spreadsheets import to_csv
from core.wording import comparison as wording
from core.wording.measures import decimals, number

STATISTICS = {
    "Mean": "Means over instances",
    "95% interval": "95% intervals of the means over instances",
    "Over seeds": "Standard deviations between the seeds of an instance",
    "Least": "The least value on any instance",
    "Greatest": "The greatest value on any instance",
}
BOTH = "Mean and interval"
USUAL = ("cost_gap", "workers", PUNCTUALITY, "spread", "deviation", "max_break", "runtime")


@dataclass(frozen=True)
class MeasureForm:
    """Which form of each measure a reader wants."""

    shares: bool = False

    def keys(self, population: Population, wanted: Iterable[str] = USUAL) -> list[str]:
        """Those of the wanted measures that the population has, each in that form."""
        keys = (AS_SHARE.get(key, key) if self.shares else key for key in wanted)
        return [key for key in keys if key in population.measures]


@dataclass(frozen=True)
class ComparisonTable:
    label: str
    """It differs between any two tables that may stand in one document."""
    caption: str
    notes: Sequence[str]
    shown: pd.DataFrame
    """Under the titles that a reader sees, with shares in percent."""
    decimals: dict[str, int]
    """For each column of `shown` that holds numbers."""
    data: pd.DataFrame
    """Unrounded and under their keys, for programs."""
    text_columns: int = 1

    def texts(self) -> list[list[str]]:
        columns = [
            [number(v, self.decimals[name]) if name in self.decimals else str(v) for v in values]
            for name, values in self.shown.items()
            if isinstance(name, str)
        ]
        return [list(row) for row in zip(*columns, strict=True)]

    def csv(self) -> bytes:
        return frame_csv(self.data)

    def latex(self) -> str:
        rows = [list(self.shown.columns), *self.texts()]
        return to_latex(rows, self.text_columns, f"{self.caption}.", self.notes, self.label)


def frame_csv(frame: pd.DataFrame) -> bytes:
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return to_csv([list(frame.columns), *rows])


def summary_table(
    population: Population, shown: MeasureForm, statistic: str, measures: Iterable[str] = USUAL
) -> ComparisonTable:
    """`statistic` is one of `STATISTICS`, or `BOTH`."""
    data = figures.summary(population)
    values = data
    if extreme := {"Least": "min", "Greatest": "max"}.get(statistic):
        values = figures.extremes(population, extreme).reset_index(drop=True)
        data = data.join(values.add_suffix(f"_{statistic.lower()}"))
    table = _Columns({"Method": data["method"]})
    for key in shown.keys(population, measures):
        title = MEASURES[key].title
        if statistic == BOTH:
            table.with_interval(key, data)
        elif statistic == "95% interval":
            table.interval(title, key, data, key)
        else:
            column = f"{key}_seed_sd" if statistic == "Over seeds" else key
            table.numbers(title, key, values[column])
        if key == "cost_gap":
            if statistic == "Mean" and len(population.instances) > 1:
                table.interval("95% interval", key, data, key)
            table.columns["Best"] = _of(data["best"], data["instances"])
            table.columns["Optimal"] = _of(data["optimal"], data["instances"])
            if data["without_plan"].any():
                table.columns["No plan"] = _of(data["without_plan"], data["runs"])
    caption = STATISTICS.get(statistic, "Means over instances, with 95% intervals")
    label = f"summary {statistic}{' shares' if shown.shares else ''}"
    return table.sheet(label, caption, wording.notes(population), _stated(data, population))


def paired_table(population: Population, key: str, reference: str) -> ComparisonTable:
    data, measure = figures.paired(population, key, reference), MEASURES[key]
    table = _Columns({"Method": data["method"]})
    unit = measure.unit.replace("% of shift", "%").replace("%", "points")
    table.numbers(f"Difference ({unit})" if unit else "Difference", key, data["difference"])
    table.interval("95% interval", key, data, "difference")
    for name in ("wins", "ties", "losses"):
        table.columns[name.title()], table.decimals[name.title()] = data[name], 0
    table.columns["p"] = ["< 0.001" if p < 0.001 else number(p, 3) for p in data["p"]]
    table.columns["Verdict"] = data["verdict"].str.capitalize()
    caption = (
        f"{measure.title}: each method less {reference}, on the same instances. "
        "The interval is that of the mean. The verdict follows p, which is from Wilcoxon's "
        "two-sided signed-rank test with Holm's correction"
    )
    theirs = figures.settings(population).loc[reference].add_prefix("against_")
    data = _stated(data.join(figures.settings(population), on="method"), population)
    data = data.assign(**{str(name): value for name, value in theirs.items()})
    return table.sheet(f"{key} against {reference}", caption, wording.notes(population), data)


def scenario_table(population: Population, keys: Sequence[str]) -> ComparisonTable:
    data = figures.by_scenario(population)
    names = data["scenario"].replace("", "No scenario")
    table = _Columns({"Scenario": names, "Method": data["method"], "Instances": data["instances"]})
    table.decimals["Instances"] = 0
    for key in keys:
        table.with_interval(key, data)
    if data["missing"].any():
        table.columns["Note"] = data["missing"].str.capitalize()
    data = data.join(figures.settings_by_scenario(population), on=["scenario", "method"])
    caption, notes = "Means by scenario, with 95% intervals", wording.scenario_notes(population)
    return table.sheet("scenarios", caption, notes, _stated(data, population), 2)


def instance_table(population: Population, key: str) -> ComparisonTable:
    """Instances by methods, like the thesis's Tables 1, 2 and 4."""
    plants, values, measure = population.instances, population.matrix(key), MEASURES[key]
    proven = plants["best_is_proven"].map({True: "proven", False: "not proven"})
    table = _Columns(
        {"Instance": short_names(plants), "Best cost": proven, "Tasks": plants["tasks"]}
    )
    table.decimals["Tasks"] = 0
    places = decimals(key, values.to_numpy().ravel())
    for method in population.methods:
        table.columns[method], table.decimals[method] = values[method] * measure.scale, places
    headers = {
        method: f"{method}: {key} [{', '.join(f'{name}={v}' for name, v in own.items())}]"
        for method, own in population.settings.items()
    }
    data = plants.drop(columns="name").join(values.rename(columns=headers))
    caption = f"{measure.title} by instance, as the mean over seeds"
    notes = wording.notes(population)
    return table.sheet(f"{key} by instance", caption, notes, _stated(data, population))


class _Columns:
    def __init__(self, columns: dict[str, object]) -> None:
        self.columns = columns
        self.decimals: dict[str, int] = {}

    def numbers(self, title: str, key: str, values: "pd.Series[float]") -> None:
        self.columns[title] = values * MEASURES[key].scale
        self.decimals[title] = decimals(key, values)

    def interval(self, title: str, key: str, data: pd.DataFrame, column: str) -> None:
        self.columns[title] = _intervals(key, data, column)

    def with_interval(self, key: str, data: pd.DataFrame) -> None:
        places, scale = decimals(key, data[key]), MEASURES[key].scale
        self.columns[MEASURES[key].title] = [
            number(mean * scale, places) + (f" ({ends})" if ends else "")
            for mean, ends in zip(data[key], _intervals(key, data, key), strict=True)
        ]

    def sheet(
        self,
        label: str,
        caption: str,
        notes: Sequence[str],
        data: pd.DataFrame,
        text_columns: int = 1,
    ) -> ComparisonTable:
        shown = pd.DataFrame(self.columns).reset_index(drop=True)
        for title, places in self.decimals.items():  # a browser would round halves otherwise
            shown[title] = [round(value, places) for value in shown[title].tolist()]
        return ComparisonTable(label, caption, notes, shown, self.decimals, data, text_columns)


def _intervals(key: str, data: pd.DataFrame, column: str) -> list[str]:
    places, scale = decimals(key, data[column]), MEASURES[key].scale
    return [
        ""
        if math.isnan(low)
        else f"{number(low * scale, places)} to {number(high * scale, places)}"
        for low, high in zip(data[f"{column}_low"], data[f"{column}_high"], strict=True)
    ]


def _of(parts: Iterable[int], wholes: Iterable[int]) -> list[str]:
    return [f"{part}/{whole}" for part, whole in zip(parts, wholes, strict=True)]


def _stated(data: pd.DataFrame, population: Population) -> pd.DataFrame:
    return data.assign(variation=population.variation) if population.has_punctuality else data
