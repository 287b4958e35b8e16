"""Generates calls of the standard library that have an exact result."""

from typing import Callable

from .library import MATH, TEXT
from .scope import Plan
from .tree import Argument, Binary, Call, Expression, Number

# What including a file adds to the image, in nodes, for a chip to have room.
COSTS = {MATH: 50, TEXT: 40}


def include(plan: Plan, wanted: Callable[[int], bool]) -> list[str]:
    """Draws the files. `wanted` is told what each would cost."""
    for name, cost in COSTS.items():
        if wanted(cost):
            plan.includes.append(name)
            plan.nodes += cost
    return [*plan.includes]


class LibraryCalls:
    def __init__(self, plan: Plan, value: Callable[[], Expression]) -> None:
        self.plan = plan
        self.dice = plan.dice
        self.value = value

    def call(self, name: str, *arguments: Argument) -> Call:
        self.plan.nodes += 3
        return Call(name, [*arguments])

    def count(self, most: int) -> Expression:
        """From -2 to `most`, known to the compiler or not."""
        if self.dice.chance(0.6):
            return Number(self.dice.randint(-2, most))
        positive = Binary("&", self.value(), Number(127))
        return Binary("-", Binary("%", positive, Number(most + 3)), Number(2))

    def ends(self) -> list[Expression]:
        """Two numbers, of which the first is the lower."""
        dice, ends = self.dice, set[int]()
        if dice.chance(0.3):
            return [Binary("|", self.value(), Number(-256)),
                    Binary("&", self.value(), Number(0x7FFF))]
        while len(ends) < 2:
            ends.add(dice.edge_value(self.plan.bits))
        return [*map(Number, sorted(ends))]

    def number(self) -> Call:
        dice, value = self.dice, self.value
        return dice.one_of([
            (3, lambda: self.call("scale", value(), value(), self.divisor())),
            (2, lambda: self.call("map", value(), *dice.sample(self.ends(), 2),
                                  value(), value())),
            (2, lambda: self.call("constrain", value(), *self.ends())),
            (2, lambda: self.call("signed", value(),
                                  self.count(self.plan.bits + 1))),
        ])

    def divisor(self) -> Expression:
        if self.dice.chance(0.5):
            return Number(self.dice.edge_value(self.plan.bits) or 1000)
        return Binary("|", self.value(), Number(1))

    def text(self, is_short: bool) -> Call:
        """It has at most 7 bytes if it is short, and otherwise 24."""
        name = self.dice.choice(["hex", "binary", "decimal", "character"])
        value = self.value()
        if name == "character":
            return self.call(name, value)
        if is_short:
            symbol, bound = {"hex": ("&", 0x7FFF), "binary": ("&", 127),
                             "decimal": ("%", 30000)}[name]
            value = Binary(symbol, value, Number(bound))
        elif name == "binary" and self.plan.bits > 16:
            value = Binary("&", value, Number(0xFFFFFF))
        if self.dice.chance(0.3):
            return self.call(name, value)
        return self.call(name, value, self.count(4 if is_short else 20))
