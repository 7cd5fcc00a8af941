"""The tabs that ask how the changed plant fares when task times vary."""

import streamlit as st
from streamlit.column_config import NumberColumn, ProgressColumn

from core import Plan
from core.analysis.plan.lateness import Lateness
from core.analysis.plant.names import task_names
from core.analysis.plant.working_days import has_many_days
from core.analysis.staffing.background import Background
from core.analysis.staffing.curves import usual_today
from core.simulation.stress import stress
from core.wording.lateness import lateness_text
from pages.what_if.answers import WhatIf
from pages.widgets.plants import remembered
from pages.widgets.staffing import StaffingSection
from pages.widgets.variation import current_variation, variation_input

RISKS_SHOWN = 8


def bad_day_tab(what_if: WhatIf, shown: Plan) -> None:
    instance, plan = what_if.changed, what_if.plan_at_leisure() or shown
    key = "stress", what_if.key, current_variation(), hash(plan)
    trial = remembered(key, lambda: stress(instance, plan, current_variation()))
    st.subheader(f"Expect {lateness_text(instance, Lateness.of(trial))}.", anchor=False)
    st.caption(f"Everyone follows their list, on {trial.days:,} simulated days. Delays spread.")
    variation_input()
    if risks := trial.at_risk[:RISKS_SHOWN]:
        st.markdown("**Tasks most at risk**")
        names = task_names(instance, (risk.task for risk in risks))
        rows = [
            {
                "Task": names[risk.task],
                "Worker": risk.worker,
                "late": round(risk.late_share, 3),
                "by": risk.mean_lateness,
            }
            for risk in risks
        ]
        share = ProgressColumn(
            "Late on this share of days", format="percent", min_value=0, max_value=1
        )
        columns = {"late": share, "by": NumberColumn("Then by (min)", format="%.1f")}
        st.dataframe(rows, column_config=columns, hide_index=True)


def staffing_tab(what_if: WhatIf, workers: int) -> None:
    """For routines, the head count on paper is that of one day, while the curves cover many."""
    instance, sentence = what_if.changed, st.empty()
    on_paper = None if has_many_days(instance) else workers
    background = Background(on_paper, usual_today(instance))
    StaffingSection(instance, what_if.key, background, what_if.after()).draw(sentence)
