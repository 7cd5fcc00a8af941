"""The rules of a replan, and its best score by trying everything. None of it is the engine's.

A story is the instance's tasks after the events, the last plan, the time and who is there.
"""

from dataclasses import dataclass, replace
from itertools import combinations, pairwise, product

import core

FOREVER = 10**15


@dataclass
class Story:
    instance: core.Instance
    old: core.Plan
    now: int
    crew: set
    tasks: dict
    orders: dict
    """For each machine, the ids of the tasks that occupy it."""

    @classmethod
    def of(cls, instance):
        orders = {m: [task.id for task in own] for m, own in instance.sequences.items()}
        crew, tasks = set(instance.worker_by_id), dict(instance.task_by_id)
        return cls(instance, core.Plan(()), instance.horizon.start, crew, tasks, orders)

    def then(self, plan, now, crew, delay, overrun, add):
        """`add` has the new task's id, machine and duration. Times are seconds."""
        begun = {row.task for row in plan.assignments if row.start < now}
        tasks, orders = dict(self.tasks), {m: list(own) for m, own in self.orders.items()}
        for name, t in tasks.items():
            late = 0 if name in begun else delay.get(t.machine, 0)
            more = overrun.get(name, 0)
            tasks[name] = replace(
                t,
                earliest=t.earliest + late,
                latest=t.latest + late,
                duration=t.duration + more,
                with_helper=t.with_helper and t.with_helper + more,
            )
        for name, machine, duration in add:
            tasks[name] = core.Task(name, machine, now, now, duration)
            order = orders.setdefault(machine, [])
            place = len(order)
            while place and order[place - 1] not in begun:
                if (tasks[order[place - 1]].earliest, tasks[order[place - 1]].latest) <= (now, now):
                    break
                place -= 1
            order.insert(place, name)
        return Story(self.instance, plan, now, crew, tasks, orders)

    def shifts(self, name):
        own = self.instance.worker_by_id[name].joined_shifts
        return [(s.start, s.end) for s in own] or [(-FOREVER, FOREVER)]

    def length(self, name, team):
        return self.tasks[name].time_for([self.instance.worker_by_id[w] for w in team])

    def may(self, name, team):
        task, people = self.tasks[name], [self.instance.worker_by_id[w] for w in team]
        return (
            task.crew <= len(set(team)) == len(team) <= task.largest_team
            and all(worker.may_serve(task.machine) for worker in people)
            and any(worker.has_skill_for(task) for worker in people)
            and task.pinned in (None, *team)
        )

    def score(self, planned):
        """Tasks left out, weighted seconds of lateness and tasks moved."""
        old, prices = by_task(self.old), self.instance.waiting_costs
        late = sum(
            max(0, start - self.tasks[name].latest) * prices.get(self.tasks[name].machine, 1)
            for name, (start, _) in planned.items()
        )
        moved = sum(name in old and old[name][1] != team for name, (_, team) in planned.items())
        return len(self.tasks) - len(planned), late, moved


def by_task(plan):
    found = {}
    for row in plan.assignments:
        start, team = found.get(row.task, (row.start, frozenset()))
        assert start == row.start
        found[row.task] = start, team | {row.worker}
    return found


def assert_rules(story, plan):
    """Everything holds but the latest starts and the horizon's end, and the past is as it was."""
    planned, instance = by_task(plan), story.instance
    past = {name: was for name, was in by_task(story.old).items() if was[0] < story.now}
    assert {name: now for name, now in planned.items() if now[0] < story.now} == past
    ends = {name: start + story.length(name, team) for name, (start, team) in planned.items()}
    for name, (start, team) in planned.items():
        assert story.may(name, team)
        assert start >= max(story.tasks[name].earliest, instance.horizon.start)
        assert name in past or team <= story.crew
    for order in story.orders.values():
        for first, second in pairwise(name for name in order if name in planned):
            assert planned[second][0] >= ends[first] + story.tasks[first].run
    for worker in instance.workers:
        own = sorted((start, name) for name, (start, team) in planned.items() if worker.id in team)
        starts = sorted(rest.start for rest in plan.rests if rest.worker == worker.id)
        rules = worker.rests_in_order if own else []
        rests = [(s, s + rule.duration) for s, rule in zip(starts, rules, strict=True)]
        assert all(r.earliest <= s <= r.latest for s, r in zip(starts, rules, strict=True))
        begun = {r.start for r in story.old.rests if r.worker == worker.id and r.start < story.now}
        assert not own or begun <= set(starts)
        spans = sorted(rests + [(start, ends[name]) for start, name in own])
        assert all(a[1] <= b[0] for a, b in pairwise(spans))
        load = sum(ends[name] - start for start, name in own)
        assert worker.max_work is None or load <= worker.max_work
        shifts = story.shifts(worker.id)
        inside = [[(s, n) for s, n in own if a <= s and ends[n] <= b] for a, b in shifts]
        assert sum(map(len, inside)) == len(own)
        for (_, a), (start, b) in (pair for shift in inside for pair in pairwise(shift)):
            resting = sum(end - s for s, end in rests if ends[a] <= s < start)
            walk = instance.walk(story.tasks[a].machine, story.tasks[b].machine)
            assert start - ends[a] >= walk + resting


def best_score(story):
    """Every order of the tasks, every team and every place for each rest, all as soon as can be."""
    past = {name: was for name, was in by_task(story.old).items() if was[0] < story.now}
    crew, best = sorted(story.crew), [story.score(past)]
    rests = {name: _rests(story, name) for name in crew}
    teams = {
        name: [t for n in (1, 2, 3, 4) for t in combinations(crew, n) if story.may(name, t)]
        for name in story.tasks
    }

    def go_on(planned, days, last):
        score = story.score(planned)
        best[0] = min(best[0], score)
        soonest = {name: _machine_ready(story, planned, name) for name in story.tasks}
        open_ = [n for n in story.tasks if n not in planned and teams[n] and soonest[n] is not None]
        if (score[0] - len(open_), *score[1:]) >= best[0]:
            return
        for name in open_:
            for team in teams[name]:
                length, machine = story.length(name, team), story.tasks[name].machine
                for counts in product(*(range(days[w][2], len(rests[w]) + 1) for w in team)):
                    members = [(w, days[w], rests[w], n) for w, n in zip(team, counts, strict=True)]
                    start = _start(story, members, machine, soonest[name], length)
                    if start is not None and start >= last:
                        later = {
                            w: (start + length, machine, count, day[3] + length)
                            for w, day, _, count in members
                        }
                        go_on(planned | {name: (start, frozenset(team))}, days | later, start)

    go_on(past, {name: _day_so_far(story, past, name) for name in crew}, -FOREVER)
    return best[0]


def _rests(story, name):
    """Windows and durations. One that has begun is fixed, and one that is still open waits."""
    rules = story.instance.worker_by_id[name].rests_in_order
    olds = sorted(rest.start for rest in story.old.rests if rest.worker == name)
    found, last = [], FOREVER
    for number, rule in reversed(list(enumerate(rules))):
        last = min(rule.latest, last - rule.duration)
        window = (max(rule.earliest, story.now) if last >= story.now else rule.earliest), last
        if olds and olds[number] < story.now:
            window = olds[number], olds[number]
        found.insert(0, (*window, rule.duration))
    return found


def _day_so_far(story, past, name):
    """When the worker is free and where, the number of rests before that, and the workload."""
    own = sorted((s, story.length(n, team), n) for n, (s, team) in past.items() if name in team)
    if not own:
        return -FOREVER, None, 0, 0
    start, length, task = own[-1]
    rested = sum(rest.worker == name and rest.start < start for rest in story.old.rests)
    return start + length, story.tasks[task].machine, rested, sum(row[1] for row in own)


def _machine_ready(story, planned, name):
    """None if a later task of the machine is planned already."""
    task = story.tasks[name]
    ready = max(task.earliest, story.now, story.instance.horizon.start)
    order = story.orders[task.machine] if task.occupies else [name]
    for other in filter(planned.__contains__, order):
        if order.index(other) > order.index(name):
            return None
        start, team = planned[other]
        ready = max(ready, start + story.length(other, team) + story.tasks[other].run)
    return ready


def _start(story, members, machine, start, length):
    """The soonest start for which each member has taken just so many rests, or None."""
    while True:
        starts = [_own_start(story, *member, machine, start, length) for member in members]
        if None in starts or max(starts) == start:
            return None if None in starts else start
        start = max(starts)


def _own_start(story, name, day, rests, count, machine, floor, length):
    (free, place, taken, load), cap = day, story.instance.worker_by_id[name].max_work
    rested = free
    for earliest, latest, duration in rests[taken:count]:
        if max(rested, earliest) > latest:
            return None
        rested = max(rested, earliest) + duration
    if cap is not None and load + length > cap:
        return None
    for opens, closes in story.shifts(name):
        start = max(floor, rested, opens)
        if place is not None and opens < free <= closes:
            resting = sum(rest[2] for rest in rests[taken:count])
            start = max(start, free + resting + story.instance.walk(place, machine))
        if start + length <= closes:
            return start if count == len(rests) or start + length <= rests[count][1] else None
    return None
