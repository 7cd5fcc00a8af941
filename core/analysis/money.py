"""Costs in the user's terms: a currency, and a year of shifts."""

from dataclasses import dataclass
from typing import Self

from core.model import limits
from core.model.clock import DAY
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.parameter import Parameter
from core.model.phrases import counted
from core.model.validation import money_faults

SHIFTS_PER_YEAR = Parameter(
    "shifts_per_year",
    220,
    "Shifts a year",
    "How often a year this task list is worked. One shift on every working day is about 220.",
    1,
    limits.MAX_SHIFTS_PER_YEAR,
)
WRITTEN_FIRST = ("$", "€", "£", "¥", "₹", "₩")
CENTS_BELOW = 1000


@dataclass(frozen=True, slots=True)
class Money:
    """The currency only labels the roster's costs: nothing is converted."""

    currency: str = ""
    shifts_per_year: int = int(SHIFTS_PER_YEAR.default)
    days: int = 1
    """How many days the task list covers."""

    @classmethod
    def for_plant(cls, instance: Instance) -> Self:
        """By default a year has 220 days, so a task list of five days is worked 44 times."""
        start = min(task.earliest for task in instance.tasks)
        days = len({(task.earliest - start) // DAY for task in instance.tasks})
        usual = max(1, round(int(SHIFTS_PER_YEAR.default) / days))
        return cls(instance.currency or "", instance.shifts_per_year or usual, days)

    def __post_init__(self) -> None:
        SHIFTS_PER_YEAR.parse(self.shifts_per_year)
        if faults := list(money_faults(self.currency, None)):
            raise InputError(*faults)

    def format(self, amount: float, *, signed: bool = False) -> str:
        """An amount as it is said: "€8,679", "-12.50 SEK". It is plain text, not Markdown."""
        size = round(abs(amount), 2)
        number = f"{size:,.2f}" if size < CENTS_BELOW and size % 1 else f"{size:,.0f}"
        sign = "" if size == 0 else "-" if amount < 0 else "+" if signed else ""
        if self.currency.endswith(WRITTEN_FIRST):
            return f"{sign}{self.currency}{number}"
        return f"{sign}{number} {self.currency}".rstrip()

    def annual(self, per_shift: float) -> float:
        return per_shift * self.shifts_per_year

    @property
    def assumption(self) -> str:
        """The sentence that belongs beside every annual figure."""
        span = f" of {self.days:,} days" if self.days > 1 else ""
        return (
            f"A year is taken as {self.repeats} of this whole task list{span}, and a worker who is "
            "not needed as costing nothing."
        )

    @property
    def per_round(self) -> str:
        """What one working of the task list is called, as in "Saving a shift"."""
        return "a shift" if self.days == 1 else f"in {self.days:,} days"

    @property
    def repeats(self) -> str:
        return counted(self.shifts_per_year, "shift" if self.days == 1 else "round")
