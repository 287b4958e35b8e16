"""Generates a small program."""

from dataclasses import replace

from .controllers import MOST_GLOBALS, Controller
from .expressions import FUEL, Expressions, writes_through
from .library_calls import include
from .privacy import hide, hide_definitions
from .scope import Dice, Plan, Scope, Table
from .statements import Statements, print_values
from .tree import (HANDLERS, STRING_INDEX, Array, Assign, Binary, Element,
                   For, Function, If, Leave, Number, Parameter, Print, Program,
                   Query, Return, SetFunction, Statement, Text, Variable)

# Nodes in a program, by --int-bits: about what an Uno's flash holds at -O0.
BUDGETS = {16: 300, 32: 220, 64: 100}
MOST_LABELS = 3
SMALLEST_ARRAY = 2


class Generator:
    def __init__(self, dice: Dice, references: int) -> None:
        self.dice = dice
        edition = dice.choice([2021, 2026, 2026])
        bits = dice.choice([16, 32, 32, 32, 32, 32, 64])
        # A label's value is unspecified, so `@[i]` must not be able to see it.
        self.uses_table = dice.chance(0.25)
        has_labels = not self.uses_table and dice.chance(0.3)
        self.plan = Plan(dice, edition, bits,
                         narrowness=dice.choice([0.1, 0.5, 0.9, 1.0]),
                         risk=dice.choice([0.0, 0.0, 0.02, 0.08]),
                         labels_left=MOST_LABELS if has_labels else 0,
                         privacy=dice.privacy())
        self.program = Program(
            edition, bits, table_size=12, mem_size=dice.choice([8, 20, 260]),
            string_size=24,
            inputs=[dice.edge_value(bits) for _ in range(23)],
            has_devices=references > 0)
        self.plan.allow_devices(references)

    def generate(self) -> Program:
        budget = BUDGETS[self.plan.bits]
        self.program.includes = include(self.plan,
                                        lambda _: self.dice.chance(0.2))
        scope = self.declare_globals()
        handlers = []
        if self.dice.chance(0.3):
            handlers = [self.add_function(scope, budget // 20, as_value=True)
                        for _ in range(2)]
            self.program.arrays.append(Array(HANDLERS, False, len(handlers)))
            scope = replace(scope, functions=handlers,
                            handler_count=len(handlers))
        # A function calls only those before it, and itself with less fuel.
        for _ in range(self.dice.randint(0, 3)):
            function = self.add_function(scope, budget // 12)
            scope = replace(scope, functions=[*scope.functions, function])
        self.add_main(scope, handlers, budget)
        hide_definitions(self.program, self.plan)
        return self.program

    def declare_globals(self) -> Scope:
        dice, program = self.dice, self.program
        program.globals = [self.plan.fresh("@" + "g" * dice.randint(1, 2))
                           for _ in range(dice.randint(2, 5))]
        if program.edition == 2021:
            self.plan.dollar_globals = ["$u", "$vv"]
            program.globals += self.plan.dollar_globals
        tables = [self.declare_array() for _ in range(dice.randint(0, 3))]
        if dice.chance(0.3):
            tables.append(Table("mem", program.mem_size))
        if self.uses_table:
            tables.append(Table("@", program.table_size))
        if dice.chance(0.3):
            program.strings = self.plan.global_strings = [":s", ":t"]
            tables.append(Table(":s", program.string_size))
        hide(program, self.plan, program.globals + program.strings)
        names = [*program.globals]
        return Scope(readable=names, writable=names,
                     strings=program.strings, tables=tables)

    def declare_array(self) -> Table:
        dice = self.dice
        array = Array(self.plan.fresh("@array"), is_byte=dice.chance(0.4),
                      size=dice.choice([SMALLEST_ARRAY, 3, 4, 7, 8]))
        if dice.chance(0.6):
            bits = dice.choice([8, 9, 16, self.plan.bits])
            values = [dice.edge_value(bits) for _ in range(array.size)]
            array.values = [value & 0xFF if array.is_byte else value
                            for value in values]
        self.program.arrays.append(array)
        return Table(array.name, array.size,
                     writable=array.values is None or dice.chance(0.4))

    # Functions

    def parameter(self, scope: Scope, as_value: bool) -> Parameter:
        dice, fresh = self.dice, self.plan.fresh
        arrays = [table for table in scope.tables if table.is_array()]
        special = not as_value
        return dice.one_of([
            (6, lambda: Parameter(fresh("$p"))),
            (1, lambda: Parameter(fresh("$p"), "in")),
            (3 * bool(self.plan.dollar_globals),
             lambda: Parameter(dice.choice(self.plan.dollar_globals))),
            (2 * special, lambda: Parameter(fresh("$p"), "inout")),
            # One name, and so one at most: the order of copying is left open.
            (1.5 * special, lambda: Parameter("$answer", "out")),
            (2 * special * bool(arrays),
             lambda: Parameter(fresh("$values"), "array")),
            (2 * special * any(table.writable for table in arrays),
             lambda: Parameter(fresh("$buffer"), "array")),
            (4 * special * bool(scope.strings),
             lambda: Parameter(fresh(":p"), dice.choice(["", "", "inout"]))),
            (3 * special * bool(scope.strings),
             lambda: Parameter(fresh(STRING_INDEX))),
        ])

    def parameters(self, scope: Scope, as_value: bool) -> list[Parameter]:
        count = self.dice.choice([0, 1, 1, 2, 2, 3, 3, 6])
        drawn = [self.parameter(scope, as_value) for _ in range(count)]
        parameters = list({each.name: each for each in drawn}.values())
        if (parameters and parameters[-1].mode in ("", "in")
                and not parameters[-1].name.startswith((":", STRING_INDEX))
                and self.dice.chance(0.3)):
            parameters[-1].default = self.dice.edge_value(self.plan.bits)
        return parameters

    def add_function(self, outer: Scope, budget: int,
                     as_value: bool = False) -> Function:
        dice, plan = self.dice, self.plan
        function = Function(
            plan.fresh("f"), self.parameters(outer, as_value),
            [plan.fresh("$l") for _ in range(dice.randint(0, 2))],
            gives_text=not as_value and bool(outer.strings)
            and dice.chance(0.4), body=[], last=Return(Number(0)))
        if outer.strings and dice.chance(0.3):
            function.locals.append(plan.fresh(":l"))
        scope = function_scope(function, outer)
        statements = Statements(plan, scope)
        function.body = statements.block(budget)
        function.last = statements.returned()
        if as_value and dice.chance(0.4):
            last = Binary("-", Query("size", "_args"), Number(1))
            function.body.append(If(Query("size", "_args"),
                                    [print_values(Element("_args", last))]))
        # One that never returns saves no registers, and stores no globals.
        if dice.chance(0.06):
            function.body.append(Leave("stop"))
        if not as_value and dice.chance(0.35):
            self.add_recursion(function, scope)
        self.program.functions.append(function)
        return function

    def add_recursion(self, function: Function, scope: Scope) -> None:
        make = Expressions(self.plan, scope)
        function.parameters.insert(0, Parameter(FUEL))
        call = make.call_of(function, 1)
        call.arguments[0] = Binary("-", Variable(FUEL), Number(1))
        use: Statement
        if function.gives_text:
            use = Return(Text([call, *make.text(1).parts]))
        else:
            uses: list[Statement] = [
                Return(call),
                Return(Binary(self.dice.choice("+-*^"), make.any(1), call)),
                Assign(Variable("result"), call),
            ]
            use = self.dice.choice(uses)
        function.body.insert(self.dice.randint(0, len(function.body)),
                             If(Variable(FUEL), [use]))

    # The main program

    def add_main(self, scope: Scope, handlers: list[Function],
                 budget: int) -> None:
        main = self.program.main
        main += [SetFunction(index, handler.name)
                 for index, handler in enumerate(handlers)]
        make = Expressions(self.plan, replace(scope, functions=[]))
        main += [Assign(Variable(name), make.from_console())
                 for name in self.program.globals]
        if self.program.has_devices:
            main += make.devices.start(self.program)
        if not self.uses_table and self.dice.chance(0.3):
            self.program.table_size += MOST_GLOBALS
            main += Controller(self.plan, self.program).generate(budget // 70)
        statements = Statements(self.plan, scope)
        share = max(budget - self.plan.nodes, budget // 4) // 2
        main += statements.block(share)
        if handlers:
            first, second = (handler.name for handler in handlers)
            change = self.dice.choice([SetFunction(0, second),
                                       SetFunction(first, second)])
            main.append(If(make.condition(1), [change]))
        main += [self.show_result(function, statements.make)
                 for function in scope.functions]
        main += statements.block(share)
        if self.program.has_devices:
            main += make.devices.finish()
        main += self.show_state(scope)

    def show_result(self, function: Function, make: Expressions) -> Print:
        call = make.call_of(function, 1)
        if function.gives_text:
            return Print([Text([call])])
        return print_values(call)

    def show_state(self, scope: Scope) -> list[Statement]:
        """Prints what the program has left in its variables and arrays."""
        shown: list[Statement] = [
            print_values(*map(Variable, scope.writable))]
        shown += [Print([Text([Variable(name)])]) for name in scope.strings]
        is_2021 = self.program.edition == 2021
        index = "$each" if is_2021 else "#each"
        for table in scope.tables:
            if table.writable:
                element = Element(table.name, Variable(index))
                shown.append(For(index, Number(0),
                                 Number(table.size - is_2021), None,
                                 [print_values(element)]))
        return shown


def function_scope(function: Function, outer: Scope) -> Scope:
    readable, writable = [*outer.readable], [*outer.writable]
    strings, tables = [*outer.strings], [*outer.tables]
    variables = [Parameter(name) for name in ["result", *function.locals]]
    for each in variables + function.parameters:
        if each.mode == "array":
            tables.append(Table(each.name, SMALLEST_ARRAY,
                                writes_through(each)))
        elif each.name.startswith(":"):
            strings.append(each.name)
        elif not each.name.startswith(STRING_INDEX):
            readable.append(each.name)
            if each.mode != "in":
                writable.append(each.name)
    return replace(outer, readable=readable, writable=writable,
                   strings=strings, tables=tables,
                   string_indexes=function.string_indexes(),
                   returns="text" if function.gives_text else "number")
