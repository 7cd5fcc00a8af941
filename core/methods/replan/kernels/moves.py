"""The changes that the search tries. Each writes edits, and says whether it has any."""

from core.engine.compiling import entry, inner
from core.engine.randomness import below
from core.engine.records import NONE, UNLIMITED
from core.engine.timing import may_do, need_of
from core.methods.replan.kernels.state import (
    MOST_EDITS,
    ReplanState,
    anyone,
    changing,
    rank,
    seat_before,
    walk_between,
)
from core.methods.replan.kernels.timing import (
    arrival,
    choose_pause,
    is_fit,
    machine_ready,
    time_for,
)


@inner
def add_edit(state: ReplanState, task: int, start: int) -> int:
    """A new edit that, as it stands, leaves the task out."""
    edit = state.totals[0].edits
    state.totals[0].edits += 1
    row = state.edits[edit]
    row.task, row.start, row.size = task, start, 0
    return int(edit)


@inner
def add_member(state: ReplanState, edit: int, worker: int) -> None:
    state.teams[edit, state.edits[edit].size] = worker
    state.edits[edit].size += 1


@inner
def _exchanged(state: ReplanState, task: int, start: int, one: int, other: int) -> bool:
    """Edits the task so that these two workers take each other's place on it."""
    edit, seat = add_edit(state, task, start), task
    while seat != NONE and state.nodes[seat].owner != NONE:
        owner = state.nodes[seat].owner
        if owner in (one, other):
            owner = other if owner == one else one
        add_member(state, edit, owner)
        seat = state.seats[seat].mate
    return is_fit(state, edit)


@inner
def _delay(state: ReplanState, end: int, seat: int, succ: int) -> int:
    """How much later than now, and than it is due, `succ` starts after `seat` with this end."""
    if succ == NONE:
        return 0
    limit = max(state.nodes[succ].start, state.tasks[state.seats[succ].task].latest)
    return int(max(0, end + walk_between(state, seat, succ) - limit))


@inner
def _estimated_lateness(
    state: ReplanState, worker: int, task: int, start: int, size: int, not_before: int
) -> int:
    """Roughly the seconds of lateness if the worker takes the task at this place in time."""
    pred = seat_before(state, worker, rank(start, task))
    succ = state.nodes[pred].succ
    if state.seats[pred].task == task:
        pred = state.nodes[pred].pred
    if succ != NONE and state.seats[succ].task == task:
        succ = state.nodes[succ].succ
    person, row = state.workers[worker], state.tasks[task]
    work = time_for(state, task, size, worker)
    ready = arrival(state, worker, pred, task, work, not_before)[0]
    load = state.nodes[state.totals[0].heads + worker].load
    over = max(0, ready + work - person.closes) + max(0, load + work - person.cap)
    late = max(0, ready - row.latest) + _delay(state, ready + work, task, succ)
    arrives = state.nodes[pred].end + walk_between(state, pred, task)
    idle = min(row.duration, max(0, ready - arrives))
    return int(late + (UNLIMITED if over else 0) + (ready - not_before + work) // 4 + idle // 32)


@entry
def choose_team(state: ReplanState, task: int, start: int, size: int, noise: int) -> bool:
    """Edits the task to have the team that seems to suit best. `noise` is in seconds."""
    edit, row = add_edit(state, task, start), state.tasks[task]
    not_before = machine_ready(state, task)
    for place in range(size):
        chosen, least = NONE, 4 * UNLIMITED
        for worker in state.crew:
            able = may_do(
                state.tables, state.workers[worker].profile, need_of(row, place), row.machine
            )
            for other in range(place):
                able &= state.teams[edit, other] != worker
            if able:
                lateness = _estimated_lateness(state, worker, task, start, size, not_before)
                lateness += below(state, noise)
                if lateness < least:
                    chosen, least = worker, lateness
        state.totals[0].effort += len(state.crew) // 2
        if chosen == NONE:
            return False
        add_member(state, edit, chosen)
    return is_fit(state, edit)


@inner
def _some_start(state: ReplanState, task: int) -> int:
    row, node = state.tasks[task], state.nodes[task]
    last = row.latest if node.owner == NONE else max(row.latest, node.start)
    reach = row.duration << below(state, 3)
    if not below(state, 16):  # perhaps in a later shift
        closes = state.workers[anyone(state)].closes
        reach = 8 * reach if closes == UNLIMITED else max(reach, closes - last)
    first = row.earliest
    if node.owner != NONE and below(state, 2):
        first, last = max(first, node.start - reach), node.start
    return int(first - 1 + below(state, max(0, last - first) + reach))


@inner
def reseat(state: ReplanState, task: int) -> bool:
    """The task gets a new time and whoever suits it then."""
    row = state.tasks[task]
    size = row.crew + (below(state, 2) if row.helpable else 0)
    noise = (row.duration << below(state, 4)) >> 1
    return choose_team(state, task, _some_start(state, task), size, noise)


@inner
def hand_back(state: ReplanState, task: int) -> bool:
    """The task returns to those who had it."""
    start = state.tasks[task].old_start if below(state, 2) else _some_start(state, task)
    edit, seat = add_edit(state, task, start), task
    while seat != NONE and state.seats[seat].old_owner != NONE:
        add_member(state, edit, state.seats[seat].old_owner)
        seat = state.seats[seat].mate
    return is_fit(state, edit)


@inner
def partner(state: ReplanState, seat: int) -> int:
    """Any worker, but often the one who used to have the seat."""
    old = state.seats[seat].old_owner
    if old != NONE and old != state.nodes[seat].owner and below(state, 2):
        return int(old)
    return anyone(state)


@inner
def near(state: ReplanState, task: int, worker: int) -> int:
    """One of the worker's tasks at about the time of this one, or NONE."""
    seat = seat_before(state, worker, rank(_some_start(state, task), task))
    if seat >= state.totals[0].heads or not below(state, 3):
        seat = state.nodes[seat].succ
    return NONE if seat == NONE or state.seats[seat].task == task else int(state.seats[seat].task)


@inner
def swap(state: ReplanState, seat: int) -> bool:
    """Two tasks trade workers, and mostly their places in time too."""
    task, one, other = state.seats[seat].task, state.nodes[seat].owner, partner(state, seat)
    second = near(state, task, other)
    if second == NONE:
        return False
    here, there = state.nodes[task].start, state.nodes[second].start
    if one == other or below(state, 4):
        here, there = there, here
    fit = _exchanged(state, task, here, one, other)
    return fit and _exchanged(state, second, there, one, other)


@inner
def _crossing(state: ReplanState, left: int, right: int) -> int:
    """The delay if two routes trade what follows these seats."""
    one, other = state.nodes[left], state.nodes[right]
    return _delay(state, one.end, left, other.succ) + _delay(state, other.end, right, one.succ)


@inner
def _trade_pauses(state: ReplanState, pause: int, other: int) -> None:
    """Swap the times of two like rests, as each stretch has a gap for its old worker's rest."""
    a, b = state.pauses[pause], state.pauses[other]
    if a.earliest == b.earliest and a.latest == b.latest:
        one, two = changing(state, a.node), changing(state, b.node)
        one.start, two.start = two.start, one.start
        one.take_early, two.take_early = two.take_early, one.take_early


@inner
def trade_stretches(state: ReplanState, seat: int) -> bool:
    """Two workers trade all tasks from this one on, up to a moment when they can trade back."""
    nodes, seats, one = state.nodes, state.seats, state.nodes[seat].owner
    cut = rank(nodes[seat].start, seats[seat].task) + (not below(state, 4))
    left, right, least = seat_before(state, one, cut), NONE, UNLIMITED
    for _ in range(1 + below(state, 2 + len(state.crew) // 3)):
        worker = partner(state, seat)
        if worker != one:
            found = seat_before(state, worker, cut)
            delay = _crossing(state, left, found)
            if delay < least:
                right, least = found, delay
    if right == NONE or least > state.tasks[seats[seat].task].duration:
        return False
    other, chances = nodes[right].owner, 1 + below(state, 1 << below(state, 4))
    pause, other_pause = nodes[left].pause, nodes[right].pause
    going_home = nodes[seats[seat].task].moved and seats[seat].old_owner == other
    while chances and state.totals[0].edits < MOST_EDITS:
        a, b = nodes[left].succ, nodes[right].succ
        if a == NONE and b == NONE:
            break
        rank_a = rank(UNLIMITED, 0) if a == NONE else rank(nodes[a].start, seats[a].task)
        rank_b = rank(UNLIMITED, 0) if b == NONE else rank(nodes[b].start, seats[b].task)
        left, right = a if rank_a <= rank_b else left, b if rank_b <= rank_a else right
        taken = left if rank_a <= rank_b else right
        if not _exchanged(state, seats[taken].task, nodes[taken].start, one, other):
            state.totals[0].edits -= 1
            break
        if not (going_home and seats[taken].old_owner == one + other - nodes[taken].owner):
            chances -= _crossing(state, left, right) == 0
    if not state.totals[0].edits:
        return False
    passed = nodes[left].pause > pause or nodes[right].pause > other_pause
    if (
        passed
        and pause < state.workers[one].pauses_to
        and other_pause < state.workers[other].pauses_to
    ):
        _trade_pauses(state, pause, other_pause)
    return True


@inner
def move_rest(state: ReplanState, seat: int) -> bool:
    """The rest that is nearest to the seat comes at another time."""
    node = state.nodes[seat]
    first = state.nodes[state.totals[0].heads + node.owner].pause
    index = node.pause - below(state, 2)
    if not first <= index < state.workers[node.owner].pauses_to:
        return False
    pause = state.pauses[index]
    if pause.earliest == pause.latest or index == state.totals[0].held_pause:
        return False
    span = pause.latest - pause.earliest
    offset = min(span, max(0, below(state, span + span // 2 + 2) - span // 4))
    choose_pause(state, node.owner, index, pause.earliest + offset, True)
    return True
