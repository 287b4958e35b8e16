"""Small programs on the Uno, beside the same as Arduino sketches."""

from functools import partial
from pathlib import Path

from .arduino import core_library, sketch_commands
from .compilers import build_program, flash_image, static_ram
from .kernels import Kernel
from .meters import expect_output
from .process import Failure, run
from .report import Report
from .simavr import CLOCK_HZ, simulate
from .workspace import BENCHMARKS, Figures, Workspace

# A sketch never ends. These are long enough to see each do its job.
SECONDS_TO_WATCH = {"blink": 1.1, "hello": 0.01, "pulses": 0.2, "edge": 0.01}
SKETCHES = tuple(SECONDS_TO_WATCH)

GREETING = "Hello, world!\r\n"
PULSES = 10_000
# simavr enters an interrupt at once, where the chip takes this many cycles.
CYCLES_TO_ENTER = 4


def sketch_file(name: str, suffix: str) -> Path:
    return BENCHMARKS / "sketches" / f"{name}{suffix}"


def measure_image(space: Workspace, name: str, elf: Path) -> Figures:
    image = flash_image(elf, "uno")
    trace = simulate(space, image, b"", int(SECONDS_TO_WATCH[name] * CLOCK_HZ))
    span = trace.last_rise - trace.first_rise
    figures: Figures = {"flash": image.stat().st_size, "RAM": static_ram(elf)}
    expect_output(elf, trace.output, GREETING if name == "hello" else "")
    if name == "blink" and abs(span / CLOCK_HZ - 1) > 0.01:
        raise Failure(f"{elf.name} does not blink once a second")
    if name == "pulses":
        if trace.rises != PULSES:
            raise Failure(f"{elf.name} gave {trace.rises} pulses")
        figures["cycles a turn"] = span / (PULSES - 1)
    if name == "edge":
        if trace.rises != 1 or trace.first_rise < trace.edge:
            raise Failure(f"{elf.name} does not answer the edge")
        figures["cycles to answer"] = (
            trace.first_rise - trace.edge + CYCLES_TO_ENTER)
    return figures


def measure_program(space: Workspace, name: str) -> Figures:
    return measure_image(
        space, name, build_program(space, sketch_file(name, ".biplan"), "uno"))


def measure_arduino(space: Workspace, name: str) -> Figures:
    sketch = sketch_file(name, ".ino")

    def build_and_measure() -> Figures:
        elf = space.path("arduino", f"{name}.elf")
        for command in sketch_commands(space, sketch, elf):
            run(command)
        return measure_image(space, name, elf)

    return space.cached_figures([sketch, core_library(space), Path(__file__)],
                                build_and_measure)


def sketch_row(space: Workspace, name: str) -> Figures:
    theirs, ours = measure_arduino(space, name), measure_program(space, name)
    row: Figures = {}
    for figure in ours:
        row |= {figure: ours[figure], f"Arduino {figure}": theirs[figure]}
    return row


def compare_sketches(space: Workspace, _: list[Kernel],
                     report: Report) -> None:
    table = report.tabulate("Uno beside Arduino", SKETCHES,
                            partial(sketch_row, space))
    for name, figure, most in [("blink", "flash", 128),
                               ("hello", "flash", 128), ("hello", "RAM", 0),
                               ("pulses", "cycles a turn", 10),
                               ("edge", "cycles to answer", 50)]:
        report.aim(f"{name}, {figure}", table.rows.get(name, {}).get(figure),
                   most)
