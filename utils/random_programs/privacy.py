"""Chooses the names that are private."""

from typing import Iterable

from .scope import Plan
from .tree import PRIVATE_PLACES, Program


def hide(program: Program, plan: Plan, names: Iterable[str]) -> None:
    for name in names:
        if plan.dice.chance(plan.privacy):
            program.private[name] = plan.dice.choice(PRIVATE_PLACES)


def hide_definitions(program: Program, plan: Plan) -> None:
    """Arrays and functions, but not those that C has to see."""
    hide(program, plan, [each.name for each in program.arrays])
    hide(program, plan,
         [each.name for each in program.functions if not each.linkage])
