"""A program with the way it must behave, and the check that it does."""

import json
import os
import re
import shlex
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Mapping, Optional, Sequence

from boards import ALSO_AT_O0, read_boards

SECONDS_PER_RUN = 120
LEVELS: Sequence[Sequence[str]] = ([], ["-O0", "-g"])

SMALL_BOARD = "attiny85"

DIRECTIVE = re.compile(r"^(?://|#) *([A-Z-]{4,}): *(.*?)\s*$", re.MULTILINE)


@dataclass
class Case:
    program: Path
    output: bytes
    input: bytes = b""
    status: int = 0
    # The whole `FILE:LINE: runtime error: REASON` line.
    error: Optional[str] = None
    options: list[str] = field(default_factory=list)
    arguments: list[str] = field(default_factory=list)
    only_on: list[str] = field(default_factory=list)
    not_on: list[str] = field(default_factory=list)
    # A page of the manual cannot show whether the output ends in one.
    last_line_end_is_optional: bool = False

    def runs_on(self, board: str) -> bool:
        wanted = not self.only_on or board in self.only_on
        return wanted and board not in self.not_on


def read_directives(case: Case) -> None:
    # Latin-1 reads any bytes, and some programs are not UTF-8.
    text = case.program.read_text(encoding="latin-1")
    for name, value in DIRECTIVE.findall(text):
        if name == "OPTIONS":
            case.options += shlex.split(value)
        elif name == "ARGS":
            case.arguments += shlex.split(value)
        elif name == "ONLY-ON":
            case.only_on += read_boards(value)
        elif name == "NOT-ON":
            case.not_on += read_boards(value)
        else:
            raise ValueError(f"unknown directive {name}")


def load_case(program: Path) -> Case:
    """Reads a program's directives and the files beside it."""
    case = Case(program, program.with_suffix(".out").read_bytes())
    read_directives(case)
    if program.with_suffix(".in").exists():
        case.input = program.with_suffix(".in").read_bytes()
    if program.with_suffix(".err").exists():
        ending = program.with_suffix(".err").read_text().strip()
        status, place, reason = ending.split(maxsplit=2)
        if place.isdigit():
            place = f"{program.name}:{place}"
        case.status = int(status)
        case.error = f"{place}: runtime error: {reason}"
    return case


def is_too_large(case: Case, level: Sequence[str], messages: str,
                 environment: Mapping[str, str]) -> bool:
    """Whether the small board refused the program for its size, and rightly.

    The Uno's build of it has to need nearly as much, so that a fault which
    bloats the small board's code cannot pass for this.
    """
    refusal = re.search(
        rf"needs \d+ bytes of (flash|RAM).*, but {SMALL_BOARD} has (\d+)",
        messages)
    if not refusal:
        return False
    memory, limit = refusal.groups()
    on_uno = json.loads(subprocess.run(
        ["biplanc", "size", case.program.name, "--board", "uno", "--json",
         *level, *case.options],
        cwd=case.program.parent, env=environment, capture_output=True,
        check=True).stdout)
    used = (on_uno["flash"] if memory == "flash"
            else on_uno["ram"] + on_uno["stack"])
    return bool(used > 0.9 * int(limit))


def stack_excess(messages: str) -> int:
    """The bytes by which a run has passed a bound that biplanc is sure of."""
    found = re.search(r"^stack: (\d+)\nbound: (\d+)(.*)", messages,
                      re.MULTILINE)
    if not found or found[3]:
        return 0
    return max(0, int(found[1]) - int(found[2]))


def check_run(case: Case, board: str, level: Sequence[str],
              environment: Mapping[str, str]) -> Optional[str]:
    """Runs the program once, and describes what went wrong, if anything."""
    command = ["biplanc", "run", case.program.name, "--board", board,
               *level, *case.options]
    if board != "host":
        command.append("--stack")
    if case.arguments:
        command += ["--", *case.arguments]
    # `timeout` ends the emulator too, as it signals its whole process group.
    run = subprocess.run(
        ["timeout", "--signal=KILL", str(SECONDS_PER_RUN), *command],
        cwd=case.program.parent, env=environment, input=case.input,
        capture_output=True, check=False)
    messages = run.stderr.decode(errors="replace")
    if run.returncode == 1 and is_too_large(case, level, messages,
                                            environment):
        return None
    errors = [os.path.normpath(line) for line in messages.splitlines()
              if ": runtime error: " in line]
    output = run.stdout
    if case.last_line_end_is_optional and not output.endswith(b"\n"):
        output += b"\n"
    comparisons = [
        ("status", case.status, run.returncode),
        ("output", case.output, output),
        ("error", [case.error] if case.error else [], errors),
        ("stack past its bound", 0, stack_excess(messages)),
        ("report of the stack", board != "host", "\nbound: " in messages),
    ]
    differences = [
        f"  expected {what}: {expected!r}\n    actual {what}: {actual!r}\n"
        for what, expected, actual in comparisons if expected != actual]
    if not differences:
        return None
    return f"$ {shlex.join(command)}\n{''.join(differences)}{messages}"


def check_case(case: Case, boards: Sequence[str],
               environment: Mapping[str, str]) -> list[str]:
    """Runs the program on each board at each level, and lists failures."""
    results = [check_run(case, board, level, environment)
               for board in boards if case.runs_on(board)
               for level in (LEVELS if board in ALSO_AT_O0 else LEVELS[:1])]
    return [result for result in results if result]
