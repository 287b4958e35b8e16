"""Generates statements."""

from dataclasses import replace
from typing import Optional, Union

from .arithmetic import wrap
from .expressions import Expressions
from .library import TEXT
from .scope import Makers, Plan, Scope
from .tree import (Append, Assert, Assign, Binary, Element, Evaluate,
                   Expression, For, If, Increment, Jump, Label, Leave, Literal,
                   Number, Piece, Print, Query, Return, Statement, Text,
                   Update, Variable, While, WriteNumber)

MOST_NESTING = 3
COMPOUND_OPERATORS = "+ - * / % & | ^ << >>".split()


def print_values(*values: Expression) -> Print:
    statement = Print([])
    for value in values:
        statement.items += [Text([Literal(" ")]), value]
    return statement


class Statements:
    """Each maker gives a list, as some idioms take several statements."""

    def __init__(self, plan: Plan, scope: Scope) -> None:
        self.plan = plan
        self.dice = plan.dice
        self.scope = scope
        self.make = Expressions(plan, scope)

    def block(self, budget: int) -> list[Statement]:
        """Statements of about `budget` nodes in all."""
        end = self.plan.nodes + budget
        block: list[Statement] = []
        while not block or self.plan.nodes < end:
            block += self.any(max(1, (end - self.plan.nodes) // 2))
        return block

    def nested(self, budget: int,
               scope: Optional[Scope] = None) -> list[Statement]:
        inner = replace(scope or self.scope, nesting=self.scope.nesting + 1)
        return Statements(self.plan, inner).block(
            self.dice.randint(1, min(budget, 30)))

    def any(self, budget: int) -> list[Statement]:
        self.plan.nodes += 1
        scope = self.scope
        nests = scope.nesting < MOST_NESTING
        can_leave = bool(scope.in_loop or scope.returns or scope.labels)
        return self.dice.one_of([
            (5, self.assignment),
            (4, self.compound),
            (2, self.assertion),
            (2 * self.make.can_use(TEXT), self.formatted),
            (3, self.accumulation),
            (5, lambda: [print_values(self.make.any(3))]),
            (1, lambda: [Evaluate(self.make.increment(1))]),
            (2, self.clamp),
            (1, self.wrapping_counter),
            (1 * bool(scope.tables), self.guarded_element),
            (3 * self.make.can_call(), self.call),
            (3 * bool(scope.strings), self.string_statement),
            (2 * bool(scope.strings), self.append),
            (1.5 * can_leave, self.early_exit),
            (2.5 * nests, lambda: self.branch(budget)),
            (1.5 * nests, lambda: self.chain(budget)),
            (3 * nests, lambda: self.counting_loop(budget)),
            (1 * nests * bool(scope.tables), self.table_loop),
            (1.5 * nests, lambda: self.while_loop(budget)),
            (2 * nests * bool(self.plan.labels_left),
             lambda: self.labelled(budget)),
            (7 * self.make.can_use_devices(), self.make.devices.any),
        ])

    def one_of(self, makers: Makers[Statement]) -> Statement:
        return self.dice.one_of(makers)

    def target(self) -> Variable:
        return Variable(self.dice.choice(self.scope.writable))

    def assignment(self) -> list[Statement]:
        return [Assign(self.make.place(1), self.make.stored(2))]

    def accumulation(self) -> list[Statement]:
        total = self.target()
        value = Binary(self.dice.choice("++-*^|"), total, self.make.stored(1))
        if self.dice.chance(self.plan.narrowness):
            value = Binary(self.dice.choice("&%"), value,
                           Number(self.dice.choice([127, 255, 256, 32767])))
        return [Assign(total, value)]

    def compound(self) -> list[Statement]:
        return [self.update_of(self.make.place(1),
                               self.dice.choice(COMPOUND_OPERATORS))]

    def update_of(self, place: Union[Variable, Element],
                  symbol: str) -> Update:
        self.plan.nodes += 2
        value = self.make.right_side(symbol, 1)
        if not self.scope.is_plain and self.dice.chance(0.15):
            # The place is read only after the right side has changed it.
            self.plan.nodes += 3
            value = Binary("|", Increment(place, *self.dice.choice(
                [(1, 0), (0, 1), (0, -2)])), Number(1))
        return Update(place, symbol, value)

    def assertion(self) -> list[Statement]:
        """Has only a subject until settle_assertions has seen its values."""
        self.plan.nodes += 5
        if self.dice.chance(0.25):
            return [Assert(self.make.condition(1))]
        variable = self.make.variable()
        symbol = self.dice.choice(["+", "-", "*", "/", "%", ">>", "<<"])
        return [Assert(variable), print_values(
            Binary(symbol, variable, self.make.right_side(symbol, 0)))]

    def call(self) -> list[Statement]:
        call = self.make.call(2)
        if self.dice.chance(0.3):
            return [Evaluate(call)]
        return [print_values(call, self.make.variable())]

    def clamp(self) -> list[Statement]:
        """Bounds a variable by comparisons alone, and then uses it."""
        self.plan.nodes += 6
        variable = self.target()
        low, high = sorted(self.make.constant().value for _ in range(2))
        limits = [("<", low), (">", high)]
        clamps: list[Statement] = [
            If(Binary(symbol + self.dice.choice(["", "="]), variable,
                      Number(bound)), [Assign(variable, Number(bound))])
            for symbol, bound in self.dice.sample(limits,
                                                  self.dice.randint(1, 2))]
        return [*clamps, print_values(Binary(self.dice.choice("+-*"),
                                             variable, self.make.any(1)))]

    def wrapping_counter(self) -> list[Statement]:
        self.plan.nodes += 3
        counter = self.target()
        limit = Number(self.dice.choice([3, 127, 128, 255, 256, 32767]))
        return [If(Binary(self.dice.choice(["==", ">=", ">"]),
                          Increment(counter, 1, 0), limit),
                   [Assign(counter, Number(0))])]

    def guarded_element(self) -> list[Statement]:
        """An index that only its guard, perhaps off by one, keeps in range."""
        self.plan.nodes += 6
        table = self.dice.choice(self.scope.tables)
        index = self.make.variable()
        above = "<=" if self.dice.chance(self.plan.risk * 4) else "<"
        guard = Binary("&&", Binary(">=", index, Number(0)),
                       Binary(above, index, Number(table.size)))
        return [If(guard, [print_values(Element(table.name, index))])]

    def string_statement(self) -> list[Statement]:
        string = self.dice.choice(self.scope.strings)
        return [self.one_of([
            (3, lambda: Assign(self.make.string(), self.make.text(3))),
            (1 * self.make.can_use(TEXT), lambda: Assign(
                Variable(string),
                Text([self.make.library.text(is_short=False)]))),
            (2, lambda: WriteNumber(self.make.any(1), string)),
            (3, lambda: Print([Text([Literal(" ")]), self.make.text(1)])),
        ])]

    def append(self) -> list[Statement]:
        make, string = self.make, self.make.string()
        self.plan.nodes += 4
        value: Union[Expression, Text] = self.dice.one_of([
            (4, lambda: make.text(2)),
            (1, lambda: Text([string])),
            (3, lambda: make.any(1)),
            (1, lambda: make.masked(0, [0x101, 0x140])),
        ])
        return [Append(string, value)]

    def formatted(self) -> list[Statement]:
        """Prints a number through the library, alone or in a join."""
        parts: list[Piece] = [self.make.library.text(is_short=False)]
        space = Literal(" ")
        if self.dice.chance(0.5):
            return [Print([Text([space]), Text(parts)])]
        parts += [space, self.make.library.text(is_short=True)]
        self.dice.shuffle(parts)
        return [Print([Text(parts)])]

    def returned(self) -> Return:
        if self.scope.returns == "text":
            return Return(self.make.text(2))
        return Return(self.make.stored(2))

    def early_exit(self) -> list[Statement]:
        scope = self.scope
        leave = self.one_of([
            (2 * scope.in_loop,
             lambda: Leave(self.dice.choice(["break", "continue"]))),
            (1 * bool(scope.returns), self.returned),
            (3 * bool(scope.labels),
             lambda: Jump(self.dice.choice(scope.labels))),
        ])
        return [If(self.make.condition(1), [leave])]

    def branch(self, budget: int) -> list[Statement]:
        return [If(self.make.condition(2), self.nested(budget),
                   self.nested(budget) if self.dice.chance(0.4) else [])]

    def chain(self, budget: int) -> list[Statement]:
        """An `if` with `elif`s."""
        dice = self.dice
        arms: list[tuple[Expression, list[Statement]]]
        if dice.chance(0.4):
            arms = self.cases(min(dice.choice([3, 5, 9, 30]), 3 + budget))
        else:
            arms = [(self.make.condition(1), self.nested(1 + budget // 4))
                    for _ in range(dice.randint(2, 3))]
        rest = self.nested(1) if dice.chance(0.6) else []
        for condition, block in reversed(arms):
            rest = [If(condition, block, rest, is_elif=True)]
        return rest

    def cases(self, count: int) -> list[tuple[Expression, list[Statement]]]:
        """Arms that test one value, of which LLVM makes a switch or table."""
        dice, target = self.dice, self.target()
        self.plan.nodes += 2 * count
        span = 1 << count.bit_length()
        subject = Binary(dice.choice("&&%"), self.make.variable(),
                         Number(span - 1))
        symbol = dice.choice(["==", "==", "<"])
        keys = dice.sample(range(span), count)
        if symbol == "<":
            keys.sort()
        bits = dice.choice([8, 8, 16, self.plan.bits])
        adds = dice.choice([0, 0, 0.5])

        def arm() -> Statement:
            value = Number(dice.edge_value(bits))
            if dice.chance(adds):
                self.plan.nodes += 1
                return Update(target, dice.choice("+-^"), value)
            return Assign(target, value)

        return [(Binary(symbol, subject, Number(key)), [arm()])
                for key in keys]

    # Loops

    def loop_variable(self) -> str:
        if self.plan.dollar_globals and self.dice.chance(0.4):
            return self.dice.choice(self.plan.dollar_globals)
        return self.plan.fresh("#i" if self.plan.edition == 2026 else "$i")

    def loop_range(
            self) -> tuple[Expression, Expression, Optional[Expression]]:
        """A start, limit and step that mostly give a few turns."""
        dice, make, bits = self.dice, self.make, self.plan.bits
        style = dice.choice(["small", "edge", "near", "stride"])
        if style == "stride":
            stride = dice.choice([-1, 1]) * (
                (1 << (bits - dice.randint(2, 4))) + dice.randint(-1, 1))
            return make.any(1), make.any(1), Number(stride)
        step: Optional[Expression] = dice.one_of([
            (5, lambda: None),
            (3, lambda: Number(dice.choice([1, 2, 3, 7, -1, -2, -5]))),
            (2, lambda: Binary("|", Binary("%", make.any(0), Number(4)),
                               Number(1))),
            (10 * self.plan.risk, lambda: Binary("%", make.any(0), Number(4))),
        ])
        distance = Binary("%", make.any(1), Number(dice.randint(3, 12)))
        if style == "small":
            return Number(dice.randint(-1, 2)), distance, step
        if style == "near":
            start = make.variable()
            return start, Binary("+", start, distance), step
        edge = make.constant().value
        before = wrap(edge + dice.randint(-8, 8), bits)
        return Number(before), Number(edge), step

    def counting_loop(self, budget: int) -> list[Statement]:
        self.plan.nodes += 6
        name = self.loop_variable()
        start, limit, step = self.loop_range()
        scope = replace(self.scope, in_loop=True,
                        readable=[*self.scope.readable, name])
        if self.dice.chance(0.15):
            scope = replace(scope, writable=[*scope.writable, name])
        body = self.nested(budget, scope)
        if self.dice.chance(0.4):
            body.insert(0, print_values(Variable(name)))
        return [For(name, start, limit, step, body)]

    def table_loop(self) -> list[Statement]:
        """Fills or sums a table, with an index that needs no check."""
        self.plan.nodes += 8
        table = self.dice.choice(self.scope.tables)
        name = self.loop_variable()
        make = Expressions(self.plan, replace(
            self.scope, readable=[*self.scope.readable, name]))
        limit: Expression = Number(table.size)
        if table.is_array():
            limit = Query("size", table.name)
        if self.plan.edition == 2021 and not self.dice.chance(self.plan.risk):
            limit = Binary("-", limit, Number(1))
        element = Element(table.name, Variable(name))
        total = self.target()
        body = Assign(total, Binary(self.dice.choice("+-^"), total, element))
        if table.writable and self.dice.chance(0.6):
            body = Assign(element, make.stored(1))
        return [For(name, Number(0), limit, None, [body])]

    def while_loop(self, budget: int) -> list[Statement]:
        """Its first statement moves the variable towards the bound."""
        self.plan.nodes += 5
        variable = self.target()
        bound = self.dice.choice([0, 9, 127, 128, 255, 256, 32767])
        condition, symbol, amount = self.dice.choice([
            (Binary(">", variable, Number(bound)), ">>", 3),
            (Binary(">=", variable, Number(bound + 1)), "/", 10),
            (Binary("<", variable, Number(-bound)), "/", 7),
            (Binary("!=", variable, Number(0)), "/", -16),
            (Binary("&", variable, Number(7)), "+", 1),
            (Binary("&", variable, Number(3)), "-", 1),
        ])
        body = self.nested(budget, replace(self.scope, in_loop=True))
        move = Assign(variable, Binary(symbol, variable, Number(amount)))
        return [While(condition, [move, *body]),
                print_values(variable)]

    def labelled(self, budget: int) -> list[Statement]:
        """A block that jumps leave, or one that a jump repeats."""
        self.plan.labels_left -= 1
        name = self.plan.fresh("@label")
        if self.dice.chance(0.5):
            scope = replace(self.scope, labels=[*self.scope.labels, name])
            skip = If(self.make.condition(1), [Jump(name)])
            return [skip, *self.nested(budget, scope), Label(name)]
        again = Binary("&", Increment(self.target(), 1, 0), Number(3))
        return [Label(name), *self.nested(budget), If(again, [Jump(name)])]
