"""Functions in LLVM's IR that know their own results."""

import operator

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

    def input(self, which, bits, how="volatile"):
        return self.add(bits, f"load {how} i{bits}, ptr @{'ab'[which]}",
                        lambda get, inputs: inputs[which])

    def cast(self, how, value, bits):
        old = self.bits[value]
        if old == bits:
            return value
        verb = how if old < bits else "trunc"
        return self.add(
            bits, f"{verb} i{old} {value} to i{bits}",
            lambda get, _: signed(get(value), old + (how != "sext")))

    def binary(self, name, bits, a, b):
        def meaning(get, _):
            x, y = get(a) % 2**bits, get(b) % 2**bits
            return OPERATIONS[name](x, y, bits)

        text = f"{name} i{bits} {spell(a, bits)}, {spell(b, bits)}"
        if name in INTRINSICS:
            text = (f"call i{bits} @llvm.{name}(i{bits} {spell(a, bits)}, "
                    f"i{bits} {spell(b, bits)})")
        if name.startswith("fsh"):
            text = (f"call i{bits} @llvm.{name}(i{bits} {a}, i{bits} {a}, "
                    f"i{bits} {spell(b, bits)})")
        return self.add(1 if "icmp" in name else bits, text, meaning)

    def select(self, bits, condition, a, b):
        return self.add(
            bits,
            f"select i1 {condition}, i{bits} {a}, i{bits} {spell(b, bits)}",
            lambda get, _: get(a if get(condition) else b))

    def start_block(self, condition):
        """LLVM selects each block's instructions by themselves."""
        n = len(self.lines)
        self.lines += [f"br i1 {condition}, label %aside{n}, label %on{n}",
                       f"aside{n}:", "store volatile i8 0, ptr @escape",
                       f"br label %on{n}", f"on{n}:"]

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


INTRINSICS = {
    "umin": lambda a, b, n: min(a, b),
    "umax": lambda a, b, n: max(a, b),
    "smin": lambda a, b, n: min(signed(a, n), signed(b, n)),
    "smax": lambda a, b, n: max(signed(a, n), signed(b, n)),
    "uadd.sat": lambda a, b, n: min(a + b, 2**n - 1),
    "usub.sat": lambda a, b, n: max(a - b, 0),
}
OPERATIONS = {
    **INTRINSICS,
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
