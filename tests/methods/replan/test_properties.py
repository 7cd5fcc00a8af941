"""Small random days under every rule, replanned several times and compared with the oracle."""

from dataclasses import replace
from itertools import combinations
from random import Random

import pytest

import core
from core.methods.replan import planning, search
from core.model.floor import Machine
from tests.methods.replan.oracle import Story, assert_rules, best_score, by_task
from tests.strategies import FLOOR_RULES, MACHINES, RULES, random_instance

NO_HURRY = 60


def some_instance(random):
    rules = random.choice([(), RULES, FLOOR_RULES, RULES + FLOOR_RULES, RULES + FLOOR_RULES])
    instance = max((random_instance(random, 6, 3, rules) for _ in "ab"), key=lambda i: len(i.tasks))
    if random.random() < 0.3:
        prices = [Machine(name, waiting_cost=random.choice([10, 30, 120])) for name in MACHINES]
        return replace(instance, layout=tuple(m for m in prices if m.name in instance.machines))
    return instance


def assert_best(story, answer, best):
    assert_rules(story, answer.plan)
    planned, old = by_task(answer.plan), by_task(story.old)
    assert (story.score(planned), answer.proven) == (best, True)
    late = {name: start - story.tasks[name].latest for name, (start, _) in planned.items()}
    late = {name: seconds for name, seconds in late.items() if seconds > 0}
    assert {row.task: round(row.minutes * 60) for row in answer.late} == late
    assert round(answer.lateness * 60) == sum(late.values())
    assert set(answer.left_out) == story.tasks.keys() - planned.keys() == answer.reasons.keys()
    assert set(answer.moved) == {n for n in planned if n in old and old[n][1] != planned[n][1]}


def live_a_day(seed):
    random = Random(seed)
    instance = some_instance(random)
    story, count = Story.of(instance), random.randint(1, len(instance.workers))
    answer = core.replan(instance, workers=count, time_limit=NO_HURRY)
    crews = map(set, combinations(story.crew, count))
    best = min(best_score(replace(story, crew=crew)) for crew in crews)
    assert len(answer.crew) == count
    assert_best(story := replace(story, crew=set(answer.crew)), answer, best)
    unit = instance.horizon.end // 60
    for _ in range(2):
        now, planned = story.now + unit * random.randint(0, 14), by_task(answer.plan)

        def some(names, odds):
            return [name for name in sorted(names) if random.random() < odds]

        absent = some(story.crew, 0.25)
        call = some(instance.worker_by_id.keys() - story.crew, 0.5)
        delay = {name: unit * random.randint(1, 9) for name in some(instance.machines, 0.2)}
        ahead = {name for name, (start, _) in planned.items() if start >= now}
        running = {n for n, (s, team) in planned.items() if s < now < s + story.length(n, team)}
        unbound = not {"rests", "shift", "shifts", "max_work"} & set(instance.rules)
        unbound &= not any(worker.joined_shifts for worker in instance.workers)
        longer = some(ahead | running if unbound else ahead, 0.2)
        overrun = {name: unit * random.randint(1, 6) for name in longer}
        add = {name: unit * random.randint(1, 5) for name in some(instance.machines[:1], 0.4)}
        if not (absent or call or delay or overrun or add):
            continue
        amounts = {"delay": delay, "overrun": overrun, "add": add}
        minutes = {key: {n: s / 60 for n, s in own.items()} for key, own in amounts.items()}
        events = {"absent": absent, "call": call, **minutes}
        last, crew = answer, (story.crew | set(call)) - set(absent)
        answer = core.replan(instance, last, now=now / 60, time_limit=NO_HURRY, **events)
        assert answer.events[: len(last.events)] == last.events
        added = [(answer.events[-1].task, *pair) for pair in add.items()]
        story = story.then(last.plan, now, crew, delay, overrun, added)
        assert_best(story, answer, best_score(story))


@pytest.mark.parametrize("seed", range(60))
def test_a_small_day_keeps_its_past_and_its_rules_and_cannot_be_bettered(seed):
    live_a_day(seed)


@pytest.mark.parametrize("seed", range(100, 130))
def test_the_exact_model_alone_finds_the_best_too(seed, monkeypatch):
    """The search seldom leaves it anything to find, so a wrong proof could otherwise hide."""
    monkeypatch.setattr(search.loops, "anneal", lambda *_: None)
    monkeypatch.setattr(planning, "EFFORT_PER_TASK_TO_PROVE", -1)
    live_a_day(seed)


@pytest.mark.soak
@pytest.mark.parametrize("first", range(1000, 6000, 250))
@pytest.mark.parametrize("searching", [True, False])
def test_many_small_days(first, searching, monkeypatch):
    for seed in range(first, first + 250):
        if searching:
            live_a_day(seed)
        else:
            test_the_exact_model_alone_finds_the_best_too(seed, monkeypatch)


def replan_at_large_weights(seed):
    """Prices with four decimals, times hours in seconds, are sums far beyond 32 bits."""
    random, tasks = Random(seed), []
    for number in range(random.randint(4, 6)):
        earliest, duration = random.randint(0, 3600), random.randint(1800, 7200)
        tasks.append(core.Task(f"T{number}", f"M{number}", earliest, earliest + 600, duration))
    base = random.randint(300_000, 990_000)
    units = [base + random.randint(0, random.choice([3, 9999])) for _ in tasks]
    layout = [Machine(t.machine, waiting_cost=u / 10**4) for t, u in zip(tasks, units, strict=True)]
    instance = core.Instance.build(tasks, workers=[core.Worker("A"), core.Worker("B")])
    instance = replace(instance, layout=tuple(layout), horizon=core.Period(0, 86_400))
    answer, story = core.replan(instance, time_limit=NO_HURRY), Story.of(instance)
    assert answer.proven, seed
    assert story.score(by_task(answer.plan)) == pytest.approx(best_score(story), abs=1e-5), seed


@pytest.mark.parametrize("count", [4, pytest.param(300, marks=pytest.mark.soak)])
def test_the_exact_model_finds_the_least_late_plan_at_large_weights(count, monkeypatch):
    monkeypatch.setattr(search.loops, "anneal", lambda *_: None)
    monkeypatch.setattr(planning, "EFFORT_PER_TASK_TO_PROVE", -1)
    for seed in range(count):
        replan_at_large_weights(seed)


def overrun_what_has_begun(seed):
    """Rests, shifts and caps may have to give way here, which the oracle does not know."""
    random = Random(seed)
    instance = random_instance(random, 14, 4, RULES + FLOOR_RULES)
    answer, story = core.replan(instance, time_limit=0.02), Story.of(instance)
    for _ in range(3):
        planned, now = by_task(answer.plan), round(answer.now * 60)
        if not (ahead := [name for name, (start, _) in planned.items() if start >= now]):
            return
        name = random.choice(ahead)
        now = planned[name][0] + random.randint(1, story.length(name, planned[name][1]))
        overrun = {name: random.choice([0.1, 1, 5, 40])}
        answer = core.replan(instance, answer, now=now / 60, overrun=overrun, time_limit=0.02)
        past = {name: was for name, was in planned.items() if was[0] < now}
        assert {name: kept for name, kept in by_task(answer.plan).items() if kept[0] < now} == past


@pytest.mark.parametrize("seed", range(20))
def test_there_is_a_plan_whatever_an_overrun_runs_into(seed):
    overrun_what_has_begun(seed)


@pytest.mark.soak
def test_many_overruns():
    for seed in range(20, 1500):
        overrun_what_has_begun(seed)


@pytest.mark.soak
@pytest.mark.parametrize("seed", range(30))
def test_no_proof_on_stretches_is_beaten_by_the_search(seed, monkeypatch):
    """These plants are too large for the oracle. A first plan is seldom the best."""
    rules = [{}, {"lunch": 20}, {"crew_share": 0.1, "refills": 4, "run_times": True}][seed % 3]
    instance = core.generate(machines=8, tasks=45, seed=seed, **rules)
    count = max(2, core.solve(instance, "anneal", time_limit=1).metrics.workers - 1)
    best = core.replan(instance, workers=count)
    monkeypatch.setattr(search.loops, "anneal", lambda *_: None)
    monkeypatch.setattr(search.ReplanSearch, "improve", lambda *_: None)
    monkeypatch.setattr(planning, "EFFORT_PER_TASK_TO_PROVE", -1)
    poor = core.replan(instance, workers=count, time_limit=1)
    for one, other in ((poor, best), (best, poor)):
        scores = [(len(answer.left_out), answer.lateness) for answer in (one, other)]
        assert not one.proven or scores[0] <= scores[1]
