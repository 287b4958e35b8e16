"""Usage: answer.py rise|fall N MICROSECONDS...

Prints the --set options with which something answers on pin 2. After the Nth
such edge in a.vcd, it leaves the line high and pulls it low by turns, for
these times.
"""

import itertools
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[2] / "Peripherals" / "Inputs"))
from waves import read_edges  # noqa: E402

kind, place, *lengths = sys.argv[1:]
edge = read_edges("a.vcd", "2")[kind == "fall"][int(place)]
for index, time in enumerate(itertools.accumulate(map(int, lengths))):
    print(f"--set 2={index % 2}@{round(edge / 1000) + time}us")
