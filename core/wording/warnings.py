"""Warnings of what the rules allow in a plan, but no plant would do."""

from core.analysis.plan.overwork import LONGEST_PRESENCE, LONGEST_STRETCH, presences, stretches
from core.analysis.plant.roster import paid_for_part_of_a_shift, pays_for_nights
from core.formats.stated import just_fits
from core.model.clock import HOUR
from core.model.day import days
from core.model.instance import Instance
from core.model.phrases import listed
from core.model.plan import Plan
from core.wording.grammar import is_or_are


def plan_warnings(instance: Instance, plan: Plan) -> list[str]:
    """On those who work too long without a rest or are present too long, and on doubtful pay."""
    crew, found = days(instance, plan), []
    rest = "another rest" if all(day.rests for day in crew) else "a lunch rest"
    for lengths, limit, state, advice in (
        (stretches, LONGEST_STRETCH, "at work for {} without a rest", f"Give them {rest}"),
        (presences, LONGEST_PRESENCE, "present for {}", "Give them shifts"),
    ):
        longest = {day.worker.id: max(lengths(day), default=0) for day in crew}
        if names := [name for name, length in longest.items() if length > limit]:
            hours = f"{max(longest.values()) / HOUR:.1f} hours"
            how = state.format(f"up to {hours}" if len(names) > 1 else hours)
            found.append(
                f"{listed(names, 6)} {is_or_are(len(names))} {how}, which is more than "
                f"{limit // HOUR}. {advice}, which may take more workers."
            )
    # An earlier release stored a horizon that it had fitted to the tasks as if it were given.
    if just_fits(instance) and (cut := pay_cut_short(instance)):
        found.append(f"{cut} To count whole shifts, empty the horizon under Instances, Edit.")
    return found + paid_nights(instance)


def pay_cut_short(instance: Instance) -> str:
    if not (names := paid_for_part_of_a_shift(instance)):
        return ""
    return f"For {listed(names, 6)}, only the hours within the working period count as paid."


def paid_nights(instance: Instance) -> list[str]:
    if not pays_for_nights(instance):
        return []
    return [
        f"Workers without shifts are paid for all {instance.horizon.length / HOUR:,.0f} hours of "
        "this list, nights included. Give them shifts, or take the saving from the single days."
    ]
