"""Usage: frames.py PIN BAUD START_US < BYTES

Prints the --set options that send the bytes to a pin, with no gaps.
"""

import sys

pin, baud, start = map(int, sys.argv[1:])
bits = [bit for byte in sys.stdin.buffer.read()
        for bit in [0, *(byte >> place & 1 for place in range(8)), 1]]
print(f"--set {pin}=1")
for index, (before, bit) in enumerate(zip([1] + bits, bits)):
    if bit != before:
        print(f"--set {pin}={bit}@{start + round(index * 1e6 / baud)}us")
