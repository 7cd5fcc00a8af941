"""The moves: which stretches to trade, which rest or start to shift, and who helps."""

from core.engine.compiling import inner
from core.engine.randomness import below, chance
from core.engine.records import NONE, UNLIMITED
from core.engine.routes import Stretch
from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.exchange import clash, imbalance, try_exchange
from core.methods.anneal.kernels.pauses import anchor_range, push_route_near_anchors
from core.methods.anneal.kernels.seating import insert, remove
from core.methods.anneal.kernels.state import (
    AnnealState,
    fits,
    is_end,
    is_seated,
    is_task,
    seated_mate,
    start_of,
)
from core.methods.anneal.kernels.timing import commit, propagate, push, roll_back

Trade = tuple[Stretch, Stretch]


@inner
def near(state: AnnealState, task: int) -> int:
    """A task at about the same time."""
    totals = state.totals[0]
    low, high = max(0, task - totals.reach), min(totals.tasks, task + totals.reach + 1)
    return seated_mate(state, low + below(state, high - low))


@inner
def _middle(state: AnnealState, node: int) -> int:
    if not is_task(state, node):
        return UNLIMITED if is_end(state, node) else -UNLIMITED
    return int(state.nodes[node].start + state.nodes[node].work // 2)


@inner
def _last_before(state: AnnealState, node: int, moment: int) -> int:
    """The last node on the route of `node` that is half done by `moment`."""
    while _middle(state, node) > moment:
        node = state.nodes[node].pred
    while _middle(state, state.nodes[node].succ) <= moment:
        node = state.nodes[node].succ
    return node


@inner
def _onward(state: AnnealState, node: int, tasks: int) -> int:
    for _ in range(tasks):
        if is_task(state, state.nodes[node].succ):
            node = state.nodes[node].succ
    return node


@inner
def _can_cross(state: AnnealState, a: int, b: int) -> bool:
    """Whether the two workers could change places after these nodes."""
    first, second = state.nodes[a], state.nodes[b]
    return (
        clash(state, a, first.start + first.work, second.succ) == 0
        and clash(state, b, second.start + second.work, first.succ) == 0
    )


@inner
def _reorder(state: AnnealState, task: int) -> Trade:
    """Move a task one or two places along its own route."""
    node = state.nodes[task]
    target = _onward(state, task, 1 + below(state, 2))
    if target == task or chance(state) < 0.5:
        target = node.pred
        for _ in range(1 + below(state, 2)):
            if is_task(state, target):
                target = state.nodes[target].pred
    if target in (task, node.pred):
        return Stretch(task, task), Stretch(task, task)
    return Stretch(node.pred, task), Stretch(target, target)


@inner
def _tails(state: AnnealState, a: int, b: int) -> Trade:
    """Trade everything after the two nodes."""
    a_end = state.workers[state.nodes[a].owner].end
    b_end = state.workers[state.nodes[b].owner].end
    return Stretch(a, a_end), Stretch(b, b_end)


@inner
def _interlocking(state: AnnealState, task: int, b: int) -> Trade:
    """Trade a stretch around the task, widened until both its ends fit (a Kempe chain)."""
    a_cut, b_cut = state.nodes[task].pred, b
    for _ in range(tuning.LONGEST_STRETCH):
        if _can_cross(state, a_cut, b_cut) and chance(state) < tuning.STOP_AT_A_FIT:
            break
        if _middle(state, a_cut) > _middle(state, b_cut):
            a_cut = state.nodes[a_cut].pred
        elif is_task(state, b_cut):
            b_cut = state.nodes[b_cut].pred
    a_last, b_last = task, b
    for _ in range(tuning.LONGEST_STRETCH):
        if _can_cross(state, a_last, b_last) and chance(state) < tuning.STOP_AT_A_FIT:
            break
        a_next, b_next = state.nodes[a_last].succ, state.nodes[b_last].succ
        if _middle(state, a_next) < _middle(state, b_next):
            a_last = a_next
        elif is_task(state, b_next):
            b_last = b_next
        else:
            break
    return Stretch(a_cut, a_last), Stretch(b_cut, b_last)


@inner
def _few_tasks(state: AnnealState, task: int, b: int) -> Trade:
    """Trade the task, perhaps with the next ones, for up to three of the partner's."""
    a_last = _onward(state, task, int(3 * chance(state) ** 3))
    b_last = _onward(state, b, int(4 * chance(state) ** 2))
    return Stretch(state.nodes[task].pred, a_last), Stretch(b, b_last)


@inner
def _idle_start(state: AnnealState) -> int:
    """The start node of some worker who has no tasks."""
    used = state.totals[0].used
    return start_of(state, state.crew[used + below(state, len(state.crew) - used)])


@inner
def _with_newcomer(state: AnnealState, task: int) -> Trade:
    """Give a worker without tasks the whole route, its tail, or just this task."""
    node, start = state.nodes[task], _idle_start(state)
    kind = chance(state)
    if kind < 0.8:
        return _tails(state, start_of(state, node.owner) if kind < 0.7 else node.pred, start)
    return Stretch(node.pred, task), Stretch(start, start)


@inner
def _choose_partner(state: AnnealState, task: int) -> int:
    """A node on the route of the worker to trade with, who should be able to do the task."""
    totals, partner = state.totals[0], task
    for _ in range(tuning.PARTNER_TRIES):
        if chance(state) < tuning.ANY_WORKER:
            partner = start_of(state, state.crew[below(state, totals.used)])
        else:
            partner = near(state, task)
        if totals.plain or fits(state, state.nodes[partner].owner, task):
            break
    return partner


@inner
def _choose_trade(state: AnnealState, task: int) -> Trade:
    totals, node = state.totals[0], state.nodes[task]
    all_alike = len(state.tables.meets) == 1
    spare = totals.used < len(state.crew) and (not all_alike or totals.used < totals.most)
    if spare and not totals.closed and chance(state) < tuning.NEW_WORKER:
        return _with_newcomer(state, task)
    partner = _choose_partner(state, task)
    if totals.flat_penalty == tuning.STRICT_FLAT_PENALTY and node.earliest == node.latest:
        if state.nodes[partner].owner == node.owner:
            return Stretch(task, task), Stretch(task, task)
        return _interlocking(state, task, _last_before(state, partner, node.start))
    kind = chance(state)
    if kind < tuning.REORDER or state.nodes[partner].owner == node.owner:
        return _reorder(state, task)
    moment = node.start
    if chance(state) < 0.5:
        moment = node.earliest + below(state, node.latest + node.work - node.earliest)
    b = _last_before(state, partner, moment)
    if kind < tuning.REORDER + tuning.TAILS:
        return _tails(state, node.pred, b)
    if kind < tuning.REORDER + tuning.TAILS + tuning.STRETCH:
        return _interlocking(state, task, b)
    return _few_tasks(state, task, b)


@inner
def _on_grid(state: AnnealState, low: int, high: int) -> int:
    step = state.totals[0].step
    return int(low + step * below(state, (high - low) // step + 1))


@inner
def _keep_if(state: AnnealState, allowance: float, patience: int) -> bool:
    if propagate(state, tuning.MOST_UPDATES + patience, False) <= allowance:
        commit(state)
        return True
    roll_back(state)
    return False


@inner
def _shift_rest(state: AnnealState, task: int, allowance: float) -> bool:
    """Move one of the worker's rests before or behind other tasks."""
    worker = state.nodes[task].owner
    person = state.workers[worker]
    index = person.pauses_from + below(state, person.pauses_to - person.pauses_from)
    pause, (low, high) = state.pauses[index], anchor_range(state, worker, index)
    old, kind = pause.anchor, chance(state)
    if kind < tuning.NUDGE:
        reach = int(state.totals[0].scale) // state.totals[0].step * state.totals[0].step
        low, high = max(low, old - 2 * reach), min(high, old + 2 * reach)
    pause.anchor = high if kind > 0.9 else _on_grid(state, low, high)
    kept = _keep_if(state, allowance, push_route_near_anchors(state, worker, old, pause.anchor))
    if not kept:
        pause.anchor = old
    return kept


@inner
def _shift_not_before(state: AnnealState, task: int, allowance: float) -> bool:
    """Hold a task back or release it. A later start shortens the break after it, or lets the task
    before it on its machine start later.
    """
    node = state.nodes[task]
    old = node.not_before
    node.not_before = _on_grid(state, node.earliest, node.latest)
    if chance(state) < 0.3:
        node.not_before = node.earliest
    push(state, task)
    kept = _keep_if(state, allowance, 0)
    if not kept:
        node.not_before = old
    return kept


@inner
def _helpers_place(state: AnnealState, seat: int) -> int:
    """The node after which someone might go to help: one of the crew, or now and then another."""
    totals, lead = state.totals[0], state.nodes[seat].lead
    if totals.used < len(state.crew) and not totals.closed and chance(state) < tuning.NEW_WORKER:
        return _idle_start(state)
    return _last_before(state, _choose_partner(state, lead), state.nodes[lead].start)


@inner
def _side_costs(state: AnnealState) -> float:
    totals = state.totals[0]
    balance = totals.balance_weight * imbalance(state, totals.load, totals.squares)
    return float(balance + totals.walking_weight * totals.walking)


@inner
def _toggle_helper(state: AnnealState, seat: int, allowance: float) -> bool:
    """Send a helper away, or call one."""
    totals, leaving = state.totals[0], is_seated(state, seat)
    previous = state.nodes[seat].pred if leaving else _helpers_place(state, seat)
    used, change = totals.used, -_side_costs(state)
    if leaving:
        change += remove(state, seat)
    else:
        insert(state, seat, previous)
    within = totals.spent <= totals.budget and totals.fewest <= totals.used <= totals.most
    if within or totals.used == used:
        change += _side_costs(state) + propagate(state, tuning.MOST_UPDATES, False)
        if change <= allowance:
            commit(state)
            return True
    if leaving:
        insert(state, seat, previous)
    else:
        remove(state, seat)
    roll_back(state)
    return False


@inner
def try_move(state: AnnealState, task: int, allowance: float, relief: float) -> bool:
    """Try one random move that involves the task."""
    node = state.nodes[task]
    if node.helper != NONE and chance(state) < tuning.HELPER:
        return _toggle_helper(state, node.helper, allowance)
    if chance(state) < tuning.TIMING:
        person = state.workers[node.owner]
        linked = node.before if chance(state) < 0.3 else node.after
        holds = max(linked, node.mate) != NONE and state.totals[0].max_break != UNLIMITED
        if person.pauses_to > person.pauses_from and (not holds or chance(state) < 0.5):
            return _shift_rest(state, task, allowance)
        if holds:
            return _shift_not_before(state, max(node.lead, linked), allowance)
    a, b = _choose_trade(state, task)
    return a.cut != b.cut and try_exchange(state, a, b, allowance, relief)
