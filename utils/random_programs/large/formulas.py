"""Expressions that seldom lose their operands' values, and never fail."""

from typing import Sequence

from ..arithmetic import wrap
from ..expressions import COMPARISONS, DIVISORS, Expressions
from ..library import MATH
from ..scope import Scope, Table
from ..tree import (Binary, Element, Expression, Input, Number, Query, Unary,
                    Variable)
from .shape import LargePlan

FACTORS = [3, 10, 100, 131, 255, 257, 1000, 100_000]


class Formulas(Expressions):
    plan: LargePlan

    def __init__(self, plan: LargePlan, scope: Scope) -> None:
        super().__init__(plan, scope)

    def number(self, value: int) -> Number:
        return Number(wrap(value, self.plan.bits))

    def variable(self) -> Variable:
        names = self.scope.readable
        # The later names are the function's own.
        first = self.dice.randrange(len(names))
        return Variable(names[max(first, self.dice.randrange(len(names)))])

    def leaf(self) -> Expression:
        return self.variable() if self.dice.chance(0.93) else self.constant()

    def any(self, depth: int) -> Expression:
        plan, scope, dice = self.plan, self.scope, self.dice
        plan.nodes += 1
        if depth <= 0:
            return self.leaf()
        below = depth - 1
        return self.one_of([
            (6, lambda: self.binary(["+", "+", "-", "-", "^", "|"], below)),
            (plan.products, lambda: self.product(below)),
            (plan.comparisons, lambda: Binary(
                dice.choice("+-^"), self.comparison(below), self.any(below))),
            (plan.comparisons / 3, lambda: Binary(
                dice.choice("+-^"), self.logical(0), self.any(below))),
            (0.7 * self.can_use(MATH), self.library.number),
            (plan.divisions, lambda: self.quotient(below)),
            (plan.splices, lambda: self.splice(below)),
            (plan.splices / 2, lambda: self.some_bytes(below)),
            (1, lambda: Binary(dice.choice(["<<", ">>"]), self.any(below),
                               Number(dice.randrange(1, plan.bits // 2)))),
            (0.5, lambda: Unary(dice.choice("-~"), self.any(below))),
            (2 * bool(scope.tables),
             lambda: self.element(dice.choice(scope.tables), 0)),
            (0.5 * bool(self.sized()),
             lambda: Query("size", dice.choice(self.sized()))),
            (1.5 * self.can_call(), lambda: self.call(below)),
            (1.5 * (not scope.is_plain), lambda: Expressions.any(self, depth)),
            (0.3 * self.can_use_devices(), self.devices.value),
        ])

    def sized(self) -> list[str]:
        scope = self.scope
        return [*scope.strings, *scope.views,
                *(each.name for each in scope.tables if each.name[0] == "$")]

    def product(self, depth: int) -> Binary:
        factor = self.one_of([
            (3, lambda: self.any(0)),
            (1, self.byte),
            (2, lambda: self.number(self.dice.choice(FACTORS))),
        ])
        return Binary("*", self.any(depth), factor)

    def quotient(self, depth: int) -> Binary:
        self.plan.nodes += 2
        return Binary(self.dice.choice("/%"), self.any(depth),
                      Number(self.dice.choice(DIVISORS[1:])))

    def comparison(self, depth: int) -> Binary:
        return self.binary([*COMPARISONS, "<", ">", "<=", ">="], depth)

    def condition(self, depth: int) -> Expression:
        return self.one_of([
            (4, lambda: self.comparison(depth - 1)),
            (2, lambda: self.masked(depth - 1, [1, 3, 6, 128, 0x180])),
            (1, lambda: Expressions.condition(self, depth)),
            (1.5 * (depth > 0), lambda: self.logical(depth - 1)),
        ])

    def right_side(self, symbol: str, depth: int) -> Expression:
        """Mostly one that leaves something of the place's value."""
        dice = self.dice
        if not self.scope.is_plain and dice.chance(0.25):
            return super().right_side(symbol, depth)
        if symbol in ("/", "%"):
            return Number(dice.choice(DIVISORS[1:]))
        if symbol in ("<<", ">>"):
            return Number(dice.randrange(1, self.plan.bits // 2))
        if symbol == "*":
            return Binary("|", self.any(0), Number(1))
        return self.any(depth)

    def byte(self) -> Expression:
        if not self.scope.is_plain and self.dice.chance(0.3):
            self.plan.nodes += 2
            return Input(whole=False)
        return Binary("&", self.variable(), Number(255))

    def whole_bytes(self) -> int:
        return self.dice.randrange(8, self.plan.bits, 8)

    def splice(self, depth: int) -> Binary:
        """A value of which some bytes are constant, or come from elsewhere."""
        dice, shift = self.dice, self.whole_bytes()
        self.plan.nodes += 1
        high = self.one_of([
            (4, lambda: Binary("<<", self.any(depth), Number(shift))),
            (1, lambda: Binary("&", self.any(depth),
                               self.number(-1 << shift))),
            (1, lambda: self.number(dice.getrandbits(16) << shift)),
        ])
        low = self.one_of([
            (3, self.byte),
            (2 * (not isinstance(high, Number)),
             lambda: Number(dice.getrandbits(shift))),
            (1, lambda: self.masked(0, [(1 << shift) - 1])),
        ])
        return Binary(dice.choice("++|-"), high, low)

    def some_bytes(self, depth: int) -> Expression:
        """A sum or product of which only some bytes are used."""
        dice = self.dice
        self.plan.nodes += 1
        other = self.one_of([(2, self.byte), (1, self.leaf),
                             (1, lambda: self.splice(0))])
        upper = Binary(">>", Binary(dice.choice("++-*"), self.any(depth),
                                    other), Number(self.whole_bytes()))
        if dice.chance(0.3):
            return upper
        return Binary("&", upper, self.number(dice.choice([255, 255, 0xFFFF])))

    def fit(self, name: str, value: Expression) -> Expression:
        """Bounds a value to the width that has been drawn for a name."""
        if name not in self.plan.widths:
            return value
        symbol, constant = self.plan.widths[name]
        self.plan.nodes += 2 if symbol == "%" else 1
        if symbol == ">>":
            # Small values would otherwise all become 0 or -1.
            value = Binary("<<", value, Number(constant))
        return Binary(symbol, value, Number(constant))

    def from_console(self) -> Expression:
        byte = Input(whole=False)
        factor = self.number(self.dice.choice(FACTORS))
        self.plan.nodes += 3
        return self.one_of([
            (3, lambda: Input(whole=True)),
            (1, lambda: byte),
            (3, lambda: Binary("-", Binary("*", byte, factor), byte)),
            (1, lambda: Binary("-", Binary("*", byte, factor),
                               self.constant())),
            (1, lambda: Binary("+", Binary("<<", byte, Number(8)), byte)),
        ])

    def digest(self, names: Sequence[str]) -> Expression:
        """A value that changes if any one of the variables does."""
        self.plan.nodes += len(names)
        value: Expression = Variable(names[0])
        for name in names[1:]:
            value = Binary(self.dice.choice("+-^"), value, Variable(name))
        return value

    def index(self, size: int, depth: int, safe: bool = False) -> Expression:
        dice = self.dice
        mask = (1 << (size.bit_length() - 1)) - 1
        return self.one_of([
            (2, lambda: Number(dice.choice([size - 1, dice.randrange(size)]))),
            (3, lambda: Binary("&", self.varying(depth), Number(mask))),
            (3, lambda: Binary("-", Number(size - 1), Binary(
                "&", self.varying(depth), Number(mask)))),
        ])

    def element(self, table: Table, depth: int, safe: bool = False) -> Element:
        self.plan.nodes += 2
        return spread(table, self.index(table.size, depth))


def spread(table: Table, index: Expression) -> Element:
    if table.stride > 1:
        index = Binary("*", index, Number(table.stride))
    return Element(table.name, index)
