"""Generates functions, in BIPLAN and in C. Each calls only earlier ones."""

from dataclasses import replace
from typing import Optional, Sequence

from ..expressions import FUEL, writes_through
from ..scope import Scope, Table
from ..tree import (BYTES_FOR_C, STRING_INDEX, Assign, Binary, Function, If,
                    Number, Parameter, Program, Return, Statement, Variable)
from .arguments import NUMBERS_FOR_C
from .shape import LONGEST_TEXT, LargePlan
from .statements import MOST_NESTING, LargeStatements, counters

SMALLEST_ARRAY = 4
# The scope of code that can use only its own variables.
SEALED = Scope(is_plain=True)


def is_ordinary(name: str) -> bool:
    """Whether it is a number that any expression may use."""
    return name.startswith("$") and not name.startswith((FUEL, STRING_INDEX))


def scope_of(function: Function, outer: Scope) -> Scope:
    readable, writable = [*outer.readable], [*outer.writable]
    strings, views, tables = [*outer.strings], [], [*outer.tables]
    in_c = function.linkage == "extern"
    for each in [*function.parameters, *map(Parameter, function.locals)]:
        name = each.name
        if each.mode == "array":
            tables.append(Table(name, SMALLEST_ARRAY,
                                in_c or writes_through(each)))
        elif name.startswith(":view"):
            views.append(name)
            if not in_c:
                tables.append(Table(name, LONGEST_TEXT, writable=False))
        elif name.startswith(":"):
            strings.append(name)
            tables.append(Table(name, LONGEST_TEXT))
        elif is_ordinary(name):
            readable.append(name)
            if each.mode != "in":
                writable.append(name)
    return replace(outer, readable=readable, writable=writable,
                   strings=strings, views=views, tables=tables,
                   string_indexes=function.string_indexes(),
                   returns="text" if function.gives_text else "number")


def numbers_of(function: Function) -> list[str]:
    names = [each.name for each in function.parameters if each.mode != "array"]
    return [*filter(is_ordinary, names + function.locals)]


class Functions:
    def __init__(self, plan: LargePlan, program: Program) -> None:
        self.plan = plan
        self.dice = plan.dice
        self.program = program

    def declare(self, stem: str, parameters: list[Parameter],
                local_count: int) -> Function:
        function = Function(self.plan.fresh(stem), parameters,
                            self.plan.variables("$l", local_count), False, [],
                            Return(Number(0)))
        self.program.functions.append(function)
        return function

    def numbers(self, count: int) -> list[Parameter]:
        """Often wide ones first, so that narrow ones lie far up the stack."""
        plan = self.plan
        if self.dice.chance(0.5):
            names = plan.variables("$p", count)
        else:
            wide = count - self.dice.randint(0, min(count, 4))
            names = [plan.give_width(plan.fresh("$p"),
                                     0.15 if position < wide else 1)
                     for position in range(count)]
        return [Parameter(name, "in" * self.dice.chance(0.1))
                for name in names]

    def references(self, scope: Scope, count: int) -> list[Parameter]:
        """Parameters that can alias one another, or a global."""
        has_strings = bool(scope.strings)
        arrays = [each for each in scope.tables if each.is_array()]
        kinds = self.dice.choices(
            [("$ref", "inout"), ("$values", "array"), ("$buffer", "array"),
             (":view", ""), (":copy", ""), (":ref", "inout"),
             (STRING_INDEX, "")],
            [4, bool(arrays), any(each.writable for each in arrays),
             5 * has_strings, has_strings, 2 * has_strings,
             1.5 * has_strings], k=count)
        # One at most, as the order of copying back is left open.
        if count and self.dice.chance(0.2):
            is_string = has_strings and self.dice.chance(0.5)
            kinds.append((":out" if is_string else "$out", "out"))
        return [Parameter(self.plan.fresh(stem), mode) for stem, mode in kinds]

    def mingle(self, into: list[Parameter],
               others: list[Parameter]) -> list[Parameter]:
        for each in others:
            into.insert(self.dice.randint(0, len(into)), each)
        return into

    def define(self, function: Function, outer: Scope, budget: int,
               callees: Sequence[Function] = ()) -> LargeStatements:
        """Sets every local first and uses it last, to keep all alive."""
        plan, body = self.plan, function.body
        end = plan.nodes + budget
        scope = scope_of(function, outer)
        statements = LargeStatements(plan, scope)
        unset = [name for name in function.locals if name.startswith("$")]
        while unset:
            known = [name for name in scope.readable if name not in unset]
            make = LargeStatements(plan, replace(
                scope, readable=known, functions=[], handler_count=0)).make
            reads = not scope.is_plain and self.dice.chance(0.15)
            name = unset.pop(0)
            body.append(Assign(Variable(name), make.fit(
                name, make.from_console() if reads else make.any(1))))
        pieces = [statements.use(callee) for callee in callees]
        pieces += [[statements.update(Variable(name), statements.make.any(0))]
                   for name in scope.writable if name.startswith("$ref")]
        ending = self.ending(function, statements)
        while plan.nodes < end or not pieces:
            pieces.append(statements.any(max(1, (end - plan.nodes) // 2)))
        self.dice.shuffle(pieces)
        body += [each for piece in pieces for each in piece] + ending
        if not scope.is_plain and scope.nesting < MOST_NESTING:
            function.locals += counters("$")
        return statements

    def ending(self, function: Function,
               statements: LargeStatements) -> list[Statement]:
        scope, names = statements.scope, numbers_of(function)
        self.dice.shuffle(names)
        ending: list[Statement] = []
        if not scope.is_plain:
            printed = self.dice.choice([0, len(names) // 2, len(names) - 1])
            if function.gives_text:
                printed = len(names)
            ending, names = statements.show(names[:printed]), names[printed:]
            own = [*scope.views, *(name for name in scope.strings
                                   if name not in self.program.strings)]
            if own:
                ending.append(statements.show_text(*map(Variable, own)))
        function.last = statements.returned()
        if names and not function.gives_text:
            function.last = Return(statements.make.digest(names))
        return ending

    def leaf(self, outer: Scope, gives_text: bool = False) -> Function:
        """One that is cheap enough to be called from anywhere."""
        function = self.declare("leaf", self.numbers(self.dice.randint(1, 3)),
                                local_count=1)
        function.gives_text = gives_text
        self.define(function, replace(outer, nesting=MOST_NESTING), 12)
        return function

    def worker(self, outer: Scope, budget: int, most_variables: int,
               callees: Sequence[Function]) -> Function:
        """One with a long list of parameters, a large frame, or both."""
        dice = self.dice
        total = max(2, min(most_variables, budget // 7,
                           dice.choice([12, 24, 32, 45, 60])))
        passed = max(1, int(total * dice.choice([0.1, 0.4, 0.7, 0.95])))
        references = self.references(outer, dice.choice([0, 0, 1, 3]))
        function = self.declare(
            "work", self.mingle(self.numbers(passed), references),
            total - passed)
        if outer.strings and dice.chance(0.4):
            function.locals.append(self.plan.fresh(":l"))
        statements = self.define(function, outer, budget - 4 * passed, callees)
        if not callees and dice.chance(0.15):
            self.add_recursion(function, statements)
        return function

    def add_recursion(self, function: Function,
                      statements: LargeStatements) -> None:
        function.parameters.insert(0, Parameter(FUEL))
        call = statements.make.call_of(function, 1)
        call.arguments[0] = Binary("-", Variable(FUEL), Number(1))
        again = If(Variable(FUEL),
                   [statements.update(statements.target(), call)])
        function.body.insert(self.dice.randint(0, len(function.body)), again)

    def relay(self, outer: Scope, callee: Optional[Function]) -> Function:
        """One level of a chain that hands references down."""
        references = self.references(outer, self.dice.randint(2, 4))
        function = self.declare(
            "relay", self.mingle(self.numbers(1), references), local_count=0)
        function.gives_text = bool(outer.strings) and self.dice.chance(0.2)
        self.define(function, replace(outer, nesting=MOST_NESTING), 35,
                    [callee] if callee else [])
        return function

    def through_c(self, outer: Scope, most_numbers: int) -> Function:
        """An extern function, which mostly calls an exported one back."""
        dice = self.dice
        counts = [min(most_numbers, dice.choice([1, 3, 6, 12, 24]))
                  for _ in range(2)]
        kinds = [("$ref", "inout")]
        if outer.strings:
            kinds += [(":view", ""), (":ref", "inout")]
        kinds += sorted({
            (BYTES_FOR_C if each.name in self.plan.byte_arrays
             else NUMBERS_FOR_C, "array")
            for each in outer.tables if each.is_array() and each.writable})
        kinds = [kind for kind in kinds if dice.chance(0.7)]
        callbacks = []
        if dice.chance(0.75):
            callbacks.append(self.exported(outer, counts[0], kinds))
        references = [Parameter(self.plan.fresh(stem), mode)
                      for stem, mode in kinds]
        function = self.declare(
            "foreign", self.mingle(self.numbers(counts[1]), references),
            dice.randint(1, 4))
        function.linkage = "extern"
        function.gives_text = bool(outer.strings) and dice.chance(0.15)
        self.define(function, SEALED, 30 + 3 * sum(counts), callbacks)
        return function

    def exported(self, outer: Scope, count: int,
                 at_hand: list[tuple[str, str]]) -> Function:
        """Takes only such references as its caller has to give."""
        kinds = [("$buffer" if mode == "array" else stem, mode)
                 for stem, mode in at_hand
                 if stem != BYTES_FOR_C and self.dice.chance(0.6)]
        kinds += [(":view", "")] * bool(outer.strings)
        references = [Parameter(self.plan.fresh(stem), mode)
                      for stem, mode in kinds]
        function = self.declare(
            "callback", self.mingle(self.numbers(count), references), 1)
        function.linkage = "export"
        self.define(function, replace(outer, nesting=MOST_NESTING),
                    35 + 2 * count)
        return function
