"""Why there are not fewer workers, or why there is no plan."""

import streamlit as st

from core import Instance, Result
from core.analysis.plan import schedule
from core.analysis.plan.bottleneck import MOST_IN_A_SHORT_PROOF, core_of_proof, has_short_proof
from core.analysis.plan.head_count import fewest_possible, is_needed
from core.analysis.plant.roster import all_alike
from core.charts import gantt
from core.model.phrases import counted
from core.wording.proof import bottleneck_text, what_is_known
from core.wording.tasks import in_floor_words
from pages.widgets.charts import draw
from pages.widgets.text import plain


def fewer(instance: Instance, result: Result) -> None:
    """What is known and where the bottleneck is. A proof is folded, unless it is short and proves
    this plan's head count.
    """
    assert result.metrics is not None
    heads, needed = result.metrics.workers, is_needed(instance, result)
    if heads == 1:
        return
    by_cost = result.status == "optimal" and not needed
    st.subheader("Why not fewer?" if by_cost else f"Why not {heads - 1}?", anchor=False)
    if has_short_proof(instance, result):
        if not all_alike(instance):  # the message may then speak only of cost
            st.markdown(what_is_known(instance, result))
        cause(instance, result)
        return
    st.markdown(plain(f"{what_is_known(instance, result)} {bottleneck_text(instance, result)}"))
    if not result.bottleneck:
        return
    too_few = fewest_possible(instance, result) - 1
    label = f"The proof that {counted(too_few, 'worker')} cannot"
    if by_cost or not too_few:
        label = "The proof of the least possible cost"
    fold = st.expander(label, icon=":material/verified:", key="proof", on_change="rerun")
    if fold.open:
        with fold:
            _message(instance, result)
            _chart(instance, result)


def cause(instance: Instance, result: Result) -> None:
    """A result's own message, as where it has no plan, and the tasks that it names."""
    _message(instance, result)
    if len(result.bottleneck) > MOST_IN_A_SHORT_PROOF:
        fold = st.expander("The tasks in question", key="proof", on_change="rerun")
        if fold.open:
            with fold:
                _chart(instance, result)
    elif result.bottleneck:
        _chart(instance, result)


def _message(instance: Instance, result: Result) -> None:
    st.markdown(plain(in_floor_words(instance, result.message, result.bottleneck)))


def _chart(instance: Instance, result: Result) -> None:
    shown, count = core_of_proof(instance, result), len(result.bottleneck)
    draw(gantt.bottleneck(schedule.windows(instance, shown), instance))
    part = f"These are the {len(shown)} of {count:,} tasks nearest the pinch. "
    st.caption((part if len(shown) < count else "") + gantt.BOTTLENECK_KEY)
