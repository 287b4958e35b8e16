"""What generated code may use at one point of a program."""

import random
from dataclasses import dataclass, field
from typing import Callable, Sequence, TypeVar

from .arithmetic import wrap
from .tree import Function

T = TypeVar("T")
# Ways to make something, each with its weight.
Makers = Sequence[tuple[float, Callable[[], T]]]


class Dice(random.Random):
    """The one source of chance, so that a seed fixes the program."""

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def one_of(self, makers: Makers[T]) -> T:
        weights, choices = zip(*makers)
        maker: Callable[[], T] = self.choices(choices, weights)[0]
        return maker()

    def edge_value(self, bits: int) -> int:
        """Mostly a small number, or one next to a power of two."""
        edges = [edge for edge in (7, 8, 7, 8, 15, 16, 15, 16, 24, 31, 32, 63)
                 if edge <= bits]
        magnitude = self.one_of([
            (4, lambda: self.randint(0, 10)),
            (5, lambda: (1 << self.choice(edges)) + self.randint(-2, 1)),
            (1, lambda: 1 << self.randrange(bits)),
            (2, lambda: self.getrandbits(self.choice(edges))),
        ])
        return wrap(-magnitude if self.chance(0.3) else magnitude, bits)

    def privacy(self) -> float:
        return self.choice([0, 0, 0.2, 0.5, 1])


@dataclass(frozen=True)
class Table:
    """Something that takes an index."""
    name: str
    # For an array parameter, the fewest elements that it can have.
    size: int
    writable: bool = True
    # Of a long array, only `size` elements may be used, this far apart.
    stride: int = 1

    def is_array(self) -> bool:
        return len(self.name) > 1 and self.name[0] in "@$"


@dataclass(frozen=True)
class Scope:
    readable: Sequence[str] = ()
    writable: Sequence[str] = ()
    strings: Sequence[str] = ()
    tables: Sequence[Table] = ()
    functions: Sequence[Function] = ()
    handler_count: int = 0
    # Jumps only go to labels in the blocks round them, and so enter no loop.
    labels: Sequence[str] = ()
    in_loop: bool = False
    # "", "number" or "text".
    returns: str = ""
    nesting: int = 0
    # Strings that are only read, so that they need not be copied.
    views: Sequence[str] = ()
    # Parameters that hold the index of a global string.
    string_indexes: Sequence[str] = ()
    # For handlers and C: no console, and only operators that C has too.
    is_plain: bool = False


@dataclass
class Plan:
    """The choices that hold for a whole program."""
    dice: Dice
    edition: int
    bits: int
    # Each variable of a narrow program is only ever given bounded values, as
    # a single wide one would leave a range analysis nothing to prove.
    narrowness: float
    # How often a divisor, step or index is left free to be a run-time error.
    risk: float
    labels_left: int
    # The share of names that are private.
    privacy: float
    # How many the board's ADC has, or 0 if the program is to use no devices.
    references: int = 0
    has_ports: bool = False
    includes: list[str] = field(default_factory=list)
    global_strings: list[str] = field(default_factory=list)
    # Globals that parameters and loop variables may stand in for.
    dollar_globals: list[str] = field(default_factory=list)
    # Counts what has been generated, to bound the size of the image.
    nodes: int = 0
    names: int = 0

    def allow_devices(self, references: int) -> None:
        self.references = references
        self.has_ports = references > 0 and self.dice.chance(0.4)

    def fresh(self, stem: str) -> str:
        self.names += 1
        return f"{stem}{self.names}"
