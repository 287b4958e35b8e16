"""Usage: bme280.py BOARD COUNT

Holds the driver against the data sheet's formulas in floating point, for so
many sensors. It writes each one's registers into the plain part of --i2c.
"""

import random
import struct
import subprocess
import sys

# Round what real sensors have: T1 to T3, P1 to P9, and H1 to H6.
SPREADS = [(26000, 30000), (25000, 28000), (-1000, 50),
           (35000, 39000), (-11000, -10000), (2900, 3300), (2000, 9500),
           (-250, 250), (-7, -7), (9900, 15500), (-14600, -10000),
           (4000, 6000),
           (60, 90), (330, 400), (0, 20), (250, 400), (0, 50), (-30, 40)]
# In degrees, pascals and percent.
ALLOWED = (0.006, 1.0, 0.007)

PROGRAM = """include "bme280.biplan"
array byte @writes = [{writes}]
array byte @message[32]
while @at < size @writes
  for #i = 0 to @writes[@at] @message[#i] = @writes[@at + 1 + #i] next
  i2c write 0x76, @message, @writes[@at]
  @at += 1 + @writes[@at]
  if @message[0] == 0xF7
    print bme280_open(), " "
    print bme280_read(out @warmth, out @pascals, out @wet), " "
    print @warmth, " ", @pascals, " ", @wet, "\\n"
  end
next
"""


def compensate(trim, raw_p, raw_t, raw_h):
    t, p, h = ([0, *part] for part in (trim[:3], trim[3:12], trim[12:]))
    x = raw_t / 2**14 - t[1] / 2**10
    fine = x * t[2] + (x / 8) ** 2 * t[3]

    x = fine / 2 - 64000
    offset = p[6] * x * x / 2**17 + p[5] * x / 2 + p[4] * 2**16
    gain = p[1] * (1 + p[3] * x * x / 2**53 + p[2] * x / 2**34)
    pascals = (2**20 - raw_p - offset / 2**12) * 6250 / gain
    pascals += (p[9] * pascals**2 / 2**31 + p[8] * pascals / 2**15 + p[7]) / 16

    x = fine - 76800
    wet = (raw_h - 64 * h[4] - h[5] * x / 2**14) * h[2] / 2**16
    wet *= 1 + h[6] * x / 2**26 * (1 + h[3] * x / 2**26)
    wet *= 1 - h[1] * wet / 2**19
    return fine / 5120, pascals, min(max(wet, 0), 100)


def register_writes(trim, raw_p, raw_t, raw_h):
    h1, h2, h3, h4, h5, h6 = trim[12:]
    return [b"\xD0\x60",
            b"\x88" + struct.pack("<HhhH8hxB", *trim[:12], h1),
            b"\xE1" + struct.pack("<hBbBbb", h2, h3, h4 >> 4,
                                  h4 & 15 | (h5 & 15) << 4, h5 >> 4, h6),
            b"\xF7" + (raw_p << 44 | raw_t << 20 | raw_h).to_bytes(8, "big")]


def sensors(count):
    chance = random.Random(1)
    while count:
        sensor = ([chance.randint(*spread) for spread in SPREADS],
                  chance.getrandbits(20), chance.getrandbits(20),
                  chance.randint(15000, 45000))
        celsius, pascals, _ = compensate(*sensor)
        if -40 <= celsius <= 85 and 30000 <= pascals <= 110000:
            count -= 1
            yield sensor


board, count = sys.argv[1:]
cases = list(sensors(int(count)))
writes = [byte for case in cases for write in register_writes(*case)
          for byte in [len(write), *write]]
with open("spread.biplan", "w") as source:
    source.write(PROGRAM.format(writes=", ".join(map(str, writes))))
lines = subprocess.check_output(
    ["biplanc", "run", "spread.biplan", "--board", board, "--i2c", "0x76"],
    text=True)
agreed = 0
for case, line in zip(cases, lines.splitlines()):
    opened, read, warmth, pascals, wet = map(int, line.split())
    wanted = compensate(*case)
    given = (warmth / 100, pascals, wet / 100)
    errors = [abs(a - b) for a, b in zip(wanted, given)]
    if opened == read == 1 and all(map(float.__le__, errors, ALLOWED)):
        agreed += 1
    else:
        print(case, "gives", line, "for", wanted)
print(agreed, "agree")
