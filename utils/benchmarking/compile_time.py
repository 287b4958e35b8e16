"""Time and peak memory from source to .hex, beside avr-gcc and Arduino."""

import time
from functools import partial
from pathlib import Path

from .arduino import sketch_commands
from .compilers import biplanc_command, gcc_command, hex_command
from .kernels import Kernel
from .process import Command, run
from .report import Report
from .sketches import SKETCHES, sketch_file
from .workspace import Figures, Workspace

Build = list[Command]


def milliseconds(build: Build) -> float:
    start = time.perf_counter()
    for command in build:
        run(command)
    return (time.perf_counter() - start) * 1000


def peak_megabytes(build: Build) -> float:
    """Of the largest process.

    GNU time measures it, as a child of Python inherits Python's own peak.
    """
    return max(int(run(["time", "--format=\n%M", *command]).stderr.split()[-1])
               for command in build) * 1024 / 1e6


def costs(space: Workspace, *builds: Build) -> list[tuple[float, float]]:
    """Each build's time and memory. They take turns, on warm file caches."""
    memory = [peak_megabytes(build) for build in builds]
    turns = [[milliseconds(build) for build in builds]
             for _ in range(space.repeats)]
    return list(zip(map(min, zip(*turns)), memory))


def compare(space: Workspace, source: Path, peer: str,
            peer_build: Build) -> Figures:
    output = space.path("timed", "biplanc.hex")
    (our_ms, our_mb), (peer_ms, peer_mb) = costs(
        space, [biplanc_command(space, source, "uno", output)], peer_build)
    return {"ms": our_ms, f"{peer} ms": peer_ms, "/ time": our_ms / peer_ms,
            "MB": our_mb, f"{peer} MB": peer_mb}


def kernel_row(space: Workspace, kernel: Kernel) -> Figures:
    elf = space.path("timed", "twin.elf")
    return compare(space, kernel.source, "avr-gcc", [
        gcc_command(kernel.twin("wide"), "uno", "-Os", elf), hex_command(elf)])


def sketch_row(space: Workspace, name: str) -> Figures:
    return compare(space, sketch_file(name, ".biplan"), "Arduino",
                   sketch_commands(space, sketch_file(name, ".ino"),
                                   space.path("timed", "sketch.elf")))


def compare_compile_time(space: Workspace, kernels: list[Kernel],
                         report: Report) -> None:
    for which, table in report.tabulate_sets(
            "Source to .hex beside avr-gcc -Os", kernels,
            partial(kernel_row, space)).items():
        report.aim_at(f"build time / avr-gcc, {which}", table, "/ time",
                      mean=0.70)
        report.aim_at(f"build memory in MB, {which}", table, "MB", worst=150)
    table = report.tabulate("Source to .hex beside Arduino's cached build",
                            SKETCHES, partial(sketch_row, space))
    report.aim_at("build time / Arduino", table, "/ time", mean=0.50)
