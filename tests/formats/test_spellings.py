"""A drawn plant, however it is spelt, reads as that plant, if need be after a round of questions.

The expected tasks, shifts and rests are computed here from the draw, without the reader.
"""

import random
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

import pytest

from core.formats.tables.choices import Question
from core.model.clock import to_datetime
from tests.formats.spelt import Formatted, read, workbook

MINUTE, DAY = timedelta(minutes=1), timedelta(days=1)
ROSTERS = [
    {"Early": (6, 14), "Late": (14, 22), "Night": (22, 30)},
    {"Early": (6, 14), "Late": (14, 22)},
    {"Night": (22, 30)},
    {"Day": (7, 19), "Night": (19, 31)},
]


@dataclass
class Plant:
    first: datetime
    days: int
    shifts: dict[str, tuple[int, int]]
    tasks: list[tuple[str, datetime, int, int]]
    """Machine, earliest start, and the minutes of window and duration."""

    def periods(self, name, offset=0, length=None):
        """The worker's shifts, or with an offset in hours their rests."""
        start, end = self.shifts[name]
        for day in range(self.days):
            begins = self.first + day * DAY + timedelta(hours=start + offset)
            yield begins, begins + timedelta(hours=length or end - start)


def draw_plant(rng):
    first = datetime(2026, 1, 1) + rng.randrange(360) * DAY
    plant = Plant(first, rng.choice([1, 1, 2, 4]), rng.choice(ROSTERS), [])
    for name in plant.shifts:
        for start, end in plant.periods(name):
            for minute in rng.sample(range(0, (end - start) // MINUTE - 60, 5), rng.randint(3, 5)):
                window, duration = rng.choice([0, 5, 15]), rng.choice([3, 6, 15, 30, 45])
                machine = rng.choice(["Saw", "Presse 2", "0010"])
                plant.tasks.append((machine, start + minute * MINUTE, window, duration))
    plant.tasks.sort(key=lambda task: task[1])
    return plant


def clock_spelling(rng):
    return rng.choice(
        [
            lambda m: f"{m:%H:%M}",
            lambda m: f"{m.hour}:{m:%M:%S}",
            lambda m: f"{m:%I:%M %p}",
            lambda m: f"{m.hour}.{m:%M} Uhr",
            lambda m: m.time(),
        ]
    )


def spell_tasks(rng, plant, answers):
    """The rows, and whether they have dates. `answers` gets the truth about what may be asked."""
    clock = clock_spelling(rng)
    code, answers["date_order"] = rng.choice(
        [(code, "day-first") for code in ("%Y-%m-%d", "%d.%m.%Y", "%d/%m/%y", "%d %b %Y")]
        + [("%m/%d/%Y", "month-first")]
    )
    day = rng.choice([lambda m: m.strftime(code), lambda m: m.date()])
    full = rng.choice([lambda m: m, lambda m: f"{m:{code} %H:%M}", lambda m: f"{m:%Y%m%dT%H%M%S}"])
    opens = min(start for start, _ in plant.shifts.values())
    way = rng.choice(
        ["full", "apart", "date", "shift", "headings"] + ["bare"] * 3 * (plant.days == 1)
    )
    answers["day_starts"] = f"{opens}:00" if way == "shift" else "00:00"
    if way in ("date", "bare") and rng.random() < 0.3:
        answers["time_unit"] = "hhmm"
        clock = "{:%H%M}".format
    moment = full if way == "full" else clock

    columns = {rng.choice(["Machine", "Arbeitsplatz", "Work center", "asset_id"]): lambda t: t[0]}
    early = rng.choice(["Earliest start", "Frühester Beginn", "Not before", "Window from"])
    closing = rng.choice(["latest", "finish", "width", "span"])
    if closing == "span" and way != "full" and "time_unit" not in answers:
        dash, early = rng.choice(["-", " – ", " bis "]), "Zeitfenster"
        columns[early] = lambda t: f"{t[1]:%H:%M}{dash}{t[1] + t[2] * MINUTE:%H:%M}"
    else:
        columns[early] = lambda t: moment(t[1])
        if closing in ("latest", "finish"):
            late = rng.choice(
                ["Latest start", "Spätester Start"]
                if closing == "latest"
                else ["Latest finish", "Spätestes Ende"]
            )

            def last(task):
                return task[1] + (task[2] + task[3] * (closing == "finish")) * MINUTE

            columns[late] = lambda t: moment(last(t))
            if way == "apart":
                columns[f"{late} date"] = lambda t: day(last(t))
        else:
            columns[rng.choice(["Window (min)", "Puffer", "May wait"])] = lambda t: t[2]
    if way == "apart":
        columns["Earliest start date"] = lambda t: day(t[1])
    elif way == "date":
        columns[rng.choice(["Date", "Datum", "Tag"])] = lambda t: day(t[1])
    elif way == "shift":
        columns[rng.choice(["Shift date", "Produktionstag"])] = lambda t: day(
            t[1] - timedelta(hours=opens)
        )

    header, title, length, answers["duration_unit"] = rng.choice(
        [
            ("Duration", "", lambda m: m, "minutes"),
            ("Dauer [Dezimalstunden]", "", lambda m: f"{m / 60:g}".replace(".", ","), "hours"),
            ("Dauer", "Alle Dauern in Sekunden", lambda m: 60 * m, "seconds"),
            ("Duration", "", lambda m: f"PT{m}M", None),
            ("Duration (mm:ss)", "", lambda m: timedelta(hours=m), "m:ss"),
            ("Duration", "", lambda m: f"{m}:00", "m:ss"),
            ("Service time", "", lambda m: Formatted(m / 60, '0.00 "h"'), None),
            ("Dauer (ZE)", "", lambda m: 100 * m, "1/100 min"),
        ]
    )
    columns[header] = lambda t: length(t[3])
    if rng.random() < 0.3:
        columns["Job"] = lambda t: "Unload"
    headers = rng.sample(list(columns), len(columns))
    rows, today = [[title or None], headers], None
    for task in plant.tasks:
        if way == "headings" and task[1].date() != today:
            rows.append([f"{task[1]:%A, %d.%m.%Y}"])
            today = task[1].date()
        rows.append([columns[name](task) for name in headers])
    if rng.random() < 0.4:
        label = rng.choice(["Total", "Gesamtsumme"])
        rows.append(
            [99 if h == header else label if h == next(iter(columns)) else None for h in headers]
        )
    return rows, way != "bare"


def spell_roster(rng, plant, answers):
    clock, way = (
        clock_spelling(rng),
        rng.choice(["columns", "hours", "span", "am/pm"] + ["names"] * (len(plant.shifts) > 1)),
    )
    headers = (
        ["Von", "Bis"] if way in ("columns", "hours") else [rng.choice(["Shift", "Arbeitszeit"])]
    )
    rows, legend = [["Name", "Cost", *headers]], []
    for name, hours in plant.shifts.items():
        a, b = (datetime.combine(date(2000, 1, 1), time(hour % 24)) for hour in hours)
        cells = {
            "columns": [clock(a), clock(b)],
            "hours": [a.hour, b.hour],
            "span": [f"{a:%H:%M} - {b:%H:%M}"],
            "am/pm": [f"{a:%I%p}-{b:%I%p}".lower()],
            "names": [f"{name} shift"],
        }
        rows += [[f"Team {name}:"]] * (rng.random() < 0.2) + [[name, 100, *cells[way]]]
        legend.append(f"{name}={a:%H:%M}-{b:%H:%M}")
    answers["shifts"] = "; ".join(legend)
    return rows + [["Summe", 100 * len(plant.shifts)]] * (rng.random() < 0.4)


def spell_rests(rng, plant):
    clock, header = clock_spelling(rng), rng.choice([["Earliest", "Latest"], ["Von", "Bis"]])
    rows = [[*header, "Minutes"]]
    for name in plant.shifts:
        start, end = next(plant.periods(name, 4, 0.5))
        rows.append([clock(start), clock(end if header[0] == "Von" else start), 30])
    return rows


def spelt_plant(seed):
    rng, answers = random.Random(seed), {}
    plant = draw_plant(rng)
    tasks, dated = spell_tasks(rng, plant, answers)
    roster = {rng.choice(["workers", "Personal", "Staff_list"]): spell_roster(rng, plant, answers)}
    return plant, dated, answers, workbook(Plan=tasks, **roster, Pausen=spell_rests(rng, plant))


def check_spelling(seed):
    plant, dated, answers, data = spelt_plant(seed)
    try:
        instance = read(data).instance
    except Question as question:
        asked = {q.key: answers[q.key] for q in (question, *question.further)}
        instance = read(data, **asked).instance

    zero = plant.tasks[0][1]

    def at(seconds):
        return zero + timedelta(seconds=seconds - instance.tasks[0].earliest)

    tasks = [
        (t.machine, at(t.earliest), (t.latest - t.earliest) / 60, t.duration / 60)
        for t in instance.tasks
    ]
    assert tasks == plant.tasks
    shown = to_datetime(instance.tasks[0].earliest, instance.origin)
    assert shown.time() == zero.time()
    assert shown == zero or not dated or plant.days == 1
    assert [worker.id for worker in instance.workers] == list(plant.shifts)
    for worker in instance.workers:
        shifts = [(at(s.start), at(s.end)) for s in worker.joined_shifts]
        rests = [(at(r.earliest), at(r.latest + r.duration)) for r in worker.rests_in_order]
        assert shifts == list(plant.periods(worker.id))
        assert rests == list(plant.periods(worker.id, 4, 0.5))


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_every_spelling_gives_the_plant(first):
    for seed in range(first, first + 50):
        check_spelling(seed)


@pytest.mark.soak
@pytest.mark.parametrize("first", range(200, 4_000, 200))
def test_every_spelling_gives_the_plant_at_length(first):
    for seed in range(first, first + 200):
        check_spelling(seed)
