"""Runs a tool under a time limit."""

import subprocess
from pathlib import Path
from typing import Sequence

Command = Sequence[str | Path]

# Far above what any build or run needs, so that only a hang meets it.
SECONDS_PER_COMMAND = 120

PACKAGES = {
    "avr-gcc": "gcc-avr and avr-libc",
    "avr-g++": "gcc-avr and avr-libc",
    "avr-objcopy": "binutils-avr",
    "avr-size": "binutils-avr",
    "arm-none-eabi-gcc": "gcc-arm-none-eabi and picolibc-arm-none-eabi",
    "arm-none-eabi-objcopy": "binutils-arm-none-eabi",
    "node": "nodejs",
    "qemu-system-arm": "qemu-system-arm",
    "time": "time",
}


class Failure(Exception):
    """Something could not be measured, or gave the wrong result."""


def missing(tool: str | Path) -> Failure:
    packages = PACKAGES.get(str(tool))
    advice = f"; install Debian's {packages}" if packages else ""
    return Failure(f"cannot run {tool}{advice}")


def run(command: Command, console: bytes = b"", statuses: Sequence[int] = (0,)
        ) -> "subprocess.CompletedProcess[bytes]":
    name = Path(command[0]).name
    try:
        result = subprocess.run(command, input=console, capture_output=True,
                                timeout=SECONDS_PER_COMMAND, check=False)
    except OSError:
        raise missing(command[0]) from None
    except subprocess.TimeoutExpired:
        raise Failure(f"{name} ran out of time") from None
    if result.returncode not in statuses:
        messages = result.stderr.decode(errors="replace").strip()
        raise Failure(f"{name} ended with status {result.returncode}: "
                      f"{messages[:1000]}")
    return result
