"""What follows elsewhere when a worker is renamed, removed or added in the editor's grids.

A row of a grid keeps its index through all edits, and a new row has an index of its own.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import mode

import pandas as pd

from core.model.instance import Instance
from core.model.parts import Period, Rest, Worker, may_overlap

Grids = Mapping[str, pd.DataFrame]

NAMING_A_WORKER = {"rests": "worker", "shifts": "worker", "tasks": "pinned"}
LEAVING_WITH_A_WORKER = ("rests", "shifts")
"""A pinned task stays, and must be given to someone else."""


def following_the_roster(before: Grids, after: Grids) -> dict[str, pd.DataFrame]:
    """The grids, in which rests, shifts and pins take a worker's new name or leave with them."""
    old, new = before["workers"]["id"], after["workers"]["id"]
    new = new[new.str.strip() != ""]
    added = set(new.drop(old.index, errors="ignore"))
    renamed = dict(zip(old, new.reindex(old.index).fillna(old), strict=True))
    removed = {name for row, name in old.items() if row not in new.index} - added
    grids = dict(after)
    for title, column in NAMING_A_WORKER.items():
        if title not in grids:
            continue
        names = grids[title][column]
        # A name that was typed in means the worker who now has it, if anyone does.
        follows = (names == before[title][column].reindex(names.index)) | ~names.isin(new)
        grid = grids[title].assign(
            **{column: names.mask(follows, names.map(renamed).fillna(names))}
        )
        leaves = follows & names.isin(removed)
        grids[title] = grid[~leaves] if title in LEAVING_WITH_A_WORKER else grid
    return grids


def with_usual_pay(before: pd.DataFrame, workers: pd.DataFrame) -> pd.DataFrame:
    """The grid of workers, in which a new one without pay gets the highest wage, or else cost.

    The default cost would pass for money beside the real ones.
    """
    pay = ["hourly wage", "cost"]
    is_new = ~workers.index.isin(before.index) & (workers["id"].str.strip() != "")
    unpaid = is_new & (workers[pay] == "").all(axis=1)
    for column in pay:
        amounts = pd.to_numeric(workers[column].str.replace(",", "."), errors="coerce")
        if amounts.notna().any():
            highest = workers[column][amounts == amounts.max()].iloc[0]
            return workers.assign(**{column: workers[column].mask(unpaid, highest)})
    return workers


def newcomers(before: Grids, after: Grids) -> set[str]:
    added = after["workers"].drop(before["workers"].index, errors="ignore")
    return {*added["id"], *added["id"].str.strip()}


def with_usual_shifts(instance: Instance, names: Collection[str]) -> Instance:
    """The instance in which the new workers `names` get the most common shifts.

    That is only done if no horizon is given and all colleagues have shifts. A worker without one
    would then be paid only for the span of the tasks, and look cheaper than the others.
    """
    colleagues = [w for w in instance.workers if w.id not in names and instance.hours_of(w)]
    if instance.has_horizon or not colleagues or not all(w.joined_shifts for w in colleagues):
        return instance
    shift, shifts = mode((worker.shift, worker.shifts) for worker in colleagues)
    workers = (
        replace(w, shift=shift, shifts=shifts) if w.id in names and not w.joined_shifts else w
        for w in instance.workers
    )
    return replace(instance, workers=tuple(workers))


def with_usual_rests(instance: Instance, names: Collection[str], former: Instance) -> Instance:
    """The workers of these names also take the rests that all their colleagues take.

    Without, they would work through lunch, and fewer workers would seem to be enough.
    """
    colleagues = [w for w in instance.workers if w.id not in names] or list(former.workers)

    def rested(worker: Worker) -> Worker:
        usual = _usual_rests(instance, worker, colleagues)
        own = [rest for rest in worker.rests if rest not in usual]
        longest = max((rest.duration for rest in own), default=0)
        rests = list(worker.rests)
        for rest in usual:
            if rest.duration > longest and not any(may_overlap(rest, r) for r in rests):
                rests.append(rest)
        return replace(worker, rests=tuple(sorted(rests, key=lambda rest: rest.earliest)))

    return instance.refitted(
        workers=tuple(rested(w) if w.id in names else w for w in instance.workers)
    )


def _usual_rests(instance: Instance, worker: Worker, colleagues: Sequence[Worker]) -> list[Rest]:
    """The rests that a new worker should take, judging by the colleagues on the same shift.

    They are those that all colleagues share. If each also takes a longer rest at a time of their
    own, such as a staggered lunch, it is copied from the colleague whose shifts overlap most.
    """

    def shifts(someone: Worker) -> Sequence[Period]:
        return someone.joined_shifts or (instance.horizon,)

    def takes(peer: Worker, rest: Rest) -> bool:
        alike = (own for own in peer.rests if own.duration == rest.duration)
        return any(may_overlap(own, rest) for own in alike) or not _within([rest], shifts(peer))

    def time_together(peer: Worker) -> int:
        pairs = ((a, b) for a in shifts(worker) for b in shifts(peer))
        return sum(max(0, min(a.end, b.end) - max(a.start, b.start)) for a, b in pairs)

    peers = [peer for peer in colleagues if shifts(peer) == shifts(worker)] or colleagues
    peers = list({(peer.joined_shifts, peer.rests): peer for peer in peers}.values())
    taken = dict.fromkeys(rest for peer in peers for rest in peer.rests)
    shared = [rest for rest in taken if all(takes(peer, rest) for peer in peers)]
    usual = _within(sorted(shared, key=lambda rest: rest.earliest - rest.latest), shifts(worker))
    longest = max((rest.duration for rest in usual), default=0)
    if all(any(rest.duration > longest for rest in peer.rests) for peer in peers):
        nearest = max(peers, key=lambda peer: (time_together(peer), -len(peer.rests)))
        usual += _within((r for r in nearest.rests if r.duration > longest), shifts(worker))
    return usual


def _within(rests: Iterable[Rest], shifts: Sequence[Period]) -> list[Rest]:
    """The rests for which the shifts have room, with the starts at which they have."""
    fitted = (
        Rest(max(r.earliest, s.start), min(r.latest, s.end - r.duration), r.duration)
        for r in rests
        for s in shifts
    )
    return [rest for rest in fitted if rest.earliest <= rest.latest]
