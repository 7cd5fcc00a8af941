"""The start `per-machine`: today's practice, and the baseline of every saving (thesis 4.1).

Each machine gets a keeper of its own, and the crew is the cheapest that can keep them all. For a
task that takes several, or one that falls due while the keeper is busy, a neighbour comes over.
"""

from collections import Counter, deque
from collections.abc import Callable, Sequence
from functools import cache

from core.methods.heuristics.borrowing import Stuck, with_neighbours
from core.methods.heuristics.keeper import own_day
from core.methods.stage import Context, Outcome
from core.model.instance import Instance
from core.model.parts import Worker
from core.model.phrases import counted, listed, rule_names
from core.model.plan import Plan

KEPT_ALONE = {"skills", "machines", "speed", "shift", "max_work", "rests", "shifts", "run"}
"""Under these rules, each machine can be planned apart, with nobody but its keeper."""
CREWS_TRIED = 8
IMPOSSIBLE = "One worker per machine is not possible"
OUT_OF_TIME = "The time limit ended the run before it had a plan."


def run(instance: Instance, context: Context) -> Outcome:
    machines, context = instance.machines, context.with_reserve()
    if len(instance.workers) < len(machines):
        workers = counted(len(instance.workers), "worker")
        short = f"{counted(len(machines), 'machine')} but only {workers}"
        return Outcome(message=f"{IMPOSSIBLE}: there are {short}.")
    choice, helped = _Choice(instance), not KEPT_ALONE.issuperset(instance.rules)
    keepers = choice.keepers(context)
    if left := [machine for machine in machines if machine not in keepers]:
        if context.expired:
            return Outcome(message=OUT_OF_TIME)
        rules = rule_names(instance, "start windows")
        duty = f"look after {left[0]}" if helped else f"do all tasks of {left[0]} alone"
        return Outcome(
            message=f"{IMPOSSIBLE}: no worker is left who can {duty} and keep the {rules}."
        )
    if helped:
        return _with_help(choice, keepers, context)
    parts = [part for machine in machines if (part := choice.day(keepers[machine].id, machine))]
    rests = tuple(rest for part in parts for rest in part.rests)
    return Outcome(Plan(tuple(row for part in parts for row in part.assignments), rests))


def _with_help(choice: "_Choice", keepers: dict[str, Worker], context: Context) -> Outcome:
    """Let the keepers help each other. Where they cannot, try other keepers."""
    instance, first = choice.instance, None
    for tried in range(1, CREWS_TRIED + 1):
        found = with_neighbours(instance, keepers, context)
        if isinstance(found, Plan):
            keeping = {keeper.id for keeper in keepers.values()}
            extra = [name for name in choice.pins if name not in keeping]
            note = f"Beside one worker per machine, the pins bring in {listed(extra)}."
            return Outcome(found, message=note if extra else "")
        if not found:
            return Outcome(message=OUT_OF_TIME)
        first = first or found[0]
        choice.avoid(found, keepers, pinned_keep=tried < CREWS_TRIED // 2)
        former, keepers = keepers, choice.keepers(context)
        if context.expired:
            return Outcome(message=OUT_OF_TIME)
        if len(keepers) < len(instance.machines) or keepers == former:
            break
    assert first is not None
    return Outcome(message=f"No plan with one worker per machine was found: {first.reason}")


class _Choice:
    """Who may keep which machine."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.day = cache(lambda name, at: own_day(instance, instance.worker_by_id[name], at))
        self.pins: dict[str, list[str]] = {}
        """For each pinned worker, the machines of those tasks."""
        for task in instance.tasks:
            if task.pinned:
                self.pins.setdefault(task.pinned, []).append(task.machine)
        self._avoided: set[tuple[str, str]] = set()

    def keepers(self, context: Context) -> dict[str, Worker]:
        """A keeper for each machine, unless nobody is left for it or the time ran out.

        A pinned worker keeps the machine with most of their pins, if the others can then be kept.
        """
        homes: dict[str, str] = {}
        for name, places in self.pins.items():
            free = (at for at, _ in Counter(places).most_common() if at not in homes)
            if home := next((at for at in free if self._able(name, at)), None):
                homes[home] = name
        keepers = self._matched(homes, context)
        if homes and len(keepers) < len(self.instance.machines):
            keepers = self._matched({}, context)
        return {machine: self.instance.worker_by_id[name] for machine, name in keepers.items()}

    def _matched(self, fixed: dict[str, str], context: Context) -> dict[str, str]:
        """Pinned workers come first, as they are paid in any case, and then the cheapest."""
        instance, placed = self.instance, set(fixed.values())
        machines = [machine for machine in instance.machines if machine not in fixed]
        roster = [worker for worker in instance.workers if worker.id not in placed]
        roster.sort(key=lambda worker: (worker.id not in self.pins, worker.cost))
        keepers: dict[str, str] = {}
        for tried, worker in enumerate(roster):
            # Without rules all are alike: a machine that one cannot keep, nobody can.
            hopeless = not instance.rules and len(keepers) < tried
            if len(keepers) == len(machines) or hopeless or context.expired:
                break
            _give_a_machine(worker.id, machines, keepers, self._able)
        return fixed | keepers

    def avoid(self, failures: list[Stuck], keepers: dict[str, Worker], pinned_keep: bool) -> None:
        """Rule out the pairs of worker and machine that were in the way."""
        instance, kept = self.instance, {worker.id: at for at, worker in keepers.items()}
        for task, worker, _ in failures:
            if worker.id in self.pins and not pinned_keep:
                self._avoided.update((worker.id, machine) for machine in instance.machines)
            elif task and task.skill and not worker.has_skill_for(task):
                unskilled = (other for other in instance.workers if not other.has_skill_for(task))
                self._avoided.update((other.id, task.machine) for other in unskilled)
            elif worker.id in kept:
                self._avoided.add((worker.id, kept[worker.id]))

    def _able(self, name: str, machine: str) -> bool:
        return (name, machine) not in self._avoided and self.day(name, machine) is not None


def _give_a_machine(
    newcomer: str,
    machines: Sequence[str],
    keepers: dict[str, str],
    able: Callable[[str, str], bool],
) -> None:
    """Find the newcomer a machine, if need be by moving others on (an augmenting path).

    Trying the workers cheapest first gives the cheapest crew.
    """
    queue: deque[tuple[str, dict[str, str]]] = deque([(newcomer, {})])
    seen = set()
    while queue:
        worker, changes = queue.popleft()
        if free := next((m for m in machines if m not in keepers and able(worker, m)), None):
            keepers |= changes | {free: worker}
            return
        for machine, keeper in keepers.items():
            if machine not in seen and able(worker, machine):
                seen.add(machine)
                queue.append((keeper, changes | {machine: worker}))
