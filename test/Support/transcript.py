"""Transcripts: commands, each with exactly what it must print.

  ### text     a comment
  #--- NAME    the lines that follow are written to that file
  $ COMMAND    runs in bash; the lines that follow are its standard output and
               error, and then `[status N]` unless N is 0

In what a command prints, {{REGEX}} stands for any match, and a line `...` for
any number of lines. Empty lines at the end of a part do not count.

A run-time error that is printed also has to be among the checks that `prove`
leaves in the programs that were compiled last.
"""

import re
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Mapping

from proofs import ERROR_AT_LINE, errors_called_proved

SECONDS_PER_COMMAND = 120
NOTING = Path(__file__).with_name("noting")

PART = re.compile(r"^(?=### |#--- |\$ )", re.MULTILINE)


@dataclass
class Difference:
    command: str
    expected: str
    actual: str

    def __str__(self) -> str:
        return (f"$ {self.command}\n--- expected\n{self.expected}\n"
                f"--- actual\n{self.actual}\n")


def matches(expected: str, actual: str) -> bool:
    pattern = ""
    for line in expected.splitlines():
        pieces = re.split(r"\{\{(.*?)\}\}", line)
        pieces[::2] = map(re.escape, pieces[::2])
        pieces[1::2] = [f"(?:{regex})" for regex in pieces[1::2]]
        pattern += r"(?:.*\n)*" if line == "..." else "".join(pieces) + r"\n"
    return bool(re.fullmatch(pattern, actual + "\n" if actual else ""))


def run_command(command: str, folder: Path,
                environment: Mapping[str, str]) -> str:
    run = subprocess.run(
        ["timeout", "--signal=KILL", str(SECONDS_PER_COMMAND),
         "bash", "-o", "pipefail", "-c", command],
        cwd=folder, env=environment, stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    printed = run.stdout.decode(errors="replace").rstrip("\n")
    status = f"[status {run.returncode}]" if run.returncode else ""
    return "\n".join(filter(None, [printed, status]))


def run_noting(command: str, folder: Path, environment: Mapping[str, str]
               ) -> tuple[str, list[list[str]]]:
    """Also gives the words with which biplanc was told to compile."""
    with tempfile.NamedTemporaryFile("r") as notes:
        printed = run_command(command, folder, {
            **environment, "COMPILED": notes.name,
            "PATH": f"{NOTING}:{environment['PATH']}"})
        return printed, [shlex.split(line)[1:] for line in notes]


def replay(transcript: str, folder: Path,
           environment: Mapping[str, str]) -> list[Difference]:
    differences = []
    compiled: list[list[str]] = []
    for part in PART.split(transcript):
        heading, _, body = part.rstrip("\n").partition("\n")
        if heading.startswith("#--- "):
            path = folder / heading.removeprefix("#--- ")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(body + "\n", encoding="utf-8")
        elif heading.startswith("$ "):
            command = heading.removeprefix("$ ")
            if ERROR_AT_LINE.search(transcript):
                actual, noted = run_noting(command, folder, environment)
                compiled = noted or compiled
            else:
                actual = run_command(command, folder, environment)
            if not matches(body, actual):
                differences.append(Difference(command, body, actual))
            elif compiled and (wrong := errors_called_proved(
                    actual, compiled, folder, environment)):
                differences.append(Difference(
                    command, "no error called proved", "\n".join(wrong)))
    return differences
