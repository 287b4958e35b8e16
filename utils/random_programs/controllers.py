"""Generates a function that is called many times, and keeps state.

Its variables are its own, and change only by the idioms of firmware. So the
range analysis finds tight bounds, which the turns then reach.
"""

from typing import Union

from .arithmetic import wrap
from .scope import Plan
from .statements import print_values
from .tree import (Array, Assign, Binary, Call, Element, Evaluate, Expression,
                   For, Function, If, Input, Number, Parameter, Program,
                   Return, Statement, Update, Variable, WritePin)

MOST_GLOBALS = 5
NODES_OF_IDIOM = 12
# Every board has these, and none has its console there.
PINS = [2, 3, 4]
# The Pico's I2C has the last.
PINS_BESIDE_DEVICES = PINS[:-1]
Place = Union[Variable, Element]


class Controller:
    def __init__(self, plan: Plan, program: Program) -> None:
        self.plan, self.program, self.dice = plan, program, plan.dice
        self.reading = Variable(plan.fresh("$p"))
        self.channel = Variable(plan.fresh("$p"))
        self.pin = Variable(plan.fresh("$p"))
        self.channels = self.dice.choice([2, 4, 8])
        self.start: list[Statement] = []
        self.variables: list[Variable] = []
        self.arrays: list[Array] = []
        self.places: list[Place] = []

    def generate(self, idioms: int) -> list[Statement]:
        """Gives the main program's part."""
        dice = self.dice
        # It is then copied for each constant pin.
        has_pin = dice.chance(0.3)
        body: list[Statement] = []
        if has_pin:
            body += [WritePin(self.pin, self.bit_test()),
                     print_values(self.pin)]
        for _ in range(idioms):
            self.plan.nodes += NODES_OF_IDIOM
            idiom = dice.choice([
                self.wrapping, self.saturating, self.walking, self.filtering,
                self.counting, self.counting_down, self.bounds_test,
                self.neighbours])()
            body += [If(self.bit_test(), idiom)] if dice.chance(0.3) else idiom
        tick = Function(
            self.plan.fresh("tick"),
            [Parameter(each.name) for each in
             [self.reading, self.channel] + [self.pin] * has_pin], [],
            gives_text=False, body=body, last=Return(self.source()))
        self.program.functions.append(tick)

        turn = self.loop_variable()
        reading = Binary("-", Input(whole=False),
                         Number(dice.choice([0, 0, 128])))

        pins = PINS_BESIDE_DEVICES if self.program.has_devices else PINS

        def call() -> Call:
            return Call(tick.name, [
                reading, Binary("&", turn, Number(self.channels - 1)),
                *[Number(dice.choice(pins))] * has_pin])

        # With one call it is inlined, and its variables are kept in registers.
        calls: list[Statement] = [print_values(call())]
        calls += [Evaluate(call())] * dice.chance(0.5)
        return [*self.start, self.loop(turn, dice.randint(9, 30), calls),
                *self.show()]

    def loop_variable(self) -> Variable:
        return Variable(
            self.plan.fresh("#i" if self.plan.edition == 2026 else "$i"))

    def loop(self, variable: Variable, turns: int,
             body: list[Statement]) -> For:
        limit = turns - (self.plan.edition == 2021)
        return For(variable.name, Number(0), Number(limit), None, body)

    def show(self) -> list[Statement]:
        shown: list[Statement] = [print_values(self.number(0),
                                               *self.variables)]
        for array in self.arrays:
            each = self.loop_variable()
            shown.append(self.loop(each, array.size, [
                print_values(Element(array.name, each))]))
        return shown

    def number(self, value: int) -> Number:
        return Number(wrap(value, self.plan.bits))

    def array(self, size: int) -> str:
        array = Array(self.plan.fresh("@a"), False, size)
        self.arrays.append(array)
        self.program.arrays.append(array)
        return array.name

    def place(self, first: int = 0) -> Place:
        """A new variable, or an element for each channel."""
        place: Place
        if len(self.variables) == MOST_GLOBALS or self.dice.chance(0.3):
            name = self.array(self.channels)
            place = Element(name, self.channel)
            self.start.append(Assign(Element(name, Number(1)),
                                     self.number(first)))
        else:
            place = Variable(self.plan.fresh("@c"))
            self.variables.append(place)
            self.program.globals.append(place.name)
            self.start.append(Assign(place, self.number(first)))
        self.places.append(place)
        return place

    def source(self) -> Expression:
        return self.dice.choice([self.reading, *self.places])

    def limit(self) -> int:
        return self.dice.choice([3, 7, 126, 127, 128, 254, 255, 256, 32766])

    def bit_test(self) -> Expression:
        return Binary("&", self.reading, Number(1 << self.dice.randrange(8)))

    def wrapping(self) -> list[Statement]:
        limit, sign = self.limit(), self.dice.choice([1, 1, -1])
        place = self.place(sign * max(0, limit - self.dice.randint(1, 6)))
        test = self.dice.choice(["==", ">=", ">"] if sign > 0 else ["<", "<="])
        reset: list[Statement] = [Assign(place, Number(0))]
        if self.dice.chance(0.3):
            reset.insert(0, print_values(self.source()))
        return [Update(place, "+", Number(sign * self.dice.choice([1, 1, 2]))),
                If(Binary(test, place, Number(sign * limit)), reset)]

    def saturating(self) -> list[Statement]:
        limit = self.limit()
        place = self.place(max(0, limit - self.dice.randint(1, 6)))
        return [If(Binary(self.dice.choice(["<", "<=", "!="]), place,
                          Number(limit)), [Update(place, "+", Number(1))])]

    def counting_down(self) -> list[Statement]:
        place = self.place(self.dice.randint(0, 3))
        test = Binary(self.dice.choice(["<", "<=", "=="]), place, Number(0))
        again = Binary("&", self.reading, Number(self.dice.choice([3, 255])))
        return [Update(place, "-", Number(self.dice.choice([1, 1, 3]))),
                If(test, [Assign(place, again)])]

    def walking(self) -> list[Statement]:
        """Only a sum or a difference is ever tested."""
        target, place = self.source(), self.place(self.dice.randint(-3, 3))
        gap, away, back = self.dice.choice([
            (Binary("-", target, place), "+", "-"),
            (Binary("-", place, target), "-", "+"),
            (Binary("+", place, target), "-", "+")])
        slack, step = self.dice.choice([0, 2]), self.dice.choice([1, 60, 129])
        return [If(Binary(symbol, gap, Number(bound)),
                   [Update(place, way, Number(step))])
                for symbol, bound, way in [(">", slack, away),
                                           ("<", -slack, back)]]

    def filtering(self) -> list[Statement]:
        target = Binary("*", self.source(),
                        Number(self.dice.choice([1, 1, 128, 257])))
        place = self.place(self.dice.edge_value(self.dice.choice([8, 16, 64])))
        symbol, amount = self.dice.choice([(">>", 1), (">>", 3), ("/", 2),
                                           ("/", 3), ("/", 8)])
        if self.dice.chance(0.4):
            return [Update(place, "-", Binary(symbol, place, Number(amount))),
                    Update(place, "+", target)]
        return [Update(place, "+", Binary(symbol, Binary("-", target, place),
                                          Number(amount)))]

    def counting(self) -> list[Statement]:
        """Has no bound, and soon carries into its upper bytes."""
        dice = self.dice
        edge = dice.choice([0, 1 << 8, 1 << 16, 1 << 24, 1 << 31, 1 << 32])
        step = dice.choice([1, 1, 2, 32, 33, -1, -1, -32])
        amounts: list[Expression] = [
            Number(step), Number(step), self.reading,
            Binary("&", self.source(), self.number(0xFFFF))]
        added = dice.choice(amounts)
        place = self.place(edge - step * dice.randint(1, 5))
        twin = self.number(edge + dice.choice([0, 1 << 8, 1 << 24]))
        return [Update(place, "+", added),
                If(Binary(dice.choice(["==", "!="]), place, twin),
                   [print_values(self.channel)])]

    def bounds_test(self) -> list[Statement]:
        subject, place = self.source(), self.place()
        limit = Number(self.dice.choice([1, 16, 128, 256]))
        below = Binary("<", subject, Number(self.dice.choice([0, 0, 1])))
        return [If(below, [Assign(place, Number(7))], [
            If(Binary(">=", subject, limit),
               [Assign(place, Number(self.dice.choice([7, 7, 9])))],
               [Assign(place, subject)])])]

    def neighbours(self) -> list[Statement]:
        """A short loop, whose indexes start above or below the array."""
        size, shift = self.dice.randint(3, 9), self.dice.choice([0, 2, -3])
        name, each = self.array(size), self.loop_variable()
        here, beside = (Element(name, Binary("+", each, Number(by - shift)))
                        for by in (0, 1))
        moves = self.loop(each, shift + size - 1, [Assign(here, beside)])
        moves.start = Number(shift)
        return [moves, Assign(Element(name, Number(size - 1)), self.source())]
