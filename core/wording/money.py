"""Amounts in the plant's currency, and its year of shifts. Nothing is ever converted."""

from core.analysis.plant.parameters import rounds_a_year
from core.analysis.plant.working_days import spans_days
from core.model.instance import Instance
from core.model.phrases import counted

WRITTEN_FIRST = ("$", "€", "£", "¥", "₹", "₩")
CENTS_BELOW = 1000


def money_text(instance: Instance, amount: float, *, signed: bool = False) -> str:
    """An amount as it is said: "€8,679", "-12.50 SEK". It is plain text, not Markdown."""
    currency, size = instance.currency or "", round(abs(amount), 2)
    number = f"{size:,.2f}" if size < CENTS_BELOW and size % 1 else f"{size:,.0f}"
    sign = "" if size == 0 else "-" if amount < 0 else "+" if signed else ""
    if currency.endswith(WRITTEN_FIRST):
        return f"{sign}{currency}{number}"
    return f"{sign}{number} {currency}".rstrip()


def year_text(instance: Instance) -> str:
    """As in "220 shifts", or for a list of several days "44 rounds"."""
    return counted(rounds_a_year(instance), "round" if spans_days(instance) else "shift")
