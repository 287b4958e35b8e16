"""Shapes that wrong code has come from, and that chance seldom makes."""

from ..expressions import FUEL
from ..statements import print_values
from ..tree import (Assign, Binary, Call, Element, Evaluate, If, Number,
                    Parameter, Statement, Variable)
from .functions import Functions
from .statements import LargeStatements


class Idioms:
    """Each gives statements for the main program."""

    def __init__(self, functions: Functions,
                 statements: LargeStatements) -> None:
        self.functions = functions
        self.statements = statements
        self.make = statements.make
        self.plan = statements.plan
        self.dice = statements.dice
        self.arrays = [each for each in statements.scope.tables
                       if each.is_array()]
        self.bytes = [each for each in statements.scope.tables
                      if each.writable
                      and each.name in ("mem", *self.plan.byte_arrays)]

    def any(self) -> list[Statement]:
        self.plan.nodes += 12
        return self.dice.one_of([
            (1, self.shifted_arguments),
            (1, self.alike_products),
            (1, self.masked_test),
            (2, self.doubled_half),
            (self.plan.bits / 8 * bool(self.bytes), self.extreme_choice),
            (2 * bool(self.arrays), self.distant_index),
        ])

    def shifted_arguments(self) -> list[Statement]:
        """A function passes each parameter to itself in an earlier place."""
        names = [self.plan.fresh("$p") for _ in range(self.dice.randint(2, 3))]
        function = self.functions.declare(
            "shift", [Parameter(name) for name in [FUEL, *names]], 0)
        less = Binary(">>", Variable(FUEL), Number(self.plan.bits // 2))
        again = Call(function.name,
                     [less, *map(Variable, names[1:]), self.make.constant()])
        function.body.append(If(Variable(FUEL), [Evaluate(again)],
                                [print_values(Variable(names[0]))]))
        start = [self.make.constant()] * len(names)
        return [Evaluate(Call(function.name, [self.make.variable(), *start]))]

    def alike_products(self) -> list[Statement]:
        """Their lowest bytes' product is the same."""
        factor = self.make.variable()
        low = Binary("&", factor, Number(255))
        return [self.statements.update(
            self.statements.target(),
            Binary(self.dice.choice("+^"), Binary("*", factor, factor),
                   Binary("*", factor, low)))]

    def masked_test(self) -> list[Statement]:
        """The lowest byte of what is compared with 0 is constant."""
        moved = Binary("<<", self.make.variable(), Number(8))
        mask = Number(self.dice.choice([0x180, 0x300, 0x7F00]))
        return [If(Binary("&", moved, mask), [print_values(mask)])]

    def extreme_choice(self) -> list[Statement]:
        """The upper half of the limit is the largest that a half can be."""
        half = self.plan.bits // 2
        limit = ((2**(half - 1) - 1) << half) + self.dice.choice([0, 5])
        # Of bytes, the choice is one that the back end makes itself.
        byte = Element(self.dice.choice(self.bytes).name, Number(0))
        wide = Binary("*", self.make.variable(),
                      self.make.number(0x5851F42D4C957F2D))
        return [If(Binary(">", wide, Number(limit)), [Assign(byte, Number(3))],
                   [Assign(byte, Number(9))])]

    def doubled_half(self) -> list[Statement]:
        """Only the low half comes into a block, but all of it is shifted."""
        value = self.make.variable()
        half = Binary("&", value, self.make.number(0xFFFF))
        moved = Binary("*", half, Number(self.dice.choice([2, 2, 4, 8])))
        target = self.statements.target()
        doubled = self.make.fit(target.name, Binary("-", Number(255), moved))
        return [If(Binary("&", value, Number(15)), [Assign(target, Number(0))],
                   [Assign(target, doubled)]), print_values(target)]

    def distant_index(self) -> list[Statement]:
        """The index is far from the variable that it is made of."""
        table = self.dice.choice(self.arrays)
        first = self.dice.choice([300, 9000, 20_000, 2**(self.plan.bits - 2)])
        last = first + min(table.size - 1, 100)
        held = self.statements.counter()
        return [Assign(held, Binary("+", self.make.variable(), Number(first))),
                If(Binary("<", held, Number(first)),
                   [Assign(held, Number(first))]),
                If(Binary(">", held, Number(last)),
                   [Assign(held, Number(last))]),
                print_values(Element(table.name,
                                     Binary("-", held, Number(first))))]
