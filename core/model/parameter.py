"""An adjustable value, described once for the API, the command line and the pages."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.model.cause import Cause
from core.model.errors import refusal, suggest

_TRUTH = dict.fromkeys(("true", "yes", "on", "1"), True)
_TRUTH |= dict.fromkeys(("false", "no", "off", "0"), False)


@dataclass(frozen=True)
class Parameter:
    """The type of `default` is the parameter's type. Numbers lie between `low` and `high`."""

    name: str
    default: bool | int | float | str
    label: str
    help: str
    low: float = 0
    high: float = 1e9
    choices: tuple[str, ...] = ()

    def parse(self, value: object) -> bool | int | float | str:
        """The checked value. Text, as it comes from a command line, is converted."""
        text = str(value).strip().lower()
        if isinstance(self.default, bool):
            if text not in _TRUTH:
                raise refusal(
                    Cause.INVALID_OPTION,
                    f'{self.name} must be true or false, not "{value}".',
                    option=self.name,
                )
            return _TRUTH[text]
        if isinstance(self.default, str):
            if text not in self.choices:
                raise refusal(
                    Cause.INVALID_OPTION,
                    f'{self.name} cannot be "{value}". {suggest(text, self.choices)}',
                    option=self.name,
                )
            return text
        whole = isinstance(self.default, int)
        try:
            number = float(text)
        except ValueError:
            number = float("nan")
        if not self.low <= number <= self.high or (whole and not number.is_integer()):
            kind = "a whole number" if whole else "a number"
            allowed = f"from {self.low:,.12g} to {self.high:,.12g}"
            raise refusal(
                Cause.INVALID_OPTION,
                f'{self.name} must be {kind} {allowed}, not "{value}".',
                option=self.name,
            )
        return int(number) if whole else number


SEED = Parameter("seed", 0, "Seed", "The same seed gives the same plan.", high=2**32 - 1)
VARIATION = Parameter(
    "variation",
    0.2,
    "Variation of task times",
    "Standard deviation of a task's time over its mean. At 0.2, a 10-minute task takes "
    "8 to 12 minutes on about two days in three.",
    high=5,
)


def parse_all(
    known: Mapping[str, Parameter], given: Mapping[str, object]
) -> dict[str, bool | int | float | str]:
    """Every known parameter's value: the given one, checked, or else its default."""
    values = {name: parameter.default for name, parameter in known.items()}
    for name, value in given.items():
        if name not in known:
            raise refusal(
                Cause.UNKNOWN_OPTION,
                f'Unknown parameter "{name}". {suggest(name, known)}',
                option=name,
            )
        if value is not None:
            values[name] = known[name].parse(value)
    return values
