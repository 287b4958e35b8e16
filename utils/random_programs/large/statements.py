"""Statements whose loops always end, and whose values stay alive."""

from dataclasses import replace
from typing import Optional, Sequence

from ..library import TEXT
from ..scope import Scope
from ..statements import COMPOUND_OPERATORS, Statements, print_values
from ..tree import (Append, Assign, Binary, Call, Element, Evaluate,
                    Expression, For, Function, If, Increment, Jump, Label,
                    Leave, Literal, Number, Print, Return, Statement, Text,
                    Update, Variable, While, WriteNumber)
from .arguments import Arguments
from .shape import LONGEST_TEXT, LargePlan

MOST_NESTING = 2


def counters(sigil: str) -> list[str]:
    """One for each depth of loop. No other code is told of them."""
    return [f"{sigil}turns{depth}" for depth in range(MOST_NESTING)]


def cut(string: str) -> Assign:
    return Assign(Element(string, Number(LONGEST_TEXT)), Number(0))


class LargeStatements(Statements):
    plan: LargePlan
    make: Arguments

    def __init__(self, plan: LargePlan, scope: Scope) -> None:
        super().__init__(plan, scope)
        self.make = Arguments(plan, scope)

    def nested(self, budget: int,
               scope: Optional[Scope] = None) -> list[Statement]:
        inner = replace(scope or self.scope, nesting=self.scope.nesting + 1)
        return LargeStatements(self.plan, inner).block(
            self.dice.randint(1, min(budget, 40 if scope else 12)))

    def any(self, budget: int) -> list[Statement]:
        scope = self.scope
        self.plan.nodes += 1
        nests = scope.nesting < MOST_NESTING
        is_free = not scope.is_plain
        loops = nests and is_free
        return self.dice.one_of([
            (12, self.accumulation),
            (2 * any(each.writable for each in scope.tables), self.store),
            (2.5, self.compound),
            (1.5 * nests, lambda: self.branch(budget)),
            (0.7 * nests, lambda: self.chain(budget)),
            (1 * is_free, self.assertion),
            (1 * self.make.can_use(TEXT), self.formatted),
            (1 * is_free * bool(scope.strings), self.append),
            (3 * is_free, lambda: [print_values(self.make.any(2))]),
            (0.5 * is_free, lambda: [Evaluate(self.make.increment(0))]),
            (0.3 * is_free, self.clamp),
            (0.3 * is_free, self.wrapping_counter),
            (2 * is_free * bool(scope.strings), self.string_statement),
            (0.7 * bool(scope.in_loop or scope.labels), self.early_exit),
            (0.2 * bool(scope.returns), self.unlikely_return),
            (1.5 * loops, lambda: self.counting_loop(budget)),
            (0.5 * loops, lambda: self.while_loop(budget)),
            (1 * loops * bool(self.plan.labels_left),
             lambda: self.labelled(budget)),
            (3 * self.make.can_use_devices(), self.make.devices.any),
        ])

    def target(self) -> Variable:
        own = self.make.variable()
        return own if own.name in self.scope.writable else super().target()

    def update(self, variable: Variable, value: Expression) -> Statement:
        symbol = self.dice.choice("++-^")
        if variable.name not in self.plan.widths and self.dice.chance(0.3):
            return Update(variable, symbol, value)
        return Assign(variable, self.make.fit(
            variable.name, Binary(symbol, variable, value)))

    def compound(self) -> list[Statement]:
        tables = [each for each in self.scope.tables if each.writable]
        place: Variable | Element = self.target()
        if tables and self.dice.chance(0.5):
            place = self.make.element(self.dice.choice(tables), 0)
        name = place.table if isinstance(place, Element) else place.name
        symbols = COMPOUND_OPERATORS
        if name in self.plan.widths and self.dice.chance(0.7):
            # These leave a narrow place narrow.
            if self.dice.chance(0.5):
                return [Update(place, self.dice.choice("^^|&"),
                               self.make.fit(name, self.make.any(1)))]
            symbols = ["/", "%", ">>"]
        return [self.update_of(place, self.dice.choice(symbols))]

    def accumulation(self) -> list[Statement]:
        if self.dice.chance(0.04):
            return [self.update(self.target(), self.make.logical(1))]
        return [self.update(self.target(),
                            self.make.any(self.dice.choice([1, 1, 2])))]

    def store(self) -> list[Statement]:
        table = self.dice.choice(
            [each for each in self.scope.tables if each.writable])
        return [Assign(self.make.element(table, 0),
                       self.make.fit(table.name, self.make.any(1)))]

    def use(self, function: Function) -> list[Statement]:
        """Calls it, and keeps or shows the result."""
        call = self.make.call_of(function, 1)
        if function.gives_text:
            return [self.show_text(call)]
        if self.scope.is_plain:
            result = Variable("result")
            return [Assign(result, call), self.update(self.target(), result)]
        if self.dice.chance(0.5):
            return [print_values(call)]
        return [self.update(self.target(), call)]

    def show_text(self, *parts: Variable | Call) -> Print:
        self.plan.nodes += 2 * len(parts)
        return Print([Text([Literal(" "), *parts])])

    def show(self, names: Sequence[str]) -> list[Statement]:
        """Prints the variables, alone or a few to an item."""
        group = self.dice.choice([1, 3, 3, 6, 6])
        items = [self.make.digest(names[start:start + group])
                 for start in range(0, len(names), group)]
        self.plan.nodes += 2 * len(items)
        return [print_values(*items[start:start + 8])
                for start in range(0, len(items), 8)]

    def string_statement(self) -> list[Statement]:
        make = self.make
        string = make.recent(self.scope.strings)
        self.plan.nodes += 3
        made: list[Statement] = self.dice.one_of([
            (4, lambda: [Assign(string, make.text(2)), cut(string.name)]),
            (3 * make.can_use(TEXT), lambda: [
                Assign(string, Text([make.library.text(is_short=False)])),
                self.show_text(string), cut(string.name)]),
            (1, lambda: [Assign(make.string(), Text([Literal("fresh")]))]),
            (1, lambda: [WriteNumber(make.masked(0, [1023]), string.name)]),
            (2, lambda: [Print([make.text(3)])]),
            (1, lambda: [print_values(make.string_query())]),
        ])
        return made

    def append(self) -> list[Statement]:
        made = super().append()
        match made:
            case [Append(Variable(name))]:
                return [*made, cut(name)]
        return [*made, *map(cut, self.plan.global_strings)]

    def returned(self) -> Return:
        if self.scope.returns == "text":
            return Return(self.make.text(1, calls=False))
        return Return(self.make.any(1))

    def early_exit(self) -> list[Statement]:
        exits: list[Statement] = [Jump(name) for name in self.scope.labels]
        if self.scope.in_loop:
            exits += [Leave("break"), Leave("continue")]
        return [If(self.make.condition(1), [self.dice.choice(exits)])]

    def unlikely_return(self) -> list[Statement]:
        rarely = Binary("==", self.make.masked(0, [15]), Number(5))
        return [If(rarely, [self.returned()])]

    # Loops

    def counting_loop(self, budget: int) -> list[Statement]:
        dice, name = self.dice, self.loop_variable()
        self.plan.nodes += 4
        first = dice.choice([0, 0, 0, 1, -2, 126, 254])
        turns = self.make.one_of([
            (1, lambda: Number(dice.randint(2, 5))),
            (2, lambda: Binary("+", self.make.masked(0, [1, 3]), Number(1))),
        ])
        ends: list[Expression] = [Number(first),
                                  Binary("+", turns, Number(first))]
        if dice.chance(0.2):
            ends.reverse()
        scope = replace(self.scope, in_loop=True,
                        readable=[*self.scope.readable, name])
        return [For(name, ends[0], ends[1], None, self.nested(budget, scope))]

    def counter(self) -> Variable:
        sigil = "$" if self.scope.returns else "@"
        return Variable(counters(sigil)[self.scope.nesting])

    def while_loop(self, budget: int) -> list[Statement]:
        self.plan.nodes += 4
        counter = self.counter()
        turns = Binary("+", self.make.masked(0, [3]), Number(1))
        body = self.nested(budget, replace(self.scope, in_loop=True))
        return [Assign(counter, turns), While(Increment(counter, 0, -1), body)]

    def labelled(self, budget: int) -> list[Statement]:
        self.plan.labels_left -= 1
        name = self.plan.fresh("@l")
        scope = replace(self.scope, labels=[*self.scope.labels, name])
        if self.dice.chance(0.5):
            return [*self.nested(budget, scope),
                    If(self.make.condition(1), [Jump(name)]),
                    *self.nested(budget), Label(name)]
        counter = self.counter()
        return [Assign(counter, self.make.masked(0, [3])), Label(name),
                *self.nested(budget, self.scope),
                If(Increment(counter, 0, -1), [Jump(name)])]
