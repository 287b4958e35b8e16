"""Works out what a program must print, sharing no code with biplanc."""

from dataclasses import dataclass
from typing import Optional, Union

from .arithmetic import Fault, binary
from .c_printer import print_c
from .machine import Machine, Transfer, Unusable
from .printer import print_program
from .storage import Cell, text_of, write_text
from .tree import (Append, Assert, Assign, Atomic, Call, Element, Evaluate,
                   Expression, For, If, Jump, Label, Leave, Print, Program,
                   Return, SetFunction, StartTimer, Statement, StringEntry,
                   Text, Update, Variable, Wait, While, WriteNumber, WritePin)

# These keep a run short in an emulator, and within the stack of an Uno.
MOST_STEPS = 4000
MOST_DEPTH = 6
MOST_INPUT = 300
MOST_OUTPUT = 3000


@dataclass
class Expectation:
    source: str
    # Empty if the program has no C.
    c_source: str
    input: bytes
    output: bytes
    # The line and reason of the run-time error that ends the program.
    fault: Optional[tuple[int, str]]
    steps: int
    # What `pixels write` has sent.
    pixels: bytes


class Stopped(Exception):
    """The program has reached a `stop`."""


class Evaluator(Machine):
    """Handlers run where the program waits for them or, if `eager`, before
    every statement. A program has to give one result either way."""

    def __init__(self, program: Program, eager: bool) -> None:
        super().__init__(program)
        self.listing = print_program(program)
        self.output = bytearray()
        self.steps = 0
        self.timers: list[str] = []
        self.eager = eager
        self.is_held = False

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
        return Expectation(self.listing.text(), print_c(self.program),
                           bytes(self.input), bytes(self.output), ending,
                           self.steps, bytes(self.bench.pixels))

    def run_block(self, block: list[Statement]) -> None:
        self.count_step()
        position = 0
        while position < len(block):
            node = block[position]
            position += 1
            try:
                self.run_statement(node)
            except Fault as fault:
                if id(node) not in self.listing.line_of:
                    raise Unusable("an error in C or in a handler") from fault
                fault.line = fault.line or self.listing.line_of[id(node)]
                raise
            except Transfer as transfer:
                jump = transfer.statement
                if not (isinstance(jump, Jump) and Label(jump.name) in block):
                    raise
                position = block.index(Label(jump.name))

    def count_step(self) -> None:
        self.steps += 1
        patience = self.program.patience
        if (self.steps > MOST_STEPS * patience
                or self.depth > MOST_DEPTH * patience
                or len(self.input) > MOST_INPUT * patience
                or len(self.output) > MOST_OUTPUT * patience):
            raise Unusable("too long a run")

    def run_statement(self, node: Statement) -> None:
        self.count_step()
        if self.eager and not self.is_held:
            steps = self.steps
            self.run_timers()
            self.steps = steps
        match node:
            case Assign(Variable() | StringEntry() as place, Text() as text):
                write_text(self.whole(place), self.text(text))
            case Assign() | Update():
                self.assign(node)
            case Append():
                self.append(node)
            case Assert():
                self.run_assertion(node)
            case WritePin(pin, level):
                self.number(pin)
                self.number(level)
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
            case StartTimer(_, function):
                self.timers.append(function)
            case Atomic(body):
                self.run_held(body)
            case Wait(condition):
                while self.number(condition) > 0:
                    self.run_timers()

    def run_held(self, block: list[Statement]) -> None:
        was_held, self.is_held = self.is_held, True
        try:
            self.run_block(block)
        finally:
            self.is_held = was_held

    def run_timers(self) -> None:
        self.run_held([Evaluate(Call(name, [])) for name in self.timers])

    def assign(self, node: Union[Assign, Update]) -> None:
        try:
            cell = self.cell(node.place)
        except Fault:
            self.require_silence(node.value)
            raise
        value = int(self.value(node.value))
        if isinstance(node, Update):
            value = binary(node.operator, cell.value, value, self.program.bits)
        cell.store(value)

    def append(self, node: Append) -> None:
        string = self.whole(node.place)
        added = self.value(node.value)
        if isinstance(added, int):
            added = text_of([Cell(added & 0xFF)])
        write_text(string, text_of(string) + added)

    def run_assertion(self, node: Assert) -> None:
        holds = self.number(node.condition)
        if node.insists and holds not in (0, 1):
            raise Unusable("a reduction took the comparison")
        if holds > 0:
            return
        if not node.insists:
            raise Fault("assertion failed")
        fault = Fault(self.program.ending)
        fault.line = self.listing.line_of_ending
        raise fault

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


def evaluate(program: Program, eager: bool = False) -> Expectation:
    return Evaluator(program, eager).run()
