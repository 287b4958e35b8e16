"""Spells out lines of `ADDRESS [VALUE]` in the SVD file's words."""

import sys

import svd

registers, _ = svd.load()
for line in sys.stdin:
    address, *written = map(int, line.split())
    if not (register := registers.get(address)):
        continue
    words = [register.device, register.name]
    for value in written:
        for field in sorted(register.fields, key=lambda each: each.shift):
            if part := (value & field.mask) >> field.shift:
                names = {n: name for name, n in field.choices.items()}
                words.append(f"{field.name}={names.get(part, part)}")
            value &= ~field.mask
        if value:
            words.append(f"reserved={value:#x}")
    print(*words)
