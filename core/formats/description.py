"""A plant as the short form of the Plant page holds it, and its way to and from an instance."""

from dataclasses import dataclass, field, replace
from datetime import time
from typing import Any, Literal, Self

from core.formats import instance_json, part_json, routine_json
from core.formats.json_values import Json, given
from core.formats.routine_grid import GridRow, read_grid, to_grid
from core.model import limits
from core.model.cause import Cause
from core.model.clock import DAY, HOUR, MINUTE, since_midnight, to_datetime, to_minutes
from core.model.defaults import default_roster_size
from core.model.diagnostic import Place
from core.model.errors import InputError, refusal
from core.model.instance import Instance
from core.model.parts import Period, Task, Worker
from core.model.routine import Routine
from core.plants.described import listed_tasks
from core.plants.floor_plans import in_rows, rows_of
from core.plants.routines import draw_tasks

Placing = Literal["rows", "coordinates", "walk"]
LUNCH_SHARE = (3 / 8, 5 / 8)
"""Unless it is given, lunch starts in this part of the shift: after 3 to 5 hours of 8."""


@dataclass(frozen=True)
class Description:
    """It holds what was typed, valid or not, in values that JSON can keep. Times are minutes."""

    name: str = ""
    routines: list[GridRow] = field(default_factory=list)
    placing: Placing = "rows"
    rows: int = 2
    spacing: float = 6
    walk: float | None = None
    walking_speed: float | None = None
    machines: dict[str, dict[str, float | None]] = field(default_factory=dict)
    """Each machine's `x`, `y` and `waiting_cost`. The places count only under "coordinates"."""
    today: int | None = None
    wage: float | None = None
    currency: str = ""
    start: str = "06:00"
    hours: float = 8
    lunch: float = 0
    lunch_starts: tuple[str | None, str | None] = (None, None)
    """The earliest and the latest clock time."""
    shifts_per_year: int | None = None
    waiting_cost: float | None = None
    specialists: list[dict[str, Any]] = field(default_factory=list)
    """`skills` with commas between, `count` and `wage`. Nobody else then has a skill."""
    kept: Json = field(default_factory=dict)
    """Keys of the JSON format that the form has no place for. They override the form's values."""

    def instance(self) -> Instance:
        """Raises `InputError` while the description is not whole."""
        routines = self.read_routines()
        places = self.places(routines)
        costs = {name: own.get("waiting_cost") for name, own in self.machines.items()}
        machines = {
            name: facts
            for name in machine_names(routines)
            if (facts := given(**places.get(name, {}), waiting_cost=costs.get(name)))
        }
        document = given(
            name=self.name.strip(),
            origin=self.start,
            horizon={"start": 0, "end": 60 * self.hours},
            travel=self.walk if self.placing == "walk" else None,
            walking_speed=None if self.placing == "walk" else self.walking_speed,
            machines=machines,
            today=self.today,
            currency=self.currency.strip() or None,
            shifts_per_year=self.shifts_per_year,
            waiting_cost=self.waiting_cost,
            workers=self._roster(routines),
            routines=list(map(routine_json.routine_dict, routines)),
        )
        kept = dict(self.kept)
        document["machines"] |= kept.pop("machines", {})
        return instance_json.from_dict(document | kept)

    def read_routines(self) -> list[Routine]:
        return read_grid(self.routines, time.fromisoformat(self.start), self._horizon)

    def places(self, routines: list[Routine]) -> dict[str, dict[str, float | None]]:
        if self.placing == "coordinates":
            return {n: {k: own.get(k) for k in "xy"} for n, own in self.machines.items()}
        points = in_rows(machine_names(routines), self.rows, self.spacing)
        return {n: {"x": x, "y": y} for n, (x, y) in points.items() if self.placing == "rows"}

    @property
    def _horizon(self) -> Period:
        own = self.kept.get("horizon", {"start": 0, "end": 60 * self.hours})
        return Period(round(own["start"] * MINUTE), round(own["end"] * MINUTE))

    def _tasks(self, routines: list[Routine]) -> list[Task]:
        """The listed tasks and those drawn for the day. Faulty ones are left for `instance` to
        report.
        """
        listed = (part_json.read_task(row, 0, []) for row in self.kept.get("tasks", ()))
        drawn = draw_tasks(routines, self._horizon, self.kept.get("day", 0))
        return [*filter(None, listed), *drawn]

    def _roster(self, routines: list[Routine]) -> list[Json] | None:
        """The workers as JSON, or None for the default roster.

        Apart from the specialists, there are so many that the roster never rules a plan out.
        """
        if "workers" in self.kept or (
            self.wage is None and not self.lunch and not self.specialists
        ):
            return None
        size = max(default_roster_size(self._tasks(routines)), self.today or 1)
        usual = given(hourly_wage=self.wage, rests=[self._lunch()] if self.lunch else None)
        skilled = []
        for number, row in enumerate(self.specialists, 1):
            skills = [name for part in (row["skills"] or "").split(",") if (name := part.strip())]
            if not skills or not 1 <= (row["count"] or 0) <= limits.MAX_WORKERS:
                raise refusal(
                    Cause.MISSING_VALUE,
                    f"Specialists, row {number}: give their skills and how many.",
                    Place(row=number, key="specialists"),
                )
            if row["wage"] is not None and self.wage is None:
                raise refusal(
                    Cause.MISSING_VALUE,
                    "Specialists have a wage, so give that of the others too.",
                    Place(key="wage"),
                )
            spelt = {r.skill.casefold(): r.skill for r in routines if r.skill}
            own = given(
                skills=[spelt.get(s.casefold(), s) for s in skills], hourly_wage=row["wage"]
            )
            skilled += [usual | own] * int(row["count"])
        others: Json = usual | ({"skills": []} if skilled else {})
        return [*skilled, *[others] * max(0, min(size, limits.MAX_WORKERS - len(skilled)))]

    def _lunch(self) -> Json:
        length, zero = 60 * self.hours, since_midnight(time.fromisoformat(self.start))
        if length > DAY / MINUTE:
            raise refusal(
                Cause.CONFLICTING_VALUES,
                "Lunch is for a shift of at most 24 hours. Shorten it, or take none.",
                Place(key="lunch"),
            )
        earliest, latest = (
            round(share * length)
            if clock is None
            else to_minutes((since_midnight(time.fromisoformat(clock)) - zero) % DAY)
            for clock, share in zip(self.lunch_starts, LUNCH_SHARE, strict=True)
        )
        if not earliest <= latest <= length - self.lunch:
            raise refusal(
                Cause.REST_OUTSIDE_SHIFT,
                "Lunch does not fit into the shift. Shorten it, or change when it may start.",
                Place(key="lunch"),
            )
        return {"earliest": earliest, "latest": latest, "duration": self.lunch}

    @classmethod
    def of(cls, instance: Instance) -> Self:
        """The form that gives this instance. What it has no field for goes into `kept`."""
        if (beside := listed_tasks(instance)) is None:
            raise InputError(
                "This is a list of tasks, and has no routines. Bring it in on Savings instead."
            )
        document, horizon = instance_json.to_dict(instance), instance.horizon
        origin = instance.origin or time(6)
        plain_period = isinstance(origin, time) and not horizon.start and not origin.second
        keys = ["day", "tasks"]
        if not plain_period:
            keys += ["origin", "time_zone", "horizon"]
        if not isinstance(instance.travel, int):
            keys.append("travel")
        kept = {key: document[key] for key in keys if key in document}
        names, layout = machine_names(list(instance.routines)), document.get("machines", {})
        if beside and (more := {name: own for name, own in layout.items() if name not in names}):
            kept["machines"] = more
        points = {name: (own["x"], own["y"]) for name, own in layout.items() if "x" in own}
        rows = rows_of(names, points)
        placing: Placing = "rows" if rows else "coordinates"
        row_count, spacing = rows or (cls.rows, cls.spacing)
        has_one_walk = isinstance(instance.travel, int) and instance.has_walks
        clock = to_datetime(0, origin).time()
        described = cls(
            name=instance.name,
            routines=to_grid(instance.routines, clock, horizon),
            placing=placing if instance.walks_follow_layout else "walk",
            rows=row_count,
            spacing=spacing,
            walk=document["travel"] if has_one_walk else None,
            walking_speed=instance.walking_speed,
            machines=layout,
            today=instance.today,
            currency=instance.currency or "",
            start=f"{clock:%H:%M}",
            hours=horizon.length / HOUR,
            shifts_per_year=instance.shifts_per_year,
            waiting_cost=instance.waiting_cost,
            kept=kept,
        )
        return described._with_roster(instance, document) if "workers" in document else described

    def _with_roster(self, instance: Instance, document: Json) -> Self:
        """The form with the instance's roster: in its fields if those can say it, and else in
        `kept`.
        """
        usual, groups = instance.workers[-1], dict[tuple[str, float | None], int]()
        for worker in instance.workers:
            if worker.skills:
                wage = None if worker.hourly_wage == usual.hourly_wage else worker.hourly_wage
                key = ", ".join(sorted(worker.skills)), wage
                groups[key] = groups.get(key, 0) + 1
        specialists = [{"skills": s, "count": n, "wage": wage} for (s, wage), n in groups.items()]
        filled = replace(self, wage=usual.hourly_wage, specialists=specialists)
        if usual.rests:
            rest, origin = usual.rests[0], time.fromisoformat(self.start)
            first, last = (f"{to_datetime(t, origin):%H:%M}" for t in (rest.earliest, rest.latest))
            filled = replace(filled, lunch=to_minutes(rest.duration))
            if [rest.earliest, rest.latest] != [s * instance.horizon.length for s in LUNCH_SHARE]:
                filled = replace(filled, lunch_starts=(first, last))
        try:
            made = filled.instance()
            unnamed = all(w.id == f"W{n}" for n, w in enumerate(instance.workers, 1))
            if unnamed and (_kinds(made), made.has_costs) == (_kinds(instance), instance.has_costs):
                return filled
        except InputError:
            pass
        marks = [mark for mark in document.get("assumed", ()) if mark == "cost"]
        return replace(self, kept=self.kept | {"workers": document["workers"], "assumed": marks})


def machine_names(routines: list[Routine]) -> list[str]:
    return list(dict.fromkeys(name for routine in routines for name in routine.machines))


def _kinds(instance: Instance) -> set[Worker]:
    return {replace(worker, id="") for worker in instance.workers}
