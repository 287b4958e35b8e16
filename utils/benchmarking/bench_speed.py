"""How fast a bench with five parts runs, beside the board's own time."""

import re
import resource
import time
from functools import partial

from .drivers import pass_bench
from .kernels import Kernel
from .report import Report
from .workspace import BENCHMARKS, Figures, Workspace

BENCH = BENCHMARKS / "bench/greenhouse.bench"
BOARDS = ("uno", "pico")


def board_seconds() -> int:
    """The file's `expect`s take no time, so its waits are all of it."""
    return sum(map(int, re.findall(r"^wait (\d+) s$", BENCH.read_text(),
                                   re.MULTILINE)))


def processor_seconds() -> float:
    """Of every process that has been waited for, emulators included."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def time_run(space: Workspace, board: str) -> tuple[float, float]:
    real, processor = time.perf_counter(), processor_seconds()
    pass_bench(space, BENCH, board)
    return time.perf_counter() - real, processor_seconds() - processor


def board_row(space: Workspace, board: str) -> Figures:
    runs = [time_run(space, board) for _ in range(space.repeats)]
    real, processor = (min(times) for times in zip(*runs))
    seconds = board_seconds()
    return {"board's s": seconds, "real s": real, "processor s": processor,
            "speed": seconds / real, "by processor": seconds / processor}


def measure_bench_speed(space: Workspace, _: list[Kernel],
                        report: Report) -> None:
    table = report.tabulate("A bench with five parts", BOARDS,
                            partial(board_row, space))
    for board in BOARDS:
        report.aim_above(f"board's time / real time, {board}",
                         table.rows.get(board, {}).get("speed"), 1)
