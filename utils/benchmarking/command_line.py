"""Measures biplanc beside C and Arduino, and prints Markdown tables.

A column whose name starts with "/" is a ratio, and lower is better. A mean is
geometric. The status is 1 if a build fails, an output is wrong or a bound is
passed; a missed target only shows in the last table.
"""

import argparse
import os
import shlex
import shutil
import sys
from pathlib import Path

from . import (bench_speed, bounds, compile_time, drivers, proofs, scaling,
               sketches, speed, twins, view_speed)
from .kernels import SETS, Kernel, find_kernels
from .process import Failure
from .report import Report
from .workspace import CHECKOUT, Workspace

COMPARISONS = {
    "avr": (speed.compare_on_avr, "cycles and flash beside avr-gcc"),
    "size": (speed.compare_sizes, "flash beside avr-gcc, also at -Os"),
    "pico": (speed.compare_on_pico, "cycles beside arm-none-eabi-gcc"),
    "arm": (speed.compare_on_arm, "instructions beside arm-none-eabi-gcc"),
    "host": (speed.compare_on_host, "time beside gcc -O2"),
    "sketches": (sketches.compare_sketches, "small programs beside Arduino"),
    "drivers": (drivers.compare_drivers, "bytes beside Arduino's libraries"),
    "bench": (bench_speed.measure_bench_speed, "a bench beside real time"),
    "view": (view_speed.measure_view_speed, "from saving to running"),
    "compile": (compile_time.compare_compile_time,
                "time and memory from source to .hex"),
    "scaling": (scaling.measure_scaling, "programs ten times as long"),
    "prove": (proofs.measure_proofs, "the share of the checks that is proved"),
}
PARTS = COMPARISONS | {
    "twins": (twins.check_twins, "check that the twins agree on every seed"),
    "check": (bounds.check_bounds, "check outputs and benchmarks/bounds.json"),
    "set-bounds": (bounds.set_bounds, "rewrite that file from this build"),
}


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="parts:\n" + "".join(f"  {name:12}{summary}\n"
                                    for name, (_, summary) in PARTS.items()))
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"default: {' '.join(COMPARISONS)}")
    parser.add_argument("--set", choices=SETS, help="one set of kernels only")
    parser.add_argument("--only", metavar="NAME,...",
                        help="these kernels only")
    parser.add_argument("--biplanc", metavar="PATH",
                        default=str(CHECKOUT / "build/bin/biplanc"),
                        help="the compiler (default: this checkout's)")
    parser.add_argument("--options", type=shlex.split, default=[],
                        help="for biplanc, as in --options='-Os --unchecked'")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--brief", action="store_true",
                      help="print the ratios alone, and no targets")
    form.add_argument("--json", action="store_true",
                      help="print JSON in place of Markdown")
    parser.add_argument("--work", type=Path, metavar="FOLDER",
                        default=CHECKOUT / "build/benchmark",
                        help="for the images and the cache of the counts "
                        "(default: build/benchmark)")
    parser.add_argument("--repeats", type=positive, default=5, metavar="N",
                        help="a time is the best of N runs (default: 5)")
    parser.add_argument("-j", "--jobs", type=positive, metavar="N",
                        default=os.cpu_count() or 1,
                        help="for the parts that count; timing runs alone")
    return parser


def choose_kernels(parser: argparse.ArgumentParser,
                   arguments: argparse.Namespace) -> list[Kernel]:
    kernels = {kernel.name: kernel for kernel in find_kernels()
               if arguments.set in (None, kernel.set)}
    names = arguments.only.split(",") if arguments.only else kernels
    for name in names:
        if name not in kernels:
            parser.error(f"no kernel '{name}' among {', '.join(kernels)}")
    return [kernels[name] for name in dict.fromkeys(names)]


def main() -> int:
    parser = make_parser()
    arguments = parser.parse_intermixed_args()
    parts = arguments.parts or list(COMPARISONS)
    for part in parts:
        if part not in PARTS:
            parser.error(f"no part '{part}' among {', '.join(PARTS)}")
    kernels = choose_kernels(parser, arguments)
    if parts != ["twins"] and not shutil.which(arguments.biplanc):
        raise SystemExit(f"cannot run {arguments.biplanc}; build it with "
                         "utils/biplanc, or name another with --biplanc")

    space = Workspace(arguments.biplanc, tuple(arguments.options),
                      arguments.work.resolve(), arguments.jobs,
                      arguments.repeats)
    report = Report()
    for part in parts:
        measure, _ = PARTS[part]
        try:
            measure(space, kernels, report)
        except Failure as error:
            raise SystemExit(f"error: {part}: {error}") from None
    print(report.as_json() if arguments.json
          else report.as_markdown(arguments.brief), end="")
    for failure in report.failures():
        print(f"error: {failure}", file=sys.stderr)
    return 1 if report.failures() else 0
