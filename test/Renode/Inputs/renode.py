"""Usage: renode.py BOARD < RUNS

Builds programs and runs them in one Renode, which is slow to start. A line is

  NAME MS [--cycles] [--set PIN=LEVEL[@TIMEus]]... [--answer UART=TEXT]...
          [OPTION OF BUILD]...

NAME.biplan then runs for MS milliseconds. It leaves NAME.out, which is what it
has printed, and NAME.vcd, which has the pins 2 to 8. Renode gives every
instruction one cycle; with --cycles the pins are timed as bench.py counts.
What such a UART sends is in NAME.UART.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
RENODE = Path(os.environ["build"], "renode")
PINS = range(2, 9)

board = sys.argv[1]
names = json.loads(
    Path(os.environ["root"], "boards", board + ".json").read_text())["pins"]


def port_and_bit(pin):
    port, bit = re.fullmatch(r"P(.)\.?(\d+)", names[str(pin)]).groups()
    return "port" + port, int(bit)


def setting(text):
    pin, level, us = re.fullmatch(r"(\d+)=(.)(?:@(\d+)us)?", text).groups("0")
    return int(us), int(pin), int(level)


def commands_for(run, options):
    built = subprocess.run(
        ["biplanc", "build", run.name + ".biplan", "--board", board,
         "-o", run.name + ".bin", *options], capture_output=True, text=True)
    if built.returncode:
        sys.exit(built.stderr)
    start = 0 if board == "microbit" else 0x08000000
    image = Path(run.name).absolute()
    pins = {pin: port_and_bit(pin) for pin in PINS}
    answers = "\n".join(
        f"python \"answer('{image}', '{uart}', '{text}')\""
        for uart, text in (each.split("=") for each in run.answer))
    return f"""
mach create
logLevel 3
machine LoadPlatformDescription @{HERE / board}.repl
include @{HERE / ("nrf51" if board == "microbit" else "stm32")}.resc
sysbus LoadBinary @{image}.bin {start}
runMacro $reset
python "attach('{image}', {pins}, {run.set}, {run.cycles})"
{answers}
emulation RunFor "{run.ms / 1000}"
python "detach()"
Clear
"""


def write_waves(run):
    lines = ["$timescale 1ns $end", "$scope module board $end"]
    lines += [f"$var wire 1 {pin} pin_{pin} $end" for pin in PINS]
    lines += ["$upscope $end", "$enddefinitions $end", "#0"]
    lines += [f"0{pin}" for pin in PINS]
    for line in Path(run.name + ".pins").read_text().splitlines():
        ns, pin, level = line.split()
        lines += ["#" + ns, level + pin]
    lines += [f"#{run.ms * 1000000}", ""]
    Path(run.name + ".vcd").write_text("\n".join(lines))


parser = argparse.ArgumentParser()
parser.add_argument("name")
parser.add_argument("ms", type=int)
parser.add_argument("--cycles", action="store_true")
parser.add_argument("--set", type=setting, action="append", default=[])
parser.add_argument("--answer", action="append", default=[])
runs = [parser.parse_known_args(line.split()) for line in sys.stdin]

if not (RENODE / "bin/renode").exists():
    sys.exit(f"no Renode in {RENODE}; utils/test installs it by micromamba")
for model in HERE.glob("f103_*.py"):
    shutil.copy(model, ".")
Path("runs.resc").write_text(
    f"include @{HERE}/bench.py\n"
    + "".join(commands_for(*run) for run in runs) + "quit\n")
result = subprocess.run(
    [RENODE / "bin/renode", "--console", "--disable-gui", "--plain",
     "--config", "renode.config", "runs.resc"],
    env=os.environ | {"CONDA_PREFIX": str(RENODE), "HOME": os.getcwd(),
                      "DOTNET_TieredPGO": "0",
                      "DOTNET_ROOT": str(RENODE / "lib/dotnet")},
    input="quit\n", text=True, timeout=110, stdout=subprocess.PIPE,
    stderr=subprocess.STDOUT)
Path("renode.log").write_text(result.stdout)
if result.returncode or not Path(runs[-1][0].name + ".pins").exists():
    sys.exit(result.stdout)
for run, _ in runs:
    write_waves(run)
