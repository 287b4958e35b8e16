"""Texts and calls. Their parts are drawn from few names, and so alias."""

from typing import Sequence, Union

from ..expressions import FUEL, LITERALS, writes_through
from ..library import TEXT
from ..scope import Makers, Table
from ..tree import (BYTES_FOR_C, STRING_INDEX, Argument, Call, Expression,
                    Function, Literal, Parameter, Piece, Place, Reference,
                    SameText, StringEntry, Text, Variable)
from .formulas import Formulas

NUMBERS_FOR_C = "$numbers"


class Arguments(Formulas):
    def recent(self, names: Sequence[str]) -> Variable:
        return Variable(self.dice.choice(
            names[-2:] if self.dice.chance(0.5) else names))

    def other_string(self) -> Union[Variable, StringEntry]:
        count = self.plan.indexed_strings
        if count and not self.scope.is_plain and self.dice.chance(0.3):
            return StringEntry(self.index(count, 0))
        return self.recent(self.scope.strings)

    def text(self, most_parts: int, calls: bool = True) -> Text:
        dice, scope = self.dice, self.scope
        callees = [each for each in scope.functions if each.gives_text]
        text = Text([])
        for _ in range(dice.randint(1, most_parts)):
            self.plan.nodes += 3
            makers: Makers[Piece] = [
                (2 * bool(calls and callees),
                 lambda: self.call_of(dice.choice(callees), 0)),
                (1, lambda: Literal(dice.choice(LITERALS))),
                (1.5 * self.can_use(TEXT),
                 lambda: self.library.text(is_short=True)),
                (3 * bool(scope.views), lambda: self.recent(scope.views)),
                (3 * bool(scope.strings), self.string),
            ]
            text.parts.append(dice.one_of(makers))
        return text

    def string_query(self) -> Expression:
        return SameText(self.text(1), self.text(1))

    def call_of(self, function: Function, depth: int) -> Call:
        self.plan.nodes += 2
        return Call(function.name, [self.argument(each, depth)
                                    for each in function.parameters])

    def argument(self, parameter: Parameter, depth: int) -> Argument:
        name, mode = parameter.name, parameter.mode
        if name == FUEL:
            return self.masked(0, [1])
        if name.startswith(STRING_INDEX):
            return self.string_index()
        if mode == "array":
            return Reference(mode, self.recent(self.arrays_for(parameter)))
        if mode in ("inout", "out"):
            self.plan.nodes += 1
            return Reference(mode, self.referent(parameter))
        if name.startswith(":"):
            # Only the main program joins, or texts would grow with each level.
            return self.text(1 if self.scope.returns else 2, calls=False)
        if self.dice.chance(0.01):
            return self.logical(0)
        return self.fit(name, self.any(depth * self.dice.chance(0.3)))

    def arrays_for(self, parameter: Parameter) -> list[str]:
        arrays = [each for each in self.scope.tables if each.is_array()]
        if parameter.name.startswith((BYTES_FOR_C, NUMBERS_FOR_C)):
            of_bytes = parameter.name.startswith(BYTES_FOR_C)
            return [each.name for each in arrays
                    if each.writable and each.name.startswith("@")
                    and (each.name in self.plan.byte_arrays) == of_bytes]
        return [each.name for each in arrays
                if (each.writable or not writes_through(parameter))
                and not each.name.startswith(BYTES_FOR_C)]

    def referent(self, parameter: Parameter) -> Place:
        scope, dice = self.scope, self.dice
        if parameter.name.startswith(":"):
            return self.string()
        tables = [each for each in scope.tables if self.can_point_into(each)]
        texts = [each for each in tables if each.name.startswith(":")]
        references = [name for name in scope.writable
                      if name.startswith("$ref")]
        makers: Makers[Place] = [
            (2, lambda: self.recent(scope.writable)),
            (6 * bool(references), lambda: self.recent(references)),
            (2 * bool(tables), lambda: self.element(dice.choice(tables), 0)),
            (3 * bool(texts), lambda: self.element(
                Table(dice.choice(texts).name, 2), 0)),
        ]
        return dice.one_of(makers)

    def can_point_into(self, table: Table) -> bool:
        # C has no way to pass a byte where a number is wanted.
        return table.writable and not (
            self.scope.is_plain and table.name.startswith((":", BYTES_FOR_C)))
