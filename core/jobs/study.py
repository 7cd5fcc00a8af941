"""The study of the thesis's chapter 5, on generated instances."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.jobs.batch import Order
from core.model.instance import Instance
from core.plants.generator import generate

HEURISTICS = (
    "per-machine",
    "per-machine+insertion",
    "per-machine+insertion+balance",
    "random",
    "random+insertion",
    "random+insertion+balance",
)
FEWEST_TASKS, MOST_TASKS = 24, 291


@dataclass(frozen=True)
class Study:
    scenario: str
    count: int
    time_limit: float
    cost_model_tasks: int
    """The most tasks that `milp-cost` is run on."""
    balance_model_tasks: int

    def instances(self) -> list[Instance]:
        stride = (MOST_TASKS - FEWEST_TASKS) / (self.count - 1)
        sizes = (FEWEST_TASKS + round(number * stride) for number in range(self.count))
        return [
            generate(tasks=size, seed=seed, name=f"Study, {size:03} tasks")
            for seed, size in enumerate(sizes)
        ]

    def orders(self) -> Iterator[Order]:
        """The quick runs come first, so that there is soon something to look at."""
        instances, settings = self.instances(), {"time_limit": self.time_limit, "warm_start": False}
        for methods, most in (
            ((*HEURISTICS, "auto"), MOST_TASKS),
            (("milp-cost",), self.cost_model_tasks),
            (("milp-minmax", "milp-deviation"), self.balance_model_tasks),
        ):
            for seed, instance in enumerate(instances):
                for method in methods if len(instance.tasks) <= most else ():
                    yield Order(instance, self.scenario, method, seed, settings)


STUDIES = {
    "small": Study(
        "Thesis study, small", count=12, time_limit=10, cost_model_tasks=48, balance_model_tasks=24
    ),
    "full": Study(
        "Thesis study", count=125, time_limit=60, cost_model_tasks=80, balance_model_tasks=40
    ),
}
