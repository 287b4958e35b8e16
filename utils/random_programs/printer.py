"""Turns a tree into source text, one statement a line."""

from dataclasses import dataclass, field
from typing import Union

from .bench import PART
from .endings import INSIST, insisting
from .tree import (HANDLERS, Append, Argument, Array, Assert, Assign, Atomic,
                   Binary, Call, Device, Element, Evaluate, For, Function, If,
                   Increment, Input, Jump, Label, Leave, Literal, Logical,
                   Number, Parameter, Print, Program, Query, Reference, Return,
                   SameText, SetFunction, StartTimer, Statement, StringEntry,
                   Text, Unary, Update, Variable, Wait, While, WriteNumber,
                   WritePin)

# A CLAUSE can stand bare beside `and` and `or`, but beside nothing else.
OR, AND, CLAUSE, RELATION, SUM, TERM, FACTOR = range(7)
LEVELS = {
    "or": OR, "and": AND,
    **dict.fromkeys("== != < <= > >= && ||".split(), RELATION),
    **dict.fromkeys("+ - & | ^ << >>".split(), SUM),
    **dict.fromkeys("* / %".split(), TERM),
}


@dataclass
class Listing:
    lines: list[str] = field(default_factory=list)
    # By the id() of each statement.
    line_of: dict[int, int] = field(default_factory=dict)
    line_of_ending: int = 0

    def text(self) -> str:
        return "".join(line + "\n" for line in self.lines)


def options(program: Program) -> list[str]:
    return ["--int-bits", str(program.bits),
            "--max-variables", str(program.table_size),
            "--mem-size", str(program.mem_size),
            "--string-size", str(program.string_size)]


def bench_options(program: Program) -> list[str]:
    """Those that only `run` takes."""
    return ["--i2c", str(PART)] * program.has_devices


def increments(amount: int) -> str:
    return ("++" if amount > 0 else "--") * abs(amount)


def operand(node: Argument, level: int) -> str:
    """Adds parentheses only where BIPLAN's levels need them."""
    own = FACTOR
    if isinstance(node, Binary):
        own = LEVELS[node.operator]
    elif isinstance(node, SameText):
        own = CLAUSE
    elif isinstance(node, Unary) and node.operator == "not":
        own = CLAUSE
    return f"({show(node)})" if own < level else show(node)


def show(node: Union[Argument, Literal, StringEntry]) -> str:
    match node:
        case Number(value):
            return str(value)
        case Literal(text):
            return f'"{text}"'
        case Variable(name):
            return name
        case Element(table, index):
            return f"{table}[{show(index)}]"
        case StringEntry(index):
            return f":[{show(index)}]"
        case Input(whole):
            return "read_number()" if whole else "read_byte()"
        case Unary("sqrt" | "numeric" as word, value):
            return f"{word}({show(value)})"
        case Unary(symbol, value):
            return f"{symbol} {operand(value, FACTOR)}"
        case Logical(word, left, right, is_bracketed=True):
            return f"({show(left)}) {word} ({show(right)})"
        case Binary(symbol, left, right):
            level = LEVELS[symbol]
            return (f"{operand(left, level)} {symbol} "
                    f"{operand(right, level + 1)}")
        case Increment(place, before, after):
            return increments(before) + show(place) + increments(after)
        case Query(word, name):
            return f"{word} {name}"
        case SameText(first, second):
            return f"{show(first)} == {show(second)}"
        case Text(parts):
            return " + ".join(map(show, parts))
        case Reference("array" | "index", place):
            return show(place)
        case Reference(mode, place):
            return f"{mode} {show(place)}"
        case Call(name, arguments, selector):
            callee = show(Element(name, selector)) if selector else name
            return f"{callee}({', '.join(map(show, arguments))})"
        case Device(form, operands):
            return f"{form}({', '.join(map(show, operands))})"
    raise TypeError(node)


def first_line(node: Statement) -> str:
    match node:
        case Assign(place, value):
            return f"{show(place)} = {show(value)}"
        case Update(place, symbol, amount):
            return f"{show(place)} {symbol}= {show(amount)}"
        case Append(place, value):
            word = "" if isinstance(value, Text) else "char "
            return f"{show(place)} += {word}{show(value)}"
        case Assert(condition, insists=True):
            return f"{INSIST}({show(condition)})"
        case Assert(condition):
            return f"assert {show(condition)}"
        case WritePin(pin, level):
            return f"io write {show(pin)}, {show(level)}"
        case Evaluate(Device(form, operands)):
            bare = ", ".join(operand(each, SUM) for each in operands)
            return f"{form} {bare}".rstrip()
        case Evaluate(expression):
            return show(expression)
        case Print(items):
            return "print " + ", ".join(map(show, items))
        case WriteNumber(number, string):
            return f"string {show(number)}, {string}"
        case SetFunction(target, function):
            if isinstance(target, int):
                return f"{HANDLERS}[{target}] = {function}"
            return f"{target} = {function}"
        case If():
            return f"if {show(node.condition)}"
        case While():
            return f"while {show(node.condition)}"
        case For(variable, start, limit, step):
            stride = f" step {show(step)}" if step else ""
            return f"for {variable} = {show(start)} to {show(limit)}{stride}"
        case Leave(word):
            return word
        case Label(name):
            return f"label {name}"
        case Jump(name):
            return f"jump {name}"
        case Return(value):
            return f"return {show(value)}"
        case StartTimer(milliseconds, function):
            return f"timer on {milliseconds}, {function}"
        case Atomic():
            return "atomic"
        case Wait(condition, sleeps):
            return f"while {show(condition)}{' sleep' * sleeps} next"
    raise TypeError(node)


def add_first_line(listing: Listing, node: Statement, start: str) -> None:
    listing.lines.append(start + first_line(node))
    listing.line_of[id(node)] = len(listing.lines)


def add_arms(listing: Listing, node: If, indent: str) -> None:
    add_block(listing, node.then, indent + "  ")
    match node.otherwise:
        case [If(is_elif=True) as arm]:
            add_first_line(listing, arm, indent + "el")
            add_arms(listing, arm, indent)
        case [_, *_]:
            listing.lines.append(indent + "else")
            add_block(listing, node.otherwise, indent + "  ")


def add_block(listing: Listing, block: list[Statement], indent: str) -> None:
    for node in block:
        add_first_line(listing, node, indent)
        if isinstance(node, If):
            add_arms(listing, node, indent)
            listing.lines.append(indent + "end")
        elif isinstance(node, (While, For)):
            add_block(listing, node.body, indent + "  ")
            listing.lines.append(indent + "next")
        elif isinstance(node, Atomic):
            add_block(listing, node.body, indent + "  ")
            listing.lines.append(indent + "end")


def show_parameter(parameter: Parameter) -> str:
    if parameter.mode == "array":
        return parameter.name + "[]"
    text = f"{parameter.mode} {parameter.name}".lstrip()
    if parameter.default is None:
        return text
    return f"{text} default {parameter.default}"


def show_array(array: Array) -> str:
    start = f"array {'byte ' if array.is_byte else ''}{array.name}"
    if array.values is None:
        return f"{start}[{array.size}]"
    return f"{start} = {array.values}"


def add_function(listing: Listing, function: Function,
                 program: Program) -> None:
    names = [show_parameter(parameter) for parameter in function.parameters]
    if function.linkage == "extern":
        listing.lines.append(
            f"extern function {function.name}({', '.join(names)})"
            + " returns string" * function.gives_text)
        return
    if function.locals:
        names.append("locals: " + ", ".join(function.locals))
    word = "private" if function.name in program.private else function.linkage
    listing.lines.append(
        f"{word} function {function.name}({', '.join(names)})".lstrip())
    add_block(listing, [*function.body, function.last], "  ")
    if program.edition == 2026:
        listing.lines.append("done")


def readers(program: Program) -> list[str]:
    """The functions behind Input. They loop, as 2021's `input` never waits."""
    done = " done" if program.edition == 2026 else ""
    return [
        "function read_byte() result = input"
        f" while result < 0 result = input next return result{done}",
        "function read_number(locals: $count)"
        f" while $count++ < {program.bits // 8}"
        f" result = (result << 8) | read_byte() next return result{done}",
    ]


def private_variables(program: Program, place: str) -> list[str]:
    names = [name for name in program.globals + program.strings
             if program.private.get(name) == place]
    return ["private " + ", ".join(names)] if names else []


def print_program(program: Program) -> Listing:
    comment = "//" if program.edition == 2026 else "#"
    words = options(program) + bench_options(program)
    listing = Listing([
        f"{comment} OPTIONS: {' '.join(words)}",
        *(f'include "{name}"' for name in program.includes),
        *private_variables(program, "top"),
        # Naming every global here fixes its index, whatever is reduced away.
        " ".join(f"{name} = 0" for name in program.globals),
        *("private " * (array.name in program.private) + show_array(array)
          for array in program.arrays),
    ])
    if program.indexes_strings:
        listing.lines.append(
            " ".join(f'{name} = ""' for name in program.strings))
    middle = len(program.main) // 2
    add_block(listing, program.main[:middle], "")
    listing.lines += private_variables(program, "within main")
    add_block(listing, program.main[middle:], "")
    listing.lines += ["stop", *private_variables(program, "after main")]
    for function in program.functions:
        add_function(listing, function, program)
    if program.ending:
        listing.lines.append(insisting(program.ending, program.edition))
        listing.line_of_ending = len(listing.lines)
    listing.lines += readers(program) + private_variables(program, "bottom")
    return listing
