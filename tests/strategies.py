"""Small random instances, crowded enough that every rule of a plan matters."""

from functools import partial

from hypothesis import strategies as st

from core import Instance, Period, Rest, Task, Worker

RULES = ("skills", "machines", "speed", "shift", "max_work", "rests")
FLOOR_RULES = ("crew", "with_helper", "run", "occupies", "pinned", "shifts")
MACHINES, SKILLS = "ABCD", ("crane", "weld")
SPAN = 60


def instances(max_tasks=6, max_workers=4, rules=()):
    make = partial(random_instance, max_tasks=max_tasks, max_workers=max_workers, rules=rules)
    return st.randoms(use_true_random=False).map(make)


def random_instance(random, max_tasks=6, max_workers=4, rules=()):
    """Windows overlap, times may be fractional, and walks need not be metric or symmetric."""
    unit = random.choice([60, 60, 30, 7])

    def time(low, high):
        return unit * random.randint(low, high)

    def some(names, least=0):
        return frozenset(random.sample(list(names), random.randint(least, len(names))))

    in_force = some(rules, 1) if rules else frozenset()
    names = [f"W{number + 1}" for number in range(random.randint(1, max_workers))]

    def drawn(odds):
        return {rule for rule in sorted(in_force) if random.randint(0, odds - 1) == odds - 1}

    def task(number):
        own, earliest, given = drawn(4), time(0, 35), {}
        if "skills" in in_force:
            given["skill"] = random.choice([None, *SKILLS])
        if "crew" in own:
            given["crew"] = min(len(names), random.choice([2, 2, 3]))
        if "with_helper" in own:
            given["with_helper"] = time(1, 5)
        if "occupies" in own:
            given["occupies"] = False
        elif "run" in in_force:
            given["run"] = time(0, 6)
        if "pinned" in own:
            given["pinned"] = random.choice(names)
        machine, latest = random.choice(MACHINES), earliest + time(0, 12)
        return Task(f"T{number + 1}", machine, earliest, latest, time(1, 10), **given)

    def worker(name):
        own, given = in_force - drawn(4), {}
        if "skills" in own:
            given["skills"] = some(SKILLS)
        if "machines" in own:
            given["machines"] = some(MACHINES, 2)
        if "speed" in own:
            given["speed"] = random.choice([0.5, 0.8, 1.25, 2])
        if "max_work" in own:
            given["max_work"] = time(3, 25)
        if "rests" in own:
            first, second = time(12, 16), time(24, 27)
            given["rests"] = (
                Rest(first, first + time(0, 8), time(1, 6)),
                Rest(second, second + time(0, 5), time(1, 4)),
            )[: random.randint(1, 2)]
        shift = Period(time(-2, 12), time(36, SPAN + 2)) if "shift" in own else None
        if "shifts" in own:
            given["shifts"] = split(shift or Period(0, SPAN * unit), given.get("rests", ()))
        else:
            given["shift"] = shift
        return Worker(name, random.choice([900, 2000, 2010.5, 2300]), **given)

    def split(shift, rests):
        """Up to three shifts, whose gaps spare the rests and may be shorter than a walk."""
        shifts, begins = [], shift.start
        for leaves in (time(3, 22), time(28, 42)):
            back = leaves + time(0, 4)
            spared = all(back <= r.earliest or r.latest + r.duration <= leaves for r in rests)
            if spared and begins < leaves and back < shift.end:
                shifts.append(Period(begins, leaves))
                begins = back
        return [Period(begins, shift.end), *shifts]

    tasks = [task(number) for number in range(random.randint(1, max_tasks))]
    if random.randint(0, 1):
        travel = time(0, 4)
    else:
        travel = {a: {b: time(0, 9) for b in MACHINES if b != a} for a in MACHINES}
    workers = list(map(worker, names))
    return Instance.build(tasks, workers=workers, horizon=Period(0, SPAN * unit), travel=travel)
