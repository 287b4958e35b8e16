"""Works out what a program must print, sharing no code with biplanc."""

from contextlib import contextmanager
from dataclasses import dataclass
from typing import Iterator, Optional, Union

from .arithmetic import Fault, binary, leading_number, unary, wrap
from .printer import print_program
from .storage import (Cell, Storage, make_globals, new_storage, text_of,
                      write_text)
from .tree import (HANDLERS, Argument, Assign, Binary, Call, Element, Evaluate,
                   Expression, For, Function, If, Increment, Input, Jump,
                   Label, Leave, Literal, Number, Parameter, Place, Print,
                   Program, Query, Reference, Return, SameText, SetFunction,
                   Statement, Text, Unary, Variable, While, WriteNumber)

# These keep a run short in an emulator, and within the stack of an Uno.
MOST_STEPS = 4000
MOST_DEPTH = 6
MOST_INPUT = 300
MOST_OUTPUT = 3000


class Unusable(Exception):
    """The program runs too long, or the language leaves its result open."""


@dataclass
class Expectation:
    source: str
    input: bytes
    output: bytes
    # The line and reason of the run-time error that ends the program.
    fault: Optional[tuple[int, str]]
    steps: int


class Stopped(Exception):
    """The program has reached a `stop`."""


@dataclass
class Transfer(Exception):
    """A statement that leaves its block, on the way to where it lands."""
    statement: Union[Leave, Jump, Return]
    value: Union[int, bytes] = 0


class Evaluator:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.listing = print_program(program)
        self.input = bytearray()
        self.output = bytearray()
        self.reads = self.steps = self.depth = 0
        self.names = {each.name: each for each in program.functions}
        self.handlers: dict[int, Function] = {}
        self.frame: dict[str, Storage] = {}
        self.globals = make_globals(program)

    def run(self) -> Expectation:
        ending = None
        try:
            self.run_block(self.program.main)
        except Fault as fault:
            ending = (fault.line or 0, fault.reason)
        except Stopped:
            pass
        except (Transfer, KeyError) as error:
            raise Unusable("a reduction took something needed") from error
        return Expectation(self.listing.text(), bytes(self.input),
                           bytes(self.output), ending, self.steps)

    # Storage

    def storage(self, name: str) -> Storage:
        return self.frame[name] if name in self.frame else self.globals[name]

    def cell(self, place: Place) -> Cell:
        if isinstance(place, Variable):
            return self.storage(place.name)[0]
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
            elif isinstance(part, Variable):
                joined += text_of(self.storage(part.name))
            elif len(joined) > self.program.string_size:
                raise Unusable("the error may come before or after this call")
            else:
                result = self.call(part)
                assert isinstance(result, bytes)
                joined += result
        return joined

    def value(self, node: Union[Expression, Text]) -> Union[int, bytes]:
        return self.text(node) if isinstance(node, Text) else self.number(node)

    # Calls

    def callee(self, node: Call) -> Function:
        if node.selector is None:
            return self.names[node.name]
        index = self.number(node.selector)
        if not 0 <= index < len(self.globals[HANDLERS]):
            raise Fault("index out of range")
        return self.handlers[index]

    def argument(self, node: Argument) -> Storage:
        if isinstance(node, Text):
            if len(text := self.text(node)) > self.program.string_size:
                raise Unusable("a parameter that is only read may be longer")
            return self.new_storage(":", text)
        if not isinstance(node, Reference):
            return [Cell(self.number(node))]
        if isinstance(node.place, Variable):
            return self.storage(node.place.name)
        return [self.cell(node.place)]

    def bind(self, parameter: Parameter, given: Optional[Storage]) -> Storage:
        if given is None or parameter.mode == "out":
            return self.new_storage(parameter.name, parameter.default or 0)
        return given

    def call(self, node: Call) -> Union[int, bytes]:
        function = self.callee(node)
        given = [self.argument(argument) for argument in node.arguments]
        frame = {name: self.new_storage(name)
                 for name in ["result", *function.locals]}
        frame["_args"] = [Cell(each[0].value) for each in given]
        for position, parameter in enumerate(function.parameters):
            frame[parameter.name] = self.bind(
                parameter, given[position] if position < len(given) else None)
        result = self.run_function(function, frame)
        for parameter, target in zip(function.parameters, given):
            if parameter.mode == "out":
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

    # Statements

    def run_block(self, block: list[Statement]) -> None:
        self.count_step()
        position = 0
        while position < len(block):
            node = block[position]
            position += 1
            try:
                self.run_statement(node)
            except Fault as fault:
                fault.line = fault.line or self.listing.line_of[id(node)]
                raise
            except Transfer as transfer:
                jump = transfer.statement
                if not (isinstance(jump, Jump) and Label(jump.name) in block):
                    raise
                position = block.index(Label(jump.name))

    def count_step(self) -> None:
        self.steps += 1
        if (self.steps > MOST_STEPS or self.depth > MOST_DEPTH
                or len(self.input) > MOST_INPUT
                or len(self.output) > MOST_OUTPUT):
            raise Unusable("too long a run")

    def run_statement(self, node: Statement) -> None:
        self.count_step()
        match node:
            case Assign(Variable(name), Text() as text):
                write_text(self.storage(name), self.text(text))
            case Assign():
                self.assign(node)
            case Evaluate(expression):
                self.number(expression)
            case Print(items):
                for item in items:
                    self.print_item(item)
            case WriteNumber(value, string):
                digits = b"%d" % self.number(value)
                write_text(self.storage(string), digits, clear=False)
            case SetFunction(target, function):
                if isinstance(target, int):
                    self.handlers[target] = self.names[function]
                else:
                    self.names[target] = self.names[function]
            case If(condition, then, otherwise):
                self.run_block(
                    then if self.number(condition) > 0 else otherwise)
            case While(condition, body):
                while self.number(condition) > 0 and self.run_turn(body):
                    pass
            case For():
                self.run_for(node)
            case Leave("stop"):
                raise Stopped
            case Leave() | Jump():
                raise Transfer(node)
            case Return(result):
                returned = self.value(result)
                if isinstance(returned, bytes):
                    returned = text_of(self.new_storage(":", returned))
                raise Transfer(node, returned)

    def assign(self, node: Assign) -> None:
        try:
            cell = self.cell(node.place)
        except Fault:
            self.require_silence(node.value)
            raise
        cell.store(int(self.value(node.value)))

    def require_silence(self, node: Union[Expression, Text]) -> None:
        """A bad target may be reported before or after its value is found."""
        printed = len(self.output)
        try:
            self.value(node)
        except Fault as fault:
            raise Unusable("either error may come first") from fault
        if len(self.output) != printed:
            raise Unusable("the output may come before the error")

    def print_item(self, item: Union[Expression, Text]) -> None:
        value = self.value(item)
        if isinstance(value, bytes):
            self.output += value
        elif isinstance(item, Element) and item.table.startswith(":"):
            self.output.append(value)
        else:
            self.output += b"%d" % value

    def run_turn(self, body: list[Statement]) -> bool:
        """Runs a loop's body once, and tells whether the loop goes on."""
        try:
            self.run_block(body)
        except Transfer as transfer:
            if not isinstance(transfer.statement, Leave):
                raise
            return transfer.statement.word == "continue"
        return True

    def run_for(self, node: For) -> None:
        start, limit = self.number(node.start), self.number(node.limit)
        step = -1 if start > limit else 1
        if node.step:
            step = self.number(node.step)
        if step == 0:
            raise Fault("step is zero")
        # Python's integers never wrap, so the edges need no care.
        direction = 1 if step > 0 else -1
        end = limit + direction if self.program.edition == 2021 else limit
        outer = self.frame
        own = {node.variable: [Cell(start)]}
        self.frame = {**outer, **own}
        try:
            with self.standing_in(own):
                cell = self.frame[node.variable][0]
                while ((end - cell.value) * direction > 0
                       and self.run_turn(node.body)):
                    cell.value += step
        finally:
            self.frame = outer


def evaluate(program: Program) -> Expectation:
    return Evaluator(program).run()
