"""Usage: check_names.py RUNTIME

Holds what RUNTIME/rp2040 defines against the SVD file: each register, each
NAME_SLOT, and each constant of a file that defines a register.

A name stands for the maker's closest one that has its words in order. So
UART_FR is UART0's UARTFR, and UART_TXFF is that field of a register that the
runtime defines. A constant is a field's mask or one of its choices, or its
lowest bit if the name ends in _SHIFT. names.txt translates any other name.
"""

import re
import subprocess
import sys
from pathlib import Path

import svd

DEFINITION = re.compile(r"^#define (\w+)(?:\((.*?)\))? +(.*)", re.MULTILINE)
MOST_IN_A_ROW = 32


class Mismatch(Exception):
    pass


def fits(ours, theirs):
    if not ours[-1].isdigit():
        theirs = theirs.rstrip("0123456789")
    return theirs in (ours, "UART" + ours, "SSP" + ours)


def has_in_order(words, name):
    rest = iter(name.split("_"))
    return all(any(fits(word, other) for other in rest) for word in words)


def closest(name, candidates, distance):
    """Each candidate starts with its full name."""
    found = [each for each in candidates
             if has_in_order(name.split("_"), each[0])]
    if not found:
        raise Mismatch("is not in the SVD file; rename it, or see names.txt")
    least = min(map(distance, found))
    return [each for each in found if distance(each) == least]


def expect(value, wanted, name):
    if value != wanted:
        raise Mismatch(f"is {value:#x}, but {name} is {wanted:#x}")


def check_register(name, rows, is_from_zero):
    """A row has the addresses for each value of one parameter."""
    found = closest(name, [(f"{each.device}_{each.name}", each)
                           for each in registers.values()],
                    lambda each: each[0].count("_"))
    named = {each.address: full for full, each in found}
    for row in rows:
        while not is_from_zero and len(row) > 1 and row[0] not in named:
            row = row[1:]
        if row[0] not in named or len(row) > 1 and len(rows) > 1:
            expect(row[0], min(named), named[min(named)])
        if len(rows) > 1 and row[1] not in named:
            raise Mismatch(f"steps to {row[1]:#x}, which is another register")
        if len(rows) == 1 and len(row) > 1:
            devices = {registers[at].device for at in row if at in named}
            family = [at for at in named if registers[at].device in devices]
            for address, wanted in zip(row, family):
                expect(address, wanted, named[wanted])
    return [registers[address] for address in named]


def meanings_of(used):
    for register in used:
        for field in register.fields:
            full = f"{register.device}_{register.name}_{field.name}"
            yield full, field.name, field.mask
            yield f"{full}_SHIFT", f"{field.name}_SHIFT", field.shift
            for choice, value in field.choices.items():
                yield (f"{full}_{choice}", f"{field.name}_{choice}",
                       value << field.shift)


def value_of(name, meanings):
    words = name.split("_")
    found = closest(
        name, [each for each in meanings
               if fits(words[-1], each[0].rpartition("_")[2])],
        lambda each: sum(not any(fits(word, theirs) for word in words)
                         for theirs in each[1].split("_")))
    values = {value: full for full, _, value in reversed(found)}
    if len(values) > 1:
        raise Mismatch("could be " + " or ".join(sorted(values.values())[:3]))
    return found[0][2], found[0][0]


def check_constant(name, value, meanings):
    parts = [value_of(part, meanings) for part in name.split()]
    expect(value, sum(bits for bits, _ in parts),
           " | ".join(full for _, full in parts))


def check_slot(name, slot):
    found = closest(name.removesuffix("_SLOT"), interrupts.items(),
                    lambda each: each[0].count("_"))
    expect(slot, 16 + found[0][1], f"the slot of {found[0][0]}")


def evaluate(path, expressions):
    """The compiler has the last word on what a definition means."""
    text = f'#include "{path}"\n' + "".join(
        f"unsigned probe_{index} = (unsigned){expression};\n"
        for index, expression in enumerate(expressions))
    code = subprocess.run(
        ["clang", "--target=thumbv6m-none-eabi", "-ffreestanding", "-w",
         "-DBP_RP2040", f"-I{runtime}", "-S", "-emit-llvm", "-xc", "-", "-o-"],
        input=text, text=True, stdout=subprocess.PIPE, check=True).stdout
    return {expressions[int(index)]: int(value) % 2**32 for index, value in
            re.findall(r"@probe_(\d+) = .*?i32 (-?\d+)", code)}


def rows_of(name, parameters):
    if not parameters:
        return [[f"&{name}"]]
    count = parameters.count(",") + 1
    return [[f"&{name}({'0,' * at}{value}{',0' * (count - at - 1)})"
             for value in range(MOST_IN_A_ROW)] for at in range(count)]


def read_definitions(path):
    text = re.sub(r"//.*|\\\n", "", path.read_text())
    macros = DEFINITION.findall(text)
    places = [(name, rows_of(name, parameters), "-" not in body)
              for name, parameters, body in macros if "REGISTER(" in body]
    numbers = [name for name, parameters, body in macros
               if not parameters and re.match(r"[(\d]", body)
               and "REGISTER(" not in body]
    for body in re.findall(r"^enum \w* ?\{(.*?)\}", text, re.M | re.S):
        numbers += re.findall(r"(?:^|,)\s*(\w+)", body)
    numbers = [name for name in numbers if places or name.endswith("_SLOT")]
    values = evaluate(path, numbers + [
        each for _, rows, _ in places for row in rows for each in row])
    return ([(name, [[values[each] for each in row] for row in rows], zero)
             for name, rows, zero in places],
            [(name, values[name]) for name in numbers])


def attempt(check, name, *arguments):
    theirs = translations.get(name, name)
    unused.discard(name)
    try:
        return theirs != "-" and check(theirs, *arguments)
    except Mismatch as mismatch:
        faults.append(f"{name} {mismatch}")


runtime = Path(sys.argv[1]).resolve()
registers, interrupts = svd.load()
translations = dict(re.findall(
    r"^(\w+) +(.+)", Path(__file__).with_name("names.txt").read_text(), re.M))
unused, faults, places, numbers, used = set(translations), [], [], [], []
for path in sorted(runtime.glob("rp2040/*.[ch]")):
    if re.search(r"REGISTER\(|#define \w+_SLOT", path.read_text()):
        own_places, own_numbers = read_definitions(path)
        places += own_places
        numbers += own_numbers
        faults += [f"{path.name} has an address with no name: {line.strip()}"
                   for line in path.read_text().replace("\\\n", "").split("\n")
                   if "REGISTER(" in line and not line.startswith("#define")]
for place in places:
    used += attempt(check_register, *place) or []
meanings = list(meanings_of(used))
for name, value in numbers:
    if name.endswith("_SLOT"):
        attempt(check_slot, name, value)
    else:
        attempt(check_constant, name, value, meanings)
faults += [f"{name} is only in names.txt" for name in sorted(unused)]
print("\n".join(faults) or
      f"{len(places)} registers and {len(numbers)} constants agree")
sys.exit(bool(faults))
