"""Usage: operations.py GROUP OPTION...

Has biplanc-llc compile a small function for each operation over its classes of
operand and result, with nothing simplified first. Runs them on the Mega, and
compares with Python's integers. A GROUP such as 1-1000 gives seeds for random
mixtures of operations.
"""

import itertools
import random
import subprocess
import sys
from pathlib import Path

from functions import INTRINSICS, OPERATIONS, PATTERN, Function

HERE = Path(__file__).parent
# Pointers to functions reach 128 KB.
CASES_IN_A_PROGRAM = 700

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
    for name, bits in itertools.product(
            ["shl", "lshr", "ashr", "fshl", "fshr"], [8, 16, 32, 64]):
        counts = [*range(1, bits), "any"]
        for count, first in itertools.product(counts, [0, 1]):
            f = Function()
            if count == "any":
                count = f.binary("and", bits, f.input(1, bits), bits - 1)
            value = f.binary(name, bits, f.input(0, bits), count)
            if not first or 8 < bits < 64:
                f.bytes_of(value, first * bits // 16, 1 if first else 8)
                yield f


def partial_shifts():
    """LLVM leaves out the bytes that a mask hides, and shifts the rest."""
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


def choices():
    """Of each width, by constants of which a half is the largest or least."""
    halves = [0, 5, 2**31 - 1, 2**31, 2**32 - 1]
    names = [name for name in OPERATIONS if "icmp" in name]
    for high, low in itertools.product(halves, halves):
        for name, bits in itertools.product(names, [8, 32]):
            f = Function()
            holds = f.binary(name, 64, f.input(0, 64), high << 32 | low)
            f.select(bits, holds, f.input(1, bits), 9)
            yield f
        for name in INTRINSICS:
            f = Function()
            f.binary(name, 64, f.input(0, 64), high << 32 | low)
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
    # With -tidy=false, this leaves no register free to keep the flags in.
    yield crowded(70, 11)
    counts = [1, *range(58, 67), 130]
    for count, last in itertools.product(counts, [8, 16, 32]):
        yield passing(count, last)


def mixture(seed):
    """Operations of every kind on one another's results, with many bytes that
    are constant, masked or dead."""
    seeded = random.Random(seed)
    pick = seeded.choice
    f = Function()
    values = [f.input(n % 2, pick([8, 16, 32, 32, 64]), pick(["", "volatile"]))
              for n in range(seeded.randint(2, 4))]

    def value(bits):
        chosen = pick(values[-3:] if seeded.random() < 0.6 else values)
        return f.cast(pick(["zext", "sext"]), chosen, bits)

    def constant():
        return int.from_bytes(bytes(
            pick([0, 0, 0, 255, 255, 1, 127, 128, seeded.randrange(256)])
            for _ in range(8)), "little") >> pick([0, 0, 32, 48, 56])

    def either(bits):
        return constant() if seeded.random() < 0.4 else value(bits)

    def condition():
        bits = pick([8, 16, 32, 64])
        name = pick([name for name in OPERATIONS if "icmp" in name])
        return f.binary(name, bits, value(bits),
                        pick([0, 1, -1, either(bits), either(bits)]))

    for _ in range(pick([3, 6, 10, 25])):
        bits = pick([8, 16, 16, 24, 32, 32, 32, 64])
        a = value(bits)
        name = pick(["add", "add", "sub", "mul", "and", "and", "or", "xor",
                     "shl", "shl", "lshr", "ashr", "select", "flag", "block",
                     pick([*INTRINSICS, "fshl", "fshr", "urem", "sdiv"])])
        if name == "block":
            f.start_block(condition())
        elif name == "flag":
            values.append(f.cast(pick(["zext", "sext"]), condition(), bits))
        elif name == "select":
            values.append(f.select(bits, condition(), a, either(bits)))
        elif "sh" in name:
            count = seeded.randrange(bits)
            # LLVM aborts at such a rotation of 24 bits, which nothing makes.
            if seeded.random() < 0.15 and (bits != 24 or name[0] != "f"):
                count = f.binary("and", bits, value(bits), 7)
            values.append(f.binary(name, bits, a, count))
        else:
            b = pick([2, 3, 10, 64]) if name in ("urem", "sdiv") else None
            values.append(f.binary(name, bits, a, b or either(bits)))
    bits = pick([8, 16, 32, 64])
    total = value(bits)
    for each in seeded.sample(values, seeded.randint(1, len(values))):
        total = f.binary(pick(["add", "xor"]), bits, total,
                         f.cast("zext", each, bits))
    return f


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
    groups = [sums, products, shifts, partial_shifts, comparisons, choices,
              frames]
    batch = 18 if group == "frames" else CASES_IN_A_PROGRAM
    if group[0].isdigit():
        first, last = map(int, group.split("-"))
        cases, batch = map(mixture, range(first, last + 1)), 200
    else:
        cases = {make.__name__: make for make in groups}[group]()
    count = wrong = 0
    while some := list(itertools.islice(cases, batch)):
        count += len(some)
        wrong += check(some, options)
    print(count, "cases,", wrong, "wrong")


main()
