"""Usage: operations.py GROUP OPTION...

Has biplanc-llc compile a small function for each operation over its classes of
operand and result, with nothing simplified first. Runs them on the Mega, and
compares with Python's integers.
"""

import itertools
import operator
import random
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
# Pointers to functions reach 128 KB.
CASES_IN_A_PROGRAM = 700
PATTERN = 0x8001_7FFE_00FF_FF05


def signed(value, bits):
    return (value + 2**(bits - 1)) % 2**bits - 2**(bits - 1)


class Function:
    """Writes IR, and beside it what each value is for given inputs."""

    def __init__(self):
        self.lines, self.meanings, self.bits = [], {}, {}

    def add(self, bits, text, meaning):
        name = f"%v{len(self.lines)}"
        self.lines.append(f"{name} = {text}")
        self.meanings[name], self.bits[name] = meaning, bits
        return name

    def evaluate(self, inputs):
        values = {}

        def get(operand):
            return values.get(operand, operand)

        for name, meaning in self.meanings.items():
            values[name] = meaning(get, inputs) % 2**self.bits[name]
        return values[name]

    def input(self, which, bits):
        return self.add(bits, f"load volatile i{bits}, ptr @{'ab'[which]}",
                        lambda get, inputs: inputs[which])

    def cast(self, how, value, bits):
        old = self.bits[value]
        if old == bits:
            return value
        return self.add(
            bits, f"{how if old < bits else 'trunc'} i{old} {value} to i{bits}",
            lambda get, _: signed(get(value), old + (how != "sext")))

    def binary(self, name, bits, a, b):
        def meaning(get, _):
            x, y = get(a) % 2**bits, get(b) % 2**bits
            return OPERATIONS[name](x, y, bits)

        text = f"{name} i{bits} {spell(a, bits)}, {spell(b, bits)}"
        if name.startswith("fsh"):
            text = (f"call i{bits} @llvm.{name}(i{bits} {a}, i{bits} {a}, "
                    f"i{bits} {spell(b, bits)})")
        return self.add(1 if "icmp" in name else bits, text, meaning)

    def select(self, bits, condition, a, b):
        return self.add(
            bits, f"select i1 {condition}, i{bits} {a}, i{bits} {b}",
            lambda get, _: get(a if get(condition) else b))

    def operand(self, which, bits, kind):
        half = max(bits // 2 & ~7, 4)
        if isinstance(kind, int):
            return kind % 2**bits
        if kind == "whole":
            return self.input(which, bits)
        if kind in ("zext", "sext"):
            part = self.cast("", self.input(which, 64), half)
            return self.cast(kind, part, bits)
        if kind == "zero low":
            return self.binary("shl", bits, self.input(which, bits), half)
        if kind == "constant low":
            high = self.operand(which, bits, "zero low")
            return self.binary("or", bits, high, PATTERN % 2**half)
        low = self.operand(which, bits, "zext")
        return self.binary("or", bits, low, PATTERN << half)

    def bytes_of(self, value, first, count):
        bits = self.bits[value]
        moved = self.binary("lshr", bits, value, 8 * first)
        return self.cast("", moved, min(8 * count, bits))


def spell(operand, bits):
    return signed(operand, bits) if isinstance(operand, int) else operand


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


OPERATIONS = {
    **{name: lambda a, b, n, f=getattr(operator, f"__{name}__"): f(a, b)
       for name in ["add", "sub", "mul", "and", "or", "xor"]},
    "shl": lambda a, b, n: a << b,
    "lshr": lambda a, b, n: a >> b,
    "ashr": lambda a, b, n: signed(a, n) >> b,
    "fshl": lambda a, b, n: (a << n | a) << b >> n,
    "fshr": lambda a, b, n: (a << n | a) >> b,
    "udiv": lambda a, b, n: a // b,
    "urem": lambda a, b, n: a % b,
    "sdiv": lambda a, b, n: quotient(signed(a, n), signed(b, n)),
    "icmp eq": lambda a, b, n: a == b,
    "icmp ne": lambda a, b, n: a != b,
    **{f"icmp {sign}{name}": (
        lambda a, b, n, f=getattr(operator, name), more=sign == "u":
        f(signed(a, n + more), signed(b, n + more)))
       for sign in "su" for name in ["lt", "le", "gt", "ge"]},
}
KINDS = ["whole", "zext", "sext", "constant low", "constant high"]
CONSTANTS = [0, 1, -1, 64, -64, 256, 0xFFFF, 0x10000, PATTERN]


def binary_cases(names, widths, parts_of):
    for name, bits, left, right in itertools.product(
            names, widths, KINDS, KINDS + CONSTANTS):
        if isinstance(right, int) and left not in ("whole", "constant low"):
            continue
        for first, count in parts_of(bits // 8):
            f = Function()
            f.bytes_of(f.binary(name, bits, f.operand(0, bits, left),
                                f.operand(1, bits, right)), first, count)
            yield f


def sums():
    """Whole, and with all but a byte or a pair of the result dead."""
    yield from binary_cases(["add", "sub"], [16, 24, 32, 64], lambda size: {
        (0, size), (size - 1, 1), (size - 2, 1), (size // 2, 2)})


def products():
    yield from binary_cases(["mul", "and", "or", "xor"], [8, 16, 32],
                            lambda size: {(0, size)})
    yield from binary_cases(["mul"], [16, 64], lambda size: {(size // 2, 8)})
    for name, bits, kind in itertools.product(
            ["udiv", "urem", "sdiv"], [8, 16, 32, 64], ["zext", 2, 10, 127]):
        f = Function()
        divisor = f.binary("or", bits, f.operand(1, bits, kind), 2)
        f.binary(name, bits, f.input(0, bits), divisor)
        yield f


def shifts():
    for name, bits in itertools.product(["shl", "lshr", "ashr", "fshl", "fshr"],
                                        [8, 16, 32, 64]):
        for count, first in itertools.product([*range(1, bits), "any"], [0, 1]):
            f = Function()
            if count == "any":
                count = f.binary("and", bits, f.input(1, bits), bits - 1)
            value = f.binary(name, bits, f.input(0, bits), count)
            if not first or 8 < bits < 64:
                f.bytes_of(value, first * bits // 16, 1 if first else 8)
                yield f


def partial_shifts():
    """LLVM leaves out the bytes that a mask hides, and shifts what it finds."""
    for name, count, kind, mask in itertools.product(
            ["shl", "lshr", "ashr"], [1, 2, 4, 6, 7, 9, 14, 15, 23],
            ["whole", "zext", "zero low"], [0xFF, 0xFFFF, 0xFFFF0000]):
        f = Function()
        busy = f.input(1, 32)
        moved = f.binary(name, 32, f.operand(0, 32, kind), count)
        kept = OPERATIONS[name](mask, count, 32)
        masked = f.binary("and", 32, moved, kept)
        f.binary("sub", 32, busy, masked)
        yield f
        f = Function()
        moved = f.binary(name, 32, f.operand(0, 32, kind), count)
        f.binary("icmp sgt", 32, f.binary("and", 32, moved, kept), 0)
        yield f


def comparisons():
    names = [name for name in OPERATIONS if "icmp" in name]
    for name, bits in itertools.product(names, [8, 16, 32, 64]):
        top = 2**(bits - 1)
        rights = KINDS + CONSTANTS[:6] + [top, top - 1]
        for left, right in [*(("whole", kind) for kind in rights),
                            *itertools.product(["zero low", *KINDS[1:]],
                                               [0, 1, 256])]:
            f = Function()
            a, b = f.operand(0, bits, left), f.operand(1, bits, right)
            holds = f.binary(name, bits, a, b)
            f.binary("add", 64, f.cast("zext", holds, 64), f.cast(
                "zext", f.select(bits, holds, a, f.input(1, bits)), 64))
            yield f


def crowded(padding, seed):
    """More values than registers, spilt beyond `padding` bytes of the frame,
    among products, carries and comparisons."""
    seeded = random.Random(seed)
    f = Function()
    f.lines += [f"%padding = alloca [{padding} x i8]",
                "store volatile ptr %padding, ptr @escape"]
    values = [f.binary("add", bits, f.input(n % 2, bits), n)
              for n, bits in enumerate([8, 16, 32] * 6)]
    for _ in range(8):
        bits = seeded.choice([8, 16, 32])
        a, b, c = (f.cast("sext", seeded.choice(values), bits)
                   for _ in range(3))
        name = seeded.choice(["mul", "mul", "add", "sub", "icmp slt"])
        value = f.binary(name, bits, a, b)
        values.append(f.select(bits, value, b, c) if "icmp" in name else value)
    total = 0
    for value in values:
        f.lines.append(f"store volatile i{f.bits[value]} {value}, ptr @result")
    for value in seeded.sample(values, len(values)):
        turned = f.binary("shl", 32, f.binary("or", 32, total, 0), 1)
        total = f.binary("xor", 32, turned, f.cast("zext", value, 32))
    return f


def passing(count, last):
    """A last argument of each size, after `count` bytes on the stack."""
    f = Function()
    widths = [16] * 9 + [8] * count + [last]
    values = [f.binary("add", bits, f.input(n % 2, bits), n)
              for n, bits in enumerate(widths)]
    listed = ", ".join(f"i{f.bits[v]} {v}" for v in values)
    name = f"@last{count}.{last}"
    f.callee = (f"define i{last} {name}({listed}) {{\n"
                f"%byte = zext i8 {values[-2]} to i64\n"
                f"%other = trunc i64 %byte to i{last}\n"
                f"%both = add i{last} {values[-1]}, %other\n"
                f"ret i{last} %both\n}}\n")
    f.add(last, f"call i{last} {name}({listed})",
          lambda get, _: get(values[-1]) + get(values[-2]))
    return f


def frames():
    for seed, padding in enumerate([1, 30, 50, 58, 61, 62, 63, 110, 300] * 4):
        yield crowded(padding, seed)
    for count, last in itertools.product([1, *range(58, 67), 130], [8, 16, 32]):
        yield passing(count, last)


def inputs():
    edges = [0, 1, -1, 0x7F7F7F7F7F7F7F7F, 0x8080808080808080, PATTERN]
    seeded = random.Random(1)
    pairs = [(a % 2**64, b % 2**64) for a, b in zip(edges * 2,
                                                    edges + edges[::-1])]
    return pairs + [(seeded.getrandbits(64), seeded.getrandbits(64))
                    for _ in range(8)]


def module(cases):
    text = "".join(f"@{name} = external global i64\n"
                   for name in ["a", "b", "result", "escape"])
    for n, f in enumerate(cases):
        last = f.cast("zext", list(f.meanings)[-1], 64)
        text += getattr(f, "callee", "") + "\n".join([
            f"define void @case{n}() {{", *f.lines,
            f"store volatile i64 {last}, ptr @result", "ret void\n}\n"])
    return text


def check(cases, options):
    Path("cases.ll").write_text(module(cases))
    subprocess.run(["biplanc-llc", "-mcpu=atmega2560", *options, "cases.ll",
                    "-o", "cases.o"], check=True)
    Path("cases.h").write_text(
        "".join(f"void case{n}(void);\n" for n in range(len(cases)))
        + "#define CASES " + ", ".join(f"case{n}" for n in range(len(cases)))
        + "\n#define INPUTS "
        + ", ".join(f"{{{a}ULL, {b}ULL}}" for a, b in inputs()) + "\n")
    subprocess.run(["avr-gcc", "-mmcu=atmega2560", "-Os", "-I.", "-c",
                    HERE / "results.c"], check=True)
    sums = subprocess.run(
        ["biplanc", "run", HERE / "run-cases.biplan", "results.o", "cases.o",
         "--board", "mega", "--time-limit", "60000"],
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, check=True).stdout
    assert len(sums) == 4 * len(cases)
    wrong = 0
    for n, f in enumerate(cases):
        expected = 0
        for pair in inputs():
            result = f.evaluate(pair)
            expected = (expected * 33 + result + 3 * (result >> 32)) % 2**32
        if sums[4 * n:4 * n + 4] != expected.to_bytes(4, "little"):
            print("wrong:", *f.lines, sep="\n  ")
            wrong += 1
    return wrong


def main():
    group, *options = sys.argv[1:]
    groups = [sums, products, shifts, partial_shifts, comparisons, frames]
    cases = list({make.__name__: make for make in groups}[group]())
    batch = 18 if group == "frames" else CASES_IN_A_PROGRAM
    wrong = sum(check(cases[start:start + batch], options)
                for start in range(0, len(cases), batch))
    print(len(cases), "cases,", wrong, "wrong")


main()
