"""The parts of the Schedule page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.column_config import NumberColumn, ProgressColumn

from core import Instance, Plan, Result
from core.analysis.plan import schedule
from core.charts import gantt
from core.charts.workload import busiest, workload_bars
from core.methods import registry
from core.model.elapsed import elapsed
from core.model.phrases import counted
from core.store.database import Database
from core.wording.money import money_text
from pages.schedule.linked_view import LinkedView
from pages.widgets import plan_views, query_parameters
from pages.widgets.charts import draw
from pages.widgets.plants import label, remembered
from pages.widgets.text import plain

DELETING = "run_being_deleted"
STATUS = {
    "optimal": "Proven cheapest",
    "feasible": "Not proven",
    "infeasible": "No plan exists",
    "unknown": "No plan found",
}


@dataclass(frozen=True)
class StoredRun:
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


def choose_runs(runs: pd.DataFrame) -> list[StoredRun]:
    """The run that the address names, and perhaps a second one on the same plant."""
    by_id = runs.set_index("id")
    asked = {key: _asked(key, by_id) for key in ("run", "beside")}
    if query_parameters.get("run") and asked["run"] is None:
        if st.session_state.pop(DELETING, None) == query_parameters.get("run"):
            query_parameters.put_afresh("Schedule", view=query_parameters.get("view"))
        else:
            gone = "The run in the link has been deleted, or is in another store."
            st.warning(f"{gone} This is the newest one.", icon=":material/delete:")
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
    names = {run["id"]: _name(run, by_id["scenario"][current]) for run in alike.to_dict("records")}
    others = [number for number in names if number != current]
    beside = asked["beside"] if asked["beside"] in others else None
    if query_parameters.get("beside") and beside is None:
        st.warning(_why_not_beside(asked["beside"], current), icon=":material/warning:")
    state = st.session_state
    state.update(run_plant=by_id["instance_id"][current], run_shown=current, run_beside=beside)
    first, second, third = st.columns(3)
    first.selectbox(
        "Instance",
        list(plant_names),
        format_func=plant_names.__getitem__,
        key="run_plant",
        on_change=lambda: query_parameters.put_afresh(
            "Schedule", run=int(plants["id"][state["run_plant"]]), view=query_parameters.get("view")
        ),
    )
    second.selectbox(
        "Run",
        own["id"].tolist(),
        format_func=names.__getitem__,
        key="run_shown",
        on_change=lambda: query_parameters.put(run=state["run_shown"], beside=None),
    )
    third.selectbox(
        "Beside it",
        others,
        None,
        names.__getitem__,
        placeholder="No second run",
        key="run_beside",
        on_change=lambda: query_parameters.put(run=current, beside=state["run_beside"]),
    )
    return [_load(number, tuple(by_id.loc[number])) for number in (current, beside) if number]


def _name(run: dict[Any, Any], scenario: str) -> str:
    """A run on the same plant in another scenario says so."""
    elsewhere = "" if run["scenario"] == scenario else f" · {run['scenario'] or 'no scenario'}"
    return f"{run['variant']}, seed {run['seed']} · run {run['id']}{elsewhere}"


def _why_not_beside(second: int | None, first: int) -> str:
    if second is None:
        return "The second run in the link has been deleted, or is in another store."
    if second == first:
        return f"Run {first} cannot stand beside itself, so it is shown once."
    return f"Run {second} is of another instance, so it cannot stand beside run {first}."


def _asked(key: str, by_id: pd.DataFrame) -> int | None:
    number = query_parameters.get(key)
    return number if isinstance(number, int) and number in by_id.index else None


def _load(number: int, facts: tuple[object, ...]) -> StoredRun:
    database = Database()
    key = "run", str(database.path), number, facts
    return remembered(key, lambda: StoredRun(number, *database.load_run(number)))


def figures(runs: list[StoredRun]) -> None:
    rows = []
    limits_differ = len({run.result.parameters.get("time_limit") for run in runs}) > 1
    for run in runs:
        result, metrics = run.result, run.result.metrics
        row: dict[str, object] = {"Run": run.name, "Status": STATUS[result.status]}
        if metrics:
            row["Workers"] = metrics.workers
            if run.instance.has_costs:
                row["Cost"] = money_text(run.instance, metrics.cost)
            minutes = metrics.spread, metrics.deviation, metrics.max_break, metrics.walking
            titles = "Spread", "Deviation", "Longest break", "Walking"
            row |= {
                title: f"{round(value, 1):,.10g} min"
                for title, value in zip(titles, minutes, strict=True)
            }
        row["Runtime"] = elapsed(result.runtime)
        if limits_differ and (limit := result.parameters.get("time_limit")):
            row["Time limit"] = f"{limit:,g} s"
        rows.append(row)
    st.dataframe(rows, hide_index=True, placeholder="")
    for run in runs[1:]:
        if not run.result.plan:
            st.caption(plain(f"Run {run.id}: {run.result.message}"))
    if runs[0].result.objective_proven and runs[0].result.method != "milp-cost":
        st.caption(
            f"Run {runs[0].id} is proven best in balance and breaks too, as its method weighs them."
        )


def by_worker(run: StoredRun, view: LinkedView, shown: Sequence[StoredRun]) -> None:
    """Like each view, it is told all runs that are `shown`, so that they can share a scale."""
    plan_views.by_worker(run.plan, view, details=True, beside=[other.plan for other in shown])


def by_machine(run: StoredRun, view: LinkedView, shown: Sequence[StoredRun]) -> None:
    draw(gantt.by_machine(schedule.machine_states(run.instance, run.plan), view.timeline))
    plan_views.note_hidden_rows(len(run.instance.machines), "machines")
    st.caption(f"Bars are labelled with who does the task. {gantt.machine_key(run.instance)}")


def workload(run: StoredRun, view: LinkedView, shown: Sequence[StoredRun]) -> None:
    crew = schedule.workloads(run.instance, run.plan)
    longest = max(busiest(schedule.workloads(other.instance, other.plan)) for other in shown)
    draw(workload_bars(crew, longest))
    columns = {key: key.capitalize() for key in ("worker", "tasks", "cost")} | {
        key: NumberColumn(f"{key.replace('_', ' ').capitalize()} (min)", format="%.1f")
        for key in ("workload", "walking", "longest_break")
    }
    share = ProgressColumn("Utilisation", format="percent", min_value=0, max_value=1)
    st.dataframe(
        crew.round({"utilisation": 2}).drop(columns=[] if run.instance.has_costs else ["cost"]),
        column_config=columns | {"utilisation": share},
        hide_index=True,
    )


def task_list(run: StoredRun, view: LinkedView, shown: Sequence[StoredRun]) -> None:
    rows = schedule.activities(run.instance, run.plan)
    workers = rows["worker"].unique().tolist()
    state = view.state("list" if run is shown[0] else "list_beside", workers)
    worker = st.selectbox("Worker", workers, width=300, **state)
    day = rows[(rows["worker"] == worker) & rows["kind"].isin(["task", "rest"])].sort_values(
        "start"
    )
    day.loc[day["kind"] == "rest", ["earliest_text", "latest_text"]] = ""
    unit = "" if run.instance.origin else " (min)"
    columns = {f"{key}_text": key.capitalize() + unit for key in ("start", "end")}
    columns |= {"what": "Task", "machine": "Machine"}
    if (rows["partners"] != "").any():
        columns["partners"] = "With"
    columns |= {f"{key}_text": f"{key.capitalize()} start{unit}" for key in ("earliest", "latest")}
    st.dataframe(day[list(columns)].rename(columns=columns), hide_index=True)


def main_workers(run: StoredRun, view: LinkedView, shown: Sequence[StoredRun]) -> None:
    columns: dict[str, Any] = {
        "machine": "Machine",
        "worker": "Mostly looked after by",
        "share": ProgressColumn(
            "Their share of its work", format="percent", min_value=0, max_value=1
        ),
        "workers": "Workers who serve it",
    }
    st.dataframe(
        schedule.main_workers(run.instance, run.plan).round({"share": 2}),
        column_config=columns,
        hide_index=True,
    )
