"""The limit on a head count that the user asks for. Every command states it in these words."""

from contextlib import suppress

from core.model.errors import InputError
from core.model.parameter import Parameter
from core.model.phrases import counted


def crew_size_limit(asked: object, roster: int | None = None) -> str:
    """Why `asked` is no head count. `roster` is the number of workers on it, if that is known."""
    rule = f'workers must be a whole number from 1 to the size of the roster, not "{asked}"'
    return f"{rule}." if roster is None else f"{rule}: the roster has {counted(roster, 'worker')}."


class _CrewSize(Parameter):
    """`high` only keeps absurd numbers out of the store. The roster is the limit that counts."""

    def parse(self, value: object) -> int:
        try:
            return int(super().parse(value))
        except InputError:
            raise InputError(crew_size_limit(value)) from None


WORKERS = _CrewSize("workers", 1, "Head count", "Plan with exactly this many.", low=1, high=50_000)


def crew_size(asked: object, roster: int) -> int:
    """The head count as a number. It raises `InputError` unless a roster so long can supply it."""
    with suppress(InputError):
        if (count := WORKERS.parse(asked)) <= roster:
            return count
    raise InputError(crew_size_limit(asked, roster))
