"""The view of a run lies in the address, so that a copy of that reopens it anywhere."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from core import Instance
from pages.widgets import address
from pages.widgets.plan_views import BUSY, TASKS, View


@dataclass(frozen=True)
class AddressedView(View):
    run: int = 0
    """Each choice writes it too, as an address without it names whichever run is the newest."""

    @classmethod
    def of(cls, instance: Instance, run: int) -> Self:
        return replace(cls.zoomed(instance, _zoom(), f"run_{run}"), run=run)

    @property
    def shows_tasks(self) -> bool:
        return _chosen("show", [self.usual, BUSY, TASKS]) == TASKS

    def state(self, name: str, options: Sequence[str]) -> dict[str, Any]:
        """The arguments for a widget that chooses an option. The first is the usual one."""
        return address.bound(
            name,
            _chosen(name, options),
            lambda option: {"run": self.run, name: None if option == options[0] else option},
        )

    def kind_state(self) -> dict[str, Any]:
        return self.state("show", [self.usual, BUSY, TASKS])

    def zoom_state(self) -> dict[str, Any]:
        labels, zoom = list(self.stops), _zoom()
        whole = labels[0], labels[-1]

        def choice(ends: tuple[str, str]) -> dict[str, address.Value]:
            first, last = (None, None) if tuple(ends) == whole else ends
            return {"run": self.run, "from": first, "to": last}

        return address.bound("zoom", zoom if set(zoom) <= set(labels) else whole, choice)


def _zoom() -> tuple[str, str]:
    return str(address.get("from")), str(address.get("to"))


def _chosen(name: str, options: Sequence[str]) -> str:
    asked = address.get(name)
    return str(asked) if asked is not None and str(asked) in options else options[0]
