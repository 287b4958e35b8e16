"""Generates a large program's globals and its main program."""

from dataclasses import replace
from typing import Optional

from ..arithmetic import wrap
from ..controllers import MOST_GLOBALS, Controller
from ..expressions import LITERALS
from ..library_calls import include
from ..privacy import hide, hide_definitions
from ..scope import Dice, Scope, Table
from ..statements import print_values
from ..tree import (HANDLERS, Array, Assign, Binary, Element, For, Function,
                    Literal, Number, Program, SetFunction, Statement, Text,
                    Variable)
from . import timers
from .formulas import spread
from .functions import SEALED, SMALLEST_ARRAY, Functions, scope_of
from .idioms import Idioms
from .shape import LONGEST_TEXT, STRING_SIZE, TABLE_SIZE, Room, draw_plan
from .statements import LargeStatements, counters

# Wider numbers take more code for each node.
SHARES = {16: 1.1, 32: 1.0, 64: 0.45}
PATIENCE = 8


class LargeGenerator:
    def __init__(self, dice: Dice, room: Room, references: int) -> None:
        self.dice, self.room = dice, room
        self.plan = plan = draw_plan(dice, room)
        self.budget = int(room.nodes * SHARES[plan.bits]
                          * dice.choice([0.4, 0.5, 0.6, 0.75, 1]))
        self.most_variables = room.frame * 8 // plan.bits
        self.program = Program(
            plan.edition, plan.bits, TABLE_SIZE, mem_size=20,
            string_size=STRING_SIZE, patience=PATIENCE,
            inputs=[dice.edge_value(plan.bits) if dice.chance(0.3)
                    else dice.getrandbits(plan.bits) for _ in range(97)],
            has_devices=references > 0)
        plan.allow_devices(references)
        self.functions = Functions(plan, self.program)
        self.timers: Optional[timers.Timers] = None
        # Arrays that the main program fills before it does anything else.
        self.unfilled: list[Table] = []

    def has(self, probability: float, nodes: int) -> bool:
        """Whether to put in a feature that takes about so many nodes."""
        return (self.dice.chance(probability)
                and self.plan.nodes + 2 * nodes < self.budget)

    def generate(self) -> Program:
        has_timers = self.room.has_timers and self.has(0.25, 120)
        self.program.includes = include(self.plan,
                                        lambda cost: self.has(0.33, 2 * cost))
        has_controller = self.has(0.5, 40)
        scope = self.declare_globals(len(timers.GLOBALS) * has_timers
                                     + MOST_GLOBALS * has_controller)
        start = self.initialise(scope)
        devices = LargeStatements(self.plan, scope).make.devices
        if self.program.has_devices:
            start += devices.start(self.program)
        if has_controller:
            start += Controller(self.plan, self.program).generate(
                min(2 + self.budget // 120, 10))
        shared = []
        if has_timers:
            shared.append(self.functions.leaf(SEALED))
            self.timers = timers.Timers(self.functions, shared[0])
            start += self.timers.start(LargeStatements(self.plan, scope))
        scope = self.add_leaves(replace(scope, functions=shared), start)
        statements = LargeStatements(self.plan, scope)
        end = self.show_state(statements)
        if self.program.has_devices:
            end = devices.finish() + end
        self.program.main = [*start, *self.middle(statements), *end]
        hide_definitions(self.program, self.plan)
        return self.program

    # Globals

    def declare_globals(self, reserved: int) -> Scope:
        dice, plan, program = self.dice, self.plan, self.program
        spare = TABLE_SIZE - reserved - plan.labels_left - len(counters("@"))
        count = min(dice.choice([4, 6, 10, 16, 24, 32, 44, TABLE_SIZE]), spare,
                    self.most_variables, max(3, self.budget // 10))
        # Theirs are the longest names, so `@[i]` reaches them and no others.
        names = [plan.give_width(f"@global{number:02}", plan.narrowness)
                 for number in range(count)]
        program.globals = names + counters("@")
        hide(program, plan, program.globals)
        tables = [self.short_array() for _ in range(3) if self.has(0.35, 25)]
        tables += self.long_array()
        if program.public(names) and self.has(0.1, 60):
            tables.append(Table("@", len(program.public(names))))
        if self.has(0.1, 25):
            tables.append(Table("mem", program.mem_size))
        strings = [":s1", ":s2"] if self.has(0.35, 100) else []
        program.strings, plan.global_strings = [*strings], strings
        hide(program, plan, strings)
        tables += [Table(name, LONGEST_TEXT) for name in strings]
        if program.public(strings) and dice.chance(0.35):
            program.indexes_strings = True
            plan.indexed_strings = len(program.public(strings))
        return Scope(readable=names, writable=names, strings=strings,
                     tables=tables)

    def add_array(self, size: int, is_byte: bool, value_bits: int) -> str:
        """Its elements start at zero if `value_bits` is."""
        array = Array(self.plan.fresh("@a"), is_byte, size)
        if value_bits:
            array.values = [wrap(self.dice.getrandbits(value_bits),
                                 self.plan.bits) for _ in range(size)]
        if is_byte:
            self.plan.byte_arrays.add(array.name)
        self.program.arrays.append(array)
        return array.name

    def short_array(self) -> Table:
        dice = self.dice
        size, is_byte = dice.choice([SMALLEST_ARRAY, 7, 16]), dice.chance(0.4)
        name = self.add_array(size, is_byte, self.value_bits(is_byte))
        self.plan.give_width(name, self.plan.narrowness)
        return Table(name, size, writable=dice.chance(0.75))

    def value_bits(self, is_byte: bool) -> int:
        return 8 if is_byte else self.dice.choice([7, 16, 64, 64])

    def long_array(self) -> list[Table]:
        """One whose offsets pass 15 or 16 bits, if the board has the room."""
        dice, room, bits = self.dice, self.room, self.plan.bits
        is_byte = dice.chance(0.25)
        element_size = 1 if is_byte else bits // 8

        def size_within(most_bytes: int) -> int:
            chosen = dice.randint(min(33_000, most_bytes * 7 // 8), most_bytes)
            return min(chosen // element_size, (1 << bits - 1) - 1)

        if room.flash_table and dice.chance(0.1):
            size = size_within(room.flash_table)
            name = self.add_array(size, is_byte, self.value_bits(is_byte))
            return [Table(name, size, writable=False)]
        if room.narrowed_table and bits == 64 and dice.chance(0.15):
            size = dice.randint(4200, room.narrowed_table)
            name = self.add_array(size, False, 0)
            self.plan.widths[name] = ("&", 127)
            writable = False
        elif room.ram_table and dice.chance(0.15):
            size = size_within(room.ram_table)
            name = self.add_array(size, is_byte, 0)
            self.plan.give_width(name, self.plan.narrowness)
            writable = True
        else:
            return []
        used = dice.randint(20, 70)
        self.unfilled.append(
            Table(name, used, writable, stride=(size - 1) // (used - 1)))
        return self.unfilled

    def initialise(self, scope: Scope) -> list[Statement]:
        make = LargeStatements(self.plan, scope).make
        start: list[Statement] = [
            Assign(Variable(name), make.fit(name, make.from_console()))
            for name in scope.writable]
        start += [Assign(Variable(name),
                         Text([Literal(self.dice.choice(LITERALS[2:]))]))
                  for name in scope.strings]
        for table in self.unfilled:
            each = Variable("#each")
            value = Binary("+", Binary("*", each, Number(37)), make.variable())
            start.append(For(each.name, Number(0), Number(table.size), None, [
                Assign(spread(table, each), make.fit(table.name, value))]))
        return start

    # Code

    def add_leaves(self, scope: Scope, start: list[Statement]) -> Scope:
        alone = replace(scope, functions=[])
        leaves = [self.functions.leaf(alone) for _ in range(2)
                  if self.has(0.5, 30)]
        if len(leaves) == 2 and self.dice.chance(0.4):
            self.program.arrays.append(Array(HANDLERS, False, len(leaves)))
            start += [SetFunction(index, leaf.name)
                      for index, leaf in enumerate(leaves)]
            scope = replace(scope, handler_count=len(leaves))
        if scope.strings and self.has(0.5, 30):
            leaves.append(self.functions.leaf(alone, gives_text=True))
        return replace(scope, functions=[*scope.functions, *leaves])

    def add_callees(self, scope: Scope) -> list[Function]:
        """Gives a function for each call that the main program is to make."""
        dice, plan, functions = self.dice, self.plan, self.functions
        callees: list[Function] = []
        if self.has(0.6 if scope.strings else 0.15, 100):
            relay = None
            for _ in range(dice.randint(2, 3)):
                relay = functions.relay(scope, relay)
                callees.append(relay)
            callees.append(callees[-1])
        if self.has(0.2, 130):
            most = min(self.most_variables, self.budget // 25)
            callees += [functions.through_c(scope, most)] * 2
        while (left := (self.budget - plan.nodes) * 9 // 10) > self.budget / 5:
            called = [dice.choice(callees)] if callees else []
            worker = functions.worker(
                scope, min(left, dice.choice([200, 350, 500])),
                self.most_variables, called * dice.chance(0.5))
            if self.timers:
                position = dice.randint(0, len(worker.body))
                worker.body[position:position] = self.timers.meeting(
                    scope_of(worker, scope))
            # A function that has only one call would be inlined.
            calls = dice.choice([1, 2, 2, 2])
            callees += [worker] * calls
            plan.nodes += 2 * calls * len(worker.parameters)
        return callees

    def middle(self, statements: LargeStatements) -> list[Statement]:
        callees = self.add_callees(statements.scope)
        pieces = [statements.any(30) for _ in range(self.budget // 150)]
        pieces += map(statements.use, callees)
        idioms = Idioms(self.functions, statements)
        pieces += [idioms.any() for _ in range(min(self.budget // 200, 2))]
        if self.timers:
            pieces += [self.timers.meeting(statements.scope) for _ in range(3)]
        self.dice.shuffle(pieces)
        return [each for piece in pieces for each in piece]

    def show_state(self, statements: LargeStatements) -> list[Statement]:
        scope = statements.scope
        shown = statements.show(scope.writable)
        if scope.strings:
            shown.append(statements.show_text(*map(Variable, scope.strings)))
        total, each = Variable(counters("@")[0]), Variable("#each")
        for table in scope.tables:
            if table in self.unfilled or table.writable and table.name != "@":
                self.plan.nodes += 8
                mixed = Binary("+", Binary("*", total, Number(3)),
                               spread(table, each))
                shown += [For(each.name, Number(0), Number(table.size), None,
                              [Assign(total, mixed)]), print_values(total)]
        if self.timers:
            shown += self.timers.finish(statements)
        if self.program.arrays and self.dice.chance(0.15):
            shown += self.overrun(statements)
        return shown

    def overrun(self, statements: LargeStatements) -> list[Statement]:
        """Reads an array's last element, or the one after it."""
        array = self.program.arrays[0]
        if array.name in (HANDLERS, timers.FLAGS):
            return []
        index = Binary("+", Binary("&", statements.target(), Number(1)),
                       Number(array.size - 1))
        return [print_values(Element(array.name, index))]
