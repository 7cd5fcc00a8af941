"""The parts of the Schedule page."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.column_config import NumberColumn, ProgressColumn

from core import Instance, Plan, Result
from core.analysis import schedule
from core.charts import gantt
from core.charts.timeline import Timeline
from core.charts.workload import workload_bars
from core.methods import registry
from core.model.phrases import counted
from core.store.database import Database
from pages.widgets import plan_views
from pages.widgets.charts import draw
from pages.widgets.money import current_money
from pages.widgets.plants import label, remembered
from pages.widgets.text import plain

STATUS = {
    "optimal": "Proven cheapest",
    "feasible": "Not proven",
    "infeasible": "No plan exists",
    "unknown": "No plan found",
}


@dataclass(frozen=True)
class Run:
    id: int
    instance: Instance
    result: Result

    @property
    def name(self) -> str:
        return f"Run {self.id}: {registry.variant(self.result.method, self.result.parameters)}"

    @property
    def headline(self) -> str:
        metrics = self.result.metrics
        outcome = counted(metrics.workers, "worker") if metrics else STATUS[self.result.status]
        return f"{outcome} for {self.instance.name}"

    @property
    def plan(self) -> Plan:
        assert self.result.plan is not None
        return self.result.plan


def choose_runs(runs: pd.DataFrame) -> list[Run]:
    """The run that the address names, and perhaps a second one on the same plant."""
    by_id = runs.set_index("id")
    asked = {key: _asked(key, by_id) for key in ("run", "beside")}
    if "run" in st.query_params and asked["run"] is None:
        st.warning(
            "The run in the link is not in the store. This is the newest one.",
            icon=":material/warning:",
        )
    current = asked["run"] or int(runs["id"].iloc[0])
    plants = runs.drop_duplicates("instance_id").set_index("instance_id", drop=False)
    plant_names = dict(
        zip(
            plants.index,
            map(label, plants["instance"], plants["scenario"], plants.index),
            strict=True,
        )
    )
    own = runs[runs["instance_id"] == by_id["instance_id"][current]]
    alike = runs[runs["digest"] == by_id["digest"][current]]
    names = {
        number: f"{variant}, seed {seed} · run {number}"
        for number, variant, seed in zip(alike["id"], alike["variant"], alike["seed"], strict=True)
    }
    first, second, third = st.columns(3)
    shown = by_id["instance_id"][current]
    plant = first.selectbox(
        "Instance",
        list(plant_names),
        list(plant_names).index(shown),
        plant_names.__getitem__,
        key=f"plant_of_{current}",
    )
    ids, others = own["id"].tolist(), [number for number in names if number != current]
    run = second.selectbox(
        "Run", ids, ids.index(current), names.__getitem__, key=f"run_of_{current}"
    )
    index = others.index(asked["beside"]) if asked["beside"] in others else None
    beside = third.selectbox(
        "Beside it",
        others,
        index,
        names.__getitem__,
        placeholder="No second run",
        key=f"beside_{current}",
    )
    if plant != shown:
        run = int(plants["id"][plant])
    if run != current:
        for key in (f"plant_of_{current}", f"run_of_{current}"):
            del st.session_state[key]
        st.query_params.from_dict({"run": run})
        st.rerun()
    st.query_params.from_dict({"run": run} | ({"beside": beside} if beside else {}))
    return [_load(number, tuple(by_id.loc[number])) for number in (run, beside) if number]


def _asked(key: str, by_id: pd.DataFrame) -> int | None:
    text = st.query_params.get(key, "")
    return int(text) if text.isdecimal() and len(text) < 18 and int(text) in by_id.index else None


def _load(number: int, facts: tuple[object, ...]) -> Run:
    database = Database()
    key = "run", str(database.path), number, facts
    return remembered(key, lambda: Run(number, *database.load_run(number)))


def figures(runs: list[Run]) -> None:
    rows = []
    for run in runs:
        result, metrics = run.result, run.result.metrics
        row: dict[str, object] = {"Run": run.name, "Status": STATUS[result.status]}
        if metrics:
            row |= {
                "Workers": metrics.workers,
                "Cost": current_money(run.instance).format(metrics.cost),
            }
            minutes = metrics.spread, metrics.deviation, metrics.max_break, metrics.walking
            titles = "Spread", "Deviation", "Longest break", "Walking"
            row |= {
                title: f"{round(value, 1):,g} min"
                for title, value in zip(titles, minutes, strict=True)
            }
        rows.append(row | {"Runtime": f"{result.runtime:.2f} s"})
    st.dataframe(rows, hide_index=True, placeholder="")
    for run in runs[1:]:
        if not run.result.plan:
            st.caption(plain(f"Run {run.id}: {run.result.message}"))
    if runs[0].result.objective_proven and runs[0].result.method != "milp-cost":
        st.caption(
            f"Run {runs[0].id} is proven best in balance and breaks too, as its method weighs them."
        )


def by_worker(run: Run, timeline: Timeline) -> None:
    plan_views.worker_gantt(run.plan, timeline, details=True)
    st.caption(f"{gantt.WORKER_KEY} {gantt.WINDOW_KEY} The dashed box is the longest break.")


def by_machine(run: Run, timeline: Timeline) -> None:
    draw(gantt.by_machine(schedule.activities(run.instance, run.plan), timeline))
    plan_views.note_hidden_rows(len(run.instance.machines), "machines")
    st.caption(f"Bars are labelled with their worker. {gantt.WINDOW_KEY}")


def workload(run: Run, _: Timeline) -> None:
    crew = schedule.workloads(run.instance, run.plan)
    draw(workload_bars(crew))
    columns = {key: key.capitalize() for key in ("worker", "tasks", "cost")} | {
        key: NumberColumn(f"{key.replace('_', ' ').capitalize()} (min)", format="%.1f")
        for key in ("workload", "walking", "longest_break")
    }
    share = ProgressColumn("Utilisation", format="percent", min_value=0, max_value=1)
    st.dataframe(
        crew.round({"utilisation": 2}),
        column_config=columns | {"utilisation": share},
        hide_index=True,
    )


def task_list(run: Run, _: Timeline) -> None:
    rows = schedule.activities(run.instance, run.plan)
    worker = st.selectbox("Worker", rows["worker"].unique(), key=f"list_{run.id}", width=300)
    day = rows[(rows["worker"] == worker) & rows["kind"].isin(["task", "rest"])].sort_values(
        "start"
    )
    day.loc[day["kind"] == "rest", ["earliest_text", "latest_text"]] = ""
    unit = "" if run.instance.origin else " (min)"
    columns = {f"{key}_text": key.capitalize() + unit for key in ("start", "end")}
    columns |= {key: key.capitalize() for key in ("task", "machine", "label")}
    columns |= {f"{key}_text": f"{key.capitalize()} start{unit}" for key in ("earliest", "latest")}
    st.dataframe(day[list(columns)].rename(columns=columns), hide_index=True)


def keepers(run: Run, _: Timeline) -> None:
    columns: dict[str, Any] = {
        "machine": "Machine",
        "worker": "Mostly looked after by",
        "share": ProgressColumn(
            "Their share of its work", format="percent", min_value=0, max_value=1
        ),
        "workers": "Workers who serve it",
    }
    st.dataframe(
        schedule.keepers(run.instance, run.plan).round({"share": 2}),
        column_config=columns,
        hide_index=True,
    )
