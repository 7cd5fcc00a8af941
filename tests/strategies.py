"""Small random instances, crowded enough that every rule of a plan matters."""

from hypothesis import strategies as st

from core import Instance, Period, Rest, Task, Worker

RULES = ("skills", "machines", "speed", "shift", "max_work", "rests")
MACHINES, SKILLS = "ABCD", ("crane", "weld")
SPAN = 60


@st.composite
def instances(draw, max_tasks=6, max_workers=4, rules=()):
    """Windows overlap, times may be fractional, and walks need not be metric or symmetric."""
    unit = draw(st.sampled_from([60, 60, 30, 7]))

    def time(low, high):
        return unit * draw(st.integers(low, high))

    in_force = draw(st.sets(st.sampled_from(rules), min_size=1)) if rules else set()
    tasks = []
    for number in range(draw(st.integers(1, max_tasks))):
        earliest = time(0, 35)
        skill = draw(st.sampled_from([None, *SKILLS])) if "skills" in in_force else None
        machine = draw(st.sampled_from(MACHINES))
        latest = earliest + time(0, 12)
        tasks.append(Task(f"T{number + 1}", machine, earliest, latest, time(1, 10), skill=skill))

    def worker(number):
        own = {rule for rule in sorted(in_force) if draw(st.integers(0, 3))}
        given = {}
        if "skills" in own:
            given["skills"] = frozenset(draw(st.sets(st.sampled_from(SKILLS))))
        if "machines" in own:
            given["machines"] = frozenset(draw(st.sets(st.sampled_from(MACHINES), min_size=2)))
        if "speed" in own:
            given["speed"] = draw(st.sampled_from([0.5, 0.8, 1.25, 2]))
        if "shift" in own:
            given["shift"] = Period(time(-2, 12), time(36, SPAN + 2))
        if "max_work" in own:
            given["max_work"] = time(3, 25)
        if "rests" in own:
            first, second = time(12, 16), time(24, 27)
            given["rests"] = (
                Rest(first, first + time(0, 8), time(1, 6)),
                Rest(second, second + time(0, 5), time(1, 4)),
            )[: draw(st.integers(1, 2))]
        return Worker(f"W{number + 1}", draw(st.sampled_from([900, 2000, 2010.5, 2300])), **given)

    if draw(st.booleans()):
        travel = time(0, 4)
    else:
        travel = {a: {b: time(0, 9) for b in MACHINES if b != a} for a in MACHINES}
    workers = [worker(number) for number in range(draw(st.integers(1, max_workers)))]
    return Instance.build(tasks, workers=workers, horizon=Period(0, SPAN * unit), travel=travel)
