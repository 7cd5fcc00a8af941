"""Loads all kernels, and compiles those that are new: `python -m core.cli.warm_up`."""

from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

MODULES = (
    "core.methods.least_cost.start",
    "core.methods.steady.step",
    "core.simulation.simulator",
    "core.methods.replan.search",
)
"""In the order in which the first page needs them."""


def prepare(module: str) -> None:
    import_module(module).prepare()


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(prepare, MODULES))
