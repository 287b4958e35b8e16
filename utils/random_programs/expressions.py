"""Generates expressions."""

from typing import Union

from .devices import Devices
from .library import MATH, TEXT
from .library_calls import LibraryCalls
from .scope import Makers, Plan, Scope, Table
from .tree import (HANDLERS, STRING_INDEX, Argument, Binary, Call, Element,
                   Expression, Function, Increment, Input, Literal, Logical,
                   Number, Parameter, Place, Query, Reference, SameText,
                   StringEntry, Text, Unary, Variable)

COMPARISONS = ["==", "!=", "<", "<=", ">", ">="]
MASKS = [1, 3, 7, 15, 63, 127, 128, 255, 256, 511, 0x7FFF, 0xFF00, 0xFFFF]
DIVISORS = [1, 2, 3, 5, 7, 8, 10, 16, 60, 100, 127, 128, 129, 255, 256, 257,
            1000, 10000, 32767]
LITERALS = ["", "a", "xy", "12", "-7", " 300", "é", "word"]

# A recursive function's first parameter, which counts down to end it.
FUEL = "$fuel"


class Expressions:
    def __init__(self, plan: Plan, scope: Scope) -> None:
        self.plan = plan
        self.dice = plan.dice
        self.scope = scope
        self.library = LibraryCalls(
            plan, lambda: self.any(self.dice.chance(0.25)))
        self.devices = Devices(self)

    def can_use_devices(self) -> bool:
        return self.plan.references > 0 and not self.scope.is_plain

    def can_use(self, file: str) -> bool:
        return file in self.plan.includes and not self.scope.is_plain

    def one_of(self, makers: Makers[Expression]) -> Expression:
        return self.dice.one_of(makers)

    def constant(self) -> Number:
        return Number(self.dice.edge_value(self.plan.bits))

    def variable(self) -> Variable:
        # The latest names are the innermost, and the more interesting.
        names = self.scope.readable
        return Variable(
            self.dice.choice(names[-3:] if self.dice.chance(0.4) else names))

    def any(self, depth: int) -> Expression:
        self.plan.nodes += 1
        if depth <= 0:
            return self.leaf()
        below = depth - 1
        scope = self.scope
        return self.one_of([
            (3, self.leaf),
            (7, lambda: self.binary(["+", "-", "*", "&", "|", "^"], below)),
            (4, lambda: self.division(below)),
            (3, lambda: self.shift(below)),
            (3, lambda: self.bounded(below)),
            (2, lambda: self.condition(below)),
            (1, lambda: self.logical(below)),
            (3 * self.can_use(MATH), self.library.number),
            (1.5, lambda: self.unary(below)),
            (1, lambda: self.increment(below)),
            (3 * bool(scope.tables),
             lambda: self.element(self.dice.choice(scope.tables), below)),
            (3 * self.can_call(), lambda: self.call(below)),
            (0.7 * bool(scope.strings), self.string_query),
            (1.5 * self.can_use_devices(), self.devices.value),
        ])

    def leaf(self) -> Expression:
        return self.one_of([
            (12, self.variable),
            (5, self.constant),
            (1, lambda: Input(self.dice.chance(0.5))),
        ])

    def varying(self, depth: int) -> Expression:
        """No constant, for which a bad index would be a compile error."""
        if depth <= 0 or self.dice.chance(0.5):
            return self.variable()
        return Binary(self.dice.choice("+-^"), self.variable(),
                      self.any(depth - 1))

    def stored(self, depth: int) -> Expression:
        """A value for a variable, parameter or result."""
        if self.dice.chance(self.plan.narrowness):
            return self.bounded(depth)
        return self.any(depth)

    def from_console(self) -> Expression:
        if self.dice.chance(self.plan.narrowness):
            return self.bound(Input(whole=True))
        return Input(whole=True)

    def bounded(self, depth: int) -> Expression:
        return self.bound(self.any(depth))

    def bound(self, value: Expression) -> Expression:
        """Gives it a range that lies on, or just across, a narrow type's."""
        dice = self.dice
        self.plan.nodes += 1
        bounded = self.one_of([
            (5, lambda: Binary("&", value, Number(dice.choice(MASKS)))),
            (3, lambda: Binary("%", value, Number(dice.choice(DIVISORS)))),
            (1, lambda: Binary(">>", value, Number(
                self.plan.bits - dice.choice([7, 8, 9, 15, 16])))),
            (1, lambda: Input(whole=False)),
        ])
        if dice.chance(0.3):
            offset = dice.choice([1, 2, 127, 128, 129, 255, 256, 32767])
            return Binary(dice.choice("+-"), bounded, Number(offset))
        return bounded

    def binary(self, symbols: list[str], depth: int) -> Binary:
        return Binary(self.dice.choice(symbols), self.any(depth),
                      self.any(self.dice.randint(0, max(depth, 0))))

    def unary(self, depth: int) -> Unary:
        symbols = ["-", "-", "~", "~", "not", "sqrt", "numeric"]
        return Unary(self.dice.choice(symbols), self.any(depth))

    def condition(self, depth: int) -> Expression:
        return self.one_of([
            (4, lambda: Binary(self.dice.choice(COMPARISONS), self.variable(),
                               self.constant())),
            (3, lambda: self.binary(COMPARISONS, depth)),
            (2 * (depth > 0), lambda: Binary(self.dice.choice(["&&", "||"]),
                                             self.condition(depth - 1),
                                             self.condition(depth - 1))),
            (2 * (depth > 0), lambda: self.logical(depth - 1)),
            (2, lambda: self.any(depth)),
        ])

    def logical(self, depth: int) -> Expression:
        self.plan.nodes += 3
        return self.one_of([
            (5, lambda: self.join(self.dice.choice(["and", "or"]),
                                  self.clause(depth), self.clause(depth))),
            (1, self.guarded_division),
            (1.5 * bool(self.scope.tables), self.guarded_index),
        ])

    def join(self, word: str, first: Expression,
             *others: Expression) -> Expression:
        is_bracketed = self.dice.chance(0.2)
        for other in others:
            first = Logical(word, first, other, is_bracketed)
        return first

    def clause(self, depth: int) -> Expression:
        """One side of `and` or `or`. Its effects show whether it ran."""
        is_free = not self.scope.is_plain
        return self.one_of([
            (6, lambda: self.condition(depth)),
            (1.5, lambda: self.logical(0)),
            (1.5 * is_free, lambda: self.increment(0)),
            (0.5 * is_free, lambda: Unary("not", self.any(depth))),
            (1.5 * self.can_call(), lambda: self.call(0)),
            (0.5 * is_free * bool(self.scope.strings), self.string_query),
        ])

    def guarded(self, value: Expression,
                *guards: tuple[str, str, Expression, int]) -> Expression:
        """Tests a value that only the guards keep from being an error. Each
        has a comparison that lets it through, and the opposite."""
        self.plan.nodes += 2 * len(guards)
        if self.dice.chance(0.6):
            value = Binary(self.dice.choice(COMPARISONS), value, self.any(0))
        word = self.dice.choice(["and", "or"])
        return self.join(word, *(
            Binary(passes if word == "and" else stops, left, Number(right))
            for passes, stops, left, right in guards), value)

    def guarded_division(self) -> Expression:
        divisor = self.one_of([
            (1, self.variable),
            (1, lambda: Binary("%", self.variable(), Number(3))),
        ])
        # In C, the lowest number over -1 is undefined.
        passes, stops = (">", "<=") if self.scope.is_plain else ("!=", "==")
        return self.guarded(
            Binary(self.dice.choice("/%"), self.any(0), divisor),
            (passes, stops, divisor, 0))

    def guarded_index(self) -> Expression:
        table = self.dice.choice(self.scope.tables)
        index = self.one_of([
            (1, self.variable),
            (1, lambda: Binary("%", self.variable(),
                               Number(min(table.size + 2, 0x7FFF)))),
        ])
        end = table.size + self.dice.chance(self.plan.risk * 4)
        return self.guarded(Element(table.name, index),
                            (">=", "<", index, 0), ("<", ">=", index, end))

    def not_zero(self, depth: int) -> Expression:
        dice = self.dice
        if dice.chance(self.plan.risk):
            return self.any(depth)
        value = self.one_of([
            (5, lambda: Number(dice.choice(DIVISORS))),
            (1, lambda: Number(self.constant().value or 1)),
            (2, lambda: Binary("|", self.any(depth), Number(1))),
            (2, lambda: Binary("+", self.masked(depth, [3, 127, 255]),
                               Number(1))),
        ])
        return Unary("-", value) if dice.chance(0.25) else value

    def masked(self, depth: int, masks: list[int]) -> Binary:
        return Binary("&", self.any(depth), Number(self.dice.choice(masks)))

    def division(self, depth: int) -> Binary:
        self.plan.nodes += 1
        return Binary(self.dice.choice("/%"), self.any(depth),
                      self.not_zero(depth))

    def shift_count(self, depth: int) -> Expression:
        counts = [1, 2, 4, 7, 8, 9, 15, 16, 17, 24, 31, 32, 63, 64, -1]
        return self.one_of([
            (4, lambda: Number(self.dice.choice(counts))),
            (3, lambda: self.masked(depth, [3, 7, 15, 31, 63])),
            (1, lambda: self.any(depth)),
        ])

    def shift(self, depth: int) -> Binary:
        return Binary(self.dice.choice(["<<", ">>"]), self.any(depth),
                      self.shift_count(depth))

    def right_side(self, symbol: str, depth: int) -> Expression:
        """For a compound assignment with this operator."""
        if symbol in ("/", "%"):
            return self.not_zero(depth)
        if symbol in ("<<", ">>"):
            return self.shift_count(depth)
        return self.stored(depth)

    # Places

    def index(self, size: int, depth: int, safe: bool = False) -> Expression:
        dice = self.dice
        if not safe and dice.chance(self.plan.risk):
            # Each of these misses the table only now and then.
            return self.one_of([
                (1, self.variable),
                (1, lambda: Binary("%", self.varying(depth), Number(size))),
                (1, lambda: Binary("%", Binary("&", self.varying(depth),
                                               Number(511)),
                                   Number(size + 1))),
            ])
        mask = (1 << (size.bit_length() - 1)) - 1
        return self.one_of([
            (2, lambda: Number(dice.choice([0, size - 1,
                                            dice.randrange(size)]))),
            (3, lambda: Binary("&", self.varying(depth), Number(mask))),
            (2, lambda: Binary("%", Binary("&", self.varying(depth),
                                           Number(0x7FFF)), Number(size))),
        ])

    def element(self, table: Table, depth: int, safe: bool = False) -> Element:
        self.plan.nodes += 2
        return Element(table.name, self.index(table.size, depth, safe))

    def place(self, depth: int) -> Union[Variable, Element]:
        tables = [table for table in self.scope.tables if table.writable]
        if tables and self.dice.chance(0.3):
            return self.element(self.dice.choice(tables), depth)
        return Variable(self.dice.choice(self.scope.writable))

    def increment(self, depth: int) -> Increment:
        before, after = self.dice.choice(
            [(1, 0), (-1, 0), (0, 1), (0, -1), (2, 0), (1, -2), (-1, 1)])
        return Increment(self.place(depth), before, after)

    # Strings

    def string(self) -> Union[Variable, StringEntry]:
        """One that can be written."""
        indexes = self.scope.string_indexes
        if indexes and self.dice.chance(0.6):
            return StringEntry(Variable(self.dice.choice(indexes)))
        return self.other_string()

    def other_string(self) -> Union[Variable, StringEntry]:
        return Variable(self.dice.choice(self.scope.strings))

    def text(self, most_parts: int, calls: bool = True) -> Text:
        dice = self.dice
        callees = [each for each in self.scope.functions if each.gives_text]
        text = Text([])
        for _ in range(dice.randint(1, most_parts)):
            self.plan.nodes += 1
            if calls and callees and dice.chance(0.4):
                text.parts.append(self.call_of(dice.choice(callees), 0))
            elif self.can_use(TEXT) and dice.chance(0.3):
                text.parts.append(self.library.text(is_short=True))
            elif dice.chance(0.5):
                text.parts.append(Literal(dice.choice(LITERALS)))
            else:
                text.parts.append(self.string())
        return text

    def string_query(self) -> Expression:
        if self.dice.chance(0.3):
            return SameText(self.text(1), self.text(1))
        return Query(self.dice.choice(["size", "number"]),
                     self.dice.choice(self.scope.strings))

    # Calls

    def number_functions(self) -> list[Function]:
        return [each for each in self.scope.functions if not each.gives_text]

    def can_call(self) -> bool:
        return bool(self.number_functions())

    def call(self, depth: int) -> Call:
        dice = self.dice
        if self.scope.handler_count and dice.chance(0.35):
            self.plan.nodes += 4
            selector = self.index(self.scope.handler_count, 0)
            return Call(HANDLERS, [self.stored(depth)
                                   for _ in range(dice.randint(0, 3))],
                        selector)
        return self.call_of(dice.choice(self.number_functions()), depth)

    def call_of(self, function: Function, depth: int) -> Call:
        self.plan.nodes += 2
        parameters = function.parameters
        if (parameters and parameters[-1].default is not None
                and self.dice.chance(0.5)):
            parameters = parameters[:-1]
        return Call(function.name,
                    [self.argument(each, depth - 1) for each in parameters])

    def argument(self, parameter: Parameter, depth: int) -> Argument:
        if parameter.name == FUEL:
            return self.masked(depth, [1, 3])
        if parameter.name.startswith(STRING_INDEX):
            return self.string_index()
        if parameter.mode == "array":
            arrays = [table.name for table in self.scope.tables
                      if table.is_array()
                      and (table.writable or not writes_through(parameter))]
            return Reference("array", Variable(self.dice.choice(arrays)))
        if parameter.mode in ("inout", "out"):
            return Reference(parameter.mode, self.referent(parameter))
        if parameter.name.startswith(":"):
            return self.text(2, calls=False)
        if self.dice.chance(0.04):
            return self.logical(0)
        return self.stored(depth)

    def string_index(self) -> Reference:
        return Reference("index",
                         Variable(self.dice.choice(self.plan.global_strings)))

    def referent(self, parameter: Parameter) -> Place:
        if parameter.name.startswith(":"):
            return Variable(self.dice.choice(self.scope.strings))
        # Whether a reference follows a global or its stand-in is left open.
        lent = self.plan.dollar_globals
        tables = [table for table in self.scope.tables
                  if table.writable and not (lent and table.name == "@")]
        if tables and self.dice.chance(0.4):
            return self.element(self.dice.choice(tables), 0, safe=True)
        return Variable(self.dice.choice(
            [name for name in self.scope.writable if name not in lent]))


def writes_through(parameter: Parameter) -> bool:
    """Only some array parameters are written, so that arrays stay in flash."""
    return parameter.name.startswith("$buffer")
