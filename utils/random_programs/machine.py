"""The evaluator's state, and how expressions and calls act on it."""

from abc import ABC, abstractmethod
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Iterator, Optional, Union

from .arithmetic import Fault, binary, leading_number, unary, wrap
from .bench import MOST_PIXEL_BYTES, Bench, Operand
from .library import FUNCTIONS, Undefined
from .storage import (Cell, Storage, make_globals, new_storage, string_indexes,
                      text_of, write_text)
from .tree import (HANDLERS, Argument, Binary, Call, Device, Element,
                   Expression, Function, Increment, Input, Jump, Leave,
                   Literal, Logical, Number, Parameter, Place, Program, Query,
                   Reference, Return, SameText, Statement, StringEntry, Text,
                   Unary, Variable)


class Unusable(Exception):
    """The program runs too long, or the language leaves its result open."""


@dataclass
class Transfer(Exception):
    """A statement that leaves its block, on the way to where it lands."""
    statement: Union[Leave, Jump, Return]
    value: Union[int, bytes] = 0


class Machine(ABC):
    def __init__(self, program: Program) -> None:
        self.program = program
        self.input = bytearray()
        self.bench = Bench()
        self.reads = self.depth = 0
        self.names = {each.name: each for each in program.functions}
        self.handlers: dict[int, Function] = {}
        self.frame: dict[str, Storage] = {}
        self.globals = make_globals(program)
        self.strings = string_indexes(program)

    @abstractmethod
    def run_block(self, block: list[Statement]) -> None:
        ...

    # Storage

    def storage(self, name: str) -> Storage:
        return self.frame[name] if name in self.frame else self.globals[name]

    def whole(self, place: Union[Variable, StringEntry]) -> Storage:
        if isinstance(place, Variable):
            return self.storage(place.name)
        index = self.number(place.index)
        if index not in self.strings:
            raise Unusable("the number of strings depends on the board")
        return self.globals[self.strings[index]]

    def cell(self, place: Place) -> Cell:
        if not isinstance(place, Element):
            return self.whole(place)[0]
        index = self.number(place.index)
        table = self.storage(place.table)
        if not 0 <= index < len(table):
            raise Fault("index out of range")
        return table[index]

    def new_storage(self, name: str, value: Union[int, bytes] = 0) -> Storage:
        return new_storage(self.program, name, value)

    @contextmanager
    def standing_in(self, values: dict[str, Storage]) -> Iterator[None]:
        """Lends the globals of these names to parameters or a loop."""
        saved = {name: self.globals[name][0].value
                 for name in values if name in self.program.globals}
        for name in saved:
            self.globals[name][0].value = values[name][0].value
            self.frame[name] = self.globals[name]
        try:
            yield
        finally:
            for name, value in saved.items():
                self.globals[name][0].value = value

    # Expressions

    def number(self, node: Expression) -> int:
        bits = self.program.bits
        match node:
            case Number(value):
                return wrap(value, bits)
            case Variable() | Element():
                return self.cell(node).value
            case Input(whole):
                return self.read(bits // 8 if whole else 1)
            case Unary(symbol, operand):
                return unary(symbol, self.number(operand), bits)
            case Logical("and", left, right):
                return int(self.number(left) > 0 and self.number(right) > 0)
            case Logical("or", left, right):
                return int(self.number(left) > 0 or self.number(right) > 0)
            case Binary(symbol, left, right):
                return binary(symbol, self.number(left), self.number(right),
                              bits)
            case Increment(place, before, after):
                cell = self.cell(place)
                cell.store(wrap(cell.value + before, bits))
                taken = cell.value
                cell.store(wrap(taken + after, bits))
                return taken
            case Query(word, name):
                return self.query(word, name)
            case SameText(first, second):
                return int(self.text(first) == self.text(second))
            case Call():
                return int(self.call(node))
            case Device():
                return self.use_device(node)
        raise TypeError(node)

    def query(self, word: str, name: str) -> int:
        if not name.startswith(":"):
            return len(self.storage(name))
        text = text_of(self.storage(name))
        if word == "size":
            return len(text)
        value = leading_number(text)
        if value != wrap(value, self.program.bits):
            raise Unusable("the text holds too large a number")
        return value

    def read(self, count: int) -> int:
        inputs = self.program.inputs
        value = inputs[self.reads % len(inputs)] % 256 ** count
        self.reads += 1
        self.input += value.to_bytes(count, "big")
        return wrap(value, self.program.bits)

    def text(self, node: Text) -> bytes:
        joined = b""
        for part in node.parts:
            if isinstance(part, Literal):
                joined += part.text.encode()
            elif not isinstance(part, Call):
                joined += text_of(self.whole(part))
            elif len(joined) > self.program.string_size:
                raise Unusable("the error may come before or after this call")
            else:
                result = self.call(part)
                assert isinstance(result, bytes)
                joined += result
        return joined

    def value(self, node: Union[Expression, Text]) -> Union[int, bytes]:
        return self.text(node) if isinstance(node, Text) else self.number(node)

    def use_device(self, node: Device) -> int:
        operands: list[Operand] = []
        for each in node.operands:
            if isinstance(each, Reference):
                assert isinstance(each.place, Variable)
                operands.append(self.storage(each.place.name))
            elif operands and isinstance(array := operands[-1], list):
                assert not isinstance(each, Text)
                count = self.number(each)
                if not 0 <= count <= len(array):
                    raise Fault("index out of range")
                if count > MOST_PIXEL_BYTES:
                    raise Unusable("too long a wait")
                operands[-1:] = [array[:count], count]
            else:
                operands.append(self.value(each))
        return self.bench.run(node.form, operands)

    # Calls

    def callee(self, node: Call) -> Function:
        if node.selector is None:
            return self.names[node.name]
        index = self.number(node.selector)
        if not 0 <= index < len(self.globals[HANDLERS]):
            raise Fault("index out of range")
        return self.handlers[index]

    def argument(self, node: Argument) -> Storage:
        match node:
            case Text([Variable() | StringEntry() as string]):
                return [Cell(cell.value, True) for cell in self.whole(string)]
            case Reference("index", Variable(name)):
                return [Cell(index) for index, each in self.strings.items()
                        if each == name]
        if isinstance(node, Text):
            if len(text := self.text(node)) > self.program.string_size:
                raise Unusable("a parameter that is only read may be longer")
            return self.new_storage(":", text)
        if not isinstance(node, Reference):
            return [Cell(self.number(node))]
        if isinstance(node.place, Element):
            return [self.cell(node.place)]
        return self.whole(node.place)

    def bind(self, parameter: Parameter, given: Optional[Storage]) -> Storage:
        if given is None or parameter.mode == "out":
            return self.new_storage(parameter.name, parameter.default or 0)
        return given

    def call_library(self, node: Call) -> Union[int, bytes]:
        bits = self.program.bits
        values = [self.argument(each)[0].value for each in node.arguments]
        try:
            result = FUNCTIONS[node.name](bits, *values)
        except Undefined as error:
            raise Unusable("the library has no result for this") from error
        if isinstance(result, int):
            return wrap(result, bits)
        if len(result) > self.program.string_size:
            raise Unusable("only `print` may take so long a result")
        return result

    def call(self, node: Call) -> Union[int, bytes]:
        if node.name in FUNCTIONS:
            return self.call_library(node)
        function = self.callee(node)
        given = [self.argument(argument) for argument in node.arguments]
        frame = {name: self.new_storage(name)
                 for name in ["result", *function.locals]}
        frame["_args"] = [Cell(each[0].value) for each in given]
        for position, parameter in enumerate(function.parameters):
            frame[parameter.name] = self.bind(
                parameter, given[position] if position < len(given) else None)
        if function.linkage:
            cross_to_or_from_c(function, frame)
        result = self.run_function(function, frame)
        for parameter, target in zip(function.parameters, given):
            if frame[parameter.name] is not target:
                for cell, source in zip(target, frame[parameter.name]):
                    cell.store(source.value)
        return result

    def run_function(self, function: Function,
                     frame: dict[str, Storage]) -> Union[int, bytes]:
        plain = {parameter.name: frame[parameter.name]
                 for parameter in function.parameters if not parameter.mode}
        caller, self.frame = self.frame, frame
        self.depth += 1
        try:
            with self.standing_in(plain):
                self.run_block([*function.body, function.last])
        except Transfer as transfer:
            if isinstance(transfer.statement, Return):
                return transfer.value
        finally:
            self.frame = caller
            self.depth -= 1
        raise Unusable("a reduction took a label or a loop")


def cross_to_or_from_c(function: Function, frame: dict[str, Storage]) -> None:
    """C gets a whole number in place of a byte, and gives only texts."""
    cells = [id(cell) for each in function.parameters if each.mode == "inout"
             for cell in frame[each.name]]
    if function.gives_text and len(set(cells)) < len(cells):
        raise Unusable("a byte may be put back into the text that C gives")
    for parameter in function.parameters:
        given = frame[parameter.name]
        if parameter.name.startswith(":"):
            if function.linkage == "export":
                write_text(given, text_of(given))
        elif parameter.mode == "inout" and given[0].is_byte:
            frame[parameter.name] = [Cell(given[0].value)]
