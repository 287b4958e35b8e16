"""Handlers, and ways to share with them that do not depend on timing."""

from dataclasses import replace

from ..privacy import hide
from ..scope import Scope
from ..statements import COMPOUND_OPERATORS
from ..tree import (Array, Assign, Atomic, Binary, Call, Element, Evaluate,
                    For, Function, If, Increment, Literal, Number, Parameter,
                    Print, Query, Reference, Return, StartTimer, Statement,
                    Text, Unary, Update, Variable, Wait)
from .functions import SEALED, Functions
from .statements import LargeStatements

# Set before the timers start, and then only read.
SEEDS = ["@seed1", "@seed2"]
# Every call stores the same value here.
ANSWER = Variable("@answer")
# The first few calls are counted, and each moves the state on.
TICKS, STATE = Variable("@ticks"), Variable("@state")
# Those calls add to it, and so does other code, in whatever order.
TOTAL = Variable("@total")
# Every call negates both, so their sum and their squares stay the same.
PLUS, MINUS = Variable("@plus"), Variable("@minus")
# Every call adds to one what it takes from the other. Other code adds to the
# first without `atomic`, so their sum is wrong if a call is ever lost.
CREDIT, DEBIT = Variable("@credit"), Variable("@debit")
# Every call raises one of these, which other code lowers and waits for.
FLAG, FLAGS, NOTE = "@flag", "@flags", ":n"

GLOBALS = [*SEEDS, FLAG, *(each.name for each in (
    ANSWER, TICKS, STATE, TOTAL, PLUS, MINUS, CREDIT, DEBIT))]


class Timers:
    def __init__(self, functions: Functions, helper: Function) -> None:
        self.functions = functions
        self.plan, self.dice = functions.plan, functions.dice
        self.program = functions.program
        self.program.globals += GLOBALS
        hide(self.program, self.plan, GLOBALS)
        self.counted = Number(self.dice.randint(1, 6))
        self.position = self.dice.randrange(3)
        self.flag = self.declare_flag()
        self.handlers = [self.computing(helper), self.signalling()]
        self.waiter = self.waiting()

    def declare_flag(self) -> Variable | Element:
        name = self.dice.choice([FLAG, FLAGS, NOTE])
        if name == FLAG:
            return Variable(name)
        if name == NOTE:
            self.program.strings.append(name)
            hide(self.program, self.plan, [name])
        else:
            self.program.arrays.append(Array(name, self.dice.chance(0.5), 3))
        return Element(name, Number(self.position))

    def computing(self, helper: Function) -> Function:
        """Works the registers and flags, for well under a millisecond."""
        function = self.functions.declare("tick", [], self.dice.randint(2, 7))
        scope = replace(SEALED, readable=SEEDS)
        statements = self.functions.define(
            function, scope, 30, [helper] * self.dice.randint(0, 1))
        make = LargeStatements(self.plan, replace(
            scope, readable=[*SEEDS, *function.locals, STATE.name])).make
        function.body += [
            Assign(ANSWER, make.digest(function.locals)),
            If(Binary("<", TICKS, self.counted), [
                Evaluate(Increment(TICKS, 1, 0)),
                statements.update(STATE, make.product(1)),
                Assign(TOTAL, Binary("+", TOTAL, STATE))])]
        # An early return would leave the count waiting for ever.
        function.body = [each for each in function.body if not returns(each)]
        function.last = Return(Number(0))
        return function

    def signalling(self) -> Function:
        function = self.functions.declare("tick", [], 0)
        function.body = [Assign(each, Unary("-", each))
                         for each in (PLUS, MINUS)]
        amount = Number(self.dice.edge_value(self.plan.bits) | 0x101)
        function.body += [Update(CREDIT, "+", amount),
                          Update(DEBIT, "-", amount),
                          Assign(self.flag, Number(120))]
        return function

    def waiting(self) -> Call:
        """A call that hands the flag down a few levels, and waits for it."""
        flag = self.flag
        given = Reference("inout", flag)
        parameter = Parameter("$flag", "inout")
        seen: Variable | Element = Variable(parameter.name)
        if isinstance(flag, Element) and self.dice.chance(0.6):
            parameter = (Parameter(":flag", "inout") if flag.table == NOTE
                         else Parameter("$flag", "array"))
            given = Reference(parameter.mode, Variable(flag.table))
            seen = Element(parameter.name, flag.index)
        body: list[Statement] = [
            Assign(seen, Number(0)),
            Wait(Binary("==", seen, Number(0)), self.dice.chance(0.2))]
        for _ in range(self.dice.randint(1, 3)):
            function = self.functions.declare("await", [parameter], 0)
            function.body = body
            body = [Evaluate(Call(function.name, [
                Reference(parameter.mode, Variable(parameter.name))]))]
        return Call(function.name, [given])

    def keeping(self) -> Statement:
        """Passes the text of a string, and lets a handler change it."""
        assert isinstance(self.flag, Element)
        function = self.functions.declare("keep", [Parameter(":view")], 0)
        function.body = [
            Wait(Binary("==", self.flag, Number(0)), sleeps=True),
            Print([Query("size", ":view")])]
        note = Variable(NOTE)
        return Atomic([Assign(note, Text([Literal("ab"[:self.position])])),
                       Evaluate(Call(function.name, [Text([note])]))])

    def start(self, statements: LargeStatements) -> list[Statement]:
        make = statements.make
        return [*(Assign(Variable(name), make.from_console())
                  for name in [*SEEDS, PLUS.name]),
                # No handler runs yet, so here any operator can be used.
                *(statements.update_of(Variable(name),
                                       self.dice.choice(COMPOUND_OPERATORS))
                  for name in SEEDS),
                Assign(MINUS, Unary("-", PLUS)),
                *(StartTimer(self.dice.choice([1, 1, 2]), each.name)
                  for each in self.handlers)]

    def meeting(self, scope: Scope) -> list[Statement]:
        """Some use of what the handlers change."""
        held = LargeStatements(self.plan, replace(
            scope, is_plain=True, functions=[], handler_count=0, returns=""))
        target = held.target()
        self.plan.nodes += 6
        made: list[Statement] = self.dice.one_of([
            (2, lambda: [Evaluate(self.waiter)]),
            (2 * (NOTE in self.program.strings), lambda: [self.keeping()]),
            (1, lambda: [Evaluate(Increment(TOTAL, 1, 0))]),
            (1, lambda: [Update(TOTAL, self.dice.choice("+-"),
                                held.make.any(1))]),
            (2, lambda: [self.racing(held)]),
            (2, lambda: [Atomic([
                Assign(TOTAL, Binary("+", TOTAL, held.make.any(1))),
                *held.any(4)])]),
            (1, lambda: [Atomic([
                held.update(target, Binary("+", PLUS, MINUS))])]),
            (1, lambda: [Assign(target, PLUS),
                         Assign(target, Binary("*", target, target))]),
        ])
        return made

    def racing(self, statements: LargeStatements) -> Statement:
        """Updates a number for so long that a handler is likely to cut in."""
        self.plan.nodes += 4
        update = Update(CREDIT, self.dice.choice("+-"), statements.make.any(0))
        return For(self.plan.fresh("#i"), Number(0), Number(200), None,
                   [update])

    def finish(self, statements: LargeStatements) -> list[Statement]:
        sleeps = self.dice.chance(0.5)
        wait = Wait(Binary("<", TICKS, self.counted), sleeps)
        return [Atomic([wait]) if sleeps else wait,
                Atomic([Update(TOTAL, "+", Binary("+", CREDIT, DEBIT))]),
                *statements.show([ANSWER.name, STATE.name, TOTAL.name])]


def returns(node: Statement) -> bool:
    return isinstance(node, Return) or (
        isinstance(node, If) and any(map(returns, node.then + node.otherwise)))
