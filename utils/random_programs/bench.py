"""What a program's devices are wired to, and what each form does there."""

import re
from typing import Union

from .storage import Storage

# No two of these, nor the console, I2C or a controller, share a pin on any
# board of REFERENCES. Nothing drives them from outside.
PULSED_PINS = [6, 7]
PIXEL_PIN = 8
SILENT_PIN = 9
# Each port's rx and tx.
PORTS = [(10, 11), (12, -1)]
# The address of the one part on the bus, which `run --i2c` adds.
PART = 0x50
REGISTERS = 256

# The boards that have every form, each with its number of ADC references.
REFERENCES = {"host": 3, "uno": 3, "nano": 3, "nano-old": 3, "mega": 3,
              "pico": 1}

FASTEST_BAUD = 19200
# The console can lose input while more than these are sent.
MOST_PIXEL_BYTES = 16
# A WS2812 takes a longer pulse than this as a 1.
NANOSECONDS_OF_ZERO = 550

Operand = Union[int, bytes, Storage]


class Bench:
    def __init__(self) -> None:
        self.pixels = bytearray()
        self.registers = bytearray(REGISTERS)
        self.chosen = 0

    def run(self, form: str, operands: list[Operand]) -> int:
        """Takes each array cut to its count. Gives 0 for a statement."""
        match form, *operands:
            case "pixels write", _, list(cells), _:
                self.pixels += low_bytes(cells)
            case "i2c write", address, list(sent), _:
                return self.transfer(address == PART, sent, [])
            case "i2c read", address, list(received), _:
                return self.transfer(address == PART, [], received)
            case "i2c transfer", address, list(sent), _, list(received), _:
                return self.transfer(address == PART, sent, received)
            case "uart open", _, _, int(baud):
                # A handle's value is unspecified, so only its sign is shown.
                return 0 if baud <= FASTEST_BAUD else -1
            case "uart read", _:
                return -1
        return 0

    def transfer(self, answers: bool, sent: Storage, received: Storage) -> int:
        if not answers:
            return -1
        if sent:
            self.chosen, *values = low_bytes(sent)
            for value in values:
                self.registers[self.next_register()] = value
        for cell in received:
            cell.store(self.registers[self.next_register()])
        return 1

    def next_register(self) -> int:
        register, self.chosen = self.chosen, (self.chosen + 1) % REGISTERS
        return register


def low_bytes(cells: Storage) -> bytes:
    return bytes(cell.value & 0xFF for cell in cells)


def pixel_bits(recording: str) -> str:
    """What a strip would have read, from the VCD file of `run --pins`."""
    bits, now, rise = "", 0, None
    for time, level in re.findall(rf"^(?:#(\d+)|([01])p{PIXEL_PIN})$",
                                  recording, re.M):
        if time:
            now = int(time)
        elif level == "1":
            rise = now
        elif rise is not None:
            bits += "01"[now - rise > NANOSECONDS_OF_ZERO]
            rise = None
    return bits
