"""How a build's time and memory grow with a program ten times as long."""

from functools import partial
from typing import Callable

from .compile_time import Build, costs
from .compilers import biplanc_command
from .kernels import Kernel
from .report import Report
from .workspace import Figures, Workspace

GROWTH = 10
GLOBALS = 20


def stage(number: int) -> str:
    """A piece of work. Its constants differ, so that no two can be merged."""
    mine, other = number % GLOBALS, (number * 7 + 3) % GLOBALS
    return f"""\
for #i = 0 to {5 + number % 27}
  @level{mine} = (@level{mine} + @table[#i] * {3 + number % 11}) & 1023
  if @level{mine} > {100 + number}
    @table[#i] = @level{other} + {number}
  else
    @level{other} = @level{other} ^ #i
  end
next
print @level{mine}, "\\n"
"""


def program(body: str) -> str:
    return ("array byte @table[32]\nwhile true\n"
            f"@table[input & 31] = input\n{body}next\n")


def one_block(stages: int) -> str:
    return program("".join(map(stage, range(stages))))


def many_functions(stages: int) -> str:
    """Each is called from two places, so that it need not be inlined."""
    calls = "".join(f"stage{number}()\n" for number in range(stages))
    return program(f"{calls}@table[0] = input\n{calls}") + "".join(
        f"function stage{number}()\n{stage(number)}done\n"
        for number in range(stages))


# The board, the shape, and the stages of the shorter program. The longer one
# has to fit the board.
PROGRAMS: dict[str, tuple[str, Callable[[int], str], int]] = {
    "uno, many functions": ("uno", many_functions, 8),
    "uno, one block": ("uno", one_block, 8),
    "microbit, many functions": ("microbit", many_functions, 30),
    "microbit, one block": ("microbit", one_block, 30),
}


def scaling_row(space: Workspace, name: str) -> Figures:
    board, shape, stages = PROGRAMS[name]

    def build(count: int) -> Build:
        source = space.path("scaling", f"{shape.__name__}-{count}.biplan")
        source.write_text(shape(count))
        return [[*biplanc_command(space, source, board,
                                  source.with_suffix(".hex")),
                 f"--max-functions={stages * GROWTH}"]]

    (short_ms, short_mb), (long_ms, long_mb) = costs(
        space, build(stages), build(stages * GROWTH))
    return {"lines": shape(stages).count("\n"), "ms": short_ms, "MB": short_mb,
            "long lines": shape(stages * GROWTH).count("\n"),
            "long ms": long_ms, "long MB": long_mb,
            "/ time": long_ms / short_ms, "/ memory": long_mb / short_mb}


def measure_scaling(space: Workspace, _: list[Kernel], report: Report) -> None:
    table = report.tabulate("A program ten times as long", PROGRAMS,
                            partial(scaling_row, space))
    for figure in ("time", "memory"):
        report.aim_at(f"growth of build {figure}", table, f"/ {figure}",
                      worst=15)
