"""The families of chips. A seed gives one program for each."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Family:
    # Of an int and of a pointer.
    word_bytes: int
    # Where GCC's object runs, and the command that compiles for that board.
    reference_board: str
    gcc: tuple[str, ...]
    # Of the board's time. Programs that take longer nearly always never end.
    milliseconds: int


AVR = Family(2, "mega", ("avr-gcc", "-mmcu=atmega2560"), 500)
CORTEX_M = Family(4, "microbit", ("arm-none-eabi-gcc", "-mcpu=cortex-m0",
                                  "-mthumb", "--specs=picolibc.specs"), 200)

FAMILY_OF_BOARD = {
    **dict.fromkeys(["uno", "nano", "nano-old", "mega", "attiny85"], AVR),
    **dict.fromkeys(["microbit", "pico", "bluepill", "netduino2plus"],
                    CORTEX_M),
}
