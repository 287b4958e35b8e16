"""Runs an image on any board, and checks its output."""

import resource
from pathlib import Path

from .compilers import flash_image
from .kernels import Case
from .process import Failure, run
from .qemu import emulate
from .rp2040js import count_cycles
from .simavr import CLOCK_HZ, simulate
from .workspace import Figures, Workspace

# What each board's speed is counted in.
UNITS = {"uno": "cycles", "microbit": "instructions", "pico": "cycles"}

# Enough for any kernel at -O0.
MOST_CYCLES = 30 * CLOCK_HZ


def expect_output(program: Path, actual: bytes, expected: str) -> None:
    if actual != expected.encode():
        raise Failure(f"{program.name} printed {actual[:60]!r}, "
                      f"not {expected.encode()!r}")


def measure_image(space: Workspace, image: Path, board: str,
                  case: Case) -> Figures:
    if board == "uno":
        trace = simulate(space, image, case.console, MOST_CYCLES)
        if not trace.halted:
            raise Failure(f"{image.name} did not stop")
        output, count = trace.output, trace.cycles
    elif board == "pico":
        output, count = count_cycles(space, image, case.console, MOST_CYCLES)
    else:
        output, count = emulate(image, case.console)
    expect_output(image, output, case.output)
    return {UNITS[board]: count, "flash": image.stat().st_size}


def measure_on_board(space: Workspace, elf: Path, board: str,
                     case: Case) -> Figures:
    """An image that has not changed is not run again."""
    image = flash_image(elf, board)
    return space.cached_figures(
        [image, board, repr(case)],
        lambda: measure_image(space, image, board, case))


def host_milliseconds(program: Path, case: Case) -> float:
    """Processor time, which is right only while no other child ends."""
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    expect_output(program, run([program], case.console).stdout, case.output)
    return (used() - before) * 1000
