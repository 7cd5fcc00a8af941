"""All the routes that one worker could take, as a network, and the dual prices that they collect.

A **stop** is a task in one **leg** of a worker's day. Rests and the times between shifts part the
legs. Each leg has an opening stop of its own: the start of the day, or the pause before the leg.
Time is cut into cells. A stop has one node for each cell in which it can start, and before those a
**queue** node, for a worker who is early enough for this stop and for all later ones of the leg.
Every arc leads forward in time, and every path from the start of the day is a route.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.engine.compiling import entry, inner
from core.engine.records import NONE, Mask, Numbers, Reals, Records, Tables, record
from core.engine.timing import release_time, walk

STOP = record(
    first=int,  # the cells in which it can start; a leg's tasks are sorted by `first`
    last=int,
    work=int,  # in seconds, like `run`
    run=int,
    task=int,  # NONE for the opening of a leg
    machine=int,
    chain=int,
    dual=int,  # its place among the duals
    opening=int,  # the stops that open its leg and the next, which is NONE at the end
    next_opening=int,
    reach=int,  # the greatest `last` in its leg so far, as a key that ascends
    queue=int,  # its first node
)
BASE = 2.0**128
WIDE = record(digits=float, power=int)
"""A number too large for a float: digits × BASE ** power, with the digits from 1 to BASE."""
BARRED = -(2**40)
"""The power of a node whose odds are 0."""
NEGLIGIBLE = 1e-6
"""So small a part of a worker is not followed."""


class NetworkLayout(NamedTuple):
    stops: Records
    tables: Tables
    longest_walk: int
    cell: int
    """In seconds."""


class Network(NamedTuple):
    """The nodes that can be reached, in order of time. The first is the start of the day."""

    dual: NDArray[np.int32]
    """Each node's place among the duals."""
    arcs_from: NDArray[np.int32]
    targets: NDArray[np.int32]
    """Those of node n are `targets[arcs_from[n] : arcs_from[n + 1]]`."""


@inner
def _node(layout: NetworkLayout, stop: int, ready: int) -> int:
    """Where a worker who is ready in this cell starts the stop. NONE if that is too late."""
    record = layout.stops[stop]
    return int(NONE if ready > record.last else record.queue + 1 + max(0, ready - record.first))


@inner
def _lag(layout: NetworkLayout, origin: int, target: int) -> int:
    """Cells from one stop's start to the other's, or NONE if their machine forbids that order."""
    a, b = layout.stops[origin], layout.stops[target]
    if a.task == NONE:
        return int(a.work // layout.cell)
    if a.chain == b.chain:
        return int(release_time(a, a.work) // layout.cell if a.task < b.task else NONE)
    return int((a.work + walk(layout.tables, a.machine, b.machine)) // layout.cell)


@inner
def _add_arcs(
    layout: NetworkLayout, stop: int, cell: int, targets: NDArray[np.int32], count: int
) -> int:
    """From the stop, started in this cell, to each that could come next. Returns the new count."""
    stops, record = layout.stops, layout.stops[stop]
    end = cell + record.work // layout.cell
    far = cell + (record.work + layout.longest_walk) // layout.cell
    low, high = record.opening + 1, record.next_opening
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if stops[middle].reach < end else (low, middle)
    for other in range(low, record.next_opening):
        if stops[other].first > far:
            targets[count] = stops[other].queue
            count += 1
            break
        lag = _lag(layout, stop, other)
        node = _node(layout, other, cell + lag)
        if lag != NONE and node != NONE:
            targets[count] = node
            count += 1
    targets[count] = _node(layout, record.next_opening, min(end, stops[record.next_opening].last))
    return count + 1


@entry
def connect(
    layout: NetworkLayout,
    nodes: Numbers,
    stop_of: Numbers,
    reached: Mask,
    network: Network,
) -> int:
    """Go through `nodes`, which are in order of time, and add the arcs of those that are reached.

    Returns how many were reached, or NONE if the arcs do not fit. Targets keep their old numbers.
    """
    kept, count = 0, 0
    for node in nodes:
        if not reached[node]:
            continue
        stop, first_arc = stop_of[node], count
        record = layout.stops[stop]
        if count + record.next_opening - record.opening + 2 > len(network.targets):
            return NONE
        network.dual[kept] = record.dual
        if node == record.queue:
            network.dual[kept] = layout.stops[record.opening].dual
            network.targets[count] = node + 1
            count += 1
            if stop + 1 < record.next_opening:
                network.targets[count] = layout.stops[stop + 1].queue
                count += 1
        elif record.next_opening != NONE:
            cell = record.first + node - record.queue - 1
            count = _add_arcs(layout, stop, cell, network.targets, count)
        for arc in range(first_arc, count):
            reached[network.targets[arc]] = True
        kept += 1
        network.arcs_from[kept] = count
    return kept


@entry
def best_routes(network: Network, duals: Numbers, best: Numbers) -> None:
    """The most that can be collected from each node on. A dual of NONE bars its nodes."""
    for node in range(len(network.dual) - 1, -1, -1):
        dual, most = duals[network.dual[node]], 0
        if dual != NONE:
            for arc in range(network.arcs_from[node], network.arcs_from[node + 1]):
                most = max(most, best[network.targets[arc]])
        best[node] = most + dual


@inner
def _scaled(number: Records, power: int) -> float:
    """The digits for a power that is no lower than the number's own."""
    lower = power - number.power
    return float(number.digits * (1.0 if lower == 0 else 1 / BASE if lower == 1 else 0.0))


@entry
def sum_routes(network: Network, odds: Records, sums: Records) -> None:
    """For each node, the sum over all routes from it of the product of their nodes' odds."""
    for node in range(len(network.dual) - 1, -1, -1):
        first, stop = network.arcs_from[node], network.arcs_from[node + 1]
        own, digits, power = odds[network.dual[node]], 1.0, 0
        if own.digits == 0:
            sums[node].digits, sums[node].power = 0.0, BARRED
            continue
        if first < stop:
            digits, power = 0.0, sums[network.targets[first]].power
        for arc in range(first, stop):
            target = sums[network.targets[arc]]
            if target.power > power:
                digits, power = digits / BASE * (target.power == power + 1), target.power
            digits += _scaled(target, power)
        digits, power = digits * own.digits, power + own.power
        while digits >= BASE:
            digits, power = digits / BASE, power + 1
        sums[node].digits, sums[node].power = digits, power


@entry
def spread_worker(
    network: Network,
    odds: Records,
    sums: Records,
    flow: Reals,
    visits: Reals,
) -> None:
    """Send one worker along all routes, in proportion to their odds, and count how often each
    dual is collected. `flow` is room to work in, and is left empty.
    """
    flow[0] = 1.0
    for node in range(len(network.dual)):
        workers, flow[node] = flow[node], 0.0
        if workers < NEGLIGIBLE:
            continue
        visits[network.dual[node]] += workers
        own = odds[network.dual[node]]
        digits, power = sums[node].digits / own.digits, sums[node].power - own.power
        while digits < 0.5:
            digits, power = digits * BASE, power - 1
        share = workers / digits
        for arc in range(network.arcs_from[node], network.arcs_from[node + 1]):
            target = network.targets[arc]
            flow[target] += share * _scaled(sums[target], power)
