"""Choosing an instance: a demo or a stored one. The choice holds on every page."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from core import Instance, StoreError
from core.formats.samples import DEMOS, demo
from core.jobs.study import STUDIES
from core.model.phrases import counted, rule_names
from core.plants.described import on_day
from core.store import queries
from core.store.database import Database
from pages.widgets import query_parameters
from pages.widgets.persistent_state import persist, recall
from pages.widgets.text import plain, show_error

Value = TypeVar("Value")

KEY = "plant"
"""In the session's state, the id of the chosen plant or the name of a demo."""
TO_CHANGE = "plant_to_change"
"""In the session's state, the id of a plant with which the Plant page is to fill its form."""
CHOICE, DELETING, CHOICE_WIDTH = "plant_choice", "plants_being_deleted", 440


@dataclass(frozen=True)
class Plant:
    instance: Instance
    scenario: str = ""
    id: int | None = None
    key: Hashable = None
    """What results for this plant are remembered under. It changes with the instance."""
    whole: "Plant | None" = None
    """The plant of which this is another day."""

    @property
    def mark(self) -> str:
        """What choices for this plant are kept under. It stays when its figures are changed."""
        return self.whole.mark if self.whole else str(self.id or self.key)

    def on_day(self, day: Instance, name: int | str) -> "Plant":
        if day.tasks == self.instance.tasks:
            return self
        return Plant(day, self.scenario, key=(self.key, name), whole=self)

    @property
    def _shown_day_key(self) -> str:
        return f"shown_day_{self.key}"

    def keep_shown_day(self, day: int | str) -> None:
        if recall(self._shown_day_key) != day:
            persist(self._shown_day_key, day)

    def as_on_savings(self) -> "Plant":
        """Of routines, the drawn day whose plan Savings showed last, and handed out."""
        day = recall(self._shown_day_key)
        if not isinstance(day, int) or not self.instance.routines:
            return self
        return self.on_day(on_day(self.instance, day), day)


def remembered(key: object, compute: Callable[[], Value]) -> Value:
    """The value, computed once for each key's repr. All sessions share it."""
    value: Value = _remembered(repr(key), compute)
    return value


@st.cache_resource(max_entries=64, show_spinner=False)
def _remembered(key: str, _compute: Callable[[], Any]) -> Any:
    return _compute()


def label(name: str, scenario: str, number: int) -> str:
    return f"{name}{f' · {scenario}' if scenario else ''} · #{number}"


def stored_plant(row: queries.Entry) -> Plant:
    database = Database()
    key = str(database.path), row.id, row.name, str(row.created)
    return Plant(remembered(key, lambda: database.load_instance(row.id)), row.scenario, row.id, key)


def select_plant(choice: int | str | None) -> None:
    """Make this stored instance or demo the choice on every page."""
    if (choice := None if choice == DEMOS[0] else choice) != query_parameters.get(KEY):
        query_parameters.put(plant=choice, plan=None)


def expect_deletion(ids: Collection[int]) -> None:
    """Whoever deletes the chosen plant needs no telling, and goes on with the demo."""
    st.session_state[DELETING] = ids


def linked_choice(
    what: str, names: dict[Value, str], chosen: Value, key: str, choose: Callable[[Value], None]
) -> None:
    """A box that shows what the address names. It is empty if that is not among the `names`."""
    st.session_state[key] = chosen if chosen in names else None
    st.selectbox(
        what,
        list(names),
        0 if chosen in names else None,
        _told_apart(names).__getitem__,
        key,
        on_change=lambda: choose(st.session_state[key]),
        placeholder=f"Choose a {what.lower()}",
        label_visibility="collapsed",
        width=CHOICE_WIDTH,
    )


def _told_apart(names: dict[Value, str]) -> dict[Value, str]:
    """The browser knows an option only by its label, so a label that comes again gets a number."""
    seen, labels = Counter[str](), {}
    for value, name in names.items():
        seen[name] += 1
        labels[value] = name if seen[name] == 1 else f"{name} ({seen[name]})"
    return labels


def choose_plant() -> Plant:
    """Draw the choice of plant. No other stands in for one that is gone: the page ends here."""
    rows: dict[int, queries.Entry] = {}
    readable, deleted = True, st.session_state.get(DELETING, ())
    try:
        rows = {row.id: row for row in queries.entries(Database(wait=2))}
    except StoreError as error:
        show_error(error)
        readable = False
    names: dict[int | str, str] = {name: demo(name).name for name in DEMOS}
    studies = {study.scenario for study in STUDIES.values()}
    for key, row in sorted(rows.items(), key=lambda pair: pair[1].scenario in studies):
        names[key] = label(row.name, row.scenario, row.id)
    chosen = query_parameters.get(KEY) or DEMOS[0]
    if readable and chosen not in names and chosen in deleted:
        del st.session_state[DELETING]
        select_plant(chosen := DEMOS[0])
    linked_choice("Plant", names, chosen, CHOICE, select_plant)
    if chosen not in names:
        if readable:
            st.warning(_gone(chosen), icon=":material/delete:")
        st.stop()
    return (
        Plant(demo(chosen), key=chosen) if isinstance(chosen, str) else stored_plant(rows[chosen])
    )


def _gone(wanted: int | str) -> str:
    if isinstance(wanted, str):
        return f"There is no plant “{plain(wanted[:40])}”. Choose one."
    return f"Plant #{wanted} has been deleted, or the link is for another store. Choose another."


def describe(instance: Instance) -> str:
    """Markdown: "38 tasks on 8 machines over 6 hours"."""
    hours = round(instance.horizon.length / 3600, 1)
    size = f"{counted(len(instance.tasks), 'task')} on {counted(len(instance.machines), 'machine')}"
    rules = f", with {rule_names(instance)}" if instance.rules else ""
    return plain(f"{size} over {counted(hours, 'hour')}{rules}")
