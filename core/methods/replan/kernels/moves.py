"""The changes that the search tries. Each writes edits, and says whether it has any."""

from core.methods.anneal.kernels.compile import entry, inner
from core.methods.replan.kernels.state import (
    MOST_EDITS,
    NEVER,
    NONE,
    State,
    anyone,
    below,
    changing,
    rank,
    seat_before,
    walk,
)
from core.methods.replan.kernels.timing import (
    arrival,
    choose_pause,
    is_fit,
    machine_ready,
    time_for,
)


@inner
def add_edit(state: State, task: int, start: int) -> int:
    """A new edit that, as it stands, leaves the task out."""
    edit = state.counters[0].edits
    state.counters[0].edits += 1
    row = state.edits[edit]
    row.task, row.start, row.size = task, start, 0
    return int(edit)


@inner
def add_member(state: State, edit: int, worker: int) -> None:
    state.teams[edit, state.edits[edit].size] = worker
    state.edits[edit].size += 1


@inner
def _exchanged(state: State, task: int, start: int, one: int, other: int) -> bool:
    """Edits the task so that these two workers take each other's place on it."""
    edit, seat = add_edit(state, task, start), task
    while seat != NONE and state.nodes[seat].owner != NONE:
        owner = state.nodes[seat].owner
        add_member(state, edit, other if owner == one else one if owner == other else owner)
        seat = state.seats[seat].mate
    return is_fit(state, edit)


@inner
def _delay(state: State, end: int, seat: int, succ: int) -> int:
    """How much later than now, and than it is due, `succ` starts after `seat` with this end."""
    if succ == NONE:
        return 0
    limit = max(state.nodes[succ].start, state.tasks[state.seats[succ].task].due)
    return int(max(0, end + walk(state, seat, succ) - limit))


@inner
def _strain(state: State, worker: int, task: int, start: int, size: int, floor: int) -> int:
    """Roughly the seconds of lateness if the worker takes the task at this place in time."""
    pred = seat_before(state, worker, rank(start, task))
    succ = state.nodes[pred].succ
    if state.seats[pred].task == task:
        pred = state.nodes[pred].pred
    if succ != NONE and state.seats[succ].task == task:
        succ = state.nodes[succ].succ
    person, row = state.workers[worker], state.tasks[task]
    work = time_for(state, task, size, worker)
    ready = arrival(state, worker, pred, task, work, floor)[0]
    load = state.nodes[state.counters[0].heads + worker].load
    over = max(0, ready + work - person.closes) + max(0, load + work - person.cap)
    late = max(0, ready - row.due) + _delay(state, ready + work, task, succ)
    idle = min(row.duration, max(0, ready - state.nodes[pred].end - walk(state, pred, task)))
    return int(late + (NEVER if over else 0) + (ready - floor + work) // 4 + idle // 32)


@entry
def gather(state: State, task: int, start: int, size: int, noise: int) -> bool:
    """Edits the task to have the team that seems to suit best. `noise` is in seconds."""
    edit, row, floor = add_edit(state, task, start), state.tasks[task], machine_ready(state, task)
    skilled = False
    if row.pinned != NONE:
        add_member(state, edit, row.pinned)
        skilled = state.skilled[row.pinned, row.skill]
    while state.edits[edit].size < size:
        chosen, least, needs_skill = NONE, 4 * NEVER, state.edits[edit].size == size - 1
        for worker in state.crew:
            able = state.serves[worker, row.machine]
            able &= skilled or not needs_skill or state.skilled[worker, row.skill]
            for place in range(state.edits[edit].size):
                able &= state.teams[edit, place] != worker
            if able:
                strain = _strain(state, worker, task, start, size, floor) + below(state, noise)
                if strain < least:
                    chosen, least = worker, strain
        state.counters[0].effort += len(state.crew) // 2
        if chosen == NONE:
            return False
        add_member(state, edit, chosen)
        skilled |= state.skilled[chosen, row.skill]
    return is_fit(state, edit)


@inner
def _some_start(state: State, task: int) -> int:
    row, node = state.tasks[task], state.nodes[task]
    last = row.due if node.owner == NONE else max(row.due, node.start)
    reach = row.duration << below(state, 3)
    if not below(state, 16):  # perhaps in a later shift
        closes = state.workers[anyone(state)].closes
        reach = 8 * reach if closes == NEVER else max(reach, closes - last)
    first = row.earliest
    if node.owner != NONE and below(state, 2):
        first, last = max(first, node.start - reach), node.start
    return int(first - 1 + below(state, max(0, last - first) + reach))


@inner
def reseat(state: State, task: int) -> bool:
    """The task gets a new time and whoever suits it then."""
    row = state.tasks[task]
    size = row.crew + (below(state, 2) if row.helped else 0)
    noise = (row.duration << below(state, 4)) >> 1
    return gather(state, task, _some_start(state, task), size, noise)


@inner
def hand_back(state: State, task: int) -> bool:
    """The task returns to those who had it."""
    start = state.tasks[task].old_start if below(state, 2) else _some_start(state, task)
    edit, seat = add_edit(state, task, start), task
    while seat != NONE and state.seats[seat].old_owner != NONE:
        add_member(state, edit, state.seats[seat].old_owner)
        seat = state.seats[seat].mate
    return is_fit(state, edit)


@inner
def partner(state: State, seat: int) -> int:
    """Any worker, but often the one who used to have the seat."""
    old = state.seats[seat].old_owner
    if old != NONE and old != state.nodes[seat].owner and below(state, 2):
        return int(old)
    return anyone(state)


@inner
def near(state: State, task: int, worker: int) -> int:
    """One of the worker's tasks at about the time of this one, or NONE."""
    seat = seat_before(state, worker, rank(_some_start(state, task), task))
    if seat >= state.counters[0].heads or not below(state, 3):
        seat = state.nodes[seat].succ
    return NONE if seat == NONE or state.seats[seat].task == task else int(state.seats[seat].task)


@inner
def swap(state: State, seat: int) -> bool:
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
def _crossing(state: State, left: int, right: int) -> int:
    """The delay if two routes trade what follows these seats."""
    one, other = state.nodes[left], state.nodes[right]
    return _delay(state, one.end, left, other.succ) + _delay(state, other.end, right, one.succ)


@inner
def _trade_pauses(state: State, pause: int, other: int) -> None:
    """A stretch has a gap for the rest of the worker who had it, so like rests go with it."""
    a, b, first = state.pauses[pause], state.pauses[other], state.counters[0].pause_nodes
    if a.earliest == b.earliest and a.latest == b.latest:
        one, two = changing(state, first + pause), changing(state, first + other)
        one.start, two.start, one.load, two.load = two.start, one.start, two.load, one.load


@inner
def trade_stretches(state: State, seat: int) -> bool:
    """Two workers trade all tasks from this one on, up to a moment when they can trade back."""
    nodes, seats, one = state.nodes, state.seats, state.nodes[seat].owner
    cut = rank(nodes[seat].start, seats[seat].task) + (not below(state, 4))
    left, right, least = seat_before(state, one, cut), NONE, NEVER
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
    while chances and state.counters[0].edits < MOST_EDITS:
        a, b = nodes[left].succ, nodes[right].succ
        if a == NONE and b == NONE:
            break
        rank_a = rank(NEVER, 0) if a == NONE else rank(nodes[a].start, seats[a].task)
        rank_b = rank(NEVER, 0) if b == NONE else rank(nodes[b].start, seats[b].task)
        left, right = a if rank_a <= rank_b else left, b if rank_b <= rank_a else right
        taken = left if rank_a <= rank_b else right
        if not _exchanged(state, seats[taken].task, nodes[taken].start, one, other):
            state.counters[0].edits -= 1
            break
        if not (going_home and seats[taken].old_owner == one + other - nodes[taken].owner):
            chances -= _crossing(state, left, right) == 0
    if not state.counters[0].edits:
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
def move_rest(state: State, seat: int) -> bool:
    """The rest that is nearest to the seat comes at another time."""
    node = state.nodes[seat]
    first = state.nodes[state.counters[0].heads + node.owner].pause
    index = node.pause - below(state, 2)
    if not first <= index < state.workers[node.owner].pauses_to:
        return False
    pause = state.pauses[index]
    if pause.earliest == pause.latest or index == state.counters[0].held_pause:
        return False
    span = pause.latest - pause.earliest
    offset = min(span, max(0, below(state, span + span // 2 + 2) - span // 4))
    choose_pause(state, node.owner, index, pause.earliest + offset, 1)
    return True
