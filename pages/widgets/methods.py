"""What methods do, for the places where they are picked."""

from collections.abc import Iterable

from core.methods import registry
from pages.widgets.text import plain

AUTO = "Finds the cheapest crew and tries to prove it, then evens out work and breaks."


def described(methods: Iterable[str]) -> str:
    """A Markdown list with each start and step of these methods, once."""
    helps = {name: stage.help for name, stage in (registry.STARTS | registry.STEPS).items()}
    helps["auto"] = AUTO
    names = [name for method in methods for name in method.partition(" (")[0].split("+")]
    ordered = sorted(dict.fromkeys(names), key=lambda name: name in registry.STEPS)
    return "\n".join(
        f"- **{plain('+' + name if name in registry.STEPS else name)}**: {plain(helps[name])}"
        for name in ordered
        if name in helps
    )
