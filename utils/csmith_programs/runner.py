"""Runs a program as biplanc compiles it, and as GCC does."""

import re
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Callable, Optional

from random_programs.runner import Target

from .families import FAMILY_OF_BOARD, Family
from .generator import INCLUDE_FOLDER, generate

CALLER = "extern function checksum()\nprint checksum()\n"
SECONDS_PER_RUN = 300
TIME_LIMIT_STATUS = 124
# How many times slower than GCC's -O0 a program may be before it has hung.
PATIENCE = 10
# The first is the cheapest. The others are asked only where it disagrees.
GCC_LEVELS = ["-O0", "-O1", "-Os"]

DOES_NOT_FIT = "does not fit"
DOES_NOT_END = "does not end"


@dataclass(frozen=True)
class Outcome:
    # Or why there is none.
    text: str
    is_checksum: bool = False


@dataclass(frozen=True)
class Finding:
    # If not, the program is passed over.
    is_failure: bool
    detail: str


def run_on_board(folder: Path, c_file: str, target: Target,
                 milliseconds: int) -> Outcome:
    level = [] if target.level == "default" else ["-" + target.level]
    # `timeout` signals its whole process group, and so the emulator too.
    run = subprocess.run(
        ["timeout", "--signal=KILL", str(SECONDS_PER_RUN), target.biplanc,
         "run", folder / "main.biplan", folder / c_file, "-I", INCLUDE_FOLDER,
         "--board", target.board, *level, "--stack",
         "--time-limit", str(milliseconds)],
        stdin=subprocess.DEVNULL, capture_output=True, check=False, text=True,
        errors="replace")
    if run.returncode == TIME_LIMIT_STATUS:
        return Outcome(DOES_NOT_END)
    if re.search(r"needs \d+ bytes of (flash|RAM)", run.stderr):
        return Outcome(DOES_NOT_FIT)
    if run.returncode:
        complaint = re.search(r"(?i)(error|assertion):? .*", run.stderr)
        return Outcome(f"status {run.returncode}, "
                       + (complaint[0] if complaint else run.stderr[-300:]))
    stack = re.search(r"^stack: (\d+)\nbound: (\d+)$", run.stderr, re.M)
    if stack and int(stack[1]) > int(stack[2]):
        return Outcome(f"stack {stack[1]}, past its bound of {stack[2]}")
    return Outcome(run.stdout, is_checksum=True)


def ask_gcc(folder: Path, family: Family, biplanc: str, level: str) -> Outcome:
    if subprocess.run(
            [*family.gcc, level, "-std=gnu11", "-w", "-I", INCLUDE_FOLDER,
             "-c", "program.c"],
            cwd=folder, capture_output=True, check=False).returncode:
        return Outcome("cannot be compiled")
    target = Target(biplanc, family.reference_board, "O1")
    return run_on_board(folder, "program.o", target, family.milliseconds)


def judge(folder: Path, target: Target,
          gcc: Callable[[str], Outcome]) -> Optional[Finding]:
    expected = gcc(GCC_LEVELS[0])
    if not expected.is_checksum:
        return Finding(False, f"with GCC, {expected.text}")
    actual = run_on_board(
        folder, "program.c", target,
        PATIENCE * FAMILY_OF_BOARD[target.board].milliseconds)
    if actual == expected:
        return None
    if actual.text == DOES_NOT_FIT:
        return Finding(False, DOES_NOT_FIT)
    opinions = ", ".join(f"{gcc(level).text} at {level}"
                         for level in GCC_LEVELS)
    is_seconded = actual.is_checksum and actual in map(gcc, GCC_LEVELS)
    return Finding(not is_seconded, f"{actual.text}; GCC has {opinions}")


def check_seed(targets: list[Target], seed: int) -> dict[Target, Finding]:
    findings = {}
    for family in dict.fromkeys(FAMILY_OF_BOARD[t.board] for t in targets):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "main.biplan").write_text(CALLER)
            (folder / "program.c").write_text(generate(seed, family))
            gcc = cache(partial(ask_gcc, folder, family, targets[0].biplanc))
            for target in targets:
                if (FAMILY_OF_BOARD[target.board] == family
                        and (finding := judge(folder, target, gcc))):
                    findings[target] = finding
    return findings
