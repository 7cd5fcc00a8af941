"""What a replan changes for each worker."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from core.analysis.plant.names import clock_text, in_natural_order, task_name
from core.analysis.replanning.outcome import past_the_end
from core.methods.replan.events import after_events, as_named, starts_of
from core.model.clock import to_seconds
from core.model.instance import Instance
from core.model.phrases import listed
from core.model.plan import Plan
from core.model.replan import Replan
from core.model.table import Row, Table
from core.wording.grammar import minutes_text


@dataclass(frozen=True, slots=True)
class Change(Row):
    worker: str
    time: str
    """When it starts now, or was to start if the worker no longer has it."""
    task: str
    change: str


def changes(instance: Instance, answer: Replan) -> Table[Change]:
    """By worker. A move within the same minute is no change, and those who left get no list."""
    changed = after_events(instance, answer.events, answer.plan)
    found = defaultdict(list)
    named = as_named(instance, answer.events, answer.plan)
    tasks = _of_tasks(named, answer, past_the_end(instance, answer))
    for worker, start, task, change in (*tasks, *_of_rests(changed, answer)):
        if worker in answer.crew:
            found[worker].append((start, task, change))
    rows = (
        Change(worker, clock_text(instance, start), task, change)
        for worker in in_natural_order(found)
        for start, task, change in sorted(found[worker])
    )
    return Table(rows, Change)


def _differ(instance: Instance, start: int, old: int) -> bool:
    return start != old and clock_text(instance, start) != clock_text(instance, old)


def _teams(plan: Plan | None) -> dict[str, list[str]]:
    found = defaultdict(list)
    for row in plan.assignments if plan else ():
        found[row.task].append(row.worker)
    return found


def _of_tasks(
    instance: Instance, answer: Replan, over: Mapping[str, float]
) -> Iterator[tuple[str, int, str, str]]:
    starts, old_starts = starts_of(answer.plan), starts_of(answer.previous)
    teams, old_teams = _teams(answer.plan), _teams(answer.previous)
    late, now = {row.task: row.minutes for row in answer.late}, to_seconds(answer.now)
    stood = {e.machine for e in answer.events if e.kind == "delay" and e.at == answer.now}
    for task in instance.tasks:
        team, old, name = teams[task.id], old_teams[task.id], task_name(instance, task)
        if starts.get(task.id, now) < now:
            continue
        come, gone = [w for w in team if w not in old], [w for w in old if w not in team]
        for worker in gone:
            fate = f"Goes to {listed(come)}." if come else "Goes ahead without you."
            yield worker, old_starts[task.id], name, fate if team else "Left out."
        for worker in team:
            notes = []
            if worker in come:
                if answer.previous:
                    notes.append(f"New, from {listed(gone)}." if gone else "New.")
            elif _differ(instance, starts[task.id], old_starts[task.id]):
                notes.append(f"Was at {clock_text(instance, old_starts[task.id])}.")
            if notes and task.machine in stood:
                notes.append(f"{task.machine} stood.")
            if (come or gone) and max(len(team), len(old)) > 1:
                others = [other for other in team if other != worker]
                notes.append(f"With {listed(others)}." if others else "Alone.")
            if notes or worker in come:
                if task.id in late:
                    notes.append(f"{minutes_text(late[task.id])} late.")
                if task.id in over:
                    notes.append(f"Ends {minutes_text(over[task.id])} after the working period.")
                yield worker, starts[task.id], name, " ".join(notes)


def _of_rests(instance: Instance, answer: Replan) -> Iterator[tuple[str, int, str, str]]:
    for name in answer.crew:
        new, old = (
            sorted(rest.start for rest in (plan.rests if plan else ()) if rest.worker == name)
            for plan in (answer.plan, answer.previous)
        )
        for number, rule in enumerate(instance.worker_by_id[name].rests_in_order[: len(new)]):
            start, what = new[number], f"Rest of {minutes_text(rule.duration / 60)}"
            if old and _differ(instance, start, old[number]):
                yield name, start, what, f"Was at {clock_text(instance, old[number])}."
            elif not old and start >= to_seconds(answer.now):
                yield name, start, what, "New." if answer.previous else ""
