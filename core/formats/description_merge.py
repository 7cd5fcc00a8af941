"""A form and the saved plant that it was filled from can both change. Neither undoes the other."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, replace

from core.formats.description import Description
from core.formats.json_values import Json
from core.model.errors import InputError

_UNKNOWN = object()


@dataclass(frozen=True)
class Merged:
    description: Description
    base: Json
    """The `base` for the next merge. A clashing field keeps its old value, and so clashes again."""
    taken: list[str]
    """The fields that only the saved plant had changed, and that the form now has too."""
    clashes: list[str]
    """The fields that both have changed, each to another value. The form keeps its own."""


def fields_of(description: Description) -> Json:
    """The form's fields as they come back from a JSON file, so that the two can be compared."""
    fields: Json = json.loads(json.dumps(asdict(description)))
    return fields


def merge(typed: Description, base: Json, saved: Description) -> Merged:
    """`base` has the saved plant's fields as the form last saw them. If empty, they are unknown."""
    theirs = fields_of(saved)
    if theirs == base:
        return Merged(typed, base, [], [])
    spellings = [fields_of(typed)]
    with suppress(InputError):  # "2 h" is saved as 120, which is no change
        spellings.append(fields_of(Description.of(typed.instance())))
    taken, clashes = [], []
    for field, value in theirs.items():
        mine, before = [own[field] for own in spellings], base.get(field, _UNKNOWN)
        if value == before or value in mine:
            continue
        if before in mine:
            taken.append(field)
        else:
            clashes.append(field)
    settled = {field: value for field, value in theirs.items() if field not in clashes}
    merged = replace(typed, **{field: getattr(saved, field) for field in taken})
    return Merged(merged, base | settled, taken, clashes)
