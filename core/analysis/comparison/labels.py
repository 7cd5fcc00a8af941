"""Names that tell instances apart, in full and short enough for an axis."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

import pandas as pd

LONGEST = 26
_WORD = re.compile(r"[^\s,_]+[\s,_]*")


def distinct_names(instances: pd.DataFrame) -> list[str]:
    """Instances of one name get their scenario added, or their number if that is the same too."""
    names, scenarios = instances["instance"].tolist(), instances["scenario"].tolist()
    placed = [f"{n} · {s}" if s else n for n, s in zip(names, scenarios, strict=True)]
    alike, together = Counter(names), Counter(placed)
    labels = [
        full if alike[name] > 1 and together[full] == 1 else name
        for name, full in zip(names, placed, strict=True)
    ]
    return _numbered(labels, instances["instance_id"].tolist())


def short_names(instances: pd.DataFrame) -> list[str]:
    """The same for an axis. A long name keeps the words that tell it from similar ones."""
    shortened = {
        column: instances[column].map(_shortened(sorted(instances[column].unique())))
        for column in ("instance", "scenario")
    }
    return distinct_names(instances.assign(**shortened))


def _shortened(names: Sequence[str]) -> dict[str, str]:
    """`names` are sorted. Those with the same first clause are a family."""
    families: dict[str, list[set[str]]] = {}
    for name in names:
        first, *clauses = name.split(", ")
        families.setdefault(first, []).append({first, *clauses})
    shared = {first: set.intersection(*own) for first, own in families.items() if len(own) > 1}
    short = {}
    for place, name in enumerate(names):
        clauses = name.split(", ")
        if len(name) <= LONGEST:
            short[name] = name
        elif clauses[0] in shared:
            own = [clause for clause in clauses if clause not in shared[clauses[0]]]
            short[name] = _cut(", ".join(clauses[: len(families) > 1 or not own] + own))
        else:
            neighbours = [*names[max(0, place - 1) : place], *names[place + 1 : place + 2]]
            short[name] = _from_the_difference(name, neighbours)
    return short


def _from_the_difference(name: str, neighbours: Sequence[str]) -> str:
    """A long beginning that another name shares is left out, but for its last word."""
    words = _WORD.findall(name)
    alike = max((_shared_start(words, _WORD.findall(other)) for other in neighbours), default=0)
    if alike > 1 and len("".join(words[: alike + 1])) > LONGEST // 2:
        return _cut(f"…{''.join(words[alike - 1 :])}", LONGEST - 1)
    return _cut(name)


def _shared_start(first: Sequence[str], second: Sequence[str]) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))))


def _cut(name: str, head: int = LONGEST // 2) -> str:
    """An ellipsis stands for what does not fit after the first `head` characters."""
    tail = LONGEST - head - 1
    return name if len(name) <= LONGEST else f"{name[:head]}…{name[len(name) - tail :]}"


def _numbered(labels: Sequence[str], numbers: Sequence[int]) -> list[str]:
    alike = Counter(labels)
    marked = [f"{a} #{n}" if alike[a] > 1 else a for a, n in zip(labels, numbers, strict=True)]
    if len(set(marked)) == len(marked):
        return marked
    return [f"{a} #{n}" for a, n in zip(labels, numbers, strict=True)]
