"""The kernels beside their twins: cycles, instructions, flash and time."""

from functools import partial

from .compilers import build_program, build_twin, describe_gccs, gccs
from .kernels import Kernel
from .meters import UNITS, host_milliseconds, measure_on_board
from .process import Failure
from .report import Report
from .workspace import Figures, Workspace

LEVELS = ("-Os", "-O2")

# At 115200 baud, rounded up.
CYCLES_PER_CONSOLE_BYTE = 1500
MOST_CONSOLE_SHARE = 0.02


def measure_program(space: Workspace, kernel: Kernel, board: str,
                    *options: str) -> Figures:
    elf = build_program(space, kernel.source, board, *options)
    return measure_on_board(space, elf, board, kernel.case(board))


def measure_twin(space: Workspace, kernel: Kernel, width: str, board: str,
                 level: str, gcc: str) -> Figures:
    elf = build_twin(space, kernel.twin(width), board, level, gcc)
    case = kernel.case(board)
    return space.cached_figures(
        [elf, repr(case)], lambda: measure_on_board(space, elf, board, case))


def best_twin(space: Workspace, kernel: Kernel, width: str,
              board: str) -> Figures:
    """The lowest of each figure, which may come from different builds."""
    builds = [measure_twin(space, kernel, width, board, level, gcc)
              for gcc in gccs(board) for level in LEVELS]
    return {figure: min(build[figure] for build in builds)
            for figure in builds[0]}


def board_row(space: Workspace, board: str, kernel: Kernel) -> Figures:
    unit = UNITS[board]
    wide = best_twin(space, kernel, "wide", board)
    narrow = best_twin(space, kernel, "narrow", board)
    ours = measure_program(space, kernel, board)
    return {unit: ours[unit], "32-bit C": wide[unit],
            "narrowed C": narrow[unit], "/ 32-bit": ours[unit] / wide[unit],
            "/ narrowed": ours[unit] / narrow[unit],
            "flash": ours["flash"], "narrowed C flash": narrow["flash"],
            "/ flash": ours["flash"] / narrow["flash"]}


def size_row(space: Workspace, kernel: Kernel) -> Figures:
    twin = best_twin(space, kernel, "narrow", "uno")["flash"]
    default = measure_program(space, kernel, "uno")
    small = measure_program(space, kernel, "uno", "-Os")
    return {"default": default["flash"], "-Os": small["flash"],
            "narrowed C": twin, "/ default": default["flash"] / twin,
            "/ -Os": small["flash"] / twin,
            "/ cycles of default": small["cycles"] / default["cycles"]}


def uno_row(space: Workspace, kernel: Kernel) -> Figures:
    row = board_row(space, "uno", kernel)
    case = kernel.case("uno")
    waiting = (len(case.console) + len(case.output)) * CYCLES_PER_CONSOLE_BYTE
    if waiting > MOST_CONSOLE_SHARE * row["narrowed C"]:
        raise Failure(f"the console takes over {MOST_CONSOLE_SHARE:.0%} of "
                      "the cycles; raise the rounds in runs.json")
    return row


def pico_row(space: Workspace, kernel: Kernel) -> Figures:
    """Flash is left out, since the twins lack the chip's start-up code."""
    return {name: figure
            for name, figure in board_row(space, "pico", kernel).items()
            if "flash" not in name}


def host_row(space: Workspace, kernel: Kernel) -> Figures:
    programs = (build_program(space, kernel.source, "host"),
                build_twin(space, kernel.twin("wide"), "host", "-O2"))
    case = kernel.case("host")
    # They take turns, so that a busy spell slows both.
    turns = [[host_milliseconds(program, case) for program in programs]
             for _ in range(space.repeats)]
    ours, twin = (min(times) for times in zip(*turns))
    return {"ms": ours, "32-bit C": twin, "/ 32-bit": ours / twin}


def compare_on_avr(space: Workspace, kernels: list[Kernel],
                   report: Report) -> None:
    for which, table in report.tabulate_sets(
            f"ATmega328P beside {describe_gccs('uno')}", kernels,
            partial(uno_row, space), space.jobs).items():
        report.aim_at(f"Uno cycles / narrowed twins, {which}", table,
                      "/ narrowed", mean=0.85, median=1.00, worst=1.50)
        report.aim_at(f"Uno cycles / 32-bit twins, {which}", table,
                      "/ 32-bit", mean=0.40, worst=1.00)


def compare_sizes(space: Workspace, kernels: list[Kernel],
                  report: Report) -> None:
    for which, table in report.tabulate_sets(
            f"ATmega328P's flash beside {describe_gccs('uno')}", kernels,
            partial(size_row, space), space.jobs).items():
        report.aim_at(f"Uno flash / narrowed twins, {which}", table,
                      "/ default", mean=1.15)
        report.aim_at(f"Uno flash at -Os / narrowed twins, {which}", table,
                      "/ -Os", mean=1.00)


def compare_on_pico(space: Workspace, kernels: list[Kernel],
                    report: Report) -> None:
    for which, table in report.tabulate_sets(
            f"RP2040 beside {describe_gccs('pico')}", kernels,
            partial(pico_row, space), space.jobs).items():
        report.aim_at(f"Pico cycles / 32-bit twins, {which}", table,
                      "/ 32-bit", mean=0.82, worst=1.10)


def compare_on_arm(space: Workspace, kernels: list[Kernel],
                   report: Report) -> None:
    for which, table in report.tabulate_sets(
            f"Cortex-M0 beside {describe_gccs('microbit')}", kernels,
            partial(board_row, space, "microbit"), space.jobs).items():
        report.aim_at(f"Cortex-M0 instructions / 32-bit twins, {which}", table,
                      "/ 32-bit", mean=1.00)


def compare_on_host(space: Workspace, kernels: list[Kernel],
                    report: Report) -> None:
    for which, table in report.tabulate_sets(
            "Host beside gcc -O2", kernels, partial(host_row, space)).items():
        report.aim_at(f"host time / 32-bit twins, {which}", table, "/ 32-bit",
                      mean=1.10)
