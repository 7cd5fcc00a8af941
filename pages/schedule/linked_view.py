"""The view of a run lies in the query parameters, so that a copied link reopens it anywhere."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from core import Instance
from pages.widgets import query_parameters
from pages.widgets.plan_views import BUSY, TASKS, View


@dataclass(frozen=True)
class LinkedView(View):
    run: int = 0
    """The run's id. Each choice also writes it, as a link without one opens the newest run."""

    @classmethod
    def of(cls, instance: Instance, run: int) -> Self:
        return replace(cls.zoomed(instance, _zoom(), f"run_{run}"), run=run)

    @property
    def shows_tasks(self) -> bool:
        return _chosen("show", [self.usual, BUSY, TASKS]) == TASKS

    def state(self, name: str, options: Sequence[str]) -> dict[str, Any]:
        """The arguments for a widget that chooses an option. The first is the usual one."""
        return query_parameters.bound(
            name,
            _chosen(name, options),
            lambda option: {"run": self.run, name: None if option == options[0] else option},
        )

    def kind_state(self) -> dict[str, Any]:
        return self.state("show", [self.usual, BUSY, TASKS])

    def zoom_state(self) -> dict[str, Any]:
        labels, zoom = list(self.stops), _zoom()
        whole = labels[0], labels[-1]

        def choice(ends: tuple[str, str]) -> dict[str, query_parameters.Value]:
            first, last = (None, None) if tuple(ends) == whole else ends
            return {"run": self.run, "from": first, "to": last}

        return query_parameters.bound("zoom", zoom if set(zoom) <= set(labels) else whole, choice)


def _zoom() -> tuple[str, str]:
    return str(query_parameters.get("from")), str(query_parameters.get("to"))


def _chosen(name: str, options: Sequence[str]) -> str:
    asked = query_parameters.get(name)
    return str(asked) if asked is not None and str(asked) in options else options[0]
