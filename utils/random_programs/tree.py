"""The nodes of a generated program. Names carry their sigils."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Optional, Union

# The array of function values. Their numbers are unspecified, so no generated
# expression reads one except to call it.
HANDLERS = "@handlers"

# How the name of an extern's parameter starts if it takes arrays of bytes.
BYTES_FOR_C = "$bytes"

# How the name of a parameter starts if it takes a string's index. That of a
# private string is unspecified, so no generated expression reads one either.
STRING_INDEX = "$string"

# Where in the file a variable can be declared private.
PRIVATE_PLACES = ["top", "within main", "after main", "bottom"]


@dataclass
class Number:
    value: int


@dataclass
class Variable:
    name: str


@dataclass
class Element:
    """`table[index]`, of an array, a string, `mem`, `_args` or `@`."""
    table: str
    index: Expression


@dataclass
class Input:
    """A byte, or a whole number, from the console."""
    whole: bool


@dataclass
class Unary:
    operator: str
    operand: Expression


@dataclass
class Binary:
    operator: str
    left: Expression
    right: Expression


@dataclass
class Logical(Binary):
    """`and` or `or`, which may skip the right side."""
    # Whether the sides have parentheses that they could do without.
    is_bracketed: bool = False


@dataclass
class Increment:
    place: Union[Variable, Element]
    before: int
    after: int


@dataclass
class Query:
    """`size` or `number` of an array or string variable."""
    word: str
    name: str


@dataclass
class SameText:
    left: Text
    right: Text


@dataclass
class Call:
    """A call by name or, given a selector, of an element of HANDLERS."""
    name: str
    arguments: list[Argument]
    selector: Optional[Expression] = None


@dataclass
class Device:
    """A form such as `pulse read`. One with no value is only evaluated."""
    form: str
    operands: list[Argument]


@dataclass
class Literal:
    text: str


@dataclass
class StringEntry:
    """`:[index]`."""
    index: Expression


@dataclass
class Text:
    """Strings joined with `+`."""
    parts: list[Piece]


@dataclass
class Reference:
    """An argument that is not passed by value."""
    # "inout", "out", "array", or "index" for a string's.
    mode: str
    place: Place


Piece = Union[Literal, Variable, StringEntry, Call]
Place = Union[Variable, Element, StringEntry]
Expression = Union[Number, Variable, Element, Input, Unary, Binary, Increment,
                   Query, SameText, Call, Device]
Argument = Union[Expression, Text, Reference]


@dataclass
class Assign:
    place: Place
    value: Union[Expression, Text]


@dataclass
class Update:
    """`place += value`, or the like with another operator."""
    place: Union[Variable, Element]
    operator: str
    value: Expression


@dataclass
class Append:
    """`string += text` or, given a number, `string += char value`."""
    place: Union[Variable, StringEntry]
    value: Union[Expression, Text]


@dataclass
class Assert:
    condition: Expression
    # Whether it fails with the program's `ending`, in place of its own error.
    insists: bool = False


@dataclass
class WritePin:
    pin: Expression
    level: Expression


@dataclass
class Evaluate:
    expression: Union[Call, Increment, Device]


@dataclass
class Print:
    items: list[Union[Expression, Text]]


@dataclass
class WriteNumber:
    value: Expression
    string: str


@dataclass
class SetFunction:
    """Stores a function in HANDLERS[target], or under the name `target`."""
    target: Union[int, str]
    function: str


@dataclass
class If:
    condition: Expression
    then: list[Statement]
    otherwise: list[Statement] = field(default_factory=list)
    # It is written as `elif` if it is all of another's `otherwise`.
    is_elif: bool = False


@dataclass
class While:
    condition: Expression
    body: list[Statement]


@dataclass
class For:
    variable: str
    start: Expression
    limit: Expression
    step: Optional[Expression]
    body: list[Statement]


@dataclass
class Leave:
    """`break`, `continue` or `stop`."""
    word: str


@dataclass
class Label:
    name: str


@dataclass
class Jump:
    name: str


@dataclass
class Return:
    value: Union[Expression, Text]


@dataclass
class StartTimer:
    milliseconds: int
    function: str


@dataclass
class Atomic:
    body: list[Statement]


@dataclass
class Wait:
    """A loop that lasts for as long as handlers leave its condition true."""
    condition: Expression
    sleeps: bool


Statement = Union[Assign, Update, Append, Assert, Evaluate, Print, WriteNumber,
                  SetFunction, If, While, For, Leave, Label, Jump, Return,
                  StartTimer, Atomic, Wait, WritePin]


@dataclass
class Parameter:
    name: str
    # "", "in", "inout", "out" or "array".
    mode: str = ""
    default: Optional[int] = None


@dataclass
class Function:
    name: str
    parameters: list[Parameter]
    locals: list[str]
    gives_text: bool
    body: list[Statement]
    # Apart from the body, as it is what ends a definition in edition 2021.
    last: Return
    # "", "export", or "extern" for one whose body is written out as C.
    linkage: str = ""

    def string_indexes(self) -> list[str]:
        return [each.name for each in self.parameters
                if each.name.startswith(STRING_INDEX)]


@dataclass
class Array:
    name: str
    is_byte: bool
    size: int
    values: Optional[list[int]] = None


@dataclass
class Program:
    edition: int
    bits: int
    table_size: int
    mem_size: int
    string_size: int
    # The console repeats these for as long as the program reads.
    inputs: list[int]
    globals: list[str] = field(default_factory=list)
    strings: list[str] = field(default_factory=list)
    arrays: list[Array] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)
    main: list[Statement] = field(default_factory=list)
    includes: list[str] = field(default_factory=list)
    # Names of every kind. Each has one of PRIVATE_PLACES, which only
    # variables use.
    private: dict[str, str] = field(default_factory=dict)
    indexes_strings: bool = False
    # How many times as long as a small program it may run.
    patience: int = 1
    # A reason of endings.py, if an assertion insists.
    ending: str = ""
    has_devices: bool = False

    def public(self, names: list[str]) -> list[str]:
        return [name for name in names if name not in self.private]
