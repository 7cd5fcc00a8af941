"""What the exact model of a replan is asked, as plain values that cross between processes."""

from typing import NamedTuple

from core.methods.bounds.exact_question import Question


class Stake(NamedTuple):
    """What a task adds to the score."""

    due: int
    weight: int
    optional: bool
    old_team: list[int | None]
    """Empty if it had none. None stands for one who has gone."""


class Challenge(NamedTuple):
    """Is there a plan with a better score than this?"""

    question: Question
    """Of a worker who is somewhere, the last task is a job, which is pinned and fixed."""
    stakes: list[Stake]
    required: list[int]
    """The workers who count toward the head count in any case."""
    score: tuple[int, ...]
    """Tasks left out, weighted lateness and, if they are to count, tasks moved."""
    whole: bool
    """Whether the best plan is wanted. Otherwise any better one will do."""
