"""Small random instances, crowded enough that every rule of a plan matters."""

from dataclasses import replace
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


def awkward_costs(random, count):
    """Costs that are vast when counted in millionths, and whose sums may be nearly tied."""
    kind = random.choice(["wages", "wages", "tied", "thirds", "vast"])
    if kind == "wages":  # such as 12,180.833333
        costs = (random.randint(1200, 4000) * random.randint(400, 520) / 60 for _ in range(count))
        return [round(cost, 6) for cost in costs]
    if kind == "thirds":  # more decimals than costs are kept in
        return [random.randint(1, 9) * 1000 / random.choice([3, 7]) for _ in range(count)]
    base, gap = (6090.416667, 1e-6) if kind == "tied" else (10**8, 0.01)
    return [
        round(random.randint(1, 3) * base + random.randint(0, 4) * gap, 6) for _ in range(count)
    ]


def with_awkward_costs(random, instance):
    costs = awkward_costs(random, len(instance.workers))
    crew = [
        replace(worker, cost=cost) for worker, cost in zip(instance.workers, costs, strict=True)
    ]
    return replace(instance, workers=crew)


def skilled_plant(random):
    """A few tasks and many workers of three trades, so that many crews are near the cheapest."""
    trades = [frozenset(skills) for skills in ("a", "ad", "bc", "abd")]
    costs = awkward_costs(random, random.randint(7, 11))
    crew = [Worker(f"W{n}", cost, random.choice(trades)) for n, cost in enumerate(costs)]
    tasks = []
    for number in range(random.randint(4, 7)):
        earliest, duration = 60 * random.randint(8, 32), 60 * random.randint(5, 11)
        window = earliest, earliest + 60 * random.randint(0, 10)
        skill = random.choice("abcd")
        tasks.append(Task(f"T{number}", f"M{number}", *window, duration, skill=skill))
    return Instance.build(tasks, workers=crew, travel=120)
