"""Routes as linked lists, and the exchange of two stretches between them."""

from typing import NamedTuple, Protocol

from core.engine.compiling import inner
from core.engine.records import NONE, Records


class Linked(Protocol):
    @property
    def nodes(self) -> Records:
        """With the fields `pred` and `succ`."""


class Stretch(NamedTuple):
    """The nodes after `cut` up to `last`. It is empty if the two are the same.

    If one stretch of an exchange takes its route's end node along, the other must too.
    """

    cut: int
    last: int


@inner
def link(state: Linked, first: int, second: int) -> None:
    state.nodes[first].succ = second
    if second != NONE:
        state.nodes[second].pred = first


@inner
def splice(state: Linked, a: Stretch, b: Stretch) -> tuple[Stretch, Stretch]:
    """Swap the links, and return the stretches that now follow a's cut and b's cut."""
    a_first, a_onward = state.nodes[a.cut].succ, state.nodes[a.last].succ
    b_first, b_onward = state.nodes[b.cut].succ, state.nodes[b.last].succ
    a_last = a.cut if b.cut == b.last else b.last
    b_last = b.cut if a.cut == a.last else a.last
    if a_last != a.cut:
        link(state, a.cut, b_first)
    if b_last != b.cut:
        link(state, b.cut, a_first)
    link(state, a_last, a_onward)
    link(state, b_last, b_onward)
    return Stretch(a.cut, a_last), Stretch(b.cut, b_last)
