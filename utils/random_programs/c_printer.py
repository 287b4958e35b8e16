"""Writes the bodies of a program's extern functions as C."""

from typing import Union

from .arithmetic import wrap
from .tree import (BYTES_FOR_C, Argument, Assign, Binary, Call, Element,
                   Evaluate, Function, If, Literal, Logical, Number, Parameter,
                   Program, Query, Reference, Return, Statement, StringEntry,
                   Text, Unary, Update, Variable)

PROLOGUE = """\
#include <stdint.h>
#include <string.h>

typedef int{0}_t number;
// Signed overflow is undefined, and so is that of a promoted uint16_t.
#define WRAP(a, op, b) ((number)((uint{0}_t)(a) * 1u op (uint{0}_t)(b)))
"""


def declaration(parameter: Parameter) -> str:
    name = parameter.name[1:]
    by_value = parameter.mode in ("", "in")
    if parameter.mode == "array":
        is_bytes = parameter.name.startswith(BYTES_FOR_C)
        element = "uint8_t" if is_bytes else "number"
        return f"{element} *{name}, number {name}_count"
    if parameter.name.startswith(":"):
        return f"{'const ' * by_value}char *{name}"
    return f"number {name}" if by_value else f"number *{name}"


def prototype(function: Function) -> str:
    result = "const char *" if function.gives_text else "number "
    parameters = ", ".join(map(declaration, function.parameters))
    return f"{result}{function.name}({parameters or 'void'})"


class Definition:
    """Only calls have effects, and each is all of a statement's value, so
    C's order of evaluation does not matter."""

    def __init__(self, function: Function, bits: int) -> None:
        self.function = function
        self.bits = bits
        self.pointers = {each.name for each in function.parameters
                         if each.mode in ("inout", "out")
                         and each.name.startswith("$")}

    def show(self, node: Union[Argument, Literal, StringEntry]) -> str:
        show = self.show
        match node:
            case Number(value):
                if abs(value) < 128:
                    return f"({value})" if value < 0 else str(value)
                return f"(number){wrap(value, self.bits) % 2 ** self.bits:#x}"
            case Literal(text):
                return f'"{text}"'
            case Variable(name):
                bare = name.lstrip("$:")
                return f"(*{bare})" if name in self.pointers else bare
            case Element(table, index) if table.startswith(":"):
                return f"((uint8_t *){table[1:]})[{show(index)}]"
            case Element(table, index):
                return f"{table[1:]}[{show(index)}]"
            case Unary("-", operand):
                return f"WRAP(0, -, {show(operand)})"
            case Unary("~", operand):
                return f"~(number){show(operand)}"
            case Logical(word, left, right):
                both = "&&" if word == "and" else "||"
                return f"({show(left)} > 0 {both} {show(right)} > 0)"
            case Binary("+" | "-" | "*" | "<<" as symbol, left, right):
                return f"WRAP({show(left)}, {symbol}, {show(right)})"
            case Binary(symbol, left, right):
                return f"((number){show(left)} {symbol} {show(right)})"
            case Query("size", name) if name.startswith(":"):
                return f"(number)strlen({name[1:]})"
            case Query("size", name):
                return f"{name[1:]}_count"
            case Text([part]):
                return show(part)
            case Reference("array", Variable(name)):
                return f"{name[1:]}, {name[1:]}_count"
            case Reference(_, Variable(name)) if name.startswith(":"):
                return name[1:]
            case Reference(_, place):
                return f"&{show(place)}"
            case Call(name, arguments):
                return f"{name}({', '.join(map(show, arguments))})"
        raise TypeError(node)

    def block(self, block: list[Statement], indent: str) -> list[str]:
        return [indent + line for node in block for line in self.lines(node)]

    def lines(self, node: Statement) -> list[str]:
        match node:
            case Assign(place, value):
                return [f"{self.show(place)} = {self.show(value)};"]
            case Update(place, symbol, amount):
                # C's own would overflow.
                return self.lines(Assign(place, Binary(symbol, place, amount)))
            case Evaluate(call):
                return [f"{self.show(call)};"]
            case Return(value):
                return [f"return {self.show(value)};"]
            case If(condition, then, otherwise):
                return [f"if ({self.show(condition)} > 0) {{",
                        *self.block(then, "  "),
                        *["} else {"] * bool(otherwise),
                        *self.block(otherwise, "  "), "}"]
        raise TypeError(node)

    def text(self) -> str:
        function = self.function
        variables = ", ".join(f"{name.lstrip('$')} = 0"
                              for name in ["result", *function.locals])
        return "\n".join([
            f"{prototype(function)} {{", f"  number {variables};",
            *self.block([*function.body, function.last], "  "), "}\n"])


def print_c(program: Program) -> str:
    definitions = [Definition(each, program.bits).text()
                   for each in program.functions if each.linkage == "extern"]
    if not definitions:
        return ""
    exports = "".join(f"{prototype(each)};\n" for each in program.functions
                      if each.linkage == "export")
    return "\n".join([PROLOGUE.format(program.bits), exports, *definitions])
