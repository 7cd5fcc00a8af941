"""Drawn plants as users write them: with and without a working period, pay and walking times."""

import json
from dataclasses import replace

from core.formats.reading import load
from core.wording.assumptions import assumptions, lacking

SHIFTS = [(360, 840), (300, 900), (480, 720), (840, 1320)]


def document(random, pay=None, days=1):
    """A list of tasks between 07:00 and 13:00, or routines. `pay` fixes how workers are paid."""
    plant = {"name": "Hall", "origin": random.choice(["00:00", "2026-03-02T00:00"])}

    def sometimes(key, value, into=plant):
        if random.random() < 0.5:
            into[key] = value

    if days == 1 and random.random() < 0.2:
        routine = {"machine": "IM", "count": 3, "every": 90, "duration": 12, "window": 10}
        plant |= {"origin": "06:00", "routines": [routine]}
        zero, period = 360, {"start": 0, "end": 480}
    else:
        plant["tasks"] = [
            _task(random, f"T{day}-{number}", day)
            for day in range(days)
            for number in range(random.randint(2, 6))
        ]
        zero, period = 0, {"start": 360, "end": 840 + 1440 * (days - 1)}
    sometimes("horizon", period)
    sometimes("travel", random.choice([2, 3]))
    if random.random() < 0.3:
        plant[random.choice(["today", "shifts_per_year"])] = random.randint(1, 5)
    if pay or random.random() < 0.8:
        pay = pay or random.choice(["none", "default", "flat", "wage", "mixed"])
        count = random.randint(4, 6)
        plant["workers"] = [_worker(random, n, pay, zero, days) for n in range(count)]
    return plant


def _task(random, name, day):
    earliest = 1440 * day + random.choice([420, 430, 600, 780])
    latest, duration = earliest + random.choice([0, 10, 30]), random.choice([10, 20, 30])
    machine = random.choice(["Saw", "Press", "Lathe", "Mill"]) + name
    return {
        "id": name,
        "machine": machine,
        "earliest": earliest,
        "latest": latest,
        "duration": duration,
    }


def _worker(random, number, pay, zero, days):
    worker = {"id": random.choice(["W", "Op "]) + str(number + 1)}
    if random.random() < 0.6:
        start, end = (minute - zero for minute in random.choice(SHIFTS))
        shifts = [{"start": start + 1440 * day, "end": end + 1440 * day} for day in range(days)]
        worker |= {"shift": shifts[0]} if days == 1 else {"shifts": shifts}
    own = random.choice(["none", "flat", "wage"]) if pay == "mixed" else pay
    if own == "wage":
        worker["hourly_wage"] = random.choice([24, 30, 31.5])
    elif own != "none":
        worker["cost"] = 2000 if own == "default" else random.choice([200, 260, 2000])
    return worker


def read(document):
    return load(json.dumps(document).encode(), "plant.json").instance


def all_that_is_said(instance):
    """The instance with its pay, and what pages and reports say of what it rests on."""
    hours = [instance.hours_of(worker) for worker in instance.workers]
    marks = instance.has_costs, instance.has_walks, instance.has_horizon
    return replace(instance, name=""), hours, marks, lacking(instance), assumptions(instance)
