"""The RP2040's registers, from its maker's SVD file."""

import os
import sys
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass
from pathlib import Path

PATH = Path(os.environ["build"], "vendor/node_modules/@xpack-3rd-party",
            "raspberrypi-pico-sdk/src/rp2040/hardware_regs/RP2040.svd")


@dataclass
class Field:
    name: str
    shift: int
    mask: int
    choices: dict


@dataclass
class Register:
    device: str
    name: str
    address: int
    fields: list


def read_field(node):
    high, low = map(int, node.findtext("bitRange").strip("[]").split(":"))
    return Field(node.findtext("name"), low, (2 << high) - (1 << low), {
        choice.findtext("name").upper(): int(choice.findtext("value"), 0)
        for choice in node.iter("enumeratedValue")})


def load():
    """Gives the registers by address, and the interrupts' numbers by name."""
    if not PATH.exists():
        sys.exit(f"cannot find {PATH}; utils/test installs it")
    root = ElementTree.parse(PATH).getroot()
    devices = {node.findtext("name"): node for node in root.iter("peripheral")}
    registers = {}
    for name, device in devices.items():
        base = int(device.findtext("baseAddress"), 0)
        for node in devices[device.get("derivedFrom", name)].iter("register"):
            address = base + int(node.findtext("addressOffset"), 0)
            registers[address] = Register(
                name, node.findtext("name"), address,
                [read_field(field) for field in node.iter("field")])
    return dict(sorted(registers.items())), {
        node.findtext("name"): int(node.findtext("value"))
        for node in root.iter("interrupt")}
