"""Checks every output, and the counts against benchmarks/bounds.json.

No peer is built, and nothing is timed, so the result is the same on every run.
"""

import json
import math
from functools import partial

from . import drivers, sketches, speed
from .compilers import build_program
from .kernels import Kernel
from .meters import host_milliseconds
from .report import Report, Table, cell
from .workspace import BENCHMARKS, Figures, Workspace

BOUNDS_FILE = BENCHMARKS / "bounds.json"

# The Pico runs nearly the same code as the micro:bit.
BOARDS = ("uno", "microbit")

# Room for changes that only shuffle the code.
MARGIN = 1.03


def kernel_figures(space: Workspace, kernel: Kernel) -> Figures:
    host_milliseconds(build_program(space, kernel.source, "host"),
                      kernel.case("host"))
    return {f"{board} {figure}": value for board in BOARDS for figure, value
            in speed.measure_program(space, kernel, board).items()}


def measure(space: Workspace, kernels: list[Kernel],
            report: Report) -> list[Table]:
    tables = report.tabulate_sets(
        "Counts", kernels, partial(kernel_figures, space),
        space.jobs)
    return [
        *tables.values(),
        report.tabulate("Counts, sketches", sketches.SKETCHES,
                        partial(sketches.measure_program, space), space.jobs),
        report.tabulate("Counts, drivers", drivers.PROGRAMS,
                        partial(drivers.measure_program, space), space.jobs)]


def read_bounds() -> dict[str, Figures]:
    bounds: dict[str, Figures] = json.loads(BOUNDS_FILE.read_text())
    return bounds


def check_bounds(space: Workspace, kernels: list[Kernel],
                 report: Report) -> None:
    bounds = read_bounds()
    for table in measure(space, kernels, report):
        for name, row in table.rows.items():
            most = bounds.get(name, {})
            excesses = [
                f"{figure} is {cell(value)}, above {cell(most[figure])}"
                if figure in most else f"{figure} has no bound"
                for figure, value in row.items()
                if value > most.get(figure, -1)]
            if excesses:
                table.failures[name] = (
                    "; ".join(excesses)
                    + " (`utils/benchmark set-bounds` accepts this)")


def set_bounds(space: Workspace, kernels: list[Kernel],
               report: Report) -> None:
    """Programs that were left out, or that failed, keep their bounds."""
    bounds = read_bounds()
    for table in measure(space, kernels, report):
        for name, row in table.rows.items():
            bounds[name] = {figure: math.ceil(value * MARGIN)
                            for figure, value in row.items()}
    lines = [f"  {json.dumps(name)}: {json.dumps(row)}"
             for name, row in sorted(bounds.items())]
    BOUNDS_FILE.write_text("{\n" + ",\n".join(lines) + "\n}\n")
