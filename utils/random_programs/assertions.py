"""Makes a program's assertions true, from the values that it is seen to have.

The generators write `assert subject`. A bound that comes from a run is one
that the compiler cannot prove, and so one that it learns something from.
"""

from .arithmetic import wrap
from .endings import BODIES
from .evaluator import Evaluator
from .scope import Dice, Makers
from .tree import (Assert, Binary, Expression, Logical, Number, Program, Unary,
                   Variable)

SHARE_OF_OTHER_ERRORS = 0.75
POWERS = [0, 7, 8, 15, 16, 24, 31, 32]
# Each is on, or just across, the end of a narrow type.
EDGES = sorted({sign * 2**power + offset for power in POWERS
                for sign in (1, -1) for offset in (-1, 0)})


class Observer(Evaluator):
    """Notes the values of each subject, and lets them all pass."""

    def __init__(self, program: Program) -> None:
        super().__init__(program, eager=False)
        self.seen: dict[int, tuple[Assert, set[int]]] = {}

    def run_assertion(self, node: Assert) -> None:
        value = self.number(node.condition)
        self.seen.setdefault(id(node), (node, set()))[1].add(value)


class Claims:
    """Conditions that hold for all of a subject's values."""

    def __init__(self, dice: Dice, bits: int, subject: Expression,
                 values: set[int]) -> None:
        self.dice, self.bits = dice, bits
        self.subject, self.values = subject, values

    def fits(self, value: int) -> bool:
        return value == wrap(value, self.bits)

    def compare(self, symbol: str, value: int) -> Binary:
        if self.dice.chance(0.2):
            mirrored = symbol.translate(str.maketrans("<>", "><"))
            return Binary(mirrored, Number(value), self.subject)
        return Binary(symbol, self.subject, Number(value))

    def bound(self, side: int, negated: bool = False) -> Binary:
        """The upper one for a side of 1, and the lower for -1."""
        limit = side * max(side * value for value in self.values)
        edges = [edge for edge in EDGES[::side]
                 if self.fits(edge) and side * edge >= side * limit]
        if edges and self.dice.chance(0.6):
            limit = self.dice.choice(edges[:2])
        inside, outside = ("<", ">") if side > 0 else (">", "<")
        if self.fits(limit + side) and self.dice.chance(0.5):
            return self.compare(outside + "=" if negated else inside,
                                limit + side)
        return self.compare(outside if negated else inside + "=", limit)

    def gap(self) -> Expression:
        """Rules out a value, or a range, in the middle."""
        lower = self.dice.choice(sorted(self.values))
        above = [value for value in self.values if value > lower]
        if above:
            return Logical("or", self.compare("<=", lower),
                           self.compare(">=", min(above)))
        if 0 not in self.values:
            return self.compare("!=", 0)
        return self.bound(1)

    def true(self) -> Expression:
        low, high = min(self.values), max(self.values)
        # Any other subject may have effects, and so has to be named once.
        twice = isinstance(self.subject, Variable)
        is_truth = not twice and self.values <= {0, 1}
        makers: Makers[Expression] = [
            (3, lambda: self.bound(self.dice.choice([1, -1]))),
            (5 * twice, lambda: Logical("and", self.bound(-1), self.bound(1))),
            (1 * twice, lambda: Binary("&&", self.bound(1), self.bound(-1))),
            (1 * twice, lambda: Unary("not", Logical(
                "or", self.bound(-1, True), self.bound(1, True)))),
            (1 * twice, self.gap),
            (0.5 * (low == high), lambda: self.compare("==", low)),
            ((low > 0) * (1 + 20 * is_truth), lambda: self.subject),
            ((high <= 0) * (1 + 20 * is_truth),
             lambda: Unary("not", self.subject)),
        ]
        return self.dice.one_of(makers)

    def false(self) -> Expression:
        """Misses the highest or the lowest value by one."""
        if self.dice.chance(0.5):
            return self.compare("<", max(self.values))
        return self.compare(">", min(self.values))


def settle_assertions(program: Program, dice: Dice, risk: float) -> None:
    """`risk` is the chance that one is left to fail. Those that never run
    stay as they are."""
    observer = Observer(program)
    observer.run()
    seen = [*observer.seen.values()]
    failing = dice.randrange(len(seen)) if seen and dice.chance(risk) else None
    for position, (node, values) in enumerate(seen):
        claims = Claims(dice, program.bits, node.condition, values)
        node.condition = (claims.false() if position == failing
                          else claims.true())
    if failing is not None and dice.chance(SHARE_OF_OTHER_ERRORS):
        seen[failing][0].insists = True
        program.ending = dice.choice([*BODIES])
