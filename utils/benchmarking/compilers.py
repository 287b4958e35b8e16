"""Builds a program with biplanc, or a twin with GCC."""

import shutil
from functools import cache
from pathlib import Path
from typing import Optional

from .process import Command, run
from .workspace import SUPPORT, Workspace, version_of

TOOL_PREFIXES = {"host": "", "uno": "avr-", "microbit": "arm-none-eabi-",
                 "pico": "arm-none-eabi-"}

# Each of these that is installed builds the twins too, and the best counts.
FURTHER_GCCS = {"uno": ["avr-gcc-14"]}

GCC_OPTIONS = ["-std=gnu11", "-fwrapv", "-flto", "-ffunction-sections",
               "-fdata-sections", "-Wl,--gc-sections", "-Wall", "-Wextra",
               "-Werror"]
CORTEX_M_OPTIONS = ["-mthumb", "--specs=picolibc.specs", "-nostartfiles"]
GCC_BOARD_OPTIONS: dict[str, Command] = {
    "host": [],
    "uno": ["-mmcu=atmega328p", "-mrelax"],
    "microbit": ["-mcpu=cortex-m0", *CORTEX_M_OPTIONS,
                 "-T", SUPPORT / "microbit.ld", "-T", SUPPORT / "cortex-m.ld"],
    "pico": ["-mcpu=cortex-m0plus", *CORTEX_M_OPTIONS,
             "-T", SUPPORT / "pico.ld", "-T", SUPPORT / "cortex-m.ld"],
}


def tool(board: str, name: str) -> str:
    return TOOL_PREFIXES[board] + name


@cache
def gccs(board: str) -> list[str]:
    return [tool(board, "gcc"),
            *filter(shutil.which, FURTHER_GCCS.get(board, []))]


def describe_gccs(board: str) -> str:
    """As in "avr-gcc 5.4.0 and 14.2.0"."""
    return tool(board, "gcc ") + " and ".join(
        run([gcc, "-dumpversion"]).stdout.decode().strip()
        for gcc in gccs(board))


def biplanc_command(space: Workspace, source: Path, board: str,
                    output: Path) -> Command:
    return [space.biplanc, "build", source, "--board", board, "-o", output,
            *space.biplanc_options]


def gcc_command(twin: Path, board: str, level: str, output: Path,
                gcc: Optional[str] = None) -> Command:
    return [gcc or tool(board, "gcc"), level, *GCC_OPTIONS,
            *GCC_BOARD_OPTIONS[board], "-I", SUPPORT, twin,
            SUPPORT / f"{board}.c", "-o", output]


def hex_command(elf: Path) -> Command:
    return ["avr-objcopy", "-O", "ihex", "-R", ".eeprom", elf,
            elf.with_suffix(".hex")]


def build_program(space: Workspace, source: Path, board: str,
                  *options: str) -> Path:
    elf = space.path(board, f"{source.stem}{''.join(options)}.elf")
    run([*biplanc_command(space, source, board, elf), *options])
    return elf


def build_twin(space: Workspace, twin: Path, board: str, level: str,
               gcc: Optional[str] = None) -> Path:
    gcc = gcc or tool(board, "gcc")
    return space.cached_file(
        f"{twin.parent.name}-{twin.stem}-{board}-{gcc}{level}.elf",
        [twin, version_of(gcc)],
        lambda elf: run(gcc_command(twin, board, level, elf, gcc)))


def flash_image(elf: Path, board: str) -> Path:
    """Everything that goes into flash: vectors, code and initial data."""
    image = elf.with_suffix(".bin")
    run([tool(board, "objcopy"), "-O", "binary", "-R", ".eeprom", elf, image])
    return image


def static_ram(avr_elf: Path) -> int:
    sizes = run(["avr-size", "--format=berkeley", avr_elf]).stdout
    _, data, bss, *_ = sizes.splitlines()[1].split()
    return int(data) + int(bss)
