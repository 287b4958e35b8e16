"""Usage: check_math.py INT_BITS BOARD,BOARD..."""

import math
import random
import sys
from fractions import Fraction

from questions import Question, check, edgy_number, wrapped


def exactly(letter, arguments, value, bits):
    return Question(f"{letter}{' '.join(map(str, arguments))}".encode(),
                    str(wrapped(value, bits)).encode())


def nearly(letter, arguments, value, tolerance):
    return Question(f"{letter}{' '.join(map(str, arguments))}".encode(),
                    lambda given: abs(int(given) - value) <= tolerance)


def ratios(number, bits):
    v, a, b, c, d = (number() for _ in range(5))
    if b:
        yield exactly("x", [v, a, b], int(Fraction(v * a, b)), bits)
    if a != b:
        yield exactly("m", [v, a, b, c, d],
                      int(Fraction((v - a) * (d - c), b - a)) + c, bits)
    low, high = sorted([a, b])
    yield exactly("k", [v, low, high], min(max(v, low), high), bits)
    width = c % (bits + 4) - 1
    yield exactly("g", [v, width], wrapped(v, width) if width > 0 else 0, bits)


def sines(angle):
    turned = math.radians(angle % 360000 / 1000)
    # Those that people know by heart have to be exact.
    tolerance = 0.5 if angle % 15000 == 0 else 1
    yield nearly("s", [angle], 1000 * math.sin(turned), tolerance)
    yield nearly("c", [angle], 1000 * math.cos(turned), tolerance)


def angles(y, x, highest):
    angle = 1000 * math.degrees(math.atan2(y, x))
    is_round = not x or not y or abs(x) == abs(y)
    if abs(angle) + 10 <= highest:
        yield nearly("a", [y, x], angle, 0.5 if is_round else 10)


def logarithm(x):
    return nearly("l", [x], 1000 * math.log(max(x, 1) / 1000),
                  0 if x == 1000 else 1)


def exponential(x, bits):
    highest = 2 ** (bits - 1) - 1
    value = min(1000 * math.exp(min(x, 100000) / 1000), highest)
    tolerance = max(1, value / (1e6 if bits > 16 else 4e3))
    return nearly("e", [x], value, tolerance if x else 0)


def questions(bits):
    generator = random.Random(bits)
    highest = 2 ** (bits - 1) - 1

    def number():
        return edgy_number(generator, bits)

    # Every angle of a turn, and every argument whose `exp` is neither end.
    for angle in range(max(-20000, -highest), min(360001, highest)):
        yield from sines(angle)
    for x in range(-9000, min(45000, highest)):
        yield exponential(x, bits)
        yield logarithm(x)
    for y in range(-60, 61):
        for x in range(-60, 61):
            yield from angles(y, x, highest)
    for _ in range(40000):
        yield from ratios(number, bits)
        yield from sines(number())
        yield logarithm(number())
        yield exponential(number(), bits)
        x = number()
        for y in (number(), generator.randint(-abs(x), min(abs(x), highest))):
            yield from angles(y, x, highest)


if __name__ == "__main__":
    width, boards = sys.argv[1:]
    sys.exit(check("ask-math.biplan", list(questions(int(width))), boards,
                   ["--int-bits", width], sample=1500))
