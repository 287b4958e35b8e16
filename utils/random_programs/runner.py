"""Runs a program under biplanc, and compares that with the evaluator."""

import json
import os
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from .bench import pixel_bits
from .evaluator import Expectation
from .printer import bench_options, options
from .tree import Program

SECONDS_PER_RUN = 300
# Of the board's own time, so that a hang costs little and repeats exactly.
MILLISECONDS_PER_RUN = 20_000
RUN_TIME_ERROR = 3
FILE_NAME = "random.biplan"

DOES_NOT_FIT = "does not fit"


@dataclass(frozen=True)
class Target:
    biplanc: str
    board: str
    # "default", or an option without its dash, such as "O0".
    level: str

    def __str__(self) -> str:
        return f"--boards {self.board} --levels {self.level}"


@dataclass
class Mismatch:
    # Stays the same while a program is reduced, so the bug stays the same.
    kind: str
    detail: str


def first_difference(expected: bytes, actual: bytes) -> str:
    same = len(os.path.commonprefix([expected, actual]))
    window = slice(max(0, same - 20), same + 30)
    return (f"at byte {same}: expected {expected[window]!r}, "
            f"got {actual[window]!r}")


def fault_in(messages: bytes) -> Optional[tuple[int, str]]:
    match = re.search(rb":(\d+): runtime error: (.*)", messages)
    return (int(match[1]), match[2].decode()) if match else None


def compare(expected: Expectation, run: "subprocess.CompletedProcess[bytes]",
            board: str) -> Optional[Mismatch]:
    messages = run.stderr.decode(errors="replace")
    fault = fault_in(run.stderr)
    if run.returncode not in (0, RUN_TIME_ERROR):
        match = re.search(r"(?i)(error|assertion|stopped):? .*", messages)
        complaint = match.group() if match else messages[-300:]
        if re.search(r"needs \d+ bytes of (flash|RAM)", complaint):
            return Mismatch(DOES_NOT_FIT, complaint)
        gist = re.sub(r"\d+", "", complaint) if match else ""
        return Mismatch(f"status {run.returncode} {gist}", complaint)
    if (fault and fault[1] == "stack overflow" and board != "host"
            and fault != expected.fault
            and expected.output.startswith(run.stdout)):
        return Mismatch(DOES_NOT_FIT, "stack overflow")
    if run.stdout != expected.output:
        return Mismatch("wrong output",
                        first_difference(expected.output, run.stdout))
    if match := re.search(r"^stack: (\d+)\nbound: (\d+)$", messages, re.M):
        if int(match[1]) > int(match[2]):
            return Mismatch("stack past its bound", f"{match[1]} > {match[2]}")
    if fault != expected.fault or bool(fault) != bool(run.returncode):
        return Mismatch("wrong ending", f"expected {expected.fault}, got "
                        f"{fault} with status {run.returncode}")
    return None


def compare_proof(fault: tuple[int, str],
                  proof: "subprocess.CompletedProcess[bytes]"
                  ) -> Optional[Mismatch]:
    if proof.returncode not in (0, 1) or not proof.stdout:
        return Mismatch(f"prove's status {proof.returncode}",
                        proof.stderr.decode(errors="replace")[-300:])
    if not any((each["line"], each["reason"]) == fault
               for each in json.loads(proof.stdout)["remaining"]):
        return Mismatch("wrong proof", f"{fault} is called proved")
    return None


def compare_pixels(expected: bytes, recording: str) -> Optional[Mismatch]:
    wanted = "".join(f"{byte:08b}" for byte in expected)
    if (sent := pixel_bits(recording)) == wanted:
        return None
    return Mismatch("wrong pixels",
                    first_difference(wanted.encode(), sent.encode()))


def check(program: Program, expected: Expectation,
          target: Target) -> Optional[Mismatch]:
    level = [] if target.level == "default" else ["-" + target.level]
    stack = [] if target.board == "host" else ["--stack"]
    limit = ["--time-limit", str(MILLISECONDS_PER_RUN)]
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, FILE_NAME)
        source.write_text(expected.source, encoding="utf-8")
        files = [source]
        if expected.c_source:
            files.append(source.with_suffix(".c"))
            files[1].write_text(expected.c_source, encoding="utf-8")

        def biplanc(command: str,
                    *own: str) -> "subprocess.CompletedProcess[bytes]":
            # `timeout` signals its whole process group, and so the emulator.
            return subprocess.run(
                ["timeout", "--signal=KILL", str(SECONDS_PER_RUN),
                 target.biplanc, command, *files, "--board", target.board,
                 *level, *own, *options(program)],
                input=expected.input, capture_output=True, check=False)

        pins = Path(folder, "pins.vcd")
        record = ["--pins", str(pins)] * program.has_devices
        run = biplanc("run", *stack, *limit, *bench_options(program), *record)
        # Even an error that was not expected must not have been ruled out.
        fault = fault_in(run.stderr)
        of_proof = fault and compare_proof(fault, biplanc("prove", "--json"))
        mismatch = of_proof or compare(expected, run, target.board)
        if program.has_devices and not mismatch:
            return compare_pixels(expected.pixels, pins.read_text())
    return mismatch


def save_case(expected: Expectation, stem: Path) -> None:
    """Writes the files of a test for test/Run."""
    stem.parent.mkdir(parents=True, exist_ok=True)
    stem.with_suffix(".biplan").write_text(expected.source, encoding="utf-8")
    stem.with_suffix(".in").write_bytes(expected.input)
    stem.with_suffix(".out").write_bytes(expected.output)
    for suffix in (".c", ".err"):
        stem.with_suffix(suffix).unlink(missing_ok=True)
    if expected.c_source:
        stem.with_suffix(".c").write_text(expected.c_source, encoding="utf-8")
    if expected.fault:
        line, reason = expected.fault
        stem.with_suffix(".err").write_text(
            f"{RUN_TIME_ERROR} {line} {reason}\n")
