"""Gives the program that a seed stands for."""

from typing import Optional

from .assertions import settle_assertions
from .evaluator import Expectation, evaluate
from .generator import Generator
from .large.generator import LargeGenerator
from .large.shape import Room
from .machine import Unusable
from .scope import Dice
from .tree import Program

FEWEST_STEPS = 40
# How often an assertion fails. That wastes the rest of a program, and a large
# one is dear.
SMALL_RISK, LARGE_RISK = 0.08, 0.05


def generate(seed: int, room: Optional[Room], must_fail: bool = False,
             references: int = 0) -> tuple[Program, Expectation]:
    """The seed's first program that ends, and does some work before that.
    It is a small one unless there is a room to fill. It uses devices if it
    is told how many references the ADC has."""
    dice = Dice(seed)
    risk = 1 if must_fail else LARGE_RISK if room else SMALL_RISK
    while True:
        program = (LargeGenerator(dice, room, references).generate() if room
                   else Generator(dice, references).generate())
        try:
            settle_assertions(program, dice, risk)
            expected = evaluate(program)
        except Unusable:
            continue
        if (expected.steps >= FEWEST_STEPS
                and (expected.fault or not must_fail)):
            return program, expected
