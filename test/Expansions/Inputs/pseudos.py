"""Usage: pseudos.py

Has plain llc expand each pseudo-instruction that is left after register
allocation, over its classes of operand, and runs the result from several
states of the chip. Prints each way in which one does anything but what it
declares.
"""

import itertools
import random
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable

HERE = Path(__file__).parent
STATUS, MEMORY, MEMORY_SIZE = 32, 33, 96
CARRY, ZERO, NEGATIVE, OVERFLOW = 1, 2, 4, 8
FLAGS = CARRY | ZERO | NEGATIVE | OVERFLOW
X, Y, Z = 26, 28, 30
# Where state.c keeps the memory of a state, and the start of its own table.
RAM, FLASH_OFFSET = 0x1800, 4
FLASH = bytes(range(200, 216))
CONSTANTS = [0, 1, 0x7F, 0xFF, 0x100, 0xFF00, 0x8000, 0x1234, 0xFFFF]
ANY_PAIRS = [24, 14, 23, 15]


def pair(low):
    return f"$r{low + 1}r{low}"


def signed(value, bits):
    return (value + 2**(bits - 1)) % 2**bits - 2**(bits - 1)


class Chip:
    """Registers, the status register and some memory, as state.c has them."""

    def __init__(self, contents):
        self.bytes = list(contents)
        self.free = {}

    def get(self, low, size=2):
        return int.from_bytes(bytes(self.bytes[low:low + size]), "little")

    def set(self, low, value, size=2):
        self.bytes[low:low + size] = (value % 256**size).to_bytes(size,
                                                                  "little")

    def carry(self):
        return self.bytes[STATUS] & CARRY

    def arithmetic(self, a, b, sign, chained):
        """Leaves the flags that a following instruction may read."""
        carry = self.carry() * chained
        exact = a + sign * (b + carry)
        whole = signed(a, 16) + sign * (signed(b, 16) + carry)
        zero = exact % 65536 == 0 and (
            not chained or bool(self.bytes[STATUS] & ZERO))
        self.bytes[STATUS] = (CARRY * (exact != exact % 65536) | ZERO * zero
                              | NEGATIVE * (exact >> 15 & 1)
                              | OVERFLOW * (whole != signed(whole, 16)))
        self.free[STATUS] = ZERO if sign > 0 else 0
        return exact


@dataclass
class Case:
    name: str
    code: str
    meaning: Callable[[Chip], None]
    # What the instruction declares that it may change besides its result.
    clobbers: dict[int, int] = field(default_factory=dict)
    # The pair that points to RAM, or minus the one that points to flash.
    pointer: int = 0


def computes(name, code, result, value, size=2, status=", implicit-def $sreg"):
    return Case(name, code + status,
                lambda chip: chip.set(result, value(chip), size),
                {STATUS: FLAGS} if status else {})


def arithmetic(name, sign, chained, left, right_text, right):
    keeps = not name.startswith("CP")

    def meaning(chip):
        value = chip.arithmetic(chip.get(left), right(chip), sign, chained)
        if keeps:
            chip.set(left, value)

    return Case(name, f"{pair(left) + ' = ' if keeps else ''}{name} "
                f"{pair(left)}, {right_text}, implicit-def $sreg"
                + ", implicit $sreg" * chained, meaning)


def two_operands():
    logic = {"AND": int.__and__, "OR": int.__or__, "EOR": int.__xor__}
    for a, b in [(24, 22), (24, 24), (23, 15), (14, 25), (15, 15)]:
        for name, sign, chained in [("ADD", 1, 0), ("ADC", 1, 1),
                                    ("SUB", -1, 0), ("SBC", -1, 1),
                                    ("CP", -1, 0), ("CPC", -1, 1)]:
            yield arithmetic(f"{name}WRdRr", sign, chained, a, pair(b),
                             lambda chip, b=b: chip.get(b))
        for name, apply in logic.items():
            yield computes(
                f"{name}WRdRr",
                f"{pair(a)} = {name}WRdRr {pair(a)}, {pair(b)}", a,
                lambda chip, a=a, b=b, f=apply: f(chip.get(a), chip.get(b)))
    for a, k in itertools.product([24, 16], CONSTANTS):
        for name, chained in [("SUBIWRdK", 0), ("SBCIWRdK", 1)]:
            yield arithmetic(name, -1, chained, a, signed(k, 16),
                             lambda chip, k=k: k)
        for name in ["AND", "OR"]:
            yield computes(
                f"{name}IWRdK", f"{pair(a)} = {name}IWRdK {pair(a)}, {k}", a,
                lambda chip, a=a, k=k, f=logic[name]: f(chip.get(a), k))
        yield computes("LDIWRdK", f"{pair(a)} = LDIWRdK {k}", a,
                       lambda chip, k=k: k, status="")


def one_operand():
    def left(count):
        return lambda n: n << count

    def right(count, bits=0):
        return lambda n: (signed(n, bits) if bits else n) >> count

    forms = [("COMWRd", "", 2, lambda n: ~n),
             ("NEGWRd", "$r1", 2, int.__neg__),
             ("LSLWRd", "", 2, left(1)), ("LSRWRd", "", 2, right(1)),
             ("ASRWRd", "", 2, right(1, 16)),
             ("LSLWHiRd", "", 2, lambda n: n & 255 | n >> 8 << 9),
             ("LSRWLoRd", "", 2, lambda n: n & 0xFF00 | (n & 255) >> 1),
             ("ASRWLoRd", "", 2, lambda n: n & 0xFF80 | (n & 255) >> 1),
             ("LSLBNRd", 7, 1, left(7)), ("LSRBNRd", 7, 1, right(7)),
             ("ROLBRdR1", "", 1, lambda n: n << 1 | n >> 7),
             ("RORBRd", "", 1, lambda n: n >> 1 | n << 7)]
    forms += [("ASRBNRd", n, 1, right(n, 8)) for n in (6, 7)]
    forms += [("LSLWNRd", n, 2, left(n)) for n in (4, 8, 12)]
    forms += [("LSRWNRd", n, 2, right(n)) for n in (4, 8, 12)]
    forms += [("ASRWNRd", n, 2, right(n, 16)) for n in (7, 8, 14, 15)]
    for name, more, size, apply in forms:
        upper = name in ("LSLWNRd", "LSRWNRd") or "BN" in name
        for a in [24, 16] if upper else ANY_PAIRS:
            operand = pair(a) if size == 2 else f"$r{a}"
            yield computes(
                name,
                f"{operand} = {name} {operand}{f', {more}' * bool(more)}",
                a, lambda chip, a=a, s=size, f=apply: f(chip.get(a, s)), size,
                ", implicit-def $sreg" + ", implicit $r1" * ("R1" in name))


def moves():
    for a, step in itertools.product(ANY_PAIRS, [-2, -1, 0, 1, 2]):
        b = a + step
        for name, bits in [("SEXT", 8), ("ZEXT", 9)]:
            yield computes(name, f"{pair(a)} = {name} $r{b}", a,
                           lambda chip, b=b, n=bits: signed(chip.get(b, 1), n))
        yield computes("COPY", f"{pair(a)} = COPY {pair(b)}", a,
                       lambda chip, b=b: chip.get(b), status="")
    for a in ANY_PAIRS:
        stack = ", implicit-def $sp, implicit $sp"
        for name, code in [
                ("PUSHWRr", f"PUSHWRr $r3r2{stack}\n    {pair(a)} = POPWRd"
                 + stack.replace(",", "", 1)),
                # GPIOR1 and GPIOR2.
                ("OUTWARr", f"OUTWARr 42, $r3r2\n    {pair(a)} = INWRdA 42")]:
            yield computes(name, code, a, lambda chip: chip.get(2), status="")
        yield Case("SPWRITE", f"{pair(a)} = SPREAD $sp, implicit $sp\n    "
                   f"$sp = SPWRITE {pair(a)}, implicit-def $sp",
                   lambda chip: None, {a: 255, a + 1: 255})


def access(name, code, pointer, data, offset=0, step=0, size=2):
    """`code` has P for the pointer and D for the data."""
    def meaning(chip):
        start = chip.get(pointer)
        place = MEMORY + start + offset - RAM
        if step:
            chip.set(pointer, start + step)
        if code.startswith(("D", "early")):
            chip.set(data, chip.get(place, size), size)
        else:
            chip.set(place, chip.get(data, size), size)

    text = code.replace("#", name).replace(" P", " " + pair(pointer))
    text = text.replace("P =", pair(pointer) + " =")
    register = pair(data) if size == 2 else f"$r{data}"
    text = " ".join(word.replace("D", register) if word.rstrip(",") == "D"
                    else word for word in text.split())
    return Case(name, text, meaning, pointer=pointer)


def memory():
    for p, d in itertools.product([Y, Z], [24, 23]):
        yield access("LDWRdPtr", "early-clobber D = # P", p, d)
        yield access("STWPtrRr", "# P, D", p, d)
        yield access("AtomicStore16", "# P, D", p, d)
        for offset in [0, 1, 61, 62]:
            yield access("LDDWRdPtrQ", f"early-clobber D = # P, {offset}", p,
                         d, offset)
            yield access("LDDWRdYQ", f"D = # P, {offset}", p, d, offset)
        for offset in [0, 1, 61, 62, 63, 64, 80]:
            yield access("STDWPtrQRr", f"# P, {offset}, D", p, d, offset)
        yield access("LDSWRdK", f"D = # {RAM + 9}", p, d, 1)
        yield access("STSWKRr", f"# {RAM + 9}, D", p, d, 1)
    for p in [X, Y, Z]:
        yield access("LDWRdPtrPi", "early-clobber D, P = # P", p, 24, 0, 2)
        yield access("LDWRdPtrPd", "early-clobber D, P = # P", p, 24, -2, -2)
        yield access("STWPtrPiRr", "P = # P, D, 2", p, 24, 0, 2)
        yield access("STWPtrPdRr", "P = # P, D, -2", p, 24, -2, -2)
        yield access("AtomicLoad8", "D = # P", p, 24, size=1)
        yield access("AtomicStore8", "# P, D", p, 24, size=1)
    for d in [24, Z]:
        yield access("AtomicLoad16", "D = # P", Z, d)
    word = int.from_bytes(FLASH[FLASH_OFFSET:][:2], "little")
    for kill in ["", "killed "]:
        yield Case("LPMWRdZ", f"early-clobber $r25r24 = LPMWRdZ {kill}$r31r30,"
                   " implicit-def $r0", lambda chip: chip.set(24, word),
                   dict.fromkeys([0, Z, Z + 1] if kill else [0], 255), -Z)


def states():
    seeded = random.Random(1)
    for count in range(12):
        edges = [0, 0, 255, 255, 128, 127, 1, seeded.randrange(256)]
        state = [seeded.choice(edges) if count % 3 else seeded.randrange(256)
                 for _ in range(MEMORY + MEMORY_SIZE)]
        state[1] = 0
        state[STATUS] = count * 7 & FLAGS
        yield state


def run(cases):
    Path("pseudos.mir").write_text("".join(
        f"---\nname: case{n}\nbody: |\n  bb.0:\n"
        f"    {case.code}\n    RET\n...\n"
        for n, case in enumerate(cases)))
    subprocess.run(["llc", "-mtriple=avr", "-mcpu=atmega2560", "-filetype=obj",
                    "-start-before=postrapseudos", "-verify-machineinstrs=0",
                    "pseudos.mir"], check=True)

    def listed(values):
        return ", ".join(map(str, values))

    Path("cases.h").write_text(
        "".join(f"void case{n}(void);\n" for n in range(len(cases)))
        + "#define CASES " + listed(f"{{case{n}, {case.pointer}}}"
                                    for n, case in enumerate(cases))
        + "\n#define STATES " + listed(f"{{{listed(s)}}}" for s in states())
        + f"\n#define TABLE {listed(FLASH)}\n")
    subprocess.run(["avr-gcc", "-mmcu=atmega2560", "-Os", "-I.", "-c",
                    HERE / "state.c"], check=True)
    return subprocess.run(
        ["biplanc", "run", HERE / "run-cases.biplan", "state.o", "pseudos.o",
         "--board", "mega", "--time-limit", "60000"],
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, check=True).stdout


def faults(case, state, changes):
    """`changes` has the position and exclusive or of each changed byte."""
    expected = Chip(state)
    if case.pointer > 0:
        expected.set(case.pointer, RAM + 8)
    found = list(expected.bytes)
    for position, change in zip(changes[::2], changes[1::2]):
        found[position] ^= change
    before = list(expected.bytes)
    case.meaning(expected)
    free = {**case.clobbers, **expected.free}
    for position, (want, have) in enumerate(zip(expected.bytes, found)):
        judged = FLAGS if position == STATUS else 255
        if not (want ^ have) & judged & ~free.get(position, 0):
            continue
        if position in (0, STATUS) and want == before[position]:
            yield f"changes {'r0' if position == 0 else 'the flags'}"
        else:
            yield "gives a wrong result"


def main():
    cases = [*two_operands(), *one_operand(), *moves(), *memory()]
    runs = list(itertools.product(cases, states()))
    lines = run(cases).decode().split("\n")[:-1]
    assert len(lines) == len(runs)
    found = {f"{case.name} {fault}" for (case, state), line in zip(runs, lines)
             for fault in faults(case, state, bytes.fromhex(line))}
    print(*sorted(found), sep="\n")
    print(len(cases), "cases")


main()
